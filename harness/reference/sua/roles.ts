// What connectionless and connection-oriented traffic need of the ASP state, whichever role the node has.
import { admitsAsAsp, ruleOnOwnTraffic } from '../asp/traffic.js';
import type { Seen } from '../effects.js';
import { admitsAtIpsp } from '../ipsp/traffic.js';
import type { Received } from '../procedure.js';
import { admits, ruleOnTraffic } from '../sgp/distribution.js';
import type { PeerState } from '../state.js';
import type { Step } from '../step.js';
import { SOURCE_HAS_POINT_CODE } from './addresses.js';

/** Whether traffic may go to this peer. */
export function isOpen(step: Step, peer: PeerState): boolean {
  return step.profile.role === 'asp' ? peer.own.state === 'active' : peer.active.length > 0;
}

/** Whether traffic from a peer is taken. Whatever is not taken has been answered. */
export function admitsTraffic(step: Step, peer: PeerState, message: Received): boolean {
  if (step.profile.role === 'asp') return admitsAsAsp(step, peer, message);
  return (step.profile.role === 'ipsp' ? admitsAtIpsp : admits)(step, peer, message);
}

/** Rules on traffic that the node sent unasked. */
export function ruleOnSent(step: Step, peer: PeerState, message: Seen): void {
  if (step.profile.role === 'asp') return ruleOnOwnTraffic(step, peer, message);
  ruleOnTraffic(step, peer, message);
  // A capture does not always show which end is the gateway.
  const { because, text, binds, holds } = SOURCE_HAS_POINT_CODE;
  const originates = message.type === 'CLDT' || message.type === 'CORE';
  if (originates && step.profile.role === 'sgp' && step.judging === 'live' && binds(message.params))
    step.check(holds(message.params), because, text);
}
