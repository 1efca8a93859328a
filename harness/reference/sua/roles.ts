// What connectionless and connection-oriented traffic need of the ASP state, whichever role the node has.
import { unexpected } from '../common/errors.js';
import type { Seen } from '../effects.js';
import type { Received } from '../procedure.js';
import { admits, ruleOnTraffic } from '../sgp/distribution.js';
import type { PeerState } from '../state.js';
import type { Step } from '../step.js';
import { SOURCE_HAS_POINT_CODE } from './addresses.js';

/** Whether the node stands towards this peer as an ASP does. */
function actsAsAsp({ profile: { role } }: Step, peer: PeerState): boolean {
  return role === 'asp' || (role === 'ipsp' && peer.active.length === 0 && peer.own.state === 'active');
}

/** Whether traffic may go to this peer. */
export function isOpen(step: Step, peer: PeerState): boolean {
  return actsAsAsp(step, peer) ? peer.own.state === 'active' : peer.active.length > 0;
}

/** Whether traffic from a peer is taken. Whatever is not taken has been answered. */
export function admitsTraffic(step: Step, peer: PeerState, message: Received): boolean {
  if (!actsAsAsp(step, peer)) return admits(step, peer, message);
  if (peer.own.state !== 'active') unexpected(step, peer, message);
  return peer.own.state === 'active';
}

/** Rules on traffic that the node sent unasked. */
export function ruleOnSent(step: Step, peer: PeerState, message: Seen): void {
  if (actsAsAsp(step, peer)) return step.permit();
  ruleOnTraffic(step, peer, message);
  // A capture does not always show which end is the gateway.
  const { because, text, holds } = SOURCE_HAS_POINT_CODE;
  const originates = message.type === 'CLDT' || message.type === 'CORE';
  if (originates && step.profile.role === 'sgp' && step.judging === 'live' && !holds(message.params))
    step.breach(because, text);
}
