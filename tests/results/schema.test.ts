import { Ajv } from 'ajv';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadResults } from '../../harness/results/load.js';
import { PACKAGE_ROOT } from '../../harness/support/package.js';
import { produce, put, read, scratch, sigspec } from '../reports/commands.js';
import { finding, hostileRun, mixedRun, resultsOf } from './fixtures.js';

const published = new Ajv({ allowUnionTypes: true }).compile(
  JSON.parse(read(PACKAGE_ROOT, 'schemas/results.schema.json')),
);
const minimal = (verdict = 'fail') => ({
  version: 1,
  runs: [{ name: 'x', protocol: 'm3ua', role: 'sgp', cases: [{ id: 'a/b', verdict, findings: [finding()] }] }],
});

test('the published schema takes what sigspec writes, and the minimal shape, but not a wrong verdict', async () => {
  const out = scratch();
  await produce(out, [mixedRun(), hostileRun()]);
  expect(published(JSON.parse(read(out, 'results.json')))).toBe(true);
  expect(published(minimal())).toBe(true);
  expect(published(minimal('fine'))).toBe(false);
});

test('loading loses nothing', () => {
  const results = resultsOf(mixedRun(), hostileRun());
  expect(loadResults(put(join(scratch(), 'r.json'), `\ufeff${JSON.stringify(results)}`)).results).toEqual(results);
});

test('a file of the minimal shape renders', async () => {
  const root = scratch();
  const { status, stdout } = await sigspec(
    'report',
    put(join(root, 'r.json'), JSON.stringify(minimal())),
    '--out',
    root,
  );
  expect([status, stdout]).toEqual([1, expect.stringContaining('FAIL a/b: RFC 4666 §3.8.1')]);
  expect(read(root, 'index.html')).not.toMatch(/Invalid Date|NaN|>undefined/);
});

test.each([
  ['{"version":1,"ru', /r.json: is not a results file: not valid JSON/],
  ['[]', /has no "runs"/],
  ['{"version":2,"runs":[]}', /version: must be 1/],
  [JSON.stringify(minimal('fine')), /runs\[0\].cases\[0\].verdict/],
])('%s is refused with its cause', (content, message) => {
  expect(() => loadResults(put(join(scratch(), 'r.json'), content))).toThrow(message);
});
