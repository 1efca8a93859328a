// What a gateway reports of a link by itself: sections 3.3.1.4, 3.3.1.7, 3.3.1.8, 5.3.2, 5.3.4 and 5.3.5.
import { LinkEvent } from '../../codec/index.js';
import type { Seen } from '../effects.js';
import type { ActionValues } from '../procedure.js';
import type { PeerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { indicate, onIndication } from './gateway.js';
import { leaveService, linkOf, type Link } from './link.js';
import { EVENT_NAMES, interfaceIn, valueOf, wholeNumber } from './maup.js';

const HIGHEST_LEVEL = 3;

/** The link that an action names. */
export function linkIn(step: Step, values: ActionValues): Link | undefined {
  const key = interfaceIn(
    values,
    step.state.servers.flatMap(({ config }) => config.keys),
  );
  return key === undefined ? undefined : linkOf(step, key);
}

function changeCongestion(step: Step, link: Link, values: ActionValues): void {
  const levelOf = (value: string | undefined): number => {
    const level = wholeNumber(value, HIGHEST_LEVEL) ?? 0;
    return level > 0 && step.profile.features.congestionLevels === false ? HIGHEST_LEVEL : level;
  };
  const congestionStatus = levelOf(values.level);
  const discardStatus = levelOf(values.discard);
  if (congestionStatus === link.congestion && discardStatus === link.discard) return;
  Object.assign(link, { congestion: congestionStatus, discard: discardStatus });
  indicate(step, link, ['CONGESTION_IND', { congestionStatus, discardStatus }], 'congestion-change-indicated');
}

function happen(step: Step, values: ActionValues): void {
  const link = linkIn(step, values);
  const event = valueOf(EVENT_NAMES, values.event);
  if (!link) return;
  if (values.event === 'fail') {
    if (link.service !== 'out') indicate(step, link, ['RELEASE_IND'], 'link-failure-indicated');
    // The judge waits to hear of it, and until then knows nothing.
    if (step.judging) link.service = undefined;
    else leaveService(step, link);
  } else if (values.event === 'congestion') changeCongestion(step, link, values);
  else if (values.event === 'stall') link.stalled = true;
  else if (event !== undefined) {
    if (event === LinkEvent.RpoEnter || event === LinkEvent.RpoExit) link.remoteOutage = event === LinkEvent.RpoEnter;
    else link.localOutage = event === LinkEvent.LpoEnter;
    indicate(step, link, ['STATE_IND', { event }], 'outage-indicated');
  }
}

function ruleOnCongestion(step: Step, peer: PeerState, link: Link, { params, stream }: Seen): void {
  const { congestionStatus: congestion, discardStatus: discard } = params;
  const before = link.reported;
  link.reported = { peer: peer.id, stream, congestion, discard };
  const between = [congestion, discard].some((level = 0) => level > 0 && level < HIGHEST_LEVEL);
  if (step.profile.features.congestionLevels === false && (congestion || discard)) {
    step.check(!between, 'congestion-single-level', 'A network without congestion levels was reported at level 1 or 2');
    if (between) return;
  }
  // Order holds only within a stream.
  if (before?.peer !== peer.id || before.stream !== stream) return;
  if (before.congestion !== congestion || before.discard !== discard) return;
  if (link.audits > 0) link.audits--;
  else step.breach('congestion-only-on-change', 'The Congestion Indication says the same as the one before it');
}

export const linkEvents: Procedure = {
  unasked: { STATE_IND: onIndication(), CONGESTION_IND: onIndication(ruleOnCongestion) },
  actions: { link: happen },
};
