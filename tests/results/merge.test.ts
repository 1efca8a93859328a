import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareRuns } from '../../harness/results/compare.js';
import { FAULTS_IN_PASSING } from '../../harness/results/results.js';
import { mergeRuns } from '../../harness/results/merge.js';
import { exitStatus, limitations } from '../../harness/results/outcome.js';
import { VERDICTS, type CaseResult, type Run } from '../../harness/results/results.js';
import { finding, result, run } from './fixtures.js';

const shard = (index: number, count: number, cases: CaseResult[], more: Partial<Run> = {}) =>
  run(cases, { shards: [{ index, count }], ...more });
const passing = (index: number, count: number, more: Partial<Run> = {}) =>
  shard(index, count, [result(`a/${index}`)], more);

test('shards merge into the whole run, in any order and in any number of steps', () => {
  const verdicts = fc.array(fc.constantFrom(...VERDICTS), { maxLength: 20 });
  const indexes = fc
    .integer({ min: 1, max: 5 })
    .chain((count) => fc.shuffledSubarray([...Array(count).keys()], { minLength: count }));
  const property = fc.property(verdicts, indexes, fc.nat(5), (verdicts, indexes, early) => {
    const cases = verdicts.map((verdict, order) => result(`a/${20 - order}`, verdict, { order }));
    const parts = indexes.map((index) => {
      const own = cases.filter((_, order) => order % indexes.length === index);
      return shard(index + 1, indexes.length, own, { planned: { suite: cases.length, selected: own.length } });
    });
    const merged = mergeRuns([...mergeRuns(parts.slice(0, early)), ...parts.slice(early)]);
    expect(merged).toMatchObject([{ cases, complete: true, planned: { suite: cases.length, selected: cases.length } }]);
    expect(limitations(merged[0]!)).toEqual([]);
  });
  fc.assert(property, { seed: 5 });
});

test('a missing or interrupted shard leaves the run incomplete', () => {
  const merged = mergeRuns([passing(1, 3), passing(3, 3, { complete: false, stopReason: 'killed' })]);
  expect(limitations(merged[0]!).join('\n')).toMatch(/missing shard 2\/3\n.*shard 3\/3: killed/);
  expect(exitStatus(merged)).toBe(2);
});

test('a duplicate shard is reported, counts once, and cannot hide a failure', () => {
  const [merged] = mergeRuns([passing(1, 2), passing(2, 2), shard(1, 2, [result('a/1', 'fail')])]);
  expect(merged!.cases.map(({ verdict }) => verdict)).toEqual(['fail', 'pass']);
  expect(merged!.notes).toEqual([expect.stringContaining('Duplicate shard 1/2')]);
});

test('runs that are not shards of each other stay apart', () => {
  const of = (sha256: string) => ({ source: { file: 'p.yaml', sha256 } });
  expect(mergeRuns([passing(1, 2), passing(2, 2, { name: 'other' })])).toHaveLength(2);
  expect(mergeRuns([passing(1, 2), passing(2, 3)])).toHaveLength(2);
  expect(mergeRuns([passing(1, 2, { declared: { relay: true } }), passing(2, 2)])).toHaveLength(2);
  expect(
    mergeRuns([passing(1, 2, of('a')), passing(2, 2, of('a')), passing(1, 2, of('b')), passing(2, 2, of('b'))]),
  ).toHaveLength(2);
  expect(mergeRuns([run([result('a/b')]), run([result('a/c')]), run([result('a/b')])])).toHaveLength(2);
  expect(mergeRuns([passing(1, 2, of('a')), passing(2, 2, of('b'))])).toMatchObject([
    { complete: true, notes: [expect.stringContaining('differ in their profile')] },
  ]);
});

test('a case in several fuzz shards has each fault once, pointing at its own exchange', () => {
  const part = (index: number, names: string[]) => {
    const findings = names.map((name) => finding(name, { count: 2, event: 0 }));
    const figures = { covered: index, total: 9 };
    const coverage = { messages: figures, parameters: figures, anomalies: figures, states: figures };
    const cases = [result('fuzz/x', 'fail', { findings, trace: [{ at: 0, kind: 'note', text: `shard ${index}` }] })];
    return shard(index, 2, cases, { kind: 'fuzz', fuzz: { inputs: 100, inputsPerSecond: 10, coverage } });
  };
  const [{ cases, fuzz }] = mergeRuns([part(1, ['a']), part(2, ['a', 'b'])]) as [Run];
  const { findings, trace } = cases[0]!;
  expect(findings.map(({ requirement, count, event }) => [requirement, count, trace[event!]!.text])).toEqual([
    ['a', 4, 'shard 1'],
    ['b', 2, 'shard 2'],
  ]);
  expect(fuzz).toMatchObject({ inputs: 200, coverage: { states: { covered: 2, total: 9 } } });
});

test('a fault seen in passing gives way to the case that names it', () => {
  const merge = (findings: CaseResult['findings']) =>
    mergeRuns([
      shard(1, 2, [result(FAULTS_IN_PASSING, 'fail', { findings })]),
      shard(2, 2, [result('a/b', 'fail')]),
    ])[0]!.cases;
  expect(merge([finding()]).map(({ id }) => id)).toEqual(['a/b']);
  expect(merge([finding(), finding('other', { level: 'should' })])[1]).toMatchObject({
    verdict: 'warn',
    findings: [{ requirement: 'other' }],
  });
});

test('a comparison calls a fault fixed only if its case was judged again', () => {
  const before = run([
    result('a/fixed', 'fail'),
    result('a/same', 'fail'),
    result('a/skipped', 'fail'),
    result('a/gone', 'fail'),
    result('a/new'),
    result('a/fine'),
  ]);
  const same = result('a/same', 'fail', { findings: [finding(), finding('second')] });
  const after = run(
    [result('a/fixed'), same, result('a/skipped', 'skipped'), result('a/new', 'fail'), result('a/fine')],
    { name: 'gateway 2' },
  );
  expect(compareRuns([before], [after]).map((change) => `${change.case} ${change.change}`)).toEqual([
    'a/fixed fixed',
    'a/same new',
    'a/same unchanged',
    'a/skipped unjudged',
    'a/new new',
    'a/gone unjudged',
  ]);
});
