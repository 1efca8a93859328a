// DATA at an M3UA gateway: RFC 4666, sections 1.4.3.2, 3.3.1, 3.4.1 and 3.8.1.
import { affects } from '../../harness/reference/sgp/destinations.js';
import { standIn } from '../../harness/tester/far-side.js';
import { credit, vary, type Variation } from '../common/controls.js';
import { auditing, idleServer, unusedPointCodes } from '../common/destinations.js';
import { aspOfSeveral, MAY_CRASH, NEEDS_ASP_OF_SEVERAL } from '../common/steps.js';
import { DISTRIBUTION, everySls, expectTraffic, proveTraffic, trafficDue } from '../common/traffic-steps.js';
import {
  ErrorCode,
  purpose,
  type Arrival,
  type Context,
  type Frame,
  type Params,
  type Peer,
  type Purpose,
} from '../kit.js';

/** Relays DATA of an unusual form from the stand-in to the case's AS. */
async function relay(context: Context, params: Params, edit?: (frame: Frame) => void): Promise<void> {
  const asp = await context.peers.active();
  const far = await context.farSide();
  const sender = far.peer ?? context.skip('Needs features.relay: true');
  const attempt = ({ params: given, ...options }: Variation): Promise<Arrival> =>
    expectTraffic(context, asp, context.sendTraffic(sender, { to: context.server.index }, given, options));
  await vary(context, attempt, { params, edit });
}

/** Sends DATA to a point code and wants DUNA. Gives false if the SUT may hold it reachable. */
async function judgeUnreachable(context: Context, asp: Peer, pointCode: number): Promise<boolean> {
  const { sendTraffic, exchange, profile, skip } = context;
  const concerns = ({ params }: { params: Params }): boolean | undefined => affects(params, pointCode);
  const told = asp.reports.some((report) => report.type === 'DUNA' && concerns(report));
  asp.inbox = [];
  sendTraffic(asp, { dpc: pointCode });
  const cause = exchange.lastStimulus;
  if (await asp.maybe('DUNA', concerns, profile.patience.reply)) {
    credit(context);
    return true;
  }
  // A DUNA that came with the activation lets the gateway hold back the next.
  if (told) skip('The SUT had sent DUNA for this destination already, and need not repeat it');
  const answer = await exchange.setup(() => {
    asp.send('DAUD', { affectedPointCode: [{ mask: 0, pointCode }] });
    return asp.maybe(['DAVA', 'DRST', 'DUNA'], concerns, profile.patience.reply);
  });
  await asp.alive();
  const listed = profile.destinations.some((each) => each.pointCode === pointCode && each.state === 'unavailable');
  if (answer ? answer.type !== 'DUNA' : !listed) return false;
  const expected = `Destination Unavailable [Affected Point Code: ${pointCode}]`;
  exchange.blame(undefined, 'DATA for an unavailable destination drew no DUNA', { cause, expected });
  return true;
}

