import { expect, test } from 'vitest';
import { mergeRuns } from '../../harness/results/merge.js';
import type { CaseResult, Run, Standing, Verdict } from '../../harness/results/results.js';
import { withStandings } from '../../harness/results/standing.js';
import { finding, requirement, result, run } from './fixtures.js';

const requirements = [requirement('rule')];
const covering = (verdict: Verdict, more: Partial<CaseResult> = {}) =>
  result(`a/${verdict}`, verdict, { covers: ['rule'], ...more });
const holding = result('a/holds', 'pass', { covers: ['rule'], held: { rule: [1] } });
const omitted = { id: 'a/omitted', covers: ['rule'] };

test.each<[string, CaseResult[], Partial<Run>, Standing]>([
  ['held', [holding, covering('pass')], {}, 'met'],
  ['held by a case that is about something else', [result('a/b', 'pass', { held: { rule: [] } })], {}, 'met'],
  ['held, in a case that then failed on something else', [covering('fail', { held: { rule: [1] } })], {}, 'met'],
  ['a bare pass', [covering('pass')], {}, 'not established'],
  ['a failure on something else', [covering('fail')], {}, 'not established'],
  ['held, and a skip', [holding, covering('skipped')], {}, 'met in part'],
  ['held, and a doubt', [holding, covering('inconclusive')], {}, 'met in part'],
  ['held, and an error', [holding, covering('error')], {}, 'met in part'],
  ['held, and a case that failed before it came to it', [holding, covering('fail')], {}, 'met in part'],
  ['held, and a case left out', [holding], { leftOut: [omitted] }, 'met in part'],
  ['held, in a killed run', [holding], { complete: false, planned: { suite: 2, selected: 2 } }, 'met in part'],
  [
    'held, with only others left out',
    [holding],
    { planned: { suite: 2, selected: 1 }, leftOut: [{ id: 'b/c', covers: [] }] },
    'met',
  ],
  ['only skipped', [covering('skipped'), covering('inconclusive')], {}, 'not tested'],
  ['a finding', [holding, result('b/c', 'fail', { findings: [finding('rule')] })], {}, 'broken'],
  ['a finding in passing', [holding, result('b/c', 'pass', { incidental: [finding('rule')] })], {}, 'broken'],
  ['a warning', [covering('warn', { findings: [finding('rule', { level: 'should' })] })], {}, 'not followed'],
])('%s', (_, cases, more, standing) => {
  expect(withStandings(run(cases, { requirements, ...more })).requirements[0]!.standing).toBe(standing);
  expect(requirements[0]!.standing).toBeUndefined();
});

test('a stored standing is not believed', () => {
  const claimed = run([covering('pass')], { requirements: [requirement('rule', { standing: 'met' })] });
  expect(withStandings(claimed).requirements[0]!.standing).toBe('not established');
});

test('shards are met in part, and met once merged', () => {
  const shard = (index: number, own: CaseResult, other: CaseResult, seen: Run['seen']) =>
    withStandings(
      run([own], {
        requirements,
        seen,
        shards: [{ index, count: 2 }],
        planned: { suite: 2, selected: 1 },
        leftOut: [{ id: other.id, covers: other.covers }],
      }),
    );
  const first = shard(1, holding, covering('pass'), { beat: false, round: '1 ms' });
  const second = shard(2, covering('pass'), holding, { beat: true, round: '2 ms' });
  expect(mergeRuns([first])).toMatchObject([{ requirements: [{ standing: 'met in part' }] }]);
  expect(mergeRuns([second, first])).toMatchObject([
    { requirements: [{ standing: 'met' }], leftOut: [], seen: { beat: true, round: '1 ms, 2 ms' } },
  ]);
});
