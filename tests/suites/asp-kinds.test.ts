// ASPs that differ in what they do by themselves, judged by a profile that gives only T(ack).
import { describe, expect, test } from 'vitest';
import { ErrorCode, PROTOCOL_NAMES, Status } from '../../harness/codec/index.js';
import { resolveProfile } from '../../harness/profile/load.js';
import { sleep } from '../../harness/support/clock.js';
import { runSuite } from '../../harness/runner/run.js';
import { writtenSuite as suite } from '../../suites/index.js';
import { purpose } from '../../suites/kit.js';
import { referenceProfile } from '../../suites/reference-profiles.js';
import { otherThan } from './columns.js';
import { ignore, refusing } from './faults/asp-kit.js';
import { isSend, mistime, plant, received, send, type Fault } from './faults/kit.js';

type Change = Omit<Fault, 'breaks' | 'how'>;

/** The column's reference with a change, judged by a profile that gives only these actions. */
function judge(protocol, change: Change, actions: string[], only: string[] = []) {
  const smallest = resolveProfile({ protocol, role: 'asp', transport: { kind: 'sctp-udp' }, timers: { ack: '2s' } });
  const own = referenceProfile(protocol, 'asp', { features: { retransmission: true } });
  const sut = plant(smallest, { ...change, profile: () => change.profile?.(own) ?? own });
  sut.actions.has = (name) => actions.includes(name);
  const open = sut.open.bind(sut);
  if (!actions.includes('start')) sut.open = () => open().then(() => void sut.actions.run('start'));
  return runSuite(sut, suite, { only });
}

const verdictOf = (run, id) => run.cases.find((each) => each.id === id).verdict;
const requirementsOf = (run) => [
  ...new Set(run.cases.flatMap(({ findings }) => findings.map((each) => each.requirement))),
];

/** It stays in this state until it is told otherwise. */
const staysAt = (goal): Change => ({
  effects(effects, { input, state }) {
    if (input.kind !== 'connected') return effects;
    state.peers.at(-1)!.own.goal = goal;
    return goal === 'down' ? [] : effects;
  },
});

const waitsForNotify: Change = {
  input(input, { peers }) {
    if (input.kind !== 'received') return input;
    const own = peers.find(({ id }) => id === input.peer)?.own;
    if (input.decoded.type === 'ASPUP_ACK' && own?.state === 'down') own.goal = 'inactive';
    const told = input.decoded.params.status === Status.AsInactive && input.decoded.defects.length === 0;
    return told && own?.state === 'inactive' && !own.pending ? { kind: 'action', name: 'active', values: {} } : input;
  },
};

const OWN_TOPICS = ['asp-*/*', 'ack-timer', 'association'];

describe.each(PROTOCOL_NAMES)('%s', (protocol) => {
  test('an ASP that does everything by itself needs no action', async () => {
    const run = await judge(protocol, {}, []);
    expect(otherThan(run, 'pass', 'skipped')).toEqual([]);
    for (const id of [
      'ack-timer/up-not-resent-early',
      'ack-timer/active-not-resent-early',
      'association/asp-abort-while-active',
    ])
      expect(verdictOf(run, id)).toBe('pass');
  });

  test('one that resends too soon fails', async () => {
    const run = await judge(protocol, { profile: mistime('ack', 0.25) }, [], ['ack-timer']);
    expect(requirementsOf(run)).toEqual(['ack-timer-paces-up', 'ack-timer-paces-active']);
  });
});

test.each<[string, Change, string[]]>([
  ['goes active only after a Notify', waitsForNotify, []],
  [
    'leaves resending to layer management',
    { effects: (all) => all.filter((each) => !isSend(each) || !each.because.startsWith('ack-timer-resends')) },
    [],
  ],
  ['resends long after T(ack)', { profile: mistime('ack', 3) }, []],
  ['does nothing until it is told', staysAt('down'), ['up', 'down', 'active', 'inactive']],
])('an ASP that %s passes', async (_, change, actions) => {
  const run = await judge('m3ua', change, actions, OWN_TOPICS);
  expect(otherThan(run, 'pass', 'skipped')).toEqual([]);
  expect(verdictOf(run, 'asp-setbacks/down-ack-while-active')).toBe('pass');
});

