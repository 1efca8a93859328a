// The matrix, and the smaller sections that are plain tables.
import { countVerdicts, type Counts } from '../../harness/results/outcome.js';
import { VERDICTS, type Results } from '../../harness/results/results.js';
import { matrixOf } from '../matrix.js';
import { CHANGE_KINDS, changesLine, runRole, runTitle } from '../wording.js';
import { badge, filterLink, type RunView } from './common.js';
import { h, type Markup, type Value } from './markup.js';

function grid(heading: readonly Value[], rows: readonly (readonly Value[])[], look = ''): Markup {
  return h`
    <div class="scroll"><table class="grid ${look}">
      <thead><tr>${heading.map((name) => h`<th>${name}</th>`)}</tr></thead>
      <tbody>${rows.map(([first, ...rest]) => h`<tr><th scope="row">${first}</th>${rest.map((cell) => h`<td>${cell}</td>`)}</tr>`)}</tbody>
    </table></div>`;
}

/** One run has a column for each verdict; several have a column each. */
export function matrixSection(views: readonly RunView[]): Markup {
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
  return h`<section id="matrix"><h2>Matrix</h2>${grid(['Topic', ...heading], rows, 'matrix')}</section>`;
}

export function fuzzSection({ runs }: Results): Markup | undefined {
  const aspects = ['messages', 'parameters', 'anomalies', 'states'] as const;
  const rows = runs.flatMap(({ fuzz, ...run }) => {
    if (!fuzz) return [];
    const coverage = aspects
      .map((name) => fuzz.coverage[name])
      .map(({ covered, total }) => h`${covered} of ${total}<br><meter value="${covered}" max="${total}"></meter>`);
    return [
      [
        runTitle(run),
        run.seed,
        fuzz.inputs,
        Math.round(fuzz.inputsPerSecond),
        run.cases.flatMap(({ findings }) => findings).length,
        ...coverage,
      ],
    ];
  });
  const heading = ['Campaign', 'seed', 'inputs', 'a second', 'findings', ...aspects];
  return rows.length
    ? h`<section id="fuzzing"><h2>Fuzzing and its coverage</h2>${grid(heading, rows)}</section>`
    : undefined;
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

export function declaredSection({ runs }: Results): Markup {
  const blocks = runs.flatMap((run) => {
    const entries = Object.entries(run.declared ?? {}).map(
      ([key, value]) =>
        h`<li><code>${key}</code> <span>${typeof value === 'boolean' ? (value ? 'yes' : 'no') : value}</span></li>`,
    );
    const digest =
      run.source?.sha256 && h`<p class="hint">From ${run.source.file}, SHA-256 <code>${run.source.sha256}</code></p>`;
    return entries.length || digest ? h`<h3>${runTitle(run)}</h3>${digest}<ul class="declared">${entries}</ul>` : [];
  });
  return h`<section id="declared"><h2>Declared features</h2>${blocks.length ? blocks : h`<p>Nothing was declared.</p>`}</section>`;
}
