// Traffic between IPSPs, and what else one may send another: RFC 4666 sections 1.4.3.4, 4.3, 4.4.3 and 5.6.
import { tolerateError, unexpected } from '../common/errors.js';
import type { Seen } from '../effects.js';
import { deliverData, FIRST_USER_PART, transferAtGateway } from '../m3ua/transfer.js';
import type { Received } from '../procedure.js';
import { ruleIfDown } from '../sgp/application-server.js';
import { admitsNetwork, receiveCongestion } from '../sgp/destinations.js';
import { admits } from '../sgp/distribution.js';
import type { PeerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { modelOf } from './model.js';

/**
 * Decides whether traffic from a peer is taken. In the double exchange it is for the node's own AS, and so turns on
 * the node's own ASP Active and the Routing Context of that. Whatever is not taken has been answered.
 */
export function admitsAtIpsp(step: Step, peer: PeerState, message: Received): boolean {
  const { state, active } = peer.own;
  if (state === 'active' ? modelOf(step) === 'single' : !step.profile.features.doubleExchange)
    return admits(step, peer, message);
  if (state !== 'active') {
    unexpected(step, peer, message);
    // "May be discarded" leaves the node free to take it.
    step.unspecified(({ type }) => !['BEAT', 'BEAT_ACK', 'NTFY'].includes(type));
    return false;
  }
  const keys = step.scope.read(message.params);
  const isOwn = keys.length > 0 ? keys.every((key) => active?.includes(key)) : (active?.length ?? 0) <= 1;
  if (!isOwn || peer.active.length === 0 || (keys.length === 0 && peer.member.length > 1)) tolerateError(step, peer);
  return isOwn || admits(step, peer, message);
}

/** Nothing is routed beyond an IPSP: what it takes is for its user. */
export const transferAtIpsp: Procedure = {
  ...transferAtGateway,
  receives: {
    DATA(step, peer, message) {
      const { protocolData } = message.params;
      if (!admitsAtIpsp(step, peer, message) || !admitsNetwork(step, peer, message) || !protocolData) return;
      // What becomes of traffic that matches no routing key is the node's own business.
      if (!peer.stranger || protocolData.si < FIRST_USER_PART) tolerateError(step, peer);
      if (protocolData.si >= FIRST_USER_PART) deliverData(step, protocolData);
    },
  },
};

function ruleOnAside(step: Step, peer: PeerState, message: Seen): void {
  if (peer.own.state !== 'down' || !ruleIfDown(step, peer, message)) step.permit();
}

/** An IPSP may report congestion, speak for an SS7 network that it is also on, and register keys with its peer. */
export const asides: Procedure = {
  receives: { SCON: receiveCongestion },
  unasked: Object.fromEntries(
    ['SCON', 'DUNA', 'DAVA', 'DRST', 'DUPU', 'DAUD', 'REG_REQ', 'DEREG_REQ'].map((type) => [type, ruleOnAside]),
  ),
};
