// A remote ASP goes active and inactive: sections 4.3.4.3 and 4.3.4.4 of each RFC.
import { ErrorCode, Status, TrafficMode, type Message, type Params } from '../../codec/index.js';
import { isError, namesKeys, refuse, refuseKeys, tolerateError, unexpected } from '../common/errors.js';
import type { Demand } from '../effects.js';
import { linkByLink } from '../m2ua/link-by-link.js';
import type { Received } from '../procedure.js';
import { UNKNOWN_SERVER, type Key, type PeerState, type ServerState } from '../state.js';
import type { Procedure, SendOptions, Step } from '../step.js';
import {
  activeIn,
  deactivate,
  identifies,
  notify,
  ruleIfDown,
  serversOf,
  serverWith,
  updateServer,
} from './application-server.js';
import { confirmsCrossing, isBlocked, mayBeBlocked } from './aspsm.js';
import { leaveAlone, onlyNamed } from './left-alone.js';

const {
  InvalidRoutingContext,
  MissingParameter,
  NoConfiguredAsForAsp,
  RefusedManagementBlocking,
  UnsupportedTrafficMode,
} = ErrorCode;

type AckType = 'ASPAC_ACK' | 'ASPIA_ACK';

/** What a request names: the ASP's own ASes (all of them if it names none), and the keys that are not its own. */
interface Subject {
  keys: Key[];
  servers: ServerState[];
  unknown: Key[];
  /** Configured, but for an AS that the ASP is not in. */
  foreign: Key[];
}

function subjectOf(step: Step, peer: PeerState, params: Params): Subject {
  const keys = step.scope.read(params);
  const own = serversOf(step, peer);
  const others = keys.filter((key) => !own.some(({ config }) => config.keys.includes(key)));
  return {
    keys,
    servers:
      keys.length === 0 ? own : own.filter(({ config }) => config.keys.some((key) => step.scope.names(params, key))),
    unknown: others.filter((key) => !serverWith(step, key)),
    foreign: others.filter((key) => serverWith(step, key)),
  };
}

/** The part of a request's keys that belongs to these ASes. */
function keysIn(servers: ServerState[], keys: Key[]): Key[] {
  return keys.filter((key) => servers.some(({ config }) => config.keys.includes(key)));
}

/** M2UA puts these messages on the stream of the traffic that they are about. */
export function asptmFlow(step: Step): SendOptions {
  return step.protocol === 'm2ua' ? { flow: 0 } : {};
}

function ackDemands(step: Step, keys: Key[], trafficMode: number | undefined): Demand[] {
  const { scope } = step;
  const demands: Demand[] = [];
  if (keys.length > 0) {
    const holds = (seen: Params): boolean => seen.errorCode !== undefined || keys.some((key) => scope.names(seen, key));
    demands.push({
      because: 'asp-active-ack-names-keys',
      key: scope.key,
      holds,
      text: `The ASP Active Ack does not carry the ${scope.name} of the request`,
    });
  }
  if (trafficMode !== undefined) {
    const holds = (seen: Params): boolean => seen.errorCode !== undefined || seen.trafficMode === trafficMode;
    demands.push({
      because: 'asp-active-ack-reflects-mode',
      key: 'trafficMode',
      holds,
      text: 'The ASP Active Ack does not reflect the Traffic Mode Type of the request',
    });
  }
  return demands;
}

/** Demands that an acknowledgement does not name the ASes that its request left alone. */
function namesNoOther(step: Step, others: ServerState[], goal: 'active' | 'inactive'): Demand[] {
  const { scope } = step;
  const keys = others.flatMap(({ config }) => config.keys);
  if (keys.length === 0) return [];
  return [
    {
      because: onlyNamed(goal),
      key: scope.key,
      text: `The ASP ${goal === 'active' ? 'Active' : 'Inactive'} Ack carries the ${scope.name} of an AS that the request did not name`,
      holds: (seen) => !keys.some((key) => scope.names(seen, key)),
      // A reply is not an effect: only the state of the other AS shows that it was left alone.
      binds: () => false,
    },
  ];
}

