// The node's own requests as an ASP, and T(ack): sections 4.3.4.1 to 4.3.4.4 of each RFC.
import { ErrorCode, Status, type MessageType, type Params } from '../../codec/index.js';
import { tolerateError, unexpected } from '../common/errors.js';
import type { Seen } from '../effects.js';
import type { Procedure, Received } from '../procedure.js';
import { asptmFlow } from '../sgp/asptm.js';
import type { AspState, Key, PeerState } from '../state.js';
import type { SendOptions, Step } from '../step.js';
import { expiryWindow } from '../tolerance.js';

type Request = 'ASPUP' | 'ASPDN' | 'ASPAC' | 'ASPIA';

/** The keys of the ASes that the node serves: those that list the profile's first ASP. */
export function ownKeys({ config: { topology } }: Step): Key[] {
  return (topology.asps[0]?.servers ?? []).flatMap((server) => topology.servers[server]?.keys ?? []);
}

function requestParams(step: Step, type: Request): Params {
  const { asps, servers } = step.config.topology;
  if (type === 'ASPUP') return { aspId: asps[0]?.id };
  if (type === 'ASPDN') return {};
  const modes = new Set(asps[0]?.servers.map((server) => servers[server]?.mode));
  return {
    trafficMode: type === 'ASPAC' && modes.size === 1 ? [...modes][0] : undefined,
    ...step.scope.write(ownKeys(step)),
  };
}

function request(step: Step, peer: PeerState, type: Request, because: string, options: SendOptions = {}): void {
  const { id } = peer;
  const then: SendOptions['then'] = (next, seen) => {
    const sender = next.peer(id);
    if (sender) awaitAck(next, sender, seen);
  };
  step.send(peer, type, requestParams(step, type), because, {
    then,
    ...(type === 'ASPAC' || type === 'ASPIA' ? asptmFlow(step) : {}),
    ...options,
  });
}

function awaitAck(step: Step, peer: PeerState, { type, params }: Seen): void {
  peer.own.pending = { type, keys: step.scope.read(params), sentAt: step.now };
  step.startTimer('ack', peer.id, step.profile.timers.ack);
}

/** Sends the next request on the way to the state that management wants. */
export function pursue(
  step: Step,
  peer: PeerState,
  because: string,
  options: SendOptions = { need: 'voluntary' },
): void {
  const { state, goal } = peer.own;
  if (state === goal) return;
  request(
    step,
    peer,
    goal === 'down' ? 'ASPDN' : state === 'down' ? 'ASPUP' : goal === 'active' ? 'ASPAC' : 'ASPIA',
    because,
    options,
  );
}

export function enterOwn(step: Step, peer: PeerState, state: AspState): void {
  const before = peer.own.state;
  Object.assign(peer.own, { state, pending: undefined });
  step.stopTimer('ack', peer.id);
  if (state === before) return;
  if (before === 'active' || state === 'down') peer.own.crossing = step.crossing();
  step.announce((procedure) => procedure.ownChanged?.(step, peer, before));
}

function ruleOnRequest(step: Step, peer: PeerState, message: Seen): void {
  const { type, params } = message;
  const { state, pending, crossing } = peer.own;
  const { timers, patience } = step.profile;
  const resent = pending?.type === type && String(pending.keys) === String(step.scope.read(params));
  const waited = step.now - (pending?.sentAt ?? 0);
  if (state === 'down' && (type === 'ASPAC' || type === 'ASPIA') && !step.mayHaveCrossed(crossing, message)) {
    step.breach('asp-waits-for-up-ack', 'The ASP sent a request before its ASP Up was acknowledged');
  } else if (resent && step.judging === 'live' && waited < expiryWindow(timers.ack, patience).earliest) {
    step.breach(
      'ack-timer-paces-requests',
      `The request was sent again after ${Math.round(waited)} ms, before T(ack) of ${timers.ack} ms had run out`,
    );
  } else step.permit();
  awaitAck(step, peer, message);
}

/** Handles the acknowledgement of one request: awaited, it moves the ASP on; unasked, it may move the ASP back. */
function acknowledges(
  awaited: MessageType,
  state: AspState,
  unasked: (step: Step, peer: PeerState, message: Received) => void,
) {
  return (step: Step, peer: PeerState, message: Received): void => {
    if (peer.own.pending?.type !== awaited) return unasked(step, peer, message);
    enterOwn(step, peer, state);
    pursue(step, peer, 'asp-follows-management');
  };
}

function setBack(state: AspState, because: string) {
  return (step: Step, peer: PeerState): void => {
    const before = peer.own.state;
    tolerateError(step, peer);
    if (before === 'down' || before === state) return;
    enterOwn(step, peer, state);
    peer.own.goal = before;
    pursue(step, peer, because, { need: 'required' });
  };
}

function wants(goal: AspState) {
  return (step: Step): void => {
    for (const peer of step.state.peers) {
      peer.own.goal = goal;
      pursue(step, peer, 'asp-follows-management');
    }
  };
}

export const ownRequests: Procedure = {
  receives: {
    ASPUP_ACK: acknowledges('ASPUP', 'inactive', (step, peer, message) => {
      if (peer.own.state === 'inactive') return tolerateError(step, peer);
      unexpected(step, peer, message);
      step.unspecified();
    }),
    ASPDN_ACK: acknowledges('ASPDN', 'down', setBack('down', 'unasked-down-ack-recovers')),
    ASPAC_ACK: acknowledges('ASPAC', 'active', unexpected),
    ASPIA_ACK: acknowledges('ASPIA', 'inactive', setBack('inactive', 'unasked-inactive-ack-recovers')),
    NTFY(step, peer, { params }) {
      if (peer.own.state === 'down') return tolerateError(step, peer);
      if (params.status !== Status.AlternateAspActive || peer.own.state !== 'active') return;
      peer.own.goal = 'inactive';
      enterOwn(step, peer, 'inactive');
    },
    ERR(step, peer, { params }) {
      step.deliver('error', { code: params.errorCode ?? 0 }, 'error-reaches-management');
      // An Error is a response, so the ASP may try again at once.
      if (params.errorCode !== ErrorCode.UnexpectedMessage && peer.own.pending) peer.own.pending.sentAt = -Infinity;
    },
  },
  unasked: { ASPUP: ruleOnRequest, ASPDN: ruleOnRequest, ASPAC: ruleOnRequest, ASPIA: ruleOnRequest },
  connected(step, peer, midway) {
    if (midway) peer.own.state = step.suppose('active', 'inactive', 'down');
    if (step.profile.role !== 'asp') return;
    peer.own.goal = 'active';
    pursue(step, peer, 'asp-begins-with-up');
  },
  closed: (step, peer) => enterOwn(step, peer, 'down'),
  timers: {
    ack(step, id) {
      const peer = step.peer(id);
      const type = peer?.own.pending?.type as Request | undefined;
      if (peer && type && step.profile.features.retransmission !== false)
        request(step, peer, type, 'ack-timer-resends', { need: 'voluntary' });
    },
  },
  actions: { up: wants('inactive'), down: wants('down'), active: wants('active'), inactive: wants('inactive') },
};
