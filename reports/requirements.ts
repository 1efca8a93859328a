// The standings of requirements, in words and in counts.
import { groupBy, unique } from '../harness/results/group.js';
import { isJudged, limitations, plural } from '../harness/results/outcome.js';
import { LEVELS, STANDINGS, type CaseResult, type Level, type Run, type Standing } from '../harness/results/results.js';
import { assess, hasUnknownGaps, lacksEvidence, type Assessment } from '../harness/results/standing.js';

export interface RequirementRow extends Assessment {
  /** Why it is neither met nor broken. */
  why?: string;
}

export const STANDING_MEANINGS: Readonly<Record<Standing, string>> = {
  broken: 'A finding names this must, or the SUT crashed or hung.',
  'not followed': 'A finding names this should.',
  met: 'An event that could have broken it was held against it, and every case that covers it came to it or passed.',
  'met in part': 'It held where it was tried, but a case that covers it was skipped, left out or did not get that far.',
  'not established': 'Cases that cover it ran, but nothing in them put it to the test.',
  'not tested': 'No case that covers it was judged, or it cannot be seen from outside.',
};

const NO_EVIDENCE =
  'These results carry no evidence of what was held against each requirement, since release 0.1.0 did not record it. ' +
  'No requirement is credited as met: run the cases again for that.';
const NAMED_REASONS = 3;

/** What a reader must know before trusting the run's results. */
export function caveats(run: Run): string[] {
  return [
    run.integrity === 'edited' &&
      'EDITED: these results were changed after the run, or their manifest was. They cannot be signed.',
    lacksEvidence(run) && NO_EVIDENCE,
  ].filter((caveat) => caveat !== false);
}

function gaps({ unfinished, leftOut }: Assessment): string[] {
  const reasonOf = ({ verdict, reason }: CaseResult): string =>
    verdict === 'fail' ? 'failed on something else first' : reason ? `${verdict}: ${reason}` : verdict;
  const reasons = [...groupBy(unfinished, reasonOf)].map(
    ([reason, { length }]) => `${plural(length, 'case')} ${reason}`,
  );
  return [
    ...reasons.slice(0, NAMED_REASONS),
    ...(reasons.length > NAMED_REASONS ? [plural(reasons.length - NAMED_REASONS, 'more reason')] : []),
    ...(leftOut.length ? [`${plural(leftOut.length, 'case')} not selected or not reached`] : []),
  ];
}

interface Circumstances {
  kind: Run['kind'];
  judged: boolean;
  unknownGaps: boolean;
  noEvidence: boolean;
}

function whyUntested({ requirement }: Assessment, run: Circumstances): string {
  if (requirement.unobservable) return `unobservable: ${requirement.unobservable}`;
  if (run.kind !== 'run') return `nothing in this ${run.kind === 'check' ? 'capture' : run.kind} was held against it`;
  if (requirement.everyMessage) {
    if (!run.judged) return 'no case was judged';
    return run.noEvidence ? 'no evidence was recorded' : 'no message that it binds was seen';
  }
  return run.unknownGaps ? 'not selected: no case in this partial run covers it' : 'no case covers it';
}

function why(row: Assessment, run: Circumstances): string | undefined {
  const known = gaps(row);
  switch (row.standing) {
    case 'met':
      return undefined;
    case 'broken':
    case 'not followed':
      return row.findings.every(({ finding }) => finding.intermittent) ? 'intermittent' : undefined;
    case 'met in part':
      return known.join('; ') || 'the run is partial, and cases that it lacks may cover it';
    case 'not established':
      if (run.noEvidence) return 'no evidence was recorded';
      if (row.requirement.level === 'may') return 'it is a freedom, which nothing that the SUT does can break';
      return row.cases.length > row.unfinished.length
        ? ['its cases ran, but nothing in them put it to the test', ...known].join('; ')
        : known.join('; ');
    case 'not tested':
      return known.join('; ') || whyUntested(row, run);
  }
}

// Every format asks for them, some of them twice.
const rowsOfRuns = new WeakMap<Run, RequirementRow[]>();

/** A row for each requirement, and for any that a finding names but the catalogue lacks. */
export function requirementRows(run: Run): RequirementRow[] {
  const known = rowsOfRuns.get(run);
  if (known) return known;
  const circumstances = {
    kind: run.kind,
    judged: run.cases.some(({ verdict }) => isJudged(verdict)),
    unknownGaps: hasUnknownGaps(run) || (run.leftOut === undefined && limitations(run).length > 0),
    noEvidence: lacksEvidence(run),
  };
  const rows = assess(run).map((row) => ({ ...row, why: why(row, circumstances) }));
  rowsOfRuns.set(run, rows);
  return rows;
}

export type Tally = Record<Standing | 'unobservable', number>;

/** `unobservable` is a part of `not tested`. */
export function tally(rows: readonly Assessment[]): Tally {
  const counts = Object.fromEntries([...STANDINGS, 'unobservable'].map((name) => [name, 0])) as Tally;
  for (const { standing, requirement } of rows) {
    counts[standing]++;
    if (standing === 'not tested' && requirement.unobservable) counts.unobservable++;
  }
  return counts;
}

/** The order in which counts are given. */
export const COUNTED: readonly Standing[] = [
  'met',
  'met in part',
  'broken',
  'not followed',
  'not established',
  'not tested',
];

function tallyText(level: Level, counts: Tally): string {
  const always = ['met', 'met in part', 'not tested', { must: 'broken', should: 'not followed', may: '' }[level]];
  const shown = COUNTED.filter((standing) => counts[standing] > 0 || always.includes(standing));
  const unobservable = counts.unobservable ? ` (${counts.unobservable} unobservable)` : '';
  return shown.map((standing) => `${counts[standing]} ${standing}`).join(', ') + unobservable;
}

/** For each level: "must: 60 met, 5 met in part, 2 broken, 50 not tested (30 unobservable)". Runs are added up. */
export function levelLines(runs: readonly Run[]): string[] {
  const levels = groupBy(runs.flatMap(requirementRows), ({ requirement }) => requirement.level);
  return LEVELS.flatMap((level) => {
    const rows = levels.get(level);
    return rows ? [`${level}: ${tallyText(level, tally(rows))}`] : [];
  });
}

/** What leads the counts by level. */
export function requirementsLabel(runs: readonly Run[]): string {
  return runs.length > 1 ? `Requirements, summed over ${runs.length} runs` : 'Requirements';
}

/** The counts by level as one sentence, to stand beside an outcome. Empty without a catalogue. */
export function requirementsLine(runs: readonly Run[]): string {
  const lines = levelLines(runs);
  return lines.length ? `${requirementsLabel(runs)}, ${lines.join('; ')}` : '';
}

/** The ids of the cases that have these findings. */
export function casesNaming({ findings }: Assessment): string[] {
  return unique(findings.map(({ result }) => result.id));
}