/** Refuses the keys that are not the ASP's own. An acknowledgement of an unknown one is a fault. */
function refuseOthers(
  step: Step,
  peer: PeerState,
  message: Received,
  subject: Subject,
  ack: AckType,
  because: string,
  alsoCodes: number[] = [],
): void {
  const { scope } = step;
  const { unknown, foreign, servers } = subject;
  if (unknown.length > 0) {
    refuseKeys(step, peer, message, unknown, because, { alsoCodes });
    const acknowledges = (seen: Message): boolean =>
      seen.type === ack && unknown.some((key) => scope.names(seen.params, key) ?? servers.length === 0);
    // Each RFC also has a request acknowledged, without exception, if the ASP is in that state already.
    if (servers.length === 0 && peer.active.length > 0 === (ack === 'ASPAC_ACK'))
      step.unspecifiedIf(peer, acknowledges);
    else step.forbid(peer, because, `A request for an unconfigured ${scope.name} was acknowledged`, acknowledges);
  }
  if (foreign.length > 0) {
    // A gateway may just as well let the ASP join that AS.
    refuseKeys(step, peer, message, foreign, because, { accepts: isError });
    step.unspecifiedIf(peer, (seen) => seen.type === ack || seen.type === 'NTFY');
  }
}

function beforeUp(step: Step, peer: PeerState, message: Received, ack: AckType): void {
  unexpected(step, peer, message);
  step.forbid(
    peer,
    'down-asp-gets-no-messages',
    'A request from an ASP that is down was acknowledged',
    (seen) => seen.type === ack,
  );
}

/** With the ASP's ASes unknown, each key may be acknowledged or refused. */
function answerStranger(step: Step, peer: PeerState, { params }: Received, ack: AckType, because: string): void {
  const keys = step.scope.read(params);
  const { id } = peer;
  const goesActive = ack === 'ASPAC_ACK';
  // The reply shows which it was: only an ASP that was refused stays as it is.
  const moves = goesActive ? peer.active.length === 0 : peer.active.length > 0 && keys.length === 0;
  const refused = moves && step.suppose(false, true);
  step.send(peer, ack, step.scope.write(keys), because, {
    // RFC 3331 and RFC 3868 let a gateway ignore an ASP that it has no configuration for.
    need: goesActive && step.protocol !== 'm3ua' ? 'optional' : 'required',
    accepts: (seen) => (seen.type === ack && !refused) || isError(seen),
    items: keys.length > 0 ? keys : undefined,
    demands: [
      ...(goesActive ? ackDemands(step, keys, params.trafficMode) : []),
      ...namesKeys(step, step.scope.invalid, keys, 'error-names-invalid-key'),
    ],
    then: goesActive ? undefined : confirmsCrossing(id),
  });
  if (keys.length > 1) tolerateError(step, peer);
  if (goesActive) {
    if (!refused && peer.active.length === 0) peer.active = [UNKNOWN_SERVER];
    return;
  }
  // Going inactive in the ASes that are named may leave it active in others.
  if (!refused && peer.active.length > 0) peer.active = keys.length > 0 ? step.suppose([], peer.active) : [];
  peer.crossing = step.crossing();
}

/** Gives an ASP the traffic of an AS, alone or beside others as the traffic mode has it. */
export function activate(step: Step, peer: PeerState, server: ServerState, options: SendOptions = {}): void {
  if (peer.active.includes(server.id)) return;
  const others = activeIn(step, server);
  peer.active.push(server.id);
  if (others.length > 0 && server.mode === undefined) step.unspecified();
  if ((server.mode ?? TrafficMode.override) === TrafficMode.override) {
    for (const displaced of others) {
      displaced.active = displaced.active.filter((id) => id !== server.id);
      displaced.crossing = step.crossing();
      const demands = identifies(step, peer, 'notify-names-alternate-asp');
      notify(step, displaced, server, Status.AlternateAspActive, 'override-notifies-displaced-asp', {
        ...options,
        aspId: peer.aspId,
        demands,
      });
    }
  }
  updateServer(step, server, options);
  step.announce((procedure) => procedure.aspActivated?.(step, peer, server));
}

/** The Error Codes with which a gateway may insist on being told which AS is meant. */
function wantsKeys(
  step: Step,
  peer: PeerState,
  { keys, servers }: Subject,
  goesActive: boolean,
): [number, ...number[]] | undefined {
  if (keys.length > 0) return undefined;
  if (servers.length === 0) {
    if (step.protocol === 'm2ua')
      return [ErrorCode.InvalidInterfaceIdentifier, MissingParameter, ErrorCode.UnexpectedMessage];
    return goesActive && step.protocol === 'm3ua'
      ? [InvalidRoutingContext, NoConfiguredAsForAsp]
      : [NoConfiguredAsForAsp, InvalidRoutingContext];
  }
  const mayInsist = goesActive ? step.protocol !== 'm2ua' && peer.active.length === 0 : step.protocol === 'sua';
  const hasKeys = servers.some(({ config }) => config.keys.length > 0);
  return mayInsist && hasKeys && step.choose(false, true) ? [NoConfiguredAsForAsp, MissingParameter] : undefined;
}

