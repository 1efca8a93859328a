// Data at a gateway: sections 3.3.1.1, 3.3.1.2 and 4.1.
import { ErrorCode, TrafficMode } from '../../codec/index.js';
import { refuse, tolerateError } from '../common/errors.js';
import { carries, trafficForms, trafficFrom } from '../common/traffic.js';
import type { Seen } from '../effects.js';
import { activeIn, membersOf, serverWith } from '../sgp/application-server.js';
import { distribute } from '../sgp/distribution.js';
import type { PeerState, ServerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { onIndication, onRequest } from './gateway.js';
import { linkIn } from './link-events.js';
import { accept, transmit } from './link.js';
import { acknowledgeData, header, interfaceOf, LONGEST_PDU, pduOf, pduValues, ruleOnDataAck } from './maup.js';

const ONLY_TO_ACTIVE = ['data-only-to-active-asp', 'Data went to an ASP that is not active for its link'] as const;

/** Whether an ASP is up and has not asked for traffic, or has withdrawn. For a displaced one, 4.3.4.3 has only a SHOULD. */
function isIdle(step: Step, peer: PeerState, server: ServerState): boolean {
  const overrides = (server.mode ?? TrafficMode.override) === TrafficMode.override;
  const mayBeDisplaced = overrides && peer.crossing !== undefined && activeIn(step, server).length > 0;
  return membersOf(step, server).includes(peer) && !peer.active.includes(server.id) && !mayBeDisplaced;
}

/** Rules on an MSU that the link brought by itself. */
function ruleOnData(step: Step, peer: PeerState, message: Seen): void {
  const server = serverWith(step, interfaceOf(message.params));
  if (server && isIdle(step, peer, server) && !step.mayHaveCrossed(peer.crossing, message))
    return step.breach(...ONLY_TO_ACTIVE);
  onIndication()(step, peer, message);
  if (!server?.newcomers.includes(peer.id)) return;
  server.newcomers = server.newcomers.filter((id) => id !== peer.id);
  // To an ASP that has been active before, this may be Data of that time.
  if (!peer.crossing)
    step.check(
      message.params.correlationId !== undefined,
      'broadcast-tags-first-traffic',
      'The first Data after an ASP joined has no Correlation Id',
    );
}

export const dataAtGateway: Procedure = {
  receives: {
    DATA: onRequest((step, peer, link, message) => {
      const { params } = message;
      if (!step.judging && (pduOf(params)?.length ?? 0) > LONGEST_PDU)
        return refuse(step, peer, message, {
          codes: [ErrorCode.InvalidParameterValue],
          because: 'error-protocol-error',
        });
      if (!step.judging && transmit(link, params))
        step.deliver('data', { interfaceId: link.key, ...pduValues(params) }, 'data-reaches-user');
      acknowledgeData(step, peer, params, link.service === 'in');
    }),
    // The simulated link does not hold back its acknowledgements to the far end, so it has no use for this one.
    DATA_ACK: onRequest((step, peer) => void (step.judging && tolerateError(step, peer))),
  },
  unasked: { DATA: ruleOnData, DATA_ACK: ruleOnDataAck },
  actions: {
    send(step, values) {
      const link = linkIn(step, values);
      const traffic = trafficFrom(values);
      const server = link && (serverWith(step, link.key) ?? step.state.servers[0]);
      if (!link || !server || traffic.data.length > LONGEST_PDU) return;
      // The action is the user's word that an MSU has come, so the judge does not doubt the link.
      if (!step.judging && step.profile.features.liveLink !== false && !accept(link)) return;
      const { type, params } = trafficForms.m2ua.write(traffic, step.profile);
      distribute(step, server, { type, params: { ...header(link.key), ...params } });
      // What is held for a pending AS goes to an ASP that is idle now.
      const idle = server.state === 'pending' ? [] : step.state.peers.filter((peer) => isIdle(step, peer, server));
      for (const peer of idle)
        step.forbid(peer, ...ONLY_TO_ACTIVE, (seen) => carries(trafficForms.m2ua, seen, traffic.data));
    },
  },
};
