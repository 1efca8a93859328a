// DATA at an M3UA gateway: sections 1.4.2.4, 3.3.1 and 4.1.1.
import type { Message, ProtocolData } from '../../codec/index.js';
import { toHex } from '../../support/bytes.js';
import { tolerateError } from '../common/errors.js';
import { trafficForms, trafficFrom } from '../common/traffic.js';
import { selects } from '../registration/keys.js';
import { registeredServers } from '../registration/registry.js';
import { admitsNetwork, destinationState, report } from '../sgp/destinations.js';
import { admits, distribute, ruleOnTraffic } from '../sgp/distribution.js';
import type { ServerState } from '../state.js';
import type { Procedure, Step } from '../step.js';

/** Service Indicators below this one are MTP3's own management and testing. */
export const FIRST_USER_PART = 3;

function provisioned({ state, config }: Step): ServerState[] {
  return state.servers.filter(({ id }) => id < config.topology.servers.length);
}

/** The AS whose routing key matches, the most specific key first. */
export function route(step: Step, { dpc, opc, si }: ProtocolData): ServerState | undefined {
  const registered = registeredServers(step).find(({ pattern }) => selects(pattern, { dpc, opc, si }));
  if (registered) return registered.server;
  const matching = provisioned(step).filter(
    ({ config }) =>
      config.pointCode === dpc &&
      (config.serviceIndicators?.includes(si) ?? true) &&
      (config.originatingPointCodes?.includes(opc) ?? true),
  );
  const parts = ({ config }: ServerState): number =>
    Number(config.serviceIndicators !== undefined) + Number(config.originatingPointCodes !== undefined);
  return matching.sort((a, b) => parts(b) - parts(a))[0];
}

/** The MTP-TRANSFER indication for a DATA message. */
export function deliverData(step: Step, { data, ...label }: ProtocolData): void {
  step.deliver('data', { ...label, data: toHex(data) }, 'data-reaches-user');
}

export const transferAtGateway: Procedure = {
  receives: {
    DATA(step, peer, message) {
      const { protocolData, networkAppearance } = message.params;
      if (!admits(step, peer, message) || !admitsNetwork(step, peer, message) || !protocolData) return;
      // The gateway terminates MTP3's own messages, and what it does with them is not M3UA's business.
      if (protocolData.si < FIRST_USER_PART) return tolerateError(step, peer);
      const { dpc, opc, ni } = protocolData;
      const server = step.profile.features.relay && !peer.stranger ? route(step, protocolData) : undefined;
      // A gateway may screen out a label that is not its sender's.
      const ownLabel =
        ni === step.profile.networkIndicator &&
        peer.member.some((id) => (step.server(id)?.config.pointCode ?? opc) === opc);
      if ((!ownLabel || !server) && !peer.stranger) tolerateError(step, peer);
      const traffic: Message = { type: 'DATA', params: { networkAppearance, protocolData } };
      if (
        server &&
        distribute(step, server, traffic, ownLabel && !peer.member.includes(server.id) ? {} : { need: 'optional' })
      )
        return;
      const state = step.profile.role === 'sgp' ? destinationState(step, dpc) : 'available';
      // A gateway may hold back all but the first of these, so only a case that sends the first can ask for it.
      if (state === 'unavailable')
        report(step, peer, 'DUNA', { mask: 0, pointCode: dpc }, {}, 'data-to-unreachable-draws-duna', {
          need: 'voluntary',
        });
      else if (!server) deliverData(step, protocolData);
    },
  },
  unasked: { DATA: ruleOnTraffic },
  actions: {
    send(step, values) {
      const traffic = trafficForms.m3ua.write(trafficFrom(values), step.profile);
      const label = traffic.params.protocolData;
      const server =
        label && (route(step, label) ?? provisioned(step).find(({ config }) => config.pointCode === undefined));
      if (server && label.si >= FIRST_USER_PART) distribute(step, server, traffic);
    },
  },
};