function refuseUnnamed(
  step: Step,
  peer: PeerState,
  message: Received,
  codes: [number, ...number[]],
  { servers }: Subject,
  goal: 'active' | 'inactive',
): void {
  if (servers.length > 0) return refuse(step, peer, message, { codes, because: `asp-${goal}-without-keys-answered` });
  // RFC 3331 and RFC 3868 let an ASP Active out of the blue be dropped, and RFC 3331 has no rule for an ASP Inactive.
  const isRuled = step.protocol === 'm3ua' || (step.protocol === 'sua' && goal === 'inactive');
  if (isRuled) return refuse(step, peer, message, { codes, because: `asp-${goal}-without-as-refused` });
  refuse(step, peer, message, { codes, because: 'error-unexpected-message', need: 'optional', anyCode: true });
  if (goal === 'inactive') step.send(peer, 'ASPIA_ACK', {}, 'asp-inactive-repeat-acknowledged', { need: 'tolerated' });
}

function aspActive(step: Step, peer: PeerState, message: Received): void {
  if (!peer.up) return beforeUp(step, peer, message, 'ASPAC_ACK');
  if (peer.stranger) return answerStranger(step, peer, message, 'ASPAC_ACK', 'asp-active-acknowledged');
  const { scope, protocol } = step;
  const { trafficMode } = message.params;
  const subject = subjectOf(step, peer, message.params);
  const { keys } = subject;
  if (isBlocked(step, peer.asp ?? step.config.topology.asps.find(({ id }) => id === peer.aspId)?.index)) {
    const demands =
      protocol === 'm2ua' ? [] : namesKeys(step, RefusedManagementBlocking, keys, 'error-blocking-names-context');
    return refuse(step, peer, message, {
      codes: [RefusedManagementBlocking],
      because: 'asp-active-blocked-refused',
      params: scope.write(keys),
      demands,
    });
  }
  mayBeBlocked(step, peer);
  const codes = wantsKeys(step, peer, subject, true);
  if (codes) return refuseUnnamed(step, peer, message, codes, subject, 'active');

  const clashes = (server: ServerState): boolean =>
    trafficMode !== undefined && (server.mode === undefined ? step.suppose(false, true) : server.mode !== trafficMode);
  const clashing = subject.servers.filter(clashes);
  let servers = subject.servers.filter((server) => !clashing.includes(server));
  const others = leaveAlone(step, peer, subject, 'active');
  // Each key has an answer of its own, but a request has only one Traffic Mode Type, for which it may be refused whole.
  if (clashing.length > 0 && servers.length > 0 && step.choose('in part', 'whole') === 'whole') servers = [];

  if (servers.length > 0) {
    const named = keysIn(servers, keys);
    const because = servers.every(({ id }) => peer.active.includes(id))
      ? 'asp-active-repeat-acknowledged'
      : keys.length > 0
        ? 'asp-active-acknowledged'
        : 'asp-active-without-keys-answered';
    const written = keys.length > 0 ? named : servers.flatMap(({ config }) => config.keys);
    const items = keys.length > 0 ? named : undefined;
    step.send(peer, 'ASPAC_ACK', { trafficMode, ...scope.write(written) }, because, {
      items,
      demands: [...ackDemands(step, named, trafficMode), ...namesNoOther(step, others, 'active')],
      ...asptmFlow(step),
    });
  }
  // RFC 4666 gives one code for an unknown Routing Context in 3.8.1 and another in 4.3.4.3.
  const alsoCodes = protocol === 'm3ua' ? [NoConfiguredAsForAsp] : [];
  const alone = clashing.length === 0;
  refuseOthers(
    step,
    peer,
    message,
    subject,
    'ASPAC_ACK',
    'asp-active-unknown-key-refused',
    alone ? alsoCodes : [...alsoCodes, UnsupportedTrafficMode],
  );
  if (!alone) refuseMode(step, peer, message, clashing, subject);
  for (const server of servers) {
    server.mode ??= trafficMode;
    activate(step, peer, server);
  }
}

