// Destination state for ranges of point codes and for several ASes: RFC 4666, sections 3.4.1, 4.5.3 and 4.6.
import { affects } from '../../harness/reference/sgp/destinations.js';
import type { Key } from '../../harness/reference/state.js';
import type { Config } from '../../harness/reference/step.js';
import { unusedPointCodes } from '../common/destinations.js';
import { registering } from '../common/registration-steps.js';
import { aspOfSeveral, NEEDS_ASP_OF_SEVERAL } from '../common/steps.js';
import { purpose, type Arrival, type Context, type MessageType, type Needs, type Peer, type Purpose } from '../kit.js';

const WHOLE_NETWORK = 24;

function available({ profile }: Config): number | undefined {
  return profile.destinations.find(({ state, ssn }) => state === 'available' && ssn === undefined)?.pointCode;
}

const NEEDS_AVAILABLE: Needs = {
  configured: true,
  unless: (_, config) =>
    available(config) === undefined ? 'Needs one of destinations with state: available' : undefined,
};

function expectAbout(peer: Peer, types: MessageType[], pointCode: number, because?: string): Promise<Arrival> {
  return peer.expect(types, ({ type, params }) => type === 'ERR' || affects(params, pointCode), { because });
}

/** What was reported before must not pass for an answer. */
async function clear(peer: Peer): Promise<void> {
  await peer.alive();
  peer.inbox = [];
}

/** Audits on an association with several active ASes, and wants the answer to say which it is for. */
async function auditNames({ config, check, skip }: Context, asp: Peer, contexts: readonly Key[]): Promise<void> {
  const [pointCode = 0] = unusedPointCodes(config, 1);
  await clear(asp);
  asp.send('DAUD', { routingContext: contexts.slice(0, 1).map(Number), affectedPointCode: [{ mask: 0, pointCode }] });
  const answer = await expectAbout(asp, ['DUNA', 'DAVA', 'DRST', 'ERR'], pointCode, 'audit-answered');
  if (answer.type === 'ERR') skip('The SUT withholds the state of destinations');
  check(answer.params.routingContext !== undefined, 'The answer has no Routing Context', { observed: answer });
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
    id: 'routing/audit-range',
    summary: 'An audit of a masked range reports a reachable destination in it as available.',
    covers: ['audit-answered'],
    needs: {
      configured: true,
      unless: ({ pointCode }, config) =>
        available(config) !== undefined || (config.profile.features.relay && pointCode !== undefined)
          ? undefined
          : 'Needs one of destinations with state: available, or features.relay and an AS with a pointCode',
    },
    async run({ peers, config, server, exchange, skip }) {
      const pointCode = available(config) ?? server.pointCode ?? 0;
      const asp = await peers.active();
      await clear(asp);
      const alone = await exchange.setup(() => {
        asp.send('DAUD', { affectedPointCode: [{ mask: 0, pointCode }] });
        return expectAbout(asp, ['DAVA', 'DUNA', 'DRST', 'ERR'], pointCode);
      });
      if (alone.type !== 'DAVA') skip('The SUT reports no destination as available: needs one of destinations that is');
      await clear(asp);
      asp.send('DAUD', { affectedPointCode: [{ mask: 3, pointCode: pointCode & ~7 }] });
      await expectAbout(asp, ['DAVA', 'ERR'], pointCode);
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
        await expectAbout(asp, ['DAVA'], pointCode);
      });
      await clear(asp);
      await act('destination', { pointCode, mask: 3, state: 'unavailable' });
      for (let open = range(pointCode); open[0] !== undefined;) {
        const { params } = await expectAbout(asp, ['DUNA'], open[0]);
        open = open.filter((each) => !affects(params, each));
      }
    },
  }),
  purpose({
    id: 'routing/isolation-and-restart',
    summary:
      'A gateway that is cut off from SS7 reports its destinations as unavailable, and as available once it is back.',
    covers: ['isolation-reported', 'restart-end-reported'],
    needs: { ...NEEDS_AVAILABLE, actions: ['destination'] },
    async run({ peers, config, profile, act, afterwards }) {
      const pointCode = available(config) ?? 0;
      const asp = await peers.active();
      await clear(asp);
      for (const destination of profile.destinations) afterwards(() => act('destination', { ...destination }));
      await act('destination', { pointCode: 0, mask: WHOLE_NETWORK, state: 'unavailable' });
      await expectAbout(asp, ['DUNA'], pointCode);
      await act('destination', { pointCode, state: 'available' });
      await expectAbout(asp, ['DAVA'], pointCode, 'restart-end-reported');
    },
  }),
];
