// The matrix, and the smaller sections that are plain tables.
import { countVerdicts, type Counts } from '../../harness/results/outcome.js';
import { VERDICTS, type Results } from '../../harness/results/results.js';
import { matrixOf } from '../matrix.js';
import { CHANGE_KINDS, changesLine, runRole } from '../wording.js';
import { badge, filterLink, grid, type RunView } from './common.js';
import { h, type Markup, type Value } from './markup.js';

/** One run has a column for each verdict; several have a column each. */
export function matrixTable(views: readonly RunView[]): Markup {
  const runs = views.map(({ run }) => run);
  const row = (label: Value, topic: string, cells: (Counts | undefined)[]): Value[] => {
    const links = cells.map((counts, index) =>
      VERDICTS.map(
        (verdict) =>
          !!counts?.[verdict] &&
          filterLink({ run: `${index + 1}`, topic, verdict }, badge(verdict, `${counts[verdict]} ${verdict}`)),
      ),
    );
    return [label, ...(runs.length === 1 ? links.flat() : links)];
  };
  const heading =
    runs.length === 1
      ? VERDICTS
      : runs.map((run) => h`${runRole(run)}<br><small>${run.name}${run.kind !== 'run' && `, ${run.kind}`}</small>`);
  const rows = [
    ...matrixOf(runs).map(({ topic, cells }) => row(filterLink({ topic }, topic), topic, cells)),
    row(
      'Total',
      '',
      runs.map((run) => countVerdicts(run.cases)),
    ),
  ];
  return h`<div id="matrix">${grid(['Topic', ...heading], rows, 'matrix')}</div>`;
}

export function comparisonSection({ comparison }: Results): Markup | undefined {
  if (!comparison) return undefined;
  const rows = CHANGE_KINDS.flatMap((kind) => comparison.changes.filter(({ change }) => change === kind)).map(
    ({ change, run, case: id, before, after, requirements }) => [
      change,
      filterLink({ q: id }, id),
      run,
      before ? badge(before) : 'absent',
      after ? badge(after) : 'absent',
      requirements.join(', '),
    ],
  );
  return h`
    <section id="comparison">
      <h2>Comparison</h2><p>Against ${comparison.against}: ${changesLine(comparison.changes)}.</p>
      ${rows.length > 0 && grid(['Change', 'Case', 'Run', 'Before', 'Now', 'Requirements'], rows)}
    </section>`;
}
