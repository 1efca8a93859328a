// AS states and Notify: sections 4.3.2 and 4.3.4.5 of each RFC.
import { kindName, Status, type Message } from '../../codec/index.js';
import type { Demand, Seen } from '../effects.js';
import { linkByLink } from '../m2ua/link-by-link.js';
import type { AsState, Key, PeerState, ServerState } from '../state.js';
import type { Procedure, SendOptions, Step } from '../step.js';
import { movedUnasked } from './left-alone.js';

const STATUS_OF: Partial<Record<AsState, number>> = {
  inactive: Status.AsInactive,
  active: Status.AsActive,
  pending: Status.AsPending,
};

export function membersOf(step: Step, server: ServerState): PeerState[] {
  return step.state.peers.filter(({ up, member }) => up && member.includes(server.id));
}

export function activeIn(step: Step, server: ServerState): PeerState[] {
  return step.state.peers.filter(({ active }) => active.includes(server.id));
}

export function serversOf(step: Step, peer: PeerState): ServerState[] {
  return step.state.servers.filter(({ id }) => peer.member.includes(id));
}

export function serverWith(step: Step, key: Key): ServerState | undefined {
  return step.state.servers.find(({ config }) => config.keys.includes(key));
}

export function notify(
  step: Step,
  peer: PeerState,
  server: ServerState,
  status: number,
  because: string,
  options: SendOptions & { aspId?: number } = {},
): void {
  const { scope } = step;
  const { keys } = server.config;
  const { aspId, ...rest } = options;
  step.send(peer, 'NTFY', { status, aspId, ...scope.write(keys) }, because, {
    items: [server.id],
    // Naming any one of an AS's keys names the AS.
    names: (seen) =>
      keys.length === 0 || scope.read(seen).length === 0 ? undefined : keys.some((key) => scope.names(seen, key)),
    inOrder: 'notify-follows-ack',
    ...linkByLink(step, peer, keys, because),
    ...rest,
  });
}

/** Demands the identifier of the ASP that a Notify is about. RFC 3868 does not. */
export function identifies(step: Step, about: PeerState, because: string): Demand[] {
  if (step.protocol === 'sua' || about.aspId === undefined) return [];
  return [
    {
      because,
      key: 'aspId',
      text: `The Notify does not carry ASP Identifier ${about.aspId}, of the ASP that it is about`,
    },
  ];
}

/** Tells one ASP the state that its AS is in. */
export function notifyState(
  step: Step,
  peer: PeerState,
  server: ServerState,
  because: string,
  options?: SendOptions & { aspId?: number },
): void {
  const status = STATUS_OF[server.state];
  if (status) notify(step, peer, server, status, because, options);
}

function enter(
  step: Step,
  server: ServerState,
  state: AsState,
  because: string,
  options?: SendOptions & { aspId?: number },
): void {
  const before = STATUS_OF[server.state];
  const { scope } = step;
  const { keys } = server.config;
  const outdates = ({ type, params }: Message): boolean =>
    type === 'NTFY' &&
    params.status === before &&
    (keys.length === 0 || keys.some((key) => scope.names(params, key) !== false));
  server.state = state;
  if (state === 'pending') step.startJudgedTimer('recovery', server.id, 'recovery-timer-ends-pending');
  else step.stopTimer('recovery', server.id);
  if (state === 'down') server.mode = server.config.mode;
  for (const peer of membersOf(step, server)) notifyState(step, peer, server, because, { outdates, ...options });
  step.announce((procedure) => procedure.serverChanged?.(step, server));
}

/** An AS that an earlier exchange left behind is either down, or pending with some of T(r) still to run. */
export function resolveUnknown(step: Step, server: ServerState): void {
  if (server.state !== 'unknown') return;
  server.state = step.suppose('down', 'pending');
  if (server.state === 'pending') step.startJudgedTimer('recovery', server.id, 'recovery-timer-ends-pending', true);
}

