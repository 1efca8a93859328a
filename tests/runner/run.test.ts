import { expect, test } from 'vitest';
import { Status } from '../../harness/codec/index.js';
import { VirtualClock } from '../../harness/support/clock.js';
import { ActionError } from '../../harness/sut/actions.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { purpose } from '../../harness/runner/purpose.js';
import { runSuite } from '../../harness/runner/run.js';
import { selector } from '../../harness/runner/select.js';
import { suite } from '../../suites/index.js';
import { referenceProfile } from '../../suites/reference-profiles.js';
import { otherThan } from '../suites/columns.js';
import { damage, isSend, plant, received, type Fault } from '../suites/faults/kit.js';

const profile = referenceProfile('m3ua', 'sgp');
const idsOf = (run, ...verdicts) => run.cases.filter(({ verdict }) => verdicts.includes(verdict)).map(({ id }) => id);
const without =
  (unwanted): Fault['effects'] =>
  (effects) =>
    effects.filter((effect) => !(isSend(effect) && unwanted(effect.message)));

test('a missing Notify fails the cases about it, and not the many that pass through that state', async () => {
  const run = await runSuite(
    plant(profile, { effects: without(({ params }) => params.status === Status.AsActive) }),
    suite,
  );
  expect(idsOf(run, 'fail')).toContain('notify/as-active');
  expect(idsOf(run, 'pass')).toEqual(
    expect.arrayContaining(['asptm/active', 'asptm/inactive', 'traffic/reaches-active-asp']),
  );
  expect(idsOf(run, 'fail', 'warn', 'inconclusive').length).toBeLessThan(run.cases.length / 10);
});

test('a malformed ASP Up Ack fails the cases that ask for one, and is noted in the others', async () => {
  const run = await runSuite(
    plant(profile, { packet: damage('ASPUP_ACK', (frame) => void (frame.version = 2)) }),
    suite,
  );
  expect(idsOf(run, 'fail')).toContain('aspsm/up');
  expect(run.cases.find(({ id }) => id === 'asptm/active')).toMatchObject({
    verdict: 'pass',
    incidental: [{ requirement: 'version-is-1' }],
  });
});

test('a fault that only the set-up shows still fails the run', async () => {
  const run = await runSuite(
    plant(profile, { packet: damage('ASPUP_ACK', (frame) => void (frame.version = 2)) }),
    suite,
    { only: ['asptm/active'] },
  );
  expect(run.cases.map(({ id, verdict }) => [id, verdict])).toEqual([
    ['asptm/active', 'pass'],
    ['setup/faults-in-passing', 'fail'],
  ]);
});

test('a starting state that cannot be reached makes a case inconclusive', async () => {
  const run = await runSuite(plant(profile, { effects: without(({ type }) => type === 'ASPAC_ACK') }), suite, {
    only: ['asptm/active', 'heartbeat/answered-while-active'],
  });
  expect(run.cases.map(({ verdict }) => verdict)).toEqual(['fail', 'inconclusive']);
});

test('a SUT that hangs up on an Error does not pass for not answering it', async () => {
  const hangsUp: Fault['effects'] = (effects, moment) =>
    received(moment, 'ERR') ? [{ kind: 'close', peer: received(moment)!.peer, because: '' }] : effects;
  const run = await runSuite(plant(profile, { effects: hangsUp }), suite, { only: ['errors/error-*'] });
  expect(idsOf(run, 'inconclusive')).toHaveLength(4);
});

test('a SUT that a case leaves mute is reported as hung, and is restarted for the next', async () => {
  const hung = new WeakSet();
  const input: Fault['input'] = (given, state) => {
    if (given.kind === 'received' && given.decoded.version === 2) hung.add(state);
    return hung.has(state) && given.kind !== 'timer' ? undefined : given;
  };
  const run = await runSuite(plant(profile, { input }), suite, {
    only: ['aspsm/up-wrong-version', 'aspsm/down-while-down'],
  });
  expect(run.cases[0].findings.map(({ kind }) => kind)).toContain('hang');
  expect(run.cases.map(({ verdict }) => verdict)).toEqual(['fail', 'pass']);
});

