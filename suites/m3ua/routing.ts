// Routing by key at an M3UA gateway: RFC 4666, sections 1.4.2, 3.3.1 and 4.1.1.
import { WIDEST_ITU } from '../../harness/reference/registration/statuses.js';
import type { ServerConfig } from '../../harness/reference/state.js';
import type { Config } from '../../harness/reference/step.js';
import { farSide, standIn, trafficBetween } from '../../harness/tester/far-side.js';
import { inactiveAfterTraffic, sendFor } from '../common/registration-routing-keys.js';
import { registering } from '../common/registration-steps.js';
import { expectTraffic, proveTraffic } from '../common/traffic-steps.js';
import { purpose, type Arrival, type Context, type Purpose } from '../kit.js';

type Part = 'serviceIndicators' | 'originatingPointCodes';

const PARTS = [
  ['serviceIndicators', 'service-indicator', 'Service Indicator'],
  ['originatingPointCodes', 'originating-point-code', 'originating point code'],
] as const;

/** Another AS, with ASPs of its own, that has the same point code and differs in this part of its key. */
function sibling({ topology }: Config, server: ServerConfig & { index: number }, part: Part): number {
  return topology.servers.findIndex(
    (other, index) =>
      other.pointCode === server.pointCode &&
      other.minActive === 1 &&
      other[part]?.every((value) => !server[part]?.includes(value)) &&
      topology.asps.some(({ servers, blocked }) => servers.includes(index) && !blocked) &&
      !topology.asps.some(({ servers }) => servers.includes(index) && servers.includes(server.index)),
  );
}

export function checkContext({ check }: Context, message: Arrival, wanted: unknown): void {
  const [seen] = message.params.routingContext ?? [];
  if (seen !== undefined)
    check(seen === wanted, `The traffic came under Routing Context ${seen}`, {
      observed: message,
      expected: `Routing Context ${String(wanted)}`,
    });
}

/** Checks the Network Appearance of a message, if it has one. */
export function checkNetworkAppearance({ check, profile }: Context, observed: Arrival): void {
  const { networkAppearance } = observed.params;
  if (networkAppearance !== undefined)
    check(networkAppearance === profile.networkAppearance, `The Network Appearance is ${networkAppearance}`, {
      observed,
    });
}

export const routing: Purpose[] = [
  ...PARTS.map(([part, id, name]) =>
    purpose({
      id: `routing/by-${id}`,
      summary: `Of two ASes with one point code, each gets the traffic with its own ${name}.`,
      covers: ['traffic-follows-routing-key'],
      symptoms: ['traffic-reaches-active-asp'],
      roles: ['sgp'],
      needs: {
        traffic: true,
        unless: (server, config) =>
          server[part] && sibling(config, server, part) >= 0
            ? undefined
            : `Needs two applicationServers with one pointCode and different ${part}`,
      },
      async run(context) {
        const { peers, config, server, exchange, skip } = context;
        const other = sibling(config, server, part);
        const [asp, otherAsp] = [await peers.active(), await peers.active({ server: other })];
        const far = await context.farSide();
        const source = standIn(config, other);
        if (source === undefined && !exchange.sut.actions.has('send')) skip('Needs actions.send');
        const shared = source !== undefined && source === far.server;
        const otherFar = shared ? undefined : await farSide(exchange, peers, other);
        for (const si of server.serviceIndicators ?? [5]) await expectTraffic(context, asp, await far.send({ si }));
        const sent = otherFar
          ? await otherFar.send()
          : far.peer &&
            context.sendTraffic(far.peer, { to: other, opc: config.topology.servers[far.server ?? -1]?.pointCode });
        if (sent) await expectTraffic(context, otherAsp, sent);
      },
    }),
  ),
  ...PARTS.map(([part, id, name]) =>
    registering({
      id: `routing/by-registered-${id}`,
      summary: `Of two registered keys with one point code, the one with the ${name} of the traffic gets it.`,
      covers: ['traffic-follows-routing-key'],
      symptoms: ['traffic-reaches-active-asp'],
      roles: ['sgp'],
      needs: { traffic: true },
      async run(registrar, context) {
        const far = await context.farSide();
        const asp = await inactiveAfterTraffic(context, far);
        const [stranger = 0, origin = 0] = [1, 2].map((index) => registrar.madeUp(index).pointCode);
        const opc = context.config.topology.servers[far.server ?? -1]?.pointCode ?? origin;
        const [passed, selected] = part === 'serviceIndicators' ? [[3], [5]] : [[stranger], [opc]];
        const key = registrar.madeUp();
        await registrar.holdActive(asp, { ...key, [part]: passed });
        const routingContext = await registrar.holdActive(asp, { ...key, [part]: selected });
        const sent = await sendFor(context, far, key, routingContext, { opc });
        checkContext(context, await expectTraffic(context, asp, sent), routingContext);
      },
    }),
  ),
  purpose({
    id: 'routing/network-appearance',
    summary: 'DATA has the configured Network Appearance as its first parameter, or has none.',
    covers: ['network-appearance-names-network', 'parameter-order'],
    roles: ['sgp'],
    needs: {
      traffic: true,
      unless: (_, { profile }) => (profile.networkAppearance === undefined ? 'Needs networkAppearance' : undefined),
    },
    run: async (context) => checkNetworkAppearance(context, await proveTraffic(context, await context.peers.active())),
  }),
  purpose({
    id: 'routing/message-priority',
    summary: 'In an ANSI network, traffic of each priority arrives with that priority.',
    covers: ['data-keeps-routing-label'],
    roles: ['sgp'],
    needs: {
      relay: true,
      unless: (_, { profile }) => (profile.pointCodeFormat === 'ansi' ? undefined : 'Needs pointCodeFormat: ansi'),
    },
    async run(context) {
      const { config, server, profile, check } = context;
      const asp = await context.peers.active();
      const far = await context.farSide();
      await proveTraffic(context, asp, far);
      // Priority 3 is for network management.
      for (const mp of [1, 2]) {
        const sent = trafficBetween(config, far.server, server.index);
        const { data, opc, dpc, si, sls } = sent;
        const protocolData = { opc, dpc, si, ni: profile.networkIndicator, mp, sls, data };
        far.peer?.send('DATA', { networkAppearance: profile.networkAppearance, protocolData });
        const observed = await expectTraffic(context, asp, sent, 'traffic-reaches-active-asp');
        const seen = observed.params.protocolData?.mp;
        check(seen === mp, `The Message Priority is ${seen}`, { observed, expected: `Message Priority ${mp}` });
      }
    },
  }),
  purpose({
    id: 'routing/wide-point-codes',
    summary: 'Traffic for an ANSI point code arrives with all 24 bits of both point codes.',
    covers: ['data-keeps-routing-label'],
    roles: ['sgp'],
    needs: {
      traffic: true,
      unless: ({ pointCode = 0 }) =>
        pointCode > WIDEST_ITU ? undefined : 'Needs one of applicationServers with an ANSI pointCode',
    },
    async run(context) {
      const asp = await context.peers.active();
      const sent = await (await context.farSide()).send();
      const message = await expectTraffic(context, asp, sent, 'traffic-reaches-active-asp');
      const { opc, dpc } = message.params.protocolData ?? {};
      context.check(opc === sent.opc && dpc === sent.dpc, `The point codes are ${opc} and ${dpc}`, {
        observed: message,
        expected: `OPC ${sent.opc} and DPC ${sent.dpc}`,
      });
    },
  }),
];