export const transfer: Purpose[] = [
  purpose({
    id: 'transfer/without-routing-context',
    summary: 'DATA without a Routing Context, from an ASP that serves one AS, is relayed.',
    covers: ['traffic-reaches-active-asp'],
    roles: ['sgp'],
    needs: { relay: true },
    run: (context) => relay(context, { routingContext: undefined }),
  }),
  purpose({
    id: 'transfer/with-correlation-id',
    summary: 'DATA with a Correlation Id is relayed.',
    covers: ['traffic-reaches-active-asp'],
    roles: ['sgp'],
    needs: { relay: true },
    run: (context) => relay(context, { correlationId: 7 }),
  }),
  purpose({
    id: 'transfer/sls-beyond-network',
    summary:
      'DATA with an SLS of more bits than the network may have leaves the SUT answering, and relaying where it does.',
    covers: ['no-crash', 'no-hang'],
    needs: MAY_CRASH,
    async run(context) {
      const { config, server, exchange, peers } = context;
      const far = standIn(config, server.index) === undefined ? undefined : await context.farSide();
      const peer = await peers.active();
      if (far) await proveTraffic(context, peer, far);
      // No RFC says what becomes of such a message.
      exchange.oracle.giveUp();
      for (const sls of [everySls(context).length, 0xff]) {
        context.sendTraffic(peer, { sls });
        await far?.send({ sls });
      }
      await context.quiet();
      await peer.alive();
      if (far) await expectTraffic(context, peer, await far.send(), trafficDue(context));
    },
  }),
  purpose({
    id: 'transfer/parameters-reversed',
    summary: 'DATA with its Protocol Data before its Routing Context is relayed.',
    covers: ['any-order-accepted'],
    symptoms: DISTRIBUTION,
    roles: ['sgp'],
    needs: { relay: true, keys: true },
    run: (context) => relay(context, { networkAppearance: undefined }, ({ tlvs }) => void tlvs.reverse()),
  }),
  purpose({
    id: 'transfer/routing-context-needed',
    summary: 'DATA without a Routing Context, from an ASP that is active in several ASes, is refused.',
    covers: ['error-missing-context'],
    needs: NEEDS_ASP_OF_SEVERAL,
    async run({ peers, config, server, sendTraffic, exchange, skip }) {
      const shared = aspOfSeveral(config, server.index);
      const asp = await peers.inactive({ asp: shared });
      await exchange.setup(async () => {
        asp.send('ASPAC', {
          trafficMode: undefined,
          routingContext: shared?.servers.map((each) => Number(config.topology.servers[each]?.keys[0])),
        });
        await asp.expect('ASPAC_ACK');
        await asp.half?.complete('ASPAC');
        await asp.alive();
      });
      if (asp.half?.trafficKeys)
        skip('Needs features.doubleExchange: false, since DATA is otherwise for the AS of the SUT');
      sendTraffic(asp, {}, { routingContext: undefined });
      await asp.expectError([ErrorCode.MissingParameter, ErrorCode.NoConfiguredAsForAsp]);
    },
  }),
  ...(['DATA', 'DAUD'] as const).map((type) =>
    purpose({
      id: `transfer/unknown-network-appearance${type === 'DAUD' ? '-in-audit' : ''}`,
      summary: `${type} with a Network Appearance that is not configured is refused, naming the value.`,
      covers: ['error-invalid-network-appearance', 'error-names-network-appearance'],
      needs: { configured: true },
      async run(context) {
        const { peers, profile, sendTraffic } = context;
        const asp = await (type === 'DATA' ? peers.active() : auditing(context));
        const networkAppearance = profile.networkAppearance === 999 ? 1999 : 999;
        if (type === 'DATA') sendTraffic(asp, {}, { networkAppearance });
        else asp.send('DAUD', { networkAppearance, affectedPointCode: [{ mask: 0, pointCode: 1 }] });
        await asp.expectError(ErrorCode.InvalidNetworkAppearance);
      },
    }),
  ),
  purpose({
    id: 'transfer/protocol-data-too-short',
    summary: 'DATA whose Protocol Data ends inside the routing label draws Parameter Field Error.',
    covers: ['error-parameter-field'],
    needs: MAY_CRASH,
    async run({ peers, sendTraffic }) {
      const peer = await peers.active();
      sendTraffic(
        peer,
        {},
        {},
        { edit: ({ tlvs }) => void Object.assign(tlvs.at(-1) ?? {}, { value: new Uint8Array(8) }) },
      );
      await peer.expect('ERR');
    },
  }),
  purpose({
    id: 'transfer/mtp3-management-terminated',
    summary: 'An MTP3 management message for the point code of an AS is not passed to it as DATA.',
    covers: ['no-mtp3-management-in-data'],
    roles: ['sgp'],
    needs: { traffic: true },
    async run(context) {
      const asp = await context.peers.active();
      const far = await context.farSide();
      await proveTraffic(context, asp, far);
      // A traffic restart allowed message, which changes no route.
      await far.send({ si: 0, data: Uint8Array.of(0x17) });
      await asp.expectNone('DATA', ({ params }) => params.protocolData?.si === 0);
    },
  }),
  purpose({
    id: 'transfer/unreachable-destination',
    summary: 'DATA for a destination that the gateway itself reports as unavailable draws DUNA.',
    covers: ['data-to-unreachable-draws-duna'],
    needs: {
      configured: true,
      unless: ({ index }, config) =>
        config.profile.destinations.some(({ state }) => state === 'unavailable') ||
        (config.profile.features.relay && idleServer(config, index) !== undefined)
          ? undefined
          : 'Needs one of destinations with state: unavailable, or features.relay and a second AS with a pointCode',
    },
    async run(context) {
      const { peers, config, profile, server, exchange, wait, skip } = context;
      const listed = profile.destinations.find(({ state }) => state === 'unavailable')?.pointCode;
      const idle = listed === undefined ? idleServer(config, server.index) : undefined;
      const pending = (exchange.memory.pendingUntil[idle ?? -1] ?? 0) - exchange.clock.now();
      if (pending > 0) await wait(pending);
      const asp = await peers.active();
      await asp.alive();
      // A gateway may have another route to an AS that is down, so a point code that nobody has comes second.
      for (const pointCode of [
        listed ?? config.topology.servers[idle ?? -1]?.pointCode ?? 0,
        ...unusedPointCodes(config, 1),
      ]) {
        if (await judgeUnreachable(context, asp, pointCode)) return;
      }
      skip('Asked by an audit, the SUT reported none of the point codes tried as unavailable');
    },
  }),
];
