// The requests by which an ASP or an IPSP gets to the state that its management wants.
import type { Params } from '../../codec/index.js';
import type { Seen } from '../effects.js';
import { requestFor } from '../registration/keys.js';
import { asptmFlow } from '../sgp/asptm.js';
import type { AspState, Key, OwnState, PeerState } from '../state.js';
import type { Procedure, SendOptions, Step } from '../step.js';
import { keysToRegister, ownKeys, ownServers } from './own-keys.js';

export type Request = 'ASPUP' | 'ASPDN' | 'ASPAC' | 'ASPIA';

/** The state that each request asks for. */
export const GOAL_OF: Record<Request, AspState> = {
  ASPUP: 'inactive',
  ASPDN: 'down',
  ASPAC: 'active',
  ASPIA: 'inactive',
};

/** Each RFC states the rules of T(ack) once for each request, in that request's section. */
export function ackRule(rule: 'paces' | 'resends' | 'ends', type: Request): string {
  return `ack-timer-${rule}-${{ ASPUP: 'up', ASPDN: 'down', ASPAC: 'active', ASPIA: 'inactive' }[type]}`;
}

export function requestParams(step: Step, type: Request, keys: readonly Key[]): Params {
  if (type === 'ASPUP') return { aspId: step.config.topology.asps[0]?.id };
  if (type === 'ASPDN') return {};
  const modes = new Set(ownServers(step.config).map(({ mode }) => mode));
  return { trafficMode: type === 'ASPAC' && modes.size === 1 ? [...modes][0] : undefined, ...step.scope.write(keys) };
}

/** Notes a request that has been sent. Those for several ASes may be awaited together. */
export function awaitAck(step: Step, peer: PeerState, { type, params }: Seen): void {
  const { pending } = peer.own;
  const keys = step.scope.read(params);
  const earlier = pending?.type === type && keys.length > 0 ? pending.keys : [];
  const acknowledged = pending?.type === type ? pending.acknowledged : undefined;
  peer.own.pending = { type, keys: [...new Set([...earlier, ...keys])], sentAt: step.now, acknowledged };
  step.startTimer('ack', peer.id, step.profile.timers.ack);
}

/** After an acknowledgement for some of the ASes that a request named, waits on for the others. Gives whether any are left. */
export function awaitRest(step: Step, peer: PeerState, asked: OwnState['pending'], answered: readonly Key[]): boolean {
  const keys = asked?.keys.filter((key) => !answered.includes(key)) ?? [];
  peer.own.pending = asked && keys.length > 0 ? { ...asked, keys } : undefined;
  if (peer.own.pending) step.startTimer('ack', peer.id, step.profile.timers.ack);
  else step.stopTimer('ack', peer.id);
  return keys.length > 0;
}

export function request(
  step: Step,
  peer: PeerState,
  [type, params]: [Request, Params],
  because: string,
  options: SendOptions = { need: 'voluntary' },
): void {
  const { id } = peer;
  const then: SendOptions['then'] = (next, seen) => {
    const sender = next.peer(id);
    if (sender) awaitAck(next, sender, seen);
  };
  const flow = type === 'ASPAC' || type === 'ASPIA' ? asptmFlow(step) : {};
  step.send(peer, type, params, because, { then, ...flow, ...options });
}

function nextRequest(
  { state, goal, active, registration }: OwnState,
  keys: readonly Key[],
): Request | 'REG_REQ' | 'DEREG_REQ' | undefined {
  const registered = (registration?.keys.length ?? 0) > 0;
  if (state === 'down') return goal === 'down' ? undefined : 'ASPUP';
  if (registration?.asked) return undefined;
  if (registered && (goal === 'down' || !registration?.wanted)) return state === 'active' ? 'ASPIA' : 'DEREG_REQ';
  if (goal === 'down') return 'ASPDN';
  if (registration?.wanted && !registered) return 'REG_REQ';
  if (goal === 'inactive') return state === 'active' ? 'ASPIA' : undefined;
  return state === 'inactive' || keys.some((key) => active?.includes(key) === false) ? 'ASPAC' : undefined;
}

/** Sends the next request on the way to the state that management wants. */
export function pursue(step: Step, peer: PeerState, because: string, options?: SendOptions): void {
  const { own } = peer;
  const keys = ownKeys(step, peer);
  const type = nextRequest(own, keys);
  if (type === 'REG_REQ' || type === 'DEREG_REQ') {
    // A judge learns what was asked from the request itself.
    if (step.judging || !own.registration) return;
    own.registration.asked = type;
    const params =
      type === 'REG_REQ' ? requestFor(step.protocol, keysToRegister(step)) : step.scope.write(own.registration.keys);
    step.send(peer, type, params, 'asp-registers-on-request', { need: 'voluntary' });
  } else if (type) {
    const named = type === 'ASPAC' ? keys.filter((key) => !own.active?.includes(key)) : keys;
    request(step, peer, [type, requestParams(step, type, named)], because, options);
  }
}

/** Moves the node, in all its ASes, and stops waiting for any acknowledgement. */
export function enterOwn(step: Step, peer: PeerState, state: AspState): void {
  const { own } = peer;
  const before = own.state;
  Object.assign(own, { state, pending: undefined, active: undefined, setBackBy: undefined });
  step.stopTimer('ack', peer.id);
  if (state === before) return;
  if (before === 'active' || state === 'down') own.crossing = step.crossing();
  if (state === 'down' && own.registration) own.registration = { wanted: own.registration.wanted, keys: [] };
  step.announce((procedure) => procedure.ownChanged?.(step, peer, before));
}

/** The node's own state begins and ends with the association. */
export const ownAssociation: Procedure = {
  connected(step, peer, midway) {
    if (midway) peer.own.state = step.suppose('active', 'inactive', 'down');
  },
  closed: (step, peer) => enterOwn(step, peer, 'down'),
};
