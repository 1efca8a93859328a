import { groupBy, unique } from '../harness/results/group.js';
import { countVerdicts, type Counts } from '../harness/results/outcome.js';
import type { Run, Verdict } from '../harness/results/results.js';

/** A sign for each verdict, so that no format relies on colour. */
export const SIGNS: Readonly<Record<Verdict, string>> = {
  pass: '✓',
  warn: '!',
  fail: '✗',
  inconclusive: '?',
  skipped: '–',
  error: 'E',
};

export interface MatrixRow {
  topic: string;
  /** One for each run; absent where the run has no case on the topic. */
  cells: (Counts | undefined)[];
}

/** Topics by run. */
export function matrixOf(runs: readonly Run[]): MatrixRow[] {
  const columns = runs.map((run) => groupBy(run.cases, ({ topic }) => topic));
  return unique(columns.flatMap((column) => [...column.keys()])).map((topic) => ({
    topic,
    cells: columns.map((column) => {
      const cases = column.get(topic);
      return cases && countVerdicts(cases);
    }),
  }));
}
