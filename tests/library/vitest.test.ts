import { beforeAll, expect, test } from 'vitest';
import { describeProfile } from '../../vitest.js';
import { at, node } from './run.js';

async function vitest(...args: string[]) {
  const config = ['--config', at('tests/library/fixtures/vitest.config.ts')];
  const { stdout, stderr } = await node([at('node_modules/vitest/vitest.mjs'), 'run', ...config, ...args], at(''));
  const lines = stdout.split('\n').filter((line) => line.startsWith('["'));
  expect(lines, stdout + stderr).not.toEqual([]);
  return Object.fromEntries(lines.map((line) => JSON.parse(line)));
}

let tests;
beforeAll(async () => void (tests = await vitest()));

test('the example passes or skips every case', () => {
  const ofExample = Object.entries(tests).filter(([name]) => name.startsWith('example gateway > '));
  expect(ofExample.filter(([, { state }]) => state === 'failed')).toEqual([]);
  expect(ofExample.filter(([, { state }]) => state === 'passed').length).toBeGreaterThan(50);
  expect(tests['example gateway > acme/flapping-asp'].state).toBe('passed');
});

test.each([
  ['plain > own/warn', 'passed', /^warn.*RFC 4666.*9\.2/s],
  ['strict > own/warn', 'failed', /^warn.*RFC 4666.*9\.2/s],
  ['plain > own/fail', 'failed', /^fail.*RFC 4666.*9\.1.*expected +No such message.*observed +Heartbeat Ack/s],
  ['plain > own/skipped', 'skipped', /^Needs actions\.alive$/],
  ['plain > own/inconclusive', 'failed', /^inconclusive: Nothing to see/],
  ['plain > own/error', 'failed', /^error: A slip/],
  ['absent > own/pass', 'failed', /^inconclusive/],
  ['absent > setup/faults-in-passing', 'skipped', /nothing to judge/],
  ['careless > setup/faults-in-passing', 'failed', /77/],
])('%s is %s', (name, state, text) => {
  expect(tests[name]).toEqual({ state, text: expect.stringMatching(text) });
});

test('a name filter runs that case alone', async () => {
  const filtered = Object.entries(await vitest('verdicts', '-t', 'plain own/pass'));
  expect(filtered.filter(([, { state }]) => state !== 'skipped')).toEqual([['plain > own/pass', { state: 'passed' }]]);
});

test('a pattern that selects nothing is refused', () => {
  expect(() => describeProfile(at('examples/library/gateway.yaml'), { only: ['hartbeat'] })).toThrow(/No case matches/);
});
