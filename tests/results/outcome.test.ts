import { expect, test } from 'vitest';
import { exitStatus, limitations, outcomeOf } from '../../harness/results/outcome.js';
import type { Run, Verdict } from '../../harness/results/results.js';
import { result, run } from './fixtures.js';

const runOf = (verdicts: Verdict[], more: Partial<Run> = {}) =>
  run(
    verdicts.map((verdict, index) => result(`a/${index}`, verdict)),
    more,
  );

test.each<[Verdict[], Partial<Run>, number]>([
  [['pass', 'skipped'], {}, 0],
  [['warn'], {}, 0],
  [['warn'], { strict: true }, 1],
  [['pass', 'fail'], {}, 1],
  [['fail', 'error', 'inconclusive'], { complete: false }, 1],
  [['pass', 'inconclusive'], {}, 2],
  [['pass', 'error'], {}, 2],
  [['skipped'], {}, 2],
  [[], {}, 2],
  [['pass'], { complete: false }, 2],
  [['pass'], { shards: [{ index: 1, count: 2 }] }, 0],
  [['pass'], { shards: [{ index: 1, count: 2 }], missingShards: [2] }, 2],
])('%j with %j exits %i', (verdicts, more, status) => {
  expect(exitStatus([runOf(verdicts, more)])).toBe(status);
});

test('no run at all is not a pass', () => {
  expect(exitStatus([])).toBe(2);
});

test('a known failure counts as a failure but neither fails the run nor is called a pass', () => {
  const outcome = outcomeOf([run([result('a/b', 'fail', { known: 'ticket 7' })])]);
  expect(outcome).toMatchObject({ exitStatus: 0, known: 1, counts: { fail: 1 }, headline: 'No new failure' });
});

test('the case of faults in passing is not counted among those of the suite', () => {
  const cases = [result('a/b'), result('setup/faults-in-passing', 'fail')];
  const stopped = run(cases, { planned: { suite: 1, selected: 1 }, complete: false, stopReason: 'Gone' });
  expect(limitations(stopped)).toEqual(['INCOMPLETE: Gone (1 of 1 cases)']);
});

test('a partial run says how it is partial', () => {
  const planned = { suite: 9, selected: 3 };
  expect(limitations(runOf(['pass'], { planned: { suite: 1, selected: 1 } }))).toEqual([]);
  expect(limitations(runOf(['pass'], { planned, only: ['a/*'] }))).toEqual(['FILTERED: 3 of 9 cases, selected by a/*']);
  expect(limitations(runOf(['pass'], { planned, shards: [{ index: 2, count: 3 }] }))).toEqual([
    'SHARDED: holds only shard 2/3',
  ]);
  expect(limitations(runOf(['pass'], { complete: false, stopReason: 'Ctrl-C' }))).toEqual(['INCOMPLETE: Ctrl-C']);
  expect(outcomeOf([runOf(['pass'], { only: ['a/*'] })]).headline).toBe('Passed in a partial run');
});
