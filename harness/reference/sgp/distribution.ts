// Traffic for an AS, by its state and traffic mode: sections 4.1.1, 4.3.2 and 4.3.4.3.
import { ErrorCode, kindName, TrafficMode, type Message } from '../../codec/index.js';
import { refuse, refuseKeys, tolerateError, tolerateErrorOnKeys, unexpected } from '../common/errors.js';
import { carries, trafficForms } from '../common/traffic.js';
import type { Demand, Seen } from '../effects.js';
import type { Received } from '../procedure.js';
import { slice, type PeerId, type PeerState, type ServerState } from '../state.js';
import type { Procedure, SendOptions, Step } from '../step.js';
import { activeIn, resolveUnknown, ruleIfDown, serversOf, serverWith } from './application-server.js';
import { movedUnasked } from './left-alone.js';

/** How many messages an AS holds while it is pending. Later ones are dropped. */
const MAX_QUEUE = 1024;

const NAMES_NO_AS = 'DATA carries a Routing Context, though its AS has none';

const correlation = slice('correlation', () => ({ last: 0 }));

/** Sends one unit of traffic to one ASP, naming its AS. */
function sendTraffic(
  step: Step,
  peer: PeerState,
  server: ServerState,
  { type, params }: Message,
  because: string,
  options: SendOptions,
): void {
  const { scope } = step;
  const form = trafficForms[step.protocol];
  const payload = form.payload(params);
  // M2UA traffic arrives with the Interface Identifier of its link.
  const keys = step.protocol === 'm2ua' ? scope.read(params) : server.config.keys;
  const demands: Demand[] = [...form.demands(params), ...(options.demands ?? [])];
  if (keys.length > 0) {
    const needed = peer.member.length > 1;
    const holds: Demand['holds'] = (seen) => keys.some((key) => scope.names(seen, key) ?? !needed);
    demands.push({
      because: 'traffic-names-its-as',
      key: scope.key,
      holds,
      text: `The traffic does not carry the ${scope.name} of its AS`,
    });
  } else if (server.config.noRoutingContext && step.protocol === 'm3ua')
    demands.push({ because: 'traffic-names-its-as', key: scope.key, text: NAMES_NO_AS, binds: () => true });
  // SUA traffic always has a Routing Context, even where none was coordinated.
  const named = scope.write(keys.length === 0 && step.protocol === 'sua' ? [0] : keys);
  step.send(peer, type, { ...params, ...named }, because, {
    flow: form.flow(params),
    ...options,
    demands,
    accepts: (seen) => carries(form, seen, payload),
  });
}

function broadcast(
  step: Step,
  server: ServerState,
  active: PeerState[],
  traffic: Message,
  because: string,
  options: SendOptions,
): void {
  const flow = trafficForms[step.protocol].flow(traffic.params);
  const untagged = !server.tagged.includes(flow);
  if (untagged && server.tagged.length < MAX_QUEUE) server.tagged.push(flow);
  const params = { ...traffic.params, correlationId: untagged ? ++correlation(step.state).last : undefined };
  // What a "flow" is differs between gateways, but the very first message that a newcomer gets begins one.
  const tag: Demand = {
    because: 'broadcast-tags-first-traffic',
    key: 'correlationId',
    text: 'The first traffic after an ASP joined a broadcast AS has no Correlation Id',
    holds: ({ correlationId }) => correlationId !== undefined,
  };
  const newcomers = server.newcomers.splice(0);
  for (const peer of active)
    sendTraffic(step, peer, server, { ...traffic, params }, because, {
      ...options,
      demands: newcomers.includes(peer.id) ? [tag] : [],
    });
}

/** Keeps one unit of traffic from the ASPs that are not active in its AS, where there are any. */
function forbidToOthers(step: Step, server: ServerState, active: PeerId[], same: (seen: Message) => boolean): void {
  const others = step.state.peers.filter(({ id }) => !active.includes(id));
  const idle = others.filter(({ member }) => member.includes(server.id)).map(({ id }) => id);
  const foreign = others.filter(({ id, up }) => up && !idle.includes(id)).map(({ id }) => id);
  const forbid = (ids: PeerId[], because: string, text: string): void => {
    if (ids.length > 0) step.forbid(undefined, because, text, (seen, peer) => ids.includes(peer) && same(seen));
  };
  forbid(idle, 'inactive-asp-gets-no-traffic', 'Traffic went to an ASP that is not active in its AS');
  forbid(foreign, 'traffic-follows-routing-key', 'Traffic went to an ASP of another AS');
}

/**
 * Hands traffic to the active ASPs of an AS, or holds it while the AS is pending. Gives false if it is lost.
 * @param options `only` is the one ASP of a loadshare AS that may get it
 */
