// The first screen: the outcome, the distinct faults, and what was tested, when and with what.
import { findingVerdict, limitations, outcomeOf, plural, severity } from '../../harness/results/outcome.js';
import { groupBy, unique } from '../../harness/results/group.js';
import { VERDICTS, type Results, type Run } from '../../harness/results/results.js';
import { formatDuration } from '../../harness/support/text.js';
import { SIGNS } from '../matrix.js';
import { caveats, levelLines, requirementsLabel } from '../requirements.js';
import { baselineLines, changesLine, extraCasesText, figuresLine, runRole, runTitle, systemLine } from '../wording.js';
import { facts, filterLink, timeText, type RunView } from './common.js';
import { faultIndex } from './findings.js';
import { h, type Markup, type Value } from './markup.js';

export const KINDS: Readonly<Record<Run['kind'], string>> = {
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

/** The runs that have faults, the one with the worst first. */
function faultLists(views: readonly RunView[]): Value[] {
  const weight = ({ faults: [worst] }: RunView): number => {
    const [lead] = worst?.symptoms ?? [];
    return lead ? severity(findingVerdict(lead.finding)) * 2 + Number(lead.cases[0].known === undefined) : 0;
  };
  return views
    .filter(({ faults }) => faults.length > 0)
    .sort((a, b) => weight(b) - weight(a))
    .map((view, index) => [views.length > 1 && h`<h3>${view.title}</h3>`, faultIndex(view, index === 0)]);
}

function warnings(views: readonly RunView[]): Markup[] {
  const all = views.flatMap(({ run, title }) =>
    [...limitations(run).map((limit) => `${limit}. This is not a full run.`), ...caveats(run)].map((text) => ({
      title,
      text,
    })),
  );
  return [...groupBy(all, ({ text }) => text)].map(
    ([text, group]) =>
      h`<p class="partial"><b>${text}</b>${views.length > 1 && ` In ${group.map(({ title }) => title).join(', ')}.`}</p>`,
  );
}

function runFacts(run: Run): [label: string, value: Value][] {
  const { source, planned, shards } = run;
  const system = systemLine(run);
  const merged = shards && shards.length > 1 ? `, merged from ${shards.length} shards` : '';
  return [
    [
      'Tested',
      h`<b>${run.name}</b> as ${runRole(run)}${system && h`<br><small>${system}</small>`}${run.target && h`<br><small>${run.target}</small>`}`,
    ],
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
  const systems = unique(runs.map(systemLine));
  const system = systems.length === 1 && systems[0];
  const look = (['pass', 'fail', 'inconclusive'] as const)[exitStatus];
  const levels = levelLines(runs);
  const tiles = VERDICTS.map(
    (verdict) =>
      h`<li class="${counts[verdict] ? verdict : 'none'}">${filterLink({ verdict }, h`<b>${counts[verdict]}</b> <span>${SIGNS[verdict]} ${verdict}</span>`)}</li>`,
  );
  return h`
    <section id="summary">
      <h1>Conformance test report: ${subject(runs)}</h1>
      <p class="hint">${plural(total, 'case')}${extraCasesText(runs)} in ${plural(runs.length, 'run')}, by sigspec ${tool.version}${system && h` · ${system}`}</p>
      ${warnings(views)}
      <div class="outcome ${look}">
        <p><strong>${SIGNS[look]} ${headline}</strong> ${reason}</p>
        ${levels.length > 0 && h`<div class="levels"><a href="#requirements">${requirementsLabel(runs)}</a><div>${levels.map((line) => h`<div>${line}</div>`)}</div></div>`}
      </div>
      <ul class="tiles">${tiles}</ul>
      ${runs.length === 1 && runsTable(runs)}
      ${faultLists(views)}
      ${views.some(({ faults }) => faults.length > 0) && h`<p class="hint">Capitals are the RFC’s own. A plain statement is in its text without them, and a reading is sigspec’s inference.</p>`}
      ${runs.length > 1 && runsTable(runs)}
      ${remarks(results)}
    </section>`;
}