test('a case that throws is an error, and the run goes on', async () => {
  const broken = purpose({
    id: 'own/broken',
    summary: 'Throws.',
    covers: ['asp-up-acknowledged'],
    run: () => Promise.reject(new TypeError('oops')),
  });
  const sound = suite.purposes.find(({ id }) => id === 'asptm/active');
  const run = await runSuite(inProcessSut(profile), { ...suite, purposes: [broken, sound] });
  expect(run.cases).toMatchObject([{ verdict: 'error', reason: 'oops' }, { verdict: 'pass' }]);
});

test('a case that would wait minutes is skipped with that reason, unless asked for', async () => {
  const patient = referenceProfile('m3ua', 'sgp', { patience: {} });
  const only = ['heartbeat/silent-peer-given-up'];
  expect((await runSuite(inProcessSut(patient), suite, { only })).cases).toMatchObject([
    { verdict: 'skipped', reason: expect.stringContaining('Would wait 3 min') },
  ]);
  expect((await runSuite(inProcessSut(patient), suite, { only, long: true })).cases).toMatchObject([
    { verdict: 'pass' },
  ]);
});

test.each([
  ['m2ua', 'sgp'],
  ['m2ua', 'asp'],
  ['m3ua', 'sgp'],
  ['m3ua', 'asp'],
  ['m3ua', 'ipsp'],
  ['sua', 'sgp'],
  ['sua', 'asp'],
  ['sua', 'ipsp'],
])('a profile of only protocol, role and transport judges the %s %s reference', async (protocol, role) => {
  const bare = referenceProfile(protocol, role, {
    applicationServers: undefined,
    features: undefined,
    destinations: undefined,
    pointCode: undefined,
    unassignedAsp: undefined,
  });
  const sut = inProcessSut(bare);
  const { has } = sut.actions;
  sut.actions.has = (name) => (name === 'start' || name === 'stop') && has(name);
  const run = await runSuite(sut, suite);
  expect(otherThan(run, 'pass', 'skipped')).toEqual([]);
  expect(idsOf(run, 'pass').length).toBeGreaterThan(30);
  // No key can enable a case that the SUT's own legal choice leaves nothing to judge in.
  for (const { reason } of run.cases.filter(
    ({ verdict, reason }) => verdict === 'skipped' && !reason.endsWith('as it may'),
  ))
    expect(reason).toMatch(
      /features\.|actions\.|applicationServers|destinations|transport\.|unassignedAsp|networkAppearance|registration|timers\.|pointCode|--long/,
    );
});

test.each([
  ['aspsm', true],
  ['aspsm/*', true],
  ['*version*', true],
  ['ASPSM/UP-WRONG-VERSION', true],
  ['{aspsm,asptm}/*', true],
  ['aspsm/up', false],
  ['asp', false],
])('--only %s', (pattern, selected) => {
  expect(selector([pattern])(['aspsm/up-wrong-version'])).toBe(selected);
});

test('the virtual clock fires timers in order, without waiting for them', async () => {
  const clock = new VirtualClock();
  const fired: number[] = [];
  clock.after(50, () => fired.push(-1))();
  clock.after(3_600_000, () => fired.push(clock.now()));
  clock.after(5, () => fired.push(clock.now()));
  await new Promise<void>((done) => clock.after(7_200_000, done));
  expect(fired).toEqual([5, 3_600_000]);
});

test('a gateway that refuses a request for naming no AS has not shown that it holds for every AS', async () => {
  const insisting = inProcessSut(profile, { choose: (count) => count - 1 });
  const run = await runSuite(insisting, suite, { only: ['asptm/several-ases-active-without-keys'] });
  expect(run.cases).toMatchObject([{ verdict: 'skipped', reason: expect.stringContaining('insists') }]);
});

test('a case does not pass if earlier deliveries could not be cleared', async () => {
  const sut = inProcessSut(profile);
  const { run: act } = sut.actions;
  let calls = 0;
  sut.actions.run = (name, values) =>
    name === 'delivered' && calls++ === 0 ? Promise.reject(new ActionError('no luck')) : act(name, values);
  const run = await runSuite(sut, suite, { only: ['traffic/from-asp-accepted'] });
  expect(run.cases).toMatchObject([{ verdict: 'inconclusive', reason: 'no luck' }]);
});