export function distribute(
  step: Step,
  server: ServerState,
  traffic: Message,
  options: SendOptions & { because?: string; only?: PeerId } = {},
): boolean {
  resolveUnknown(step, server);
  const form = trafficForms[step.protocol];
  const payload = form.payload(traffic.params);
  const active = activeIn(step, server);
  const ids = active.map(({ id }) => id);
  const same = (seen: Message): boolean => carries(form, seen, payload);
  if (step.judging && ids.length > 0) forbidToOthers(step, server, ids, same);

  if (server.state === 'pending') return server.queue.length < MAX_QUEUE && server.queue.push(traffic) > 0;
  const { because, only, ...rest } = options;
  const chosen = active.find(({ id }) => id === only) ?? active[form.flow(traffic.params) % active.length];
  if (!chosen) return false;

  // Short of n active ASPs, a gateway may hold traffic back or not.
  if (active.length < server.config.minActive) rest.need = server.state === 'active' ? 'optional' : 'tolerated';
  if (server.mode === TrafficMode.broadcast) {
    broadcast(step, server, active, traffic, because ?? 'broadcast-reaches-every-asp', rest);
  } else {
    const shared = server.mode === TrafficMode.loadshare;
    sendTraffic(
      step,
      chosen,
      server,
      traffic,
      because ?? (shared ? 'loadshare-selects-one-asp' : 'traffic-reaches-active-asp'),
      { ...rest, elsewhere: only === undefined ? ids : undefined },
    );
    if (shared)
      step.forbid(
        undefined,
        'loadshare-selects-one-asp',
        'One message went to more than one ASP of a loadshare AS',
        (seen, peer) => ids.includes(peer) && same(seen),
      );
  }
  return true;
}

/**
 * Decides whether traffic or destination state from an ASP is taken: its sender has to be active in the AS that
 * it names. Whatever is not taken has been answered.
 */
export function admits(step: Step, peer: PeerState, message: Received): boolean {
  const keys = step.scope.read(message.params);
  const own = serversOf(step, peer);
  const unknown = keys.filter((key) => !serverWith(step, key));
  if (peer.active.length === 0) {
    unexpected(step, peer, message);
    // "May be discarded" leaves a gateway free to take it.
    // In a capture nothing is relayed, so traffic that comes back still shows the ASP to be active.
    const telling = ['BEAT', 'BEAT_ACK', 'NTFY', ...(step.judging === 'capture' ? ['DATA', 'CLDT'] : [])];
    step.unspecified((seen) => !telling.includes(seen.type));
    return false;
  }
  if (peer.stranger || own.every(({ config }) => config.keys.length === 0)) {
    (keys.length > 0 ? tolerateErrorOnKeys : tolerateError)(step, peer);
    return true;
  }
  if (unknown.length > 0) {
    refuseKeys(step, peer, message, unknown, 'error-invalid-key');
    return false;
  }
  if (keys.length === 0 && own.length > 1) {
    refuse(step, peer, message, {
      codes: [ErrorCode.MissingParameter, ErrorCode.NoConfiguredAsForAsp],
      // In M2UA the parameter is mandatory whatever the configuration.
      because: step.protocol === 'm2ua' ? 'error-missing-parameter' : 'error-missing-context',
    });
    return false;
  }
  if (keys.every((key) => peer.active.includes(serverWith(step, key)?.id ?? NaN))) return true;
  unexpected(step, peer, message);
  step.unspecified((seen) => seen.type === message.type);
  return false;
}

/** Traffic from the SS7 side may come at any time, but only for an ASP that is active. */
export function ruleOnTraffic(step: Step, peer: PeerState, message: Seen): void {
  if (ruleIfDown(step, peer, message)) return;
  const named = step.scope.read(message.params).flatMap((key) => serverWith(step, key) ?? []);
  const active = peer.active.length > 0 && (peer.stranger || named.every(({ id }) => peer.active.includes(id)));
  if (active || step.mayHaveCrossed(peer.crossing, message)) step.permit();
  else
    step.breach(
      movedUnasked(step, named, 'active') ?? 'inactive-asp-gets-no-traffic',
      `${kindName(step.config.table, message)} went to an ASP that is not active in its AS`,
    );
  const own = step.protocol === 'm3ua' && active ? serversOf(step, peer) : [];
  // In the double exchange, an IPSP's traffic may name its own AS.
  if (
    own.length > 0 &&
    own.every(({ config }) => config.noRoutingContext) &&
    step.profile.ownRoutingContext === undefined
  )
    step.check(message.params.routingContext === undefined, 'traffic-names-its-as', NAMES_NO_AS);
}

export const distribution: Procedure = {
  aspActivated(step, peer, server) {
    if (server.mode === TrafficMode.broadcast)
      Object.assign(server, {
        tagged: [],
        newcomers: [...server.newcomers.filter((id) => id !== peer.id && step.peer(id)), peer.id],
      });
    for (const traffic of server.queue.splice(0))
      distribute(step, server, traffic, { because: 'pending-queues-traffic' });
  },
};
