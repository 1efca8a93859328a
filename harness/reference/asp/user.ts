// Between an M3UA or SUA ASP and its user: sections 1.4.2.5 and 4.1.1.
import { carries, trafficForms, trafficFrom } from '../common/traffic.js';
import { tolerateError } from '../common/errors.js';
import type { Demand } from '../effects.js';
import { deliverData, FIRST_USER_PART } from '../m3ua/transfer.js';
import type { ActionValues } from '../procedure.js';
import type { Procedure, Step } from '../step.js';
import { gatewaysTo } from './destinations.js';
import { ownKeys, ownServers } from './own-keys.js';
import { admitsAsAsp, ruleOnOwnTraffic } from './traffic.js';

function sendForUser(step: Step, values: ActionValues): void {
  const { scope, protocol } = step;
  const traffic = trafficFrom(values);
  const form = trafficForms[protocol];
  const own = ownKeys(step);
  const asked = own.find((key) => String(key) === values.routingContext);
  const key = asked ?? own[0];
  const gateways = gatewaysTo(step, { dpc: traffic.dpc, ssn: protocol === 'sua' ? traffic.ssn : undefined }, key);
  const gateway = gateways[traffic.sls % gateways.length];
  if (!gateway || (protocol === 'm3ua' && traffic.si < FIRST_USER_PART)) return;
  const { type, params } = form.write(traffic, step.profile);
  const namesItsAs: Demand = {
    because: 'traffic-names-its-as',
    key: scope.key,
    text: `The traffic does not carry the ${scope.name} of its AS`,
    holds: (seen) => asked === undefined || (scope.names(seen, asked) ?? own.length < 2),
  };
  // SUA traffic always has a Routing Context, even where none was coordinated.
  const named = scope.write(key !== undefined ? [key] : protocol === 'sua' ? [0] : []);
  step.send(gateway, type, { ...params, ...named }, 'user-traffic-sent', {
    // A judge keeps no routes, so only a case can say that the traffic is due.
    need: step.judging ? 'optional' : 'required',
    elsewhere: gateways.map(({ id }) => id),
    flow: form.flow(params),
    accepts: (seen) => carries(form, seen, traffic.data),
    demands: [...form.demands(params), namesItsAs],
  });
}

export const trafficFromUser: Procedure = { actions: { send: sendForUser } };

export const transferAtAsp: Procedure = {
  receives: {
    DATA(step, peer, message) {
      const { protocolData, networkAppearance } = message.params;
      if (!admitsAsAsp(step, peer, message) || !protocolData) return;
      const { dpc, si, ni } = protocolData;
      const served = ownServers(step.config).some(
        ({ pointCode, serviceIndicators }) => pointCode === dpc && serviceIndicators?.includes(si),
      );
      // What becomes of traffic for a point code or a user part that it does not have is the node's own business.
      const { profile } = step;
      if (!served || ni !== profile.networkIndicator || networkAppearance !== profile.networkAppearance)
        tolerateError(step, peer);
      if (si >= FIRST_USER_PART) deliverData(step, protocolData);
    },
  },
  unasked: { DATA: ruleOnOwnTraffic },
};
