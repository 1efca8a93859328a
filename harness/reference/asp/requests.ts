// The node's own state as an ASP, and T(ack): sections 4.3.3 and 4.3.4.1 to 4.3.4.5 of each RFC.
import { ErrorCode, Status, TrafficMode } from '../../codec/index.js';
import { resends, timerOrigin } from '../../profile/claims.js';
import type { Profile } from '../../profile/profile.js';
import { refuse, tolerateError, unexpected } from '../common/errors.js';
import type { Seen } from '../effects.js';
import type { Received } from '../procedure.js';
import type { AspState, Key, PeerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { isActiveFor, namesKeyItLacks, ownKeys, ownServers, wholeServers } from './own-keys.js';
import {
  ackRule,
  awaitAck,
  awaitRest,
  enterOwn,
  GOAL_OF,
  pursue,
  request,
  requestParams,
  type Request,
} from './pursuit.js';

export { enterOwn, ownKeys, pursue };

const BY_MANAGEMENT = 'asp-follows-management';

/** The node has sent what it may only once this request is acknowledged. If that was, however late, it has taken it. */
export function takeLateAck(step: Step, peer: PeerState, request: 'ASPUP' | 'ASPAC'): void {
  const { pending } = peer.own;
  if (pending?.type !== request || !pending.acknowledged) return;
  if (request === 'ASPUP') enterOwn(step, peer, 'inactive');
  else activate(step, peer, pending.keys);
}

/** Rules on a message that needs the ASP to be up. Gives whether it was sent too soon. */
export function ruleIfOwnDown(step: Step, peer: PeerState, message: Seen): boolean {
  const { own } = peer;
  takeLateAck(step, peer, 'ASPUP');
  if (own.state !== 'down' || step.mayHaveCrossed(own.crossing, message)) return false;
  const name = step.config.table.byType.get(message.type)?.name ?? message.type;
  step.breach(own.setBackBy ?? 'asp-waits-for-up-ack', `${name} came from an ASP that is down, and has no ASP Up Ack`);
  return true;
}

function ruleOnRequest(step: Step, peer: PeerState, message: Seen): void {
  if (message.type === 'ASPUP' || message.type === 'ASPDN' || !ruleIfOwnDown(step, peer, message)) step.permit();
  const goal = message.type === 'ASPAC' ? 'active' : message.type === 'ASPIA' ? 'inactive' : undefined;
  const lacked = goal && namesKeyItLacks(step, peer, step.scope.read(message.params));
  if (lacked !== undefined) {
    const name = step.config.table.byType.get(message.type)?.name;
    step.check(!lacked, `asp-${goal}-describes-its-as`, `${name} carries a Routing Context, though the ASP has none`);
  }
  awaitAck(step, peer, message);
}

/** Makes the node active for these keys as well; with none, for all. */
function activate(step: Step, peer: PeerState, keys: readonly Key[]): void {
  const before = peer.own.state === 'active' ? peer.own.active : [];
  // Only the profile tells which other links an Interface Identifier brings with it.
  const open = keys.length === 0 || (step.protocol === 'm2ua' && ownKeys(step, peer).length === 0);
  enterOwn(step, peer, 'active');
  if (before && !open) peer.own.active = wholeServers(step, [...before, ...keys]);
}

/** Makes the node inactive for these keys; with none, for all. */
function deactivate(step: Step, peer: PeerState, keys: readonly Key[], setBackBy?: string): void {
  const { own } = peer;
  const leaving = wholeServers(step, keys);
  const known = own.active ?? ownKeys(step, peer);
  const left = own.state === 'active' && keys.length > 0 ? known.filter((key) => !leaving.includes(key)) : [];
  // A judge that knows none of the ASes cannot tell whether others remain.
  if (own.state === 'active' && keys.length > 0 && known.length === 0 && step.suppose(false, true)) return;
  if (left.length === 0) enterOwn(step, peer, 'inactive');
  else Object.assign(own, { active: left, crossing: step.crossing() });
  own.setBackBy = setBackBy;
}

/** For how long after a request the ASP is sure to be waiting for its acknowledgement. */
function surelyWaits(profile: Profile): number {
  const half = profile.timers.ack / 2;
  return timerOrigin(profile, 'ack') === 'default' ? Math.min(half, profile.patience.tolerance) : half;
}

type Handler = (step: Step, peer: PeerState, message: Received) => void;

/** Handles the acknowledgement of one request: awaited, it moves the ASP on; unasked, it may move the ASP back. */
function acknowledges(awaited: Request, move: (step: Step, peer: PeerState, keys: Key[]) => void, unasked: Handler) {
  return (step: Step, peer: PeerState, message: Received): void => {
    const { pending, state } = peer.own;
    const aboutTraffic = awaited === 'ASPAC' || awaited === 'ASPIA';
    if (pending?.type !== awaited || (aboutTraffic && state === 'down')) return unasked(step, peer, message);
    // An ASP that was refused, or whose T(ack) may have run out, need no longer be waiting.
    if (step.judging === 'live' && step.now - pending.sentAt > surelyWaits(step.profile)) {
      tolerateError(step, peer);
      if (step.suppose(false, true)) return void (pending.acknowledged = true);
    }
    const named = aboutTraffic ? step.scope.read(message.params) : [];
    const asked = pending.keys.length > 0 ? pending.keys : ownKeys(step, peer);
    // No RFC says what an ASP makes of an acknowledgement for other ASes than it asked for.
    if (named.some((key) => !asked.includes(key)) || (named.length === 0 && pending.keys.length > 0)) {
      if (step.judging) tolerateError(step, peer);
      step.unspecified();
    }
    const keys = named.length > 0 ? named : pending.keys;
    // A repeated request may have crossed the first acknowledgement, which ended the wait.
    const arrived = state === GOAL_OF[awaited] && (awaited !== 'ASPAC' || keys.every((key) => isActiveFor(peer, key)));
    if (arrived && step.judging) tolerateError(step, peer);
    move(step, peer, keys);
    if (!awaitRest(step, peer, pending, wholeServers(step, keys))) pursue(step, peer, BY_MANAGEMENT);
  };
}

const unaskedUpAck: Handler = (step, peer, message) => {
  const { state } = peer.own;
  if (state === 'inactive') return tolerateError(step, peer);
  // Only RFC 4666 says what becomes of it, and a judge cannot rule out that an ASP Up is on its way.
  const ruled = step.protocol === 'm3ua';
  const because = ruled ? 'unasked-up-ack-refused' : 'error-unexpected-message';
  const need = ruled && !step.judging ? 'required' : 'optional';
  refuse(step, peer, message, { codes: [ErrorCode.UnexpectedMessage], anyCode: true, because, need });
  if (!step.suppose(ruled, !ruled)) return;
  enterOwn(step, peer, 'inactive');
  peer.own.setBackBy = ruled ? 'unasked-up-ack-recovers' : undefined;
  pursue(step, peer, ruled ? 'unasked-up-ack-recovers' : BY_MANAGEMENT);
};

const unaskedDownAck: Handler = (step, peer) => {
  tolerateError(step, peer);
  if (peer.own.state === 'down') return;
  enterOwn(step, peer, 'down');
  peer.own.setBackBy = 'unasked-down-ack-recovers';
  pursue(step, peer, 'unasked-down-ack-recovers');
};

const unaskedActiveAck: Handler = (step, peer, message) => {
  unexpected(step, peer, message);
  // The state diagrams have an ASP Active Ack make an ASP active, whether or not it asked.
  if (peer.own.state !== 'down' && step.suppose(false, true)) activate(step, peer, step.scope.read(message.params));
};

const unaskedInactiveAck: Handler = (step, peer, { params }) => {
  tolerateError(step, peer);
  // "Should now consider itself inactive" makes no exception for an ASP that is down.
  if (peer.own.state === 'down' && step.suppose(false, true)) enterOwn(step, peer, 'inactive');
  if (peer.own.state !== 'active') return;
  deactivate(step, peer, step.scope.read(params), 'unasked-inactive-ack-recovers');
  pursue(step, peer, 'unasked-inactive-ack-recovers');
};

const notified: Handler = (step, peer, { params }) => {
  const { own } = peer;
  const keys = step.scope.read(params);
  const known = [...ownKeys(step, peer), ...(own.active ?? [])];
  const foreign = keys.some((key) => !known.includes(key));
  const unregistered =
    own.state === 'inactive' && !own.pending && step.profile.features.registration && !own.registration?.keys.length;
  if (own.state === 'down' || foreign || (unregistered && step.judging)) tolerateError(step, peer);
  if (params.status !== Status.AlternateAspActive || own.state !== 'active') return;
  // Only an override AS displaces its ASPs.
  const shares = ownServers(step.config).some(({ mode }) => mode !== undefined && mode !== TrafficMode.override);
  if (shares && step.judging) tolerateError(step, peer);
  if ((shares || foreign) && step.suppose(false, true)) return;
  deactivate(step, peer, foreign && step.suppose(false, true) ? [] : keys, 'displaced-asp-is-inactive');
  if (peer.own.state !== 'active') own.goal = 'inactive';
};

function wants(goal: AspState) {
  return (step: Step): void => {
    for (const peer of step.state.peers) {
      peer.own.goal = goal;
      pursue(step, peer, BY_MANAGEMENT);
    }
  };
}

export const ownRequests: Procedure = {
  receives: {
    ASPUP_ACK: acknowledges('ASPUP', (step, peer) => enterOwn(step, peer, 'inactive'), unaskedUpAck),
    ASPDN_ACK: acknowledges('ASPDN', (step, peer) => enterOwn(step, peer, 'down'), unaskedDownAck),
    ASPAC_ACK: acknowledges('ASPAC', activate, unaskedActiveAck),
    ASPIA_ACK: acknowledges('ASPIA', deactivate, unaskedInactiveAck),
    NTFY: notified,
    ERR(step, peer, { params: { errorCode = 0 } }) {
      step.deliver('error', { code: errorCode }, 'error-reaches-management');
      if (peer.own.pending) peer.own.pending.sentAt = -Infinity;
      const up = requestParams(step, 'ASPUP', []);
      if (errorCode === ErrorCode.AspIdentifierRequired && peer.own.pending?.type === 'ASPUP' && up.aspId !== undefined)
        request(step, peer, ['ASPUP', up], BY_MANAGEMENT);
    },
  },
  unasked: { ASPUP: ruleOnRequest, ASPDN: ruleOnRequest, ASPAC: ruleOnRequest, ASPIA: ruleOnRequest },
  connected(step, peer) {
    peer.own.goal = 'active';
    pursue(step, peer, 'asp-starts-by-itself');
  },
  timers: {
    ack(step, id) {
      const peer = step.peer(id);
      if (!peer?.own.pending) return;
      const type = peer.own.pending.type as Request;
      if (resends(step.profile, type) === false) return;
      request(step, peer, [type, requestParams(step, type, peer.own.pending.keys)], ackRule('resends', type));
    },
  },
  actions: { up: wants('inactive'), down: wants('down'), active: wants('active'), inactive: wants('inactive') },
};
