// The matrix of topics by verdict, within 100 columns.
import { countVerdicts, type Counts } from '../harness/results/outcome.js';
import { VERDICTS, type Run, type Verdict } from '../harness/results/results.js';
import { printable } from '../harness/support/text.js';
import { matrixOf, SIGNS } from './matrix.js';
import { runTitle, runTitles } from './wording.js';

/** Gives text the colour of a verdict, or leaves it plain. */
export type Paint = (verdict: Verdict, text: string) => string;

type Cell = [text: string, verdict?: Verdict];

const WIDTH = 100;
const RUNS_IN_BLOCK = 8;

function layOut(rows: Cell[][], paint: Paint): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach(([text], column) => (widths[column] = Math.max(widths[column] ?? 0, text.length)));
  return rows.map((row) =>
    row
      .map(([text, verdict], column) => {
        const padded = column === 0 ? text.padEnd(widths[0] ?? 0) : text.padStart(widths[column] ?? 0);
        return verdict ? paint(verdict, padded) : padded;
      })
      .join('  ')
      .trimEnd(),
  );
}

function oneRun(run: Run): Cell[][] {
  const row = (label: string, counts: Counts | undefined): Cell[] => [
    [label],
    ...VERDICTS.map((verdict): Cell => (counts?.[verdict] ? [`${counts[verdict]}`, verdict] : ['.'])),
  ];
  return [
    [['topic'], ...VERDICTS.map((verdict): Cell => [verdict])],
    ...matrixOf([run]).map(({ topic, cells }) => row(printable(topic), cells[0])),
    row('total', countVerdicts(run.cases)),
  ];
}

/** A column for each run, and under each topic a line for each verdict that it has. */
function severalRuns(runs: readonly Run[], first: number): Cell[][] {
  const rows = (label: string, cells: (Counts | undefined)[]): Cell[][] =>
    VERDICTS.filter((verdict) => cells.some((counts) => counts?.[verdict])).map((verdict, line) => [
      [line === 0 ? label : ''],
      [`${verdict} ${SIGNS[verdict]}`, verdict],
      ...cells.map((counts): Cell => (counts?.[verdict] ? [`${counts[verdict]}`, verdict] : [counts ? '.' : ''])),
    ]);
  const heading = (text: (run: Run, index: number) => string, label = ''): Cell[] => [
    [label],
    [''],
    ...runs.map((run, index): Cell => [text(run, index).padStart(5)]),
  ];
  const topicWidth = WIDTH - 'inconclusive ?'.length - 2 - runs.length * 7;
  return [
    heading((_, index) => `[${first + index + 1}]`),
    heading((run) => run.protocol.toUpperCase()),
    heading((run) => run.role.toUpperCase(), 'topic'),
    ...matrixOf(runs).flatMap(({ topic, cells }) => rows(printable(topic).slice(0, topicWidth), cells)),
    ...rows(
      'total',
      runs.map((run) => countVerdicts(run.cases)),
    ),
  ];
}

/** The matrix as lines. */
export function terminalMatrix(runs: readonly Run[], paint: Paint): string[] {
  const [only] = runs;
  if (only && runs.length === 1) return [printable(runTitle(only)), ...layOut(oneRun(only), paint)];
  const lines = runTitles(runs).map((title, index) => `[${index + 1}] ${printable(title)}`);
  for (let first = 0; first < runs.length; first += RUNS_IN_BLOCK) {
    lines.push('', ...layOut(severalRuns(runs.slice(first, first + RUNS_IN_BLOCK), first), paint));
  }
  return lines;
}
