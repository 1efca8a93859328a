// summary.md, for a CI job page.
import { findingVerdict, limitations, outcomeOf, plural, type Counts } from '../harness/results/outcome.js';
import { groupBy } from '../harness/results/group.js';
import { VERDICTS, type Results, type Run } from '../harness/results/results.js';
import { printable } from '../harness/support/text.js';
import { matrixOf, SIGNS } from './matrix.js';
import {
  baselineLines,
  CHANGE_KINDS,
  changeLine,
  changesLine,
  citation,
  figuresLine,
  groupFindings,
  rfcLink,
  runTitle,
} from './wording.js';

/** Job pages refuse a summary of more than about a megabyte. */
const MOST_ROWS = 50;
const LONGEST_TEXT = 400;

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

function runSection(run: Run): string[] {
  const findings = groupFindings(run).map(({ finding, cases: [first, ...others] }) => [
    `${SIGNS[findingVerdict(finding)]} ${finding.kind === 'violation' ? finding.level : finding.kind}`,
    text(first.id) + (others.length ? ` and ${others.length} more` : ''),
    `[${text(citation(finding))}](${rfcLink(finding)})`,
    text(finding.message) + (first.known === undefined ? '' : ` **Known:** ${text(first.known)}`),
  ]);
  const unexplained = run.cases.filter(({ verdict, findings }) => verdict !== 'pass' && findings.length === 0);
  const reasons = [
    ...groupBy(unexplained, ({ verdict, reason }) => `${verdict}: ${reason ?? 'no reason was recorded'}`),
  ].map(([reason, cases]) => `${cases.length === 1 ? cases[0].id : plural(cases.length, 'case')} ${reason}`);
  const body = [
    ...table(['Level', 'Case', 'Section', 'Finding'], findings),
    ...list([figuresLine(run) ?? [], ...baselineLines(run), ...(run.notes ?? []), ...reasons].flat()),
  ];
  return body.length ? [`### ${text(runTitle(run))}`, '', ...body] : [];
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
  const { headline, reason, counts, total } = outcomeOf(runs);
  return [
    '<!-- sigspec -->',
    '',
    `## sigspec: ${headline}`,
    '',
    `${reason}. Tested with sigspec ${text(tool.version)}.`,
    '',
    ...runs.flatMap((run) =>
      limitations(run).flatMap((limit) => [`> **${text(limit)}** in ${text(runTitle(run))}`, '']),
    ),
    ...table(['cases', ...VERDICTS], [[total, ...VERDICTS.map((verdict) => counts[verdict])].map(String)]),
    ...comparisonSection(results),
    ...table(
      ['Topic', ...runs.map((run) => text(runTitle(run)))],
      matrixOf(runs).map(({ topic, cells }) => [text(topic), ...cells.map(cell)]),
    ),
    ...runs.flatMap(runSection),
  ].join('\n');
}
