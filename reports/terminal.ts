// What a command prints when it ends. The outcome comes last, where the eye is.
import { groupBy } from '../harness/results/group.js';
import { findingVerdict, limitations, outcomeOf, plural } from '../harness/results/outcome.js';
import type { CaseResult, Results, Run, Verdict } from '../harness/results/results.js';
import { printable } from '../harness/support/text.js';
import { bothRuns, evidence, listings, type Listing } from './evidence.js';
import { distinctFaults, type Fault } from './faults.js';
import { caveats } from './requirements.js';
import { terminalMatrix, type Paint } from './terminal-matrix.js';
import {
  baselineLines,
  CHANGE_KINDS,
  changeLine,
  changesLine,
  countsLine,
  extraCasesText,
  figuresLine,
  findingHeading,
  findingPlace,
  outcomeLine,
  runTitles,
  systemLine,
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
const NAMED_SYMPTOMS = 8;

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

function listed(blocks: readonly Listing[]): string[] {
  return blocks.flatMap(([name, lines]) => lines.flatMap((line, index) => field(index === 0 ? name : '', `| ${line}`)));
}

function faultBlock(run: Run, { symptoms: [lead, ...others], inPassing }: Fault, paint: Paint): string[] {
  const {
    finding,
    cases: [first, ...alike],
  } = lead;
  const verdict = findingVerdict(finding);
  const marks = [first.known !== undefined && 'known', finding.intermittent && 'intermittent']
    .filter(Boolean)
    .join(', ');
  const label = (verdict === 'pass' ? 'NOTE' : verdict.toUpperCase()) + (marks && ` (${marks})`);
  const variants = others
    .slice(0, NAMED_SYMPTOMS)
    .flatMap(({ finding: other, cases }) => [
      ...field('also as', other.message + (other.intermittent ? ' (intermittent)' : '')),
      ...field('', `in ${caseList(cases, NAMED_CASES)}${other.frame === undefined ? '' : `, frame ${other.frame}`}`),
      ...field('', cases[0].known && `known: ${cases[0].known}`),
      ...listed(listings(run, other, cases[0])),
    ]);
  return [
    `  ${paint(verdict, label)} ${printable(first.id)}: ${printable(findingHeading(finding, run))}`,
    `    ${printable(finding.message)}`,
    ...field('stated at', findingPlace(run, finding)),
    ...evidence(run, finding, first).flatMap(([name, text]) => field(name, text)),
    ...listed(listings(run, finding, first)),
    ...field('known', first.known),
    ...field('also in', caseList(alike, NAMED_CASES)),
    ...variants,
    ...field('also as', others.length > NAMED_SYMPTOMS ? `${others.length - NAMED_SYMPTOMS} more: see index.html` : ''),
    ...field('in passing', caseList(inPassing, NAMED_CASES)),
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
        : [
            ...field('cases', caseList(group, NAMED_CASES)),
            ...listed(bothRuns(run, group[0])),
            ...field('rerun', group[0].rerun),
          ]),
    ]);
  });
}

function runBlock(run: Run, title: string, paint: Paint): string[] {
  const faults = distinctFaults(run);
  const lines = [
    ...faults.flatMap((fault) => faultBlock(run, fault, paint)),
    ...reasonBlocks(run, paint),
    ...baselineLines(run).map((line) => `  ${paint('pass', 'FIXED')} ${printable(line)}`),
    ...(run.notes ?? []).map((note) => `  NOTE ${printable(note)}`),
  ];
  if (lines.length === 0) return [];
  const count = faults.length ? `: ${plural(faults.length, 'distinct fault')}` : '';
  return [printable(title) + count, ...lines, ...(lines.at(-1) === '' ? [] : [''])];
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
  const { counts, total, exitStatus, headline } = outcomeOf(runs);
  const titles = runTitles(runs);
  const ofRun = (line: string, index: number): string => (runs.length > 1 ? `[${index + 1}] ` : '') + printable(line);
  return [
    '',
    ...runs.flatMap((run, index) => runBlock(run, titles[index] ?? '', paint)),
    ...terminalMatrix(runs, paint),
    '',
    ...comparisonBlock(results),
    ...runs.flatMap((run, index) =>
      [systemLine(run) ?? [], figuresLine(run) ?? []].flat().map((line) => ofRun(line, index)),
    ),
    `${plural(total, 'case')}: ${countsLine(counts)}${extraCasesText(runs)}`,
    ...runs.flatMap((run, index) =>
      [...limitations(run), ...caveats(run)].map((line) => paint('warn', `*** ${ofRun(line, index)} ***`)),
    ),
    `${paint((['pass', 'fail', 'inconclusive'] as const)[exitStatus], headline.toUpperCase())}: ${outcomeLine(runs)}`,
    ...(folder === undefined ? [] : [`Results are in ${printable(folder)}; open index.html there.`]),
    '',
  ].join('\n');
}
