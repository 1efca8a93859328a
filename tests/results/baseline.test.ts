import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadBaseline } from '../../harness/results/baseline-file.js';
import { applyBaseline, updateBaseline, type KnownFailure } from '../../harness/results/baseline.js';
import { compareRuns } from '../../harness/results/compare.js';
import { exitStatus } from '../../harness/results/outcome.js';
import type { Finding, Run } from '../../harness/results/results.js';
import { produce, put, read, scratch, sigspec } from '../reports/commands.js';
import { finding, result, run } from './fixtures.js';

const known: KnownFailure = { protocol: 'm3ua', role: 'sgp', case: 'a/b', requirements: ['old'], reason: 'ticket 7' };
const failing = (findings: Finding[], more: Partial<Run> = {}) => run([result('a/b', 'fail', { findings })], more);
const against = (current: Run, entry = known) => applyBaseline(current, { file: 'known.yaml', failures: [entry] });

test.each<[string, Run, number]>([
  ['the known fault', failing([finding('old')]), 0],
  ['a new fault in the known case', failing([finding('old'), finding('new')]), 1],
  ['a crash in place of the known violation', failing([finding('old', { kind: 'crash' })]), 1],
  ['a new warning', failing([finding('old'), finding('new', { level: 'should' })]), 0],
  ['a new warning under --strict', failing([finding('old'), finding('new', { level: 'should' })], { strict: true }), 1],
  ['the same fault in another protocol', failing([finding('old')], { protocol: 'sua' }), 1],
  ['the same fault in another role', failing([finding('old')], { role: 'asp' }), 1],
  ['an inconclusive known case', run([result('a/b', 'inconclusive'), result('a/c')]), 2],
])('%s', (_, current, status) => {
  expect(exitStatus([against(current)])).toBe(status);
});

test.each(['crash', 'hang'] as const)('a %s is the same fault whatever requirement it cited', (kind) => {
  const now = failing([finding(`no-${kind}`, { kind })]);
  for (const name of [`${kind}:heartbeat-acknowledged`, `${kind}:no-${kind}`, `no-${kind}`]) {
    const entry = { ...known, requirements: [name] };
    expect([exitStatus([against(now, entry)]), against(now, entry).baseline?.fixed]).toEqual([0, []]);
    expect(updateBaseline([entry], [now], 'why?')).toEqual([{ ...known, requirements: [`${kind}:no-${kind}`] }]);
  }
  const other = { ...known, requirements: [kind === 'crash' ? 'hang:x' : 'crash:x'] };
  expect(exitStatus([against(now, other)])).toBe(1);
  expect(compareRuns([failing([finding('heartbeat-acknowledged', { kind })])], [now])).toMatchObject([
    { change: 'unchanged' },
  ]);
});

test('a fault that now shows only in passing is excused by the entry of the case that it used to fail', () => {
  const passing = (...ids: string[]) =>
    run([result('a/b'), result('setup/faults-in-passing', 'fail', { findings: ids.map((id) => finding(id)) })]);
  expect(exitStatus([against(passing('old'))])).toBe(0);
  expect(exitStatus([against(passing('old', 'new'))])).toBe(1);
  expect(updateBaseline([known], [passing('old')], 'why?')).toEqual([{ ...known, case: 'setup/faults-in-passing' }]);
});

test('an entry that names a SUT excuses no other', () => {
  expect(exitStatus([against(failing([finding('old')]), { ...known, sut: 'other' })])).toBe(1);
});

test('an entry is reported as fixed only if its case was judged', () => {
  expect(against(run([result('a/b')])).baseline?.fixed).toMatchObject([{ case: 'a/b', passes: true }]);
  expect(against(run([result('a/b', 'skipped')])).baseline?.fixed).toEqual([]);
});

test('updating keeps reasons and unjudged entries, drops fixed ones, and lends no old reason to a new fault', () => {
  const unjudged = { ...known, case: 'a/unselected' };
  const current = run([result('a/b', 'fail', { findings: [finding('old'), finding('new')] }), result('a/fixed')]);
  expect(updateBaseline([known, unjudged, { ...known, case: 'a/fixed' }], [current], 'why?')).toEqual([
    { ...known, requirements: ['new'], reason: 'why?' },
    known,
    unjudged,
  ]);
});

test('a written baseline lets the same failure through, still shown as a failure', async () => {
  const root = scratch();
  const [out, baseline] = [join(root, 'out'), join(root, 'known.yaml')];
  await produce(out, [failing([finding('old')])]);
  await sigspec('baseline', out, '--out', baseline, '--reason', 'ticket 7');
  const { status, stdout } = await produce(out, [failing([finding('old')])], { baseline });
  expect([status, stdout]).toEqual([0, expect.stringContaining('FAIL (known) a/b')]);
  expect(read(out, 'junit.xml')).toContain('<failure type="fail" message="Known failure (ticket 7)');
  expect((await produce(out, [run([result('a/b')])], { baseline })).stdout).toContain('a/b now passes');
});

test('a baseline loads as Windows saves it, and an entry needs a reason', () => {
  const entry = 'failures:\r\n  - protocol: M3UA\r\n    role: SGP\r\n    case: a/b\r\n    requirements: old\r\n';
  const file = join(scratch(), 'known.yaml');
  expect(loadBaseline(put(file, Buffer.from(`\ufeff${entry}    reason: ticket 7\r\n`, 'utf16le'))).failures).toEqual([
    known,
  ]);
  expect(() => loadBaseline(put(file, entry))).toThrow(/known.yaml:2: failures\[0\].reason: is missing/);
});

test('`baseline` does not overwrite a file that is no baseline', async () => {
  const root = scratch();
  await produce(join(root, 'out'), [failing([finding()])]);
  const profile = put(join(root, 'profile.yaml'), 'protocol: m3ua\n');
  await expect(sigspec('baseline', join(root, 'out'), '--out', profile)).rejects.toThrow(/unknown key/);
  expect(read(profile)).toBe('protocol: m3ua\n');
});
