// Establish, release and State Request at a gateway: sections 3.3.1.3 to 3.3.1.6, 5.3.1 to 5.3.3, 5.3.7 and 5.3.8.
import { LinkEvent, LinkState, type MessageType, type Params } from '../../codec/index.js';
import { isError, tolerateError } from '../common/errors.js';
import type { Seen } from '../effects.js';
import type { Received } from '../procedure.js';
import type { PeerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { indicate, isReleaseOf, onConfirm, onIndication, onRequest, reply } from './gateway.js';
import { allLinks, enterService, forgetLinks, leaveService, type Link } from './link.js';
import { echoes, interfaceOf, nameOf, sendMaup, STATE_NAMES } from './maup.js';

/** The proving periods of Q.703 at 64 kbit/s, in milliseconds, cut to a hundredth. */
const PROVING = { normal: 82, emergency: 5 };

/** State Requests that ask nothing of a link but what it can do while out of service. */
const ALWAYS_POSSIBLE: readonly (number | undefined)[] = [
  LinkState.EmergencySet,
  LinkState.EmergencyClear,
  LinkState.Audit,
];

function learnService(step: Step, link: Link, { type }: Seen): void {
  if (type === 'RELEASE_IND') leaveService(step, link);
  // A Release Request that is on its way will undo this.
  else if (type === 'ESTABLISH_CFM' && link.releases === 0) link.service = 'in';
}

/** Says whether the link is in service. It may have failed a moment ago, so the judge takes either answer. */
function reportService(step: Step, peer: PeerState, link: Link, because: string): void {
  const { key, service } = link;
  sendMaup(step, peer, key, [service === 'in' ? 'ESTABLISH_CFM' : 'RELEASE_IND'], because, {
    need: service === 'in' || service === 'out' ? 'required' : 'voluntary',
    elsewhere: step.judging && step.state.peers.filter(({ active }) => active.length > 0).map(({ id }) => id),
    accepts: ({ type, params }) => (type === 'ESTABLISH_CFM' || type === 'RELEASE_IND') && interfaceOf(params) === key,
    then(next, seen) {
      const same = allLinks(next).find((each) => each.key === key);
      if (same && next.judging) learnService(next, same, seen);
    },
  });
}

function establish(step: Step, peer: PeerState, link: Link): void {
  if (link.service === 'in') return reportService(step, peer, link, 'establish-repeat-confirmed');
  const dead = step.profile.features.liveLink === false;
  if (step.judging) {
    // Alignment takes as long as it takes, and may fail: only a case can tell how long to wait.
    Object.assign(link, { service: undefined, reported: undefined });
    if (dead) tolerateError(step, peer);
  } else if (link.service === 'out') {
    step.deliver('establish', { interfaceId: link.key, emergency: Number(link.emergency) }, 'requests-reach-mtp2');
    if (dead) return indicate(step, link, ['RELEASE_IND'], 'link-failure-indicated');
    link.service = 'aligning';
    step.startTimer('proving', link.id, link.emergency ? PROVING.emergency : PROVING.normal);
  }
}

/** A link that fails before a request is carried out may leave it unconfirmed. */
function excuse(next: Step, id: number, link: Link, confirm: readonly [MessageType, Params?], because: string): void {
  const peer = next.peer(id);
  if (peer) reply(next, peer, link, confirm, because, { need: 'tolerated' });
}

function release(step: Step, peer: PeerState, link: Link): void {
  const { id } = peer;
  const because = 'release-confirmed';
  step.deliver('release', { interfaceId: link.key }, 'requests-reach-mtp2');
  leaveService(step, link);
  if (step.judging) Object.assign(link, { service: undefined, releases: link.releases + 1 });
  const dead = step.profile.features.liveLink === false;
  reply(step, peer, link, ['RELEASE_CFM'], because, {
    standsIn: (seen) => isReleaseOf(link, seen) || (dead && isError(seen)),
    learn(next, released, { type }) {
      released.releases--;
      leaveService(next, released);
      if (type === 'RELEASE_IND') excuse(next, id, released, ['RELEASE_CFM'], because);
    },
  });
}

function audit(step: Step, peer: PeerState, link: Link): void {
  const because = 'audit-reports-link-state';
  const { key, congestion: congestionStatus, discard: discardStatus } = link;
  const need = 'voluntary';
  reportService(step, peer, link, because);
  if (step.judging) link.audits++;
  if (congestionStatus + discardStatus > 0)
    sendMaup(step, peer, key, ['CONGESTION_IND', { congestionStatus, discardStatus }], because, { need });
  if (link.remoteOutage) sendMaup(step, peer, key, ['STATE_IND', { event: LinkEvent.RpoEnter }], because, { need });
  if (link.localOutage) sendMaup(step, peer, key, ['STATE_IND', { event: LinkEvent.LpoEnter }], because, { need });
}

function stateRequest(step: Step, peer: PeerState, link: Link, { params }: Received): void {
  const { state } = params;
  const { id } = peer;
  const because = 'state-request-confirmed';
  if (state === LinkState.Audit) audit(step, peer, link);
  else step.deliver('state', { interfaceId: link.key, state: nameOf(STATE_NAMES, state) }, 'requests-reach-mtp2');
  if (state === LinkState.LpoSet || state === LinkState.LpoClear) link.localOutage = state === LinkState.LpoSet;
  if (state === LinkState.EmergencySet || state === LinkState.EmergencyClear)
    link.emergency = state === LinkState.EmergencySet;
  if (state === LinkState.FlushBuffers || state === LinkState.ClearRtb) link.queue = [];

  // Only an action that succeeds is confirmed, and on a link that is out of service it may not.
  const always = ALWAYS_POSSIBLE.includes(state);
  const certain = always || link.service === 'in' || !step.judging;
  reply(step, peer, link, ['STATE_CFM', { state }], because, {
    need: certain ? 'required' : 'optional',
    standsIn: (seen) => (certain ? !always && isReleaseOf(link, seen) : isError(seen)),
    demands: [echoes('state', params, 'state-confirm-reflects-state', 'State')],
    learn(next, same, { type }) {
      if (type !== 'RELEASE_IND') return;
      leaveService(next, same);
      excuse(next, id, same, ['STATE_CFM', { state }], because);
    },
  });
}

const ruleOnService = onIndication((step, _peer, link, message) => learnService(step, link, message));

export const linkControl: Procedure = {
  receives: {
    ESTABLISH_REQ: onRequest(establish),
    RELEASE_REQ: onRequest(release),
    STATE_REQ: onRequest(stateRequest),
  },
  unasked: {
    ESTABLISH_CFM: ruleOnService,
    RELEASE_IND: ruleOnService,
    RELEASE_CFM: onConfirm(),
    STATE_CFM: onConfirm(),
  },
  timers: {
    proving(step, id) {
      const link = allLinks(step).find((each) => each.id === id);
      if (!link) return;
      enterService(link);
      indicate(step, link, ['ESTABLISH_CFM'], 'establish-confirmed');
    },
  },
  // Section 1.5.5: a gateway may stop a link, or signal an outage on it, when its user changes.
  serverChanged: forgetLinks,
  aspActivated: forgetLinks,
  aspReset: forgetLinks,
};
