// What a command prints when it ends. The outcome comes last, where the eye is.
import { groupBy } from '../harness/results/group.js';
import { findingVerdict, limitations, outcomeOf, plural } from '../harness/results/outcome.js';
import type { CaseResult, Results, Run, Verdict } from '../harness/results/results.js';
import { printable } from '../harness/support/text.js';
import { terminalMatrix, type Paint } from './terminal-matrix.js';
import {
  baselineLines,
  CHANGE_KINDS,
  changeLine,
  changesLine,
  countsLine,
  evidence,
  figuresLine,
  findingHeading,
  groupFindings,
  runTitle,
  type FindingGroup,
} from './wording.js';

export interface TerminalOptions {
  colour: boolean;
  /** Where the files are. */
  folder?: string;
}

const COLOURS: Record<Verdict, string> = {
  pass: '32',
  warn: '33',
  fail: '1;31',
  inconclusive: '35',
  skipped: '2',
  error: '1;35',
};
const NAMED_CASES = 6;

/** Whether to colour what goes to this stream: only on a terminal, and never under NO_COLOR. */
export function wantsColour(stream: { isTTY?: boolean }, env: NodeJS.ProcessEnv = process.env): boolean {
  return stream.isTTY === true && !env['NO_COLOR'] && env['TERM'] !== 'dumb';
}

function caseList(cases: readonly CaseResult[], most: number): string {
  const more = cases.length > most ? ` and ${cases.length - most} more` : '';
  return (
    cases
      .slice(0, most)
      .map(({ id }) => id)
      .join(', ') + more
  );
}

function field(label: string, text: string | undefined): string[] {
  return text ? [`    ${label.padEnd(11)}${printable(text)}`] : [];
}

function findingBlock(run: Run, { finding, cases }: FindingGroup, paint: Paint): string[] {
  const [first, ...others] = cases;
  const verdict = findingVerdict(finding);
  const label = (verdict === 'pass' ? 'NOTE' : verdict.toUpperCase()) + (first.known === undefined ? '' : ' (known)');
  return [
    `  ${paint(verdict, label)} ${printable(first.id)}: ${printable(findingHeading(finding))}`,
    `    ${printable(finding.message)}`,
    ...evidence(run, finding).flatMap(([name, text]) => field(name, text)),
    ...field('known', first.known),
    ...field('also in', caseList(others, NAMED_CASES)),
    ...field('rerun', first.rerun),
    '',
  ];
}

/** The cases that have a reason in place of a finding, each reason once. */
function reasonBlocks(run: Run, paint: Paint): string[] {
  return (['fail', 'warn', 'error', 'inconclusive', 'skipped'] as const).flatMap((verdict) => {
    const found = verdict === 'fail' || verdict === 'warn';
    const cases = run.cases.filter((result) => result.verdict === verdict && !(found && result.findings.length));
    return [...groupBy(cases, ({ reason }) => reason ?? 'no reason was recorded')].flatMap(([reason, group]) => [
      `  ${paint(verdict, verdict.toUpperCase())} ${plural(group.length, 'case')}: ${printable(reason)}`,
      ...(verdict === 'skipped'
        ? []
        : [...field('cases', caseList(group, NAMED_CASES)), ...field('rerun', group[0].rerun)]),
    ]);
  });
}

function runBlock(run: Run, paint: Paint): string[] {
  const lines = [
    ...groupFindings(run).flatMap((group) => findingBlock(run, group, paint)),
    ...reasonBlocks(run, paint),
    ...baselineLines(run).map((line) => `  ${paint('pass', 'FIXED')} ${printable(line)}`),
    ...(run.notes ?? []).map((note) => `  NOTE ${printable(note)}`),
  ];
  if (lines.length === 0) return [];
  return [printable(runTitle(run)), ...lines, ...(lines.at(-1) === '' ? [] : [''])];
}

function comparisonBlock({ comparison }: Results): string[] {
  if (!comparison) return [];
  const lines = CHANGE_KINDS.flatMap((kind) =>
    comparison.changes
      .filter(({ change }) => change === kind)
      .map((change) => `  ${kind.padEnd(10)}${changeLine(change)}`),
  );
  return [`Compared with ${comparison.against}: ${changesLine(comparison.changes)}`, ...lines, ''].map(printable);
}

/** The findings, the matrix and the outcome. */
export function terminalSummary(results: Results, { colour, folder }: TerminalOptions): string {
  const paint: Paint = (verdict, text) => (colour ? `\x1b[${COLOURS[verdict]}m${text}\x1b[0m` : text);
  const { runs } = results;
  const { counts, total, exitStatus, headline, reason } = outcomeOf(runs);
  const ofRun = (line: string, index: number): string => (runs.length > 1 ? `[${index + 1}] ` : '') + printable(line);
  return [
    '',
    ...runs.flatMap((run) => runBlock(run, paint)),
    ...terminalMatrix(runs, paint),
    '',
    ...comparisonBlock(results),
    ...runs.flatMap((run, index) => [figuresLine(run) ?? []].flat().map((line) => ofRun(line, index))),
    `${plural(total, 'case')}: ${countsLine(counts)}`,
    ...runs.flatMap((run, index) => limitations(run).map((line) => paint('warn', `*** ${ofRun(line, index)} ***`))),
    `${paint((['pass', 'fail', 'inconclusive'] as const)[exitStatus], headline.toUpperCase())}: ${reason}`,
    ...(folder === undefined ? [] : [`Results are in ${printable(folder)}; open index.html there.`]),
    '',
  ].join('\n');
}
