// summary.md, for a CI job page.
import { findingVerdict, limitations, outcomeOf, plural, type Counts } from '../harness/results/outcome.js';
import { groupBy } from '../harness/results/group.js';
import { VERDICTS, type Results, type Run } from '../harness/results/results.js';
import { printable } from '../harness/support/text.js';
import { bothRuns, listings } from './evidence.js';
import { distinctFaults, type Fault } from './faults.js';
import { matrixOf, SIGNS } from './matrix.js';
import { caveats } from './requirements.js';
import {
  baselineLines,
  CHANGE_KINDS,
  changeLine,
  changesLine,
  citation,
  figuresLine,
  findingLevel,
  findingPlace,
  outcomeLine,
  rfcLink,
  runTitles,
  systemLine,
} from './wording.js';

/** Job pages refuse a summary of more than about a megabyte. */
const MOST_ROWS = 50;
const LONGEST_TEXT = 400;
const MOST_LISTINGS = 10;
const MOST_LINES = 40;

/** Text that stays text: no markup, table border, mention, formula or automatic link. */
function text(value: string): string {
  const short = value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}…` : value;
  return printable(short).replace(/[\\`*_[\]<>&|~$#@!]|:(?=\S)|(?<=www)\./gi, (sign) => `&#${sign.charCodeAt(0)};`);
}

function capped(lines: string[]): string[] {
  return lines.length > MOST_ROWS
    ? [...lines.slice(0, MOST_ROWS), '', `And ${lines.length - MOST_ROWS} more: see index.html.`]
    : lines;
}

function table(heading: readonly string[], rows: string[][]): string[] {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  return rows.length ? [line(heading), line(heading.map(() => '---')), ...capped(rows.map(line)), ''] : [];
}

function list(items: string[]): string[] {
  return items.length ? [...capped(items.map((item) => `- ${text(item)}`)), ''] : [];
}

function cell(counts: Counts | undefined): string {
  return VERDICTS.flatMap((verdict) => (counts?.[verdict] ? `${counts[verdict]} ${verdict}` : [])).join(', ');
}

function faultRow(
  run: Run,
  {
    symptoms: [
      {
        finding,
        cases: [first],
      },
    ],
    cases,
  }: Fault,
): string[] {
  const place = findingPlace(run, finding);
  return [
    `${SIGNS[findingVerdict(finding)]} ${finding.kind === 'violation' ? findingLevel(run, finding) : finding.kind}`,
    text(first.id) + (cases.length > 1 ? ` and ${cases.length - 1} more` : ''),
    `[${text(citation(finding))}](${rfcLink(finding)})${place ? ` ${text(place)}` : ''}`,
    text(finding.message) +
      (finding.intermittent ? ' **Intermittent.**' : '') +
      (first.known === undefined ? '' : ` **Known:** ${text(first.known)}`),
  ];
}

/** Logs and traces, folded away. */
function foldedListings(run: Run, faults: readonly Fault[]): string[] {
  const ofFaults = faults
    .flatMap(({ symptoms }) => symptoms)
    .map(({ finding, cases: [first] }) => ({ id: first.id, shown: listings(run, finding, first) }));
  const ofOthers = run.cases
    .filter(({ findings }) => findings.length === 0)
    .map((result) => ({ id: result.id, shown: bothRuns(run, result) }));
  const blocks = [...ofFaults, ...ofOthers].flatMap(({ id, shown }) =>
    shown.map(([label, lines]) => [
      `<details><summary>${text(id)}: ${label}</summary><pre>`,
      ...lines.slice(-MOST_LINES).map((line) => `| ${text(line)}`),
      '</pre></details>',
      '',
    ]),
  );
  const more = blocks.length > MOST_LISTINGS ? ['More logs and traces are in index.html.', ''] : [];
  return [...blocks.slice(0, MOST_LISTINGS).flat(), ...more];
}

function runSection(run: Run, title: string): string[] {
  const faults = distinctFaults(run);
  const unexplained = run.cases.filter(({ verdict, findings }) => verdict !== 'pass' && findings.length === 0);
  const reasons = [
    ...groupBy(unexplained, ({ verdict, reason }) => `${verdict}: ${reason ?? 'no reason was recorded'}`),
  ].map(([reason, cases]) => `${cases.length === 1 ? cases[0].id : plural(cases.length, 'case')} ${reason}`);
  const body = [
    ...table(
      ['Level', 'Case', 'Section', 'Fault'],
      faults.map((fault) => faultRow(run, fault)),
    ),
    ...foldedListings(run, faults),
    ...list(
      [systemLine(run) ?? [], figuresLine(run) ?? [], ...baselineLines(run), ...(run.notes ?? []), ...reasons].flat(),
    ),
  ];
  return body.length ? [`### ${text(title)}`, '', ...body] : [];
}

function comparisonSection({ comparison }: Results): string[] {
  if (!comparison) return [];
  const { against, changes } = comparison;
  return [
    `### Compared with ${text(against)}: ${changesLine(changes)}`,
    '',
    ...CHANGE_KINDS.flatMap((kind) =>
      list(changes.filter(({ change }) => change === kind).map((change) => `${kind}: ${changeLine(change)}`)),
    ),
  ];
}

export function markdownSummary(results: Results): string {
  const { runs, tool } = results;
  const { headline, counts, total } = outcomeOf(runs);
  const titles = runTitles(runs);
  return [
    '<!-- sigspec -->',
    '',
    `## sigspec: ${headline}`,
    '',
    `${outcomeLine(runs)}. Tested with sigspec ${text(tool.version)}.`,
    '',
    ...runs.flatMap((run, index) =>
      [...limitations(run), ...caveats(run)].flatMap((limit) => [
        `> **${text(limit)}** (${text(titles[index] ?? '')})`,
        '',
      ]),
    ),
    ...table(['cases', ...VERDICTS], [[total, ...VERDICTS.map((verdict) => counts[verdict])].map(String)]),
    ...runs.flatMap((run, index) => runSection(run, titles[index] ?? '')),
    ...comparisonSection(results),
    '### Cases by topic',
    '',
    ...table(
      ['Topic', ...titles.map(text)],
      matrixOf(runs).map(({ topic, cells }) => [text(topic), ...cells.map(cell)]),
    ),
  ].join('\n');
}