/** Moves an AS to the state that its ASPs' states call for. Gives whether it moved. */
export function updateServer(step: Step, server: ServerState, options?: SendOptions & { aspId?: number }): boolean {
  const active = activeIn(step, server).length;
  let next = server.state;
  if (active > 0) {
    // RFC 4666 alone counts to n before AS-ACTIVE, and even it allows a smooth start.
    const short = step.protocol === 'm3ua' && server.state === 'inactive' && active < server.config.minActive;
    next = short ? step.choose('inactive', 'active') : 'active';
  } else if (server.state === 'active') next = 'pending';
  else if (server.state !== 'pending') next = membersOf(step, server).length > 0 ? 'inactive' : 'down';
  if (next === server.state) return false;
  enter(step, server, next, next === 'pending' ? 'as-pending-notified' : 'as-state-change-notified', options);
  return true;
}

/** Takes an ASP out of an AS's traffic. */
export function deactivate(
  step: Step,
  peer: PeerState,
  server: ServerState,
  options?: SendOptions & { aspId?: number },
): void {
  if (!peer.active.includes(server.id)) return;
  peer.active = peer.active.filter((id) => id !== server.id);
  peer.crossing = step.crossing();
  updateServer(step, server, options);
  if (server.state !== 'active' || activeIn(step, server).length >= server.config.minActive) return;
  for (const standby of membersOf(step, server).filter(({ active }) => !active.includes(server.id))) {
    notify(step, standby, server, Status.InsufficientAspResources, 'insufficient-asps-notified', { need: 'optional' });
  }
}

/** Rules on a message that the node sent unasked to an ASP that is down. Gives whether the ASP is. */
export function ruleIfDown(step: Step, peer: PeerState, message: Seen): boolean {
  if (peer.up) return false;
  if (step.mayHaveCrossed(peer.crossing, message)) step.permit();
  else
    step.breach('down-asp-gets-no-messages', `${kindName(step.config.table, message)} was sent to an ASP that is down`);
  return true;
}

function ruleOnNotify(step: Step, peer: PeerState, message: Seen): void {
  if (ruleIfDown(step, peer, message)) return;
  const { params } = message;
  const named = serversOf(step, peer).filter(
    ({ config }) => config.keys.length === 0 || config.keys.some((key) => step.scope.names(params, key) !== false),
  );
  const displaces = params.status === Status.AlternateAspActive;
  if (peer.stranger && displaces) peer.active = step.suppose([], peer.active);
  // An AS that the profile does not list may be in any state.
  if (peer.stranger || named.length === 0) return step.permit();

  if (displaces && named.every(({ id }) => peer.active.includes(id))) {
    return step.breach(
      movedUnasked(step, named, 'active') ?? 'notify-tells-the-truth',
      'An active ASP was told of an alternate ASP, though none had taken over',
    );
  }
  const isStateChange = Object.values(STATUS_OF).includes(params.status ?? 0);
  step.permit();
  if (!isStateChange) return;
  const isTrue = named.some(({ state }) => STATUS_OF[state] === params.status);
  const moved = isTrue
    ? undefined
    : ((params.status === Status.AsActive ? undefined : movedUnasked(step, named, 'inactive')) ??
      // An AS that was activated unasked also leaves that state unasked.
      movedUnasked(step, named, 'active'));
  step.check(
    isTrue,
    moved ?? 'notify-tells-the-truth',
    `${kindName(step.config.table, message)} came for an AS that is AS-${named[0]?.state.toUpperCase()}${moved ? ', and that the request did not name' : ''}`,
  );
}

export const applicationServers: Procedure = {
  unasked: { NTFY: ruleOnNotify },
  timers: {
    recovery(step, id) {
      const server = step.server(id);
      if (!server) return;
      for (const traffic of server.queue.splice(0))
        step.announce((procedure) => procedure.trafficDropped?.(step, server, traffic));
      // The time of this Notify shows T(r). That it is missing does not.
      enter(step, server, membersOf(step, server).length > 0 ? 'inactive' : 'down', 'as-state-change-notified');
    },
  },
};
