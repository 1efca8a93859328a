// Every crash and hang is named, once, in every role.
import { describe, expect, test } from 'vitest';
import { runSuite } from '../../harness/runner/run.js';
import { suite } from '../../suites/index.js';
import { referenceProfile } from '../../suites/reference-profiles.js';
import { blamed, caseOf, HABITS, imperfect, on, wedgedBy, withVerdict } from './imperfect.js';

const only = ['errors/class-*', 'heartbeat/answered-*'];
const isOddClass = ({ messageClass }) => messageClass > 9;
const profileOf = (role, listen = role === 'asp') =>
  referenceProfile('m3ua', role, { transport: { kind: 'sctp', listen } });
const ignoresOtherVersions = () => ({ input: (input) => (input.decoded?.version === 2 ? undefined : input) });
const failing = (run) => run.cases.filter(({ verdict }) => verdict === 'fail');

describe.each([
  ['sgp', false],
  ['asp', true],
  ['ipsp', false],
  ['ipsp', true],
])('%s, connecting: %s', (role, listen) => {
  test.each(['crash', 'hang'] as const)('a %s is the one finding of its case, with the last output', async (kind) => {
    const run = await runSuite(imperfect(profileOf(role, listen), [on(isOddClass, kind)]), suite, { only });
    expect(withVerdict(run, 'inconclusive', 'error')).toEqual([]);
    expect(failing(run).length).toBeGreaterThan(0);
    const log = kind === 'crash' ? 'last words\n[actions.start was ended by SIGSEGV]' : 'last words';
    for (const { id, findings } of failing(run)) {
      expect(id).toMatch(/^errors\/class-/);
      expect(findings).toMatchObject([{ kind, requirement: `no-${kind}`, log, stimulus: expect.any(String) }]);
    }
  });
});

test('a crash under a supervisor is named, though nothing shows the process', async () => {
  const sut = imperfect(profileOf('sgp'), [on(isOddClass, 'crash')], { actions: [], supervised: true });
  const run = await runSuite(sut, suite, { only });
  expect(blamed(run)).toEqual(['no-crash']);
  expect(withVerdict(run, 'inconclusive')).toEqual([]);
});

test('so is one that the supervisor mends before sigspec can connect, since it ends every association', async () => {
  const dropsAll = () => ({
    effects: (all, { input, state }) =>
      input.decoded && isOddClass(input.decoded) ? state.peers.map(({ id }) => ({ kind: 'close', peer: id })) : all,
  });
  const run = await runSuite(imperfect(profileOf('sgp'), [dropsAll], { actions: [] }), suite, { only });
  expect(blamed(run)).toEqual(['no-crash']);
});

test('a SUT that connects, hangs up and never calls again has crashed', async () => {
  const run = await runSuite(imperfect(profileOf('asp'), [on(isOddClass, 'crash')], { actions: [] }), suite, {
    only: ['asp-requests/up', 'asp-requests/active', ...only],
  });
  expect(blamed(run)).toEqual(['no-crash']);
  expect(run).toMatchObject({ complete: false, stopReason: expect.stringContaining('did not connect') });
});

test.each([
  ['start', { actions: ['start'] }],
  ['a supervisor', { actions: [], supervised: true }],
])('a SUT that crashes whenever an association ends is judged all the same, with %s', async (_, options) => {
  const run = await runSuite(imperfect(profileOf('ipsp'), [HABITS.crashesOnClose], options), suite, {
    only: ['aspsm', ...only],
  });
  expect(blamed(run)).toEqual(['no-crash']);
  expect(withVerdict(run, 'inconclusive')).toEqual([]);
  expect(failing(run).length).toBeLessThan(4);
});

test('a crash in the set-up is named once, and as the reason of the cases that it hides', async () => {
  const sut = imperfect(profileOf('sgp'), [on(({ type }) => type === 'ASPAC', 'crash')]);
  const run = await runSuite(sut, suite, { only: ['heartbeat/answered-*'] });
  expect(caseOf(run, 'heartbeat/answered-while-inactive').verdict).toBe('pass');
  expect(caseOf(run, 'heartbeat/answered-while-active')).toMatchObject({
    verdict: 'inconclusive',
    reason: "Setting up: The SUT's process ended after ASP Active (no-crash)",
  });
  expect(caseOf(run, 'setup/faults-in-passing').findings).toMatchObject([{ kind: 'crash' }]);
});

test('a crash while clearing up is named, and fails no case that came before it', async () => {
  const downWhileUp = (process) => ({
    input: (input, { peers }) =>
      input.decoded?.type === 'ASPDN' && peers.some(({ up }) => up) ? process.crash() : input,
  });
  const run = await runSuite(imperfect(profileOf('sgp'), [downWhileUp]), suite, { only: ['heartbeat/answered-*'] });
  expect(withVerdict(run, 'fail', 'inconclusive')).toEqual(['setup/faults-in-passing']);
  expect(run.cases.at(-1).findings).toMatchObject([{ message: "The SUT's process ended after ASP Down" }]);
});

test('an association that answers a message and nothing after it has hung', async () => {
  const sut = imperfect(profileOf('sgp'), [wedgedBy((bytes) => bytes[0] === 2)], { actions: [] });
  const run = await runSuite(sut, suite, { only: ['aspsm/up-wrong-version', 'aspsm/down-while-down'] });
  expect(run.cases).toMatchObject([
    { verdict: 'fail', findings: [{ kind: 'hang', message: expect.stringContaining('on one association') }] },
    { verdict: 'pass' },
  ]);
});

test.each([
  ['hang', 'has answered it', (bytes) => bytes[0] === 2, () => ({})],
  ['violation', 'may still be reading it', (bytes) => bytes[0] === 2, ignoresOtherVersions],
])('over TCP, silence after a message of another version is a %s if the SUT %s', async (kind, _, which, more) => {
  const profile = referenceProfile('m3ua', 'sgp', { transport: { kind: 'tcp' } });
  const run = await runSuite(imperfect(profile, [wedgedBy(which), more]), suite, { only: ['aspsm/up-wrong-version'] });
  expect(run.cases[0].findings).toMatchObject([{ kind }]);
});