function refuseMode(step: Step, peer: PeerState, message: Received, clashing: ServerState[], subject: Subject): void {
  const named = keysIn(clashing, subject.keys);
  const because = 'asp-active-mode-refused';
  const need = subject.unknown.length + subject.foreign.length > 0 ? 'optional' : 'required';
  const links = clashing.flatMap(({ config }) => config.keys);
  refuse(step, peer, message, {
    codes: [UnsupportedTrafficMode],
    because,
    params: step.scope.write(named),
    need,
    ...linkByLink(step, peer, links, because),
  });
  // An ASP that is already active must always be acknowledged, which contradicts the refusal.
  if (clashing.some(({ id }) => peer.active.includes(id)))
    return step.unspecifiedIf(peer, (seen) => seen.type === 'ASPAC_ACK');
  const acknowledges = (seen: Message): boolean =>
    seen.type === 'ASPAC_ACK' &&
    (named.length === 0 || named.some((key) => step.scope.names(seen.params, key) !== false));
  step.forbid(
    peer,
    because,
    "An ASP Active with a Traffic Mode Type other than the AS's was acknowledged",
    acknowledges,
  );
}

function aspInactive(step: Step, peer: PeerState, message: Received): void {
  // "Always answered" in 4.3.4.4 and "may be discarded before ASP Up" in 4.3.4.1 both apply here.
  if (!peer.up) {
    unexpected(step, peer, message);
    return step.send(
      peer,
      'ASPIA_ACK',
      step.scope.write(step.scope.read(message.params)),
      'asp-inactive-acknowledged',
      { need: 'tolerated' },
    );
  }
  if (peer.stranger) return answerStranger(step, peer, message, 'ASPIA_ACK', 'asp-inactive-acknowledged');
  const subject = subjectOf(step, peer, message.params);
  const { keys } = subject;
  const codes = wantsKeys(step, peer, subject, false);
  if (codes) return refuseUnnamed(step, peer, message, codes, subject, 'inactive');

  const { servers } = subject;
  const others = leaveAlone(step, peer, subject, 'inactive');
  if (servers.length > 0) {
    const named = keysIn(servers, keys);
    const because = !servers.some(({ id }) => peer.active.includes(id))
      ? 'asp-inactive-repeat-acknowledged'
      : keys.length > 0
        ? 'asp-inactive-acknowledged'
        : 'asp-inactive-without-keys-answered';
    step.send(peer, 'ASPIA_ACK', step.scope.write(named), because, {
      items: keys.length > 0 ? named : undefined,
      demands: namesNoOther(step, others, 'inactive'),
      then: confirmsCrossing(peer.id),
      ...asptmFlow(step),
    });
  }
  refuseOthers(step, peer, message, subject, 'ASPIA_ACK', 'asp-inactive-unknown-key-refused');
  for (const server of servers) deactivate(step, peer, server);
}

export const aspTrafficMaintenance: Procedure = {
  receives: { ASPAC: aspActive, ASPIA: aspInactive },
  unasked: {
    // A request may be acknowledged in as many messages as the gateway likes.
    ASPAC_ACK(step, peer, message) {
      const { keys, servers } = subjectOf(step, peer, message.params);
      const named = keys.length > 0 ? servers.length > 0 && servers.every(({ id }) => peer.active.includes(id)) : true;
      if (peer.active.length > 0 && (peer.stranger || named)) step.permit();
      // In M2UA the acknowledgement of a further link is on a stream that the next request may not have waited for.
      if (step.protocol === 'm2ua' && keys.length > 0 && step.mayHaveCrossed(peer.crossing, message)) step.permit();
    },
    // A gateway that can no longer serve an AS deactivates its ASPs this way.
    ASPIA_ACK(step, peer, message) {
      if (ruleIfDown(step, peer, message)) return;
      const { keys, servers } = subjectOf(step, peer, message.params);
      if (peer.stranger || servers.length > 0) step.permit();
      if (peer.stranger)
        Object.assign(peer, {
          active: keys.length > 0 ? step.suppose([], peer.active) : [],
          crossing: step.crossing(),
        });
      if (peer.stranger) confirmsCrossing(peer.id)(step, message);
      for (const server of servers) deactivate(step, peer, server, { need: 'optional' });
    },
  },
};
