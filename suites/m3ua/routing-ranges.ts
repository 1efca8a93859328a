// Destination state for ranges of point codes and for several ASes: RFC 4666, sections 3.4.1, 4.5.3 and 4.6.
import { affects, WHOLE_NETWORK } from '../../harness/reference/sgp/destinations.js';
import type { Key } from '../../harness/reference/state.js';
import { rehearse } from '../common/controls.js';
import { change, expectAnswer, expectReport, listed, STATES, unusedPointCodes } from '../common/destinations.js';
import { registering } from '../common/registration-steps.js';
import { aspOfSeveral, NEEDS_ASP_OF_SEVERAL } from '../common/steps.js';
import { purpose, type Context, type Needs, type Peer, type Purpose } from '../kit.js';

const NEEDS_AVAILABLE: Needs = {
  configured: true,
  unless: (_, config) =>
    listed(config, 'available') === undefined ? 'Needs one of destinations with state: available' : undefined,
};

/** What was reported before must not pass for an answer. */
async function clear(peer: Peer): Promise<void> {
  await peer.alive();
  peer.inbox = [];
}

/** Audits on an association with several active ASes, and wants the answer to say which it is for. */
async function auditNames(context: Context, asp: Peer, contexts: readonly Key[]): Promise<void> {
  const { config, check } = context;
  const [pointCode = 0] = unusedPointCodes(config, 1);
  await clear(asp);
  asp.send('DAUD', { routingContext: contexts.slice(0, 1).map(Number), affectedPointCode: [{ mask: 0, pointCode }] });
  const answer = await expectAnswer(context, asp, STATES, pointCode, 'audit-answered');
  const named = answer.params.routingContext?.some((each) => contexts.includes(each));
  check(named, 'The message names none of the Routing Contexts that the association serves', { observed: answer });
}

/** An active ASP that has been seen to hear of a destination's loss and return. */
async function toldOfChanges(context: Context): Promise<Peer> {
  const asp = await context.peers.active();
  await context.exchange.setup(async () => {
    await expectReport(asp, ['DUNA'], await change(context, { state: 'unavailable' }));
    await expectReport(asp, ['DAVA'], await change(context, { state: 'available' }));
  });
  return asp;
}

/** Cuts the gateway off from SS7 until the case is over. Gives a destination that it could reach before. */
async function isolate({ config, profile, act, afterwards }: Context): Promise<number> {
  for (const destination of profile.destinations) afterwards(() => act('destination', { ...destination }));
  await act('destination', { pointCode: 0, mask: WHOLE_NETWORK, state: 'unavailable' });
  return listed(config, 'available') ?? 0;
}

export const routingRanges: Purpose[] = [
  purpose({
    id: 'routing/report-names-its-as',
    summary: 'On an association that serves two ASes, the answer to an audit has a Routing Context.',
    covers: ['ssnm-names-its-as'],
    needs: NEEDS_ASP_OF_SEVERAL,
    async run(context) {
      const { peers, config, server, exchange } = context;
      const shared = aspOfSeveral(config, server.index);
      const contexts = shared?.servers.flatMap((each) => config.topology.servers[each]?.keys ?? []) ?? [];
      const asp = await peers.inactive({ asp: shared });
      await exchange.setup(async () => {
        asp.send('ASPAC', { trafficMode: undefined, routingContext: contexts.map(Number) });
        await asp.expect('ASPAC_ACK');
      });
      await auditNames(context, asp, contexts);
    },
  }),
  registering({
    id: 'routing/report-names-its-registered-as',
    summary: 'On an association with two registered keys, the answer to an audit has a Routing Context.',
    covers: ['ssnm-names-its-as'],
    async run(registrar, context) {
      const asp = await context.peers.inactive();
      await auditNames(context, asp, [
        await registrar.holdActive(asp),
        await registrar.holdActive(asp, registrar.key(1)),
      ]);
    },
  }),

  purpose({
    id: 'routing/range-unavailable',
    summary: 'When a range of eight point codes becomes unreachable, DUNA covers each of them, with a mask or without.',
    covers: ['unavailability-reported'],
    needs: { configured: true, actions: ['destination'] },
    async run({ peers, config, act, exchange, afterwards }) {
      const unused = unusedPointCodes(config, 64);
      const range = (first: number): number[] => Array.from({ length: 8 }, (_, index) => first + index);
      const pointCode =
        unused.findLast((code) => code % 8 === 0 && range(code).every((each) => unused.includes(each))) ?? 0;
      const asp = await peers.active();
      afterwards(() => act('destination', { pointCode, mask: 3, state: 'unavailable' }));
      await exchange.setup(async () => {
        await act('destination', { pointCode, mask: 3, state: 'available' });
        await expectReport(asp, ['DAVA'], pointCode);
      });
      await clear(asp);
      await act('destination', { pointCode, mask: 3, state: 'unavailable' });
      for (let open = range(pointCode); open[0] !== undefined;) {
        const { params } = await expectReport(asp, ['DUNA'], open[0]);
        open = open.filter((each) => !affects(params, each));
      }
    },
  }),
  purpose({
    id: 'routing/isolation',
    summary: 'A gateway that is cut off from SS7 reports its destinations as unavailable.',
    covers: ['isolation-reported'],
    needs: { ...NEEDS_AVAILABLE, actions: ['destination'] },
    async run(context) {
      const asp = await toldOfChanges(context);
      await clear(asp);
      await expectReport(asp, ['DUNA'], await isolate(context));
    },
  }),
  purpose({
    id: 'routing/restart-ends',
    summary: 'An ASP that went active while the gateway was cut off is told of a destination that is back.',
    covers: ['restart-end-reported', 'restart-told-to-new-asp'],
    symptoms: ['availability-reported'],
    needs: { ...NEEDS_AVAILABLE, actions: ['destination'] },
    async run(context) {
      await rehearse(context, () => toldOfChanges(context));
      const pointCode = await context.exchange.setup(() => isolate(context));
      const asp = await context.peers.active();
      await clear(asp);
      await context.act('destination', { pointCode, state: 'available' });
      await expectReport(asp, ['DAVA'], pointCode);
    },
  }),
];