test('an ASP that stays inactive is judged as far as that goes', async () => {
  const run = await judge('m3ua', staysAt('inactive'), []);
  expect(otherThan(run, 'pass', 'skipped')).toEqual([]);
  expect(verdictOf(run, 'heartbeat/answered-while-inactive')).toBe('pass');
  expect(run.cases.find(({ id }) => id === 'asp-requests/active')?.reason).toMatch(/^Needs actions\.active/);
});

test('an ASP that ignores Heartbeats fails only the cases about them', async () => {
  const deaf: Change = { effects: (all) => all.filter((each) => !isSend(each, 'BEAT_ACK')) };
  const run = await judge('m3ua', deaf, [], [...OWN_TOPICS, 'heartbeat/answered-*']);
  expect(otherThan(run, 'pass', 'skipped').map((line) => line.split('/')[0])).toEqual([
    'fail heartbeat',
    'fail heartbeat',
  ]);
});

test('an ASP that stops answering has hung', async () => {
  let hung = false;
  const hangs: Change = {
    effects(all, moment) {
      hung ||= received(moment, 'SCON') !== undefined;
      return hung ? [] : all;
    },
  };
  const run = await judge('m3ua', hangs, [], ['asp-destinations/scon-taken']);
  expect(run.cases[0]?.findings).toMatchObject([{ kind: 'hang' }]);
});

test.each([
  [1, 'pass'],
  [0.25, 'fail'],
])(
  'an ASP that sends ASP Up long before its start command ends is timed from then (T(ack) × %d)',
  async (factor, verdict) => {
    const sut = plant(referenceProfile('m3ua', 'asp'), { profile: mistime('ack', factor) });
    const associate = sut.associate.bind(sut);
    sut.associate = async (asp, persist, ...rest) => {
      if (await sut.awaitCaller(persist)) await sleep(sut.clock, 1500);
      return associate(asp, persist, ...rest);
    };
    const run = await runSuite(sut, suite, { only: ['ack-timer/up-not-resent-early', 'ack-timer/up-resent'] });
    expect(run.cases.map((each) => each.verdict)).toEqual([verdict, verdict]);
  },
);

test('an ASP that audits after it has been displaced breaks only a should', async () => {
  const audits: Change = {
    effects(all, moment) {
      const { input, state, now } = moment;
      if (input.kind === 'timer' && input.name === 'late')
        return [send(input.subject, 'DAUD', { affectedPointCode: [{ mask: 0, pointCode: 200 }] })];
      // Any sooner, and it might have crossed the Notify.
      const notify = received(moment, 'NTFY');
      if (notify?.decoded.params.status === Status.AlternateAspActive)
        state.timers.push({ name: 'late', subject: notify.peer, due: now + 10_000 });
      return all;
    },
  };
  const waits = purpose({
    id: 'test/displaced',
    summary: 'Displaces an ASP, and waits.',
    covers: ['displaced-asp-is-inactive', 'asp-waits-for-active-ack'],
    async run({ peers }) {
      const gateway = await peers.active();
      gateway.send('NTFY', { status: Status.AlternateAspActive });
      await gateway.expect('DAUD', {}, { within: 11_000 });
    },
  });
  const run = await runSuite(plant(referenceProfile('m3ua', 'asp'), audits), { ...suite, purposes: [waits] });
  expect(requirementsOf(run)).toEqual(['asp-waits-for-active-ack']);
});

test.each([
  ['m3ua', ['point-code-mask-accepted']],
  ['sua', []],
] as const)(
  'only RFC 4666 gives a meaning to a mask that is wider than a point code (%s)',
  async (protocol, broken) => {
    const input = ignore('DUNA', ({ affectedPointCode }) => affectedPointCode![0]!.mask > 24);
    const run = await runSuite(plant(referenceProfile(protocol, 'asp'), { input }), suite, {
      only: ['asp-destinations'],
    });
    expect(requirementsOf(run)).toEqual(broken);
  },
);

test.each([
  ['point-code-list-accepted', (codes) => codes.length > 1],
  ['point-code-mask-accepted', (codes) => codes.some(({ mask }) => mask > 0)],
])('%s is judged without destinations or actions', async (requirement, refuses) => {
  const effects = refusing(ErrorCode.InvalidParameterValue, ({ decoded }) =>
    refuses(decoded.params.affectedPointCode ?? []),
  );
  expect(requirementsOf(await judge('m3ua', { effects }, [], ['asp-destinations']))).toEqual([requirement]);
});
