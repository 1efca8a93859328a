// Data at a gateway: sections 3.3.1.1, 3.3.1.2 and 4.1.
import { ErrorCode } from '../../codec/index.js';
import { refuse, tolerateError } from '../common/errors.js';
import { trafficForms, trafficFrom } from '../common/traffic.js';
import type { Procedure } from '../procedure.js';
import { serverWith } from '../sgp/application-server.js';
import { distribute } from '../sgp/distribution.js';
import { onIndication, onRequest } from './gateway.js';
import { linkIn } from './link-events.js';
import { accept, transmit } from './link.js';
import { acknowledgeData, header, LONGEST_PDU, pduOf, pduValues, ruleOnDataAck } from './maup.js';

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
  unasked: { DATA: onIndication(), DATA_ACK: ruleOnDataAck },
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
    },
  },
};
