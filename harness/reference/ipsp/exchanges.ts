// What an IPSP's own requests, and their acknowledgements, do to the two ends: sections 4.3 and 4.3.4 of each RFC.
import { ErrorCode, Status, type Params } from '../../codec/index.js';
import { awaitAck, awaitRest, enterOwn, GOAL_OF, type Request } from '../asp/pursuit.js';
import { tolerateError, unexpected } from '../common/errors.js';
import type { Seen } from '../effects.js';
import type { Received } from '../procedure.js';
import { deactivate, serversOf } from '../sgp/application-server.js';
import { markDown, markUp } from '../sgp/aspsm.js';
import { activate } from '../sgp/asptm.js';
import { aspStateOf, UNKNOWN_SERVER, type AspState, type Key, type PeerState, type ServerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { advance } from './initiative.js';
import { modelOf, standing } from './model.js';

/** The RFCs tie a Notify to the acknowledgement that a node sends, and here it sent none. */
const NOTIFY_AT_WILL = { need: 'optional' } as const;

type Move = (step: Step, peer: PeerState, keys: Key[], params: Params) => void;

function named(step: Step, peer: PeerState, keys: Key[]): ServerState[] {
  return serversOf(step, peer).filter(
    ({ config }) => keys.length === 0 || config.keys.some((key) => keys.includes(key)),
  );
}

/** RFC 4666 4.3.1: without a Routing Context, one exchange of ASPTM "could be sufficient" in the double model too. */
function movesBoth(step: Step, keys: Key[]): boolean {
  return modelOf(step) === 'single' || (step.protocol === 'm3ua' && keys.length === 0 && step.suppose(false, true));
}

const cameUp: Move = (step, peer, _keys, { aspId }) => {
  enterOwn(step, peer, 'inactive');
  if (peer.up || modelOf(step) === 'double') return;
  // An acknowledgement need not say who sent it. A node that connects knows whom it has called.
  const { asps } = step.config.topology;
  if (!step.judging && step.profile.transport.listen && !asps.some(({ id }) => id !== undefined && id === aspId))
    peer.asp ??= 0;
  markUp(step, peer, aspId ?? asps[peer.asp ?? -1]?.id, NOTIFY_AT_WILL);
};

const wentDown: Move = (step, peer) => {
  enterOwn(step, peer, 'down');
  if (peer.up && modelOf(step) !== 'double') markDown(step, peer, false, NOTIFY_AT_WILL);
};

const wentActive: Move = (step, peer, keys) => {
  if (standing(step, peer) === 'down') return;
  const earlier = peer.own.active ?? [];
  enterOwn(step, peer, 'active');
  if (keys.length > 0) peer.own.active = [...new Set([...earlier, ...keys])];
  if (!peer.up || !movesBoth(step, keys)) return;
  if (peer.stranger) peer.active = [UNKNOWN_SERVER];
  for (const server of named(step, peer, keys)) activate(step, peer, server, NOTIFY_AT_WILL);
};

const wentInactive: Move = (step, peer, keys) => {
  if (standing(step, peer) === 'down') return;
  const left = keys.length > 0 ? (peer.own.active ?? []).filter((key) => !keys.includes(key)) : [];
  if (left.length > 0) peer.own.active = left;
  else enterOwn(step, peer, 'inactive');
  if (peer.active.length === 0 || !movesBoth(step, keys)) return;
  if (peer.stranger)
    Object.assign(peer, { active: keys.length > 0 ? step.suppose([], peer.active) : [], crossing: step.crossing() });
  for (const server of named(step, peer, keys)) deactivate(step, peer, server, NOTIFY_AT_WILL);
};

/** The peer's own request has reached this state first, so the node may have stopped waiting for its acknowledgement. */
function isOvertaken({ profile, protocol }: Step, peer: PeerState, state: AspState): boolean {
  const shared = !profile.features.doubleExchange || (protocol === 'm3ua' && state !== 'active');
  return shared && aspStateOf(peer) === state;
}

function tolerateUnexpected(step: Step, peer: PeerState): void {
  step.send(peer, 'ERR', { errorCode: ErrorCode.UnexpectedMessage }, 'error-unexpected-message', { need: 'tolerated' });
}

function acknowledges(awaited: Request, move: Move) {
  return (step: Step, peer: PeerState, message: Received): void => {
    const { own } = peer;
    const asked = own.pending?.type === awaited ? own.pending : undefined;
    const given = step.scope.read(message.params);
    const overtaken = isOvertaken(step, peer, GOAL_OF[awaited]);
    if (overtaken) tolerateUnexpected(step, peer);
    if (!asked) {
      if (step.judging || !overtaken) unexpected(step, peer, message);
      // The "IPSP Considerations" let an acknowledgement move the state, whether or not it was asked for.
      if (!step.suppose(false, true)) return;
    }
    const keys = given.length > 0 ? given : (asked?.keys ?? []);
    move(step, peer, keys, message.params);
    awaitRest(step, peer, asked, keys);
    advance(step, peer);
  };
}

function ruleOnRequest(step: Step, peer: PeerState, message: Seen): void {
  const { own } = peer;
  const excused =
    message.type === 'ASPUP' ||
    message.type === 'ASPDN' ||
    own.state !== 'down' ||
    own.pending?.type === message.type ||
    [peer.crossing, own.crossing].some((crossing) => step.mayHaveCrossed(crossing, message));
  if (!excused && !peer.up) step.breach('ipsp-waits-for-up', 'The IPSP sent a request before any exchange of ASP Up');
  else if (!excused && step.protocol === 'sua' && step.profile.features.doubleExchange)
    step.breach('ipsp-double-exchange-of-up', 'The IPSP sent a request before an ASP Up of its own was acknowledged');
  else step.permit();
  // A node that withdraws may have given up an earlier request, whose acknowledgement is on its way to it.
  if (message.type === 'ASPDN' || message.type === 'ASPIA') tolerateUnexpected(step, peer);
  awaitAck(step, peer, message);
}

function notified(step: Step, peer: PeerState, { params }: Received): void {
  const isUp = peer.up && (peer.own.state !== 'down' || !step.profile.features.doubleExchange);
  const displaced = params.status === Status.AlternateAspActive;
  const own = peer.own.active ?? serversOf(step, peer).flatMap(({ config }) => config.keys);
  if (!isUp || displaced || step.scope.read(params).some((key) => !own.includes(key))) tolerateError(step, peer);
  if (!displaced || standing(step, peer) !== 'active') return;
  step.unspecified();
  wentInactive(step, peer, step.scope.read(params), params);
  peer.own.goal = 'inactive';
}

export const exchanges: Procedure = {
  receives: {
    ASPUP_ACK: acknowledges('ASPUP', cameUp),
    ASPDN_ACK: acknowledges('ASPDN', wentDown),
    ASPAC_ACK: acknowledges('ASPAC', wentActive),
    ASPIA_ACK: acknowledges('ASPIA', wentInactive),
    NTFY: notified,
  },
  unasked: { ASPUP: ruleOnRequest, ASPDN: ruleOnRequest, ASPAC: ruleOnRequest, ASPIA: ruleOnRequest },
  aspReset(step, peer, cause) {
    if (peer.own.state !== 'down' && modelOf(step) !== 'double')
      enterOwn(step, peer, cause === 'down' ? 'down' : 'inactive');
  },
};
