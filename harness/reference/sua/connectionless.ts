// Connectionless traffic at a SUA gateway: sections 1.5.1, 3.2 and 4.1.1.
import type { Address, Message } from '../../codec/index.js';
import { toHex } from '../../support/bytes.js';
import { tolerateError } from '../common/errors.js';
import { trafficForms, trafficFrom } from '../common/traffic.js';
import type { Procedure } from '../procedure.js';
import { admits, distribute, ruleOnTraffic } from '../sgp/distribution.js';
import type { ServerState } from '../state.js';
import type { Step } from '../step.js';

/** The AS whose routing key matches an address. */
export function route(step: Step, address: Address | undefined): ServerState | undefined {
  const atPoint = step.state.servers.filter(
    ({ config }) => config.pointCode !== undefined && config.pointCode === address?.pointCode,
  );
  return (
    atPoint.find(({ config }) => config.ssn === address?.ssn) ?? atPoint.find(({ config }) => config.ssn === undefined)
  );
}

export const connectionlessAtGateway: Procedure = {
  receives: {
    CLDT(step, peer, message) {
      if (!admits(step, peer, message)) return;
      const params = { ...message.params, routingContext: undefined, correlationId: undefined };
      const server = step.profile.features.relay && !peer.stranger ? route(step, params.destinationAddress) : undefined;
      const traffic: Message = { type: 'CLDT', params };
      if (server) distribute(step, server, traffic);
      else {
        tolerateError(step, peer);
        step.deliver('data', { data: toHex(params.data ?? new Uint8Array()) }, 'data-reaches-user');
      }
    },
  },
  unasked: { CLDT: ruleOnTraffic, CLDR: ruleOnTraffic },
  actions: {
    send(step, values) {
      const traffic = trafficForms.sua.write(trafficFrom(values), step.profile);
      const server =
        route(step, traffic.params.destinationAddress) ??
        step.state.servers.find(({ config }) => config.pointCode === undefined);
      if (server) distribute(step, server, traffic);
    },
  },
};
