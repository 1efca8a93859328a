// The first screen: what was tested, when, with what, and the outcome.
import { findingVerdict, limitations, outcomeOf, plural } from '../../harness/results/outcome.js';
import { groupBy, unique } from '../../harness/results/group.js';
import { VERDICTS, type Results, type Run } from '../../harness/results/results.js';
import { formatDuration } from '../../harness/support/text.js';
import { SIGNS } from '../matrix.js';
import { baselineLines, changesLine, citation, figuresLine, groupFindings, runRole, runTitle } from '../wording.js';
import { facts, filterLink, timeText, type RunView } from './common.js';
import { findingAnchor } from './findings.js';
import { h, type Markup, type Value } from './markup.js';

const KINDS: Readonly<Record<Run['kind'], string>> = {
  run: 'conformance suite',
  fuzz: 'fuzz campaign',
  replay: 'replay',
  check: 'capture audit',
};

/** What the page is about, for its title. */
export function subject(runs: readonly Run[]): string {
  const names = unique(runs.map(({ name }) => name));
  return names.length > 3
    ? `${names.slice(0, 2).join(', ')} and ${names.length - 2} more`
    : names.join(', ') || 'no run';
}

function firstFailure(views: readonly RunView[]): Markup | undefined {
  const failures = views.flatMap((view) =>
    groupFindings(view.run)
      .slice(0, 1)
      .map((group) => ({ view, ...group })),
  );
  const failed = failures.filter(({ finding }) => findingVerdict(finding) === 'fail');
  const first = failed.find(({ cases }) => cases[0].known === undefined) ?? failed[0] ?? failures[0];
  return (
    first &&
    h`
    <p id="first-failure">
      First ${failed.length ? 'failure' : 'finding'}: <a href="#${findingAnchor(first.view, 0)}">${first.finding.message}</a> (${citation(first.finding)}, in <code>${first.cases[0].id}</code>)
    </p>`
  );
}

function limits(runs: readonly Run[]): Markup[] {
  const all = runs.flatMap((run) => limitations(run).map((limit) => ({ run, limit })));
  return [...groupBy(all, ({ limit }) => limit)].map(
    ([limit, group]) =>
      h`<p class="partial"><b>${limit}</b>${runs.length > 1 && ` in ${group.map(({ run }) => runTitle(run)).join(', ')}`}. This is not a full run.</p>`,
  );
}

function runFacts(run: Run): [label: string, value: Value][] {
  const { source, planned, shards } = run;
  const merged = shards && shards.length > 1 ? `, merged from ${shards.length} shards` : '';
  return [
    ['Tested', h`<b>${run.name}</b> as ${runRole(run)}${run.target && h`<br><small>${run.target}</small>`}`],
    [
      'Method',
      KINDS[run.kind] +
        (planned && run.kind === 'run' ? `, ${planned.selected} of ${plural(planned.suite, 'case')}` : '') +
        merged +
        (run.strict ? ', strict' : ''),
    ],
    ['Started', h`${timeText(run.startedAt)}<br><small>took ${formatDuration(run.durationMs)}</small>`],
    [
      'Profile or capture',
      source
        ? h`<code>${source.file}</code>${source.sha256 && h`<br><small title="${source.sha256}">SHA-256 ${source.sha256.slice(0, 16)}…</small>`}`
        : 'no file',
    ],
    ['Seed', run.seed ?? 'none'],
  ];
}

function runsTable(runs: readonly Run[]): Markup | undefined {
  const rows = runs.map(runFacts);
  return (
    rows[0] &&
    h`
    <table class="grid runs">
      <thead><tr>${rows[0].map(([label]) => h`<th>${label}</th>`)}</tr></thead>
      <tbody>${rows.map((row) => h`<tr>${row.map(([, value]) => h`<td>${value}</td>`)}</tr>`)}</tbody>
    </table>`
  );
}

function remarks({ runs, comparison }: Results): Markup {
  const ofRun = (run: Run, label: string, texts: (string | undefined)[]): [string, Value][] =>
    texts.map((text) => [label, text && (runs.length > 1 ? `${runTitle(run)}: ${text}` : text)]);
  return facts([
    ['Baseline', unique(runs.flatMap(({ baseline }) => baseline?.file ?? [])).join(', ')],
    ...runs.flatMap((run) => ofRun(run, 'Fixed', baselineLines(run))),
    [
      'Compared',
      comparison && h`<a href="#comparison">${changesLine(comparison.changes)}</a> since ${comparison.against}`,
    ],
    ...runs.flatMap((run) => ofRun(run, 'Capture', run.messages ? [figuresLine(run)] : [])),
    ...runs.flatMap((run) => ofRun(run, 'Note', run.notes ?? [])),
  ]);
}

export function overviewSection(results: Results, views: readonly RunView[]): Markup {
  const { runs, tool } = results;
  const { counts, total, exitStatus, headline, reason } = outcomeOf(runs);
  const look = (['pass', 'fail', 'inconclusive'] as const)[exitStatus];
  const tiles = VERDICTS.map(
    (verdict) =>
      h`<li class="${counts[verdict] ? verdict : 'none'}">${filterLink({ verdict }, h`<b>${counts[verdict]}</b> <span>${SIGNS[verdict]} ${verdict}</span>`)}</li>`,
  );
  return h`
    <section id="summary">
      <h1>Conformance report: ${subject(runs)}</h1>
      <p class="hint">${plural(total, 'case')} in ${plural(runs.length, 'run')}, by sigspec ${tool.version}</p>
      ${limits(runs)}
      <div class="outcome ${look}"><p><strong>${SIGNS[look]} ${headline}</strong> ${reason}</p>${firstFailure(views)}</div>
      <ul class="tiles">${tiles}</ul>
      ${runsTable(runs)}
      ${remarks(results)}
    </section>`;
}
