// What a set of runs amounts to. Every format takes its counts and its wording from here, so they agree.
import { FAULTS_IN_PASSING, VERDICTS, type CaseResult, type Finding, type Run, type Verdict } from './results.js';

export type Counts = Record<Verdict, number>;

export interface Outcome {
  counts: Counts;
  total: number;
  /** Failures that the baseline lists. They are among `counts.fail`, or `counts.warn` under `--strict`. */
  known: number;
  exitStatus: 0 | 1 | 2;
  /** `Passed`, `Failed` or `Not judged`, qualified where a bare word would claim too much. */
  headline: string;
  /** Why, in a sentence. */
  reason: string;
}

/** From the verdict that says least against a SUT to the one that says most. */
const SEVERITY: readonly Verdict[] = ['skipped', 'pass', 'warn', 'inconclusive', 'error', 'fail'];

/** A rank by which verdicts sort: higher is worse. */
export function severity(verdict: Verdict): number {
  return SEVERITY.indexOf(verdict);
}

export function countVerdicts(cases: readonly Pick<CaseResult, 'verdict'>[]): Counts {
  const counts = Object.fromEntries(VERDICTS.map((verdict) => [verdict, 0])) as Counts;
  for (const { verdict } of cases) counts[verdict]++;
  return counts;
}

/** The verdict that a finding brings about by itself. */
export function findingVerdict({ kind, level }: Finding): 'fail' | 'warn' | 'pass' {
  return kind !== 'violation' || level === 'must' ? 'fail' : level === 'should' ? 'warn' : 'pass';
}

/** Whether the verdict says something about the SUT. */
export function isJudged(verdict: Verdict): boolean {
  return verdict === 'pass' || verdict === 'warn' || verdict === 'fail';
}

/** Whether the case fails its run, unless a baseline knows it. */
export function isFailure(run: Run, { verdict }: Pick<CaseResult, 'verdict'>): boolean {
  return verdict === 'fail' || (verdict === 'warn' && run.strict === true);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** How many of the suite's cases have a result. */
export function casesRun({ cases }: Pick<Run, 'cases'>): number {
  return cases.filter(({ id }) => id !== FAULTS_IN_PASSING).length;
}

function isComplete(run: Run): boolean {
  return run.complete && !run.missingShards?.length;
}

/** Each way in which a run is less than a full one, led by a word in capitals. Empty for a full run. */
export function limitations(run: Run): string[] {
  const { planned, shards = [], missingShards = [], only = [], exclude = [], unread } = run;
  const found: string[] = [];
  const shardCount = shards[0]?.count ?? 0;
  if (missingShards.length) {
    found.push(`INCOMPLETE: missing shard ${missingShards.map((index) => `${index}/${shardCount}`).join(', ')}`);
  }
  if (!run.complete && (run.stopReason || !missingShards.length)) {
    const progress = planned ? ` (${casesRun(run)} of ${planned.selected} cases)` : '';
    found.push(`INCOMPLETE: ${run.stopReason ?? 'the run did not reach its end'}${progress}`);
  }
  if (shards.length < shardCount) {
    found.push(`SHARDED: holds only shard ${shards.map(({ index, count }) => `${index}/${count}`).join(', ')}`);
  }
  const selection = planned ? `${planned.selected} of ${planned.suite} cases` : 'some cases';
  const patterns = [
    ...(only.length ? [`selected by ${only.join(' ')}`] : []),
    ...(exclude.length ? [`excluding ${exclude.join(' ')}`] : []),
  ];
  if (patterns.length) found.push(`FILTERED: ${selection}, ${patterns.join(', ')}`);
  else if (planned && planned.selected < planned.suite && shards.length === shardCount)
    found.push(`FILTERED: ${selection}`);
  if (unread?.frames) {
    found.push(`PARTLY READ: ${unread.frames} of ${plural(unread.of, 'frame')} could not be read and may hold SIGTRAN`);
  }
  return found;
}

function doubts(runs: readonly Run[], counts: Counts): string[] {
  return [
    counts.pass + counts.warn + counts.fail === 0 && 'no case was judged',
    counts.inconclusive > 0 && `${plural(counts.inconclusive, 'case')} inconclusive`,
    counts.error > 0 && `${plural(counts.error, 'case')} in error`,
    !runs.every(isComplete) && 'the run is incomplete',
  ].filter((doubt) => doubt !== false);
}

/** The counts and the exit status: 1 on a failure that is not known, else 2 on any doubt, else 0. */
export function outcomeOf(runs: readonly Run[]): Outcome {
  const cases = runs.flatMap((run) => run.cases);
  const counts = countVerdicts(cases);
  const failures = runs.flatMap((run) => run.cases.filter((result) => isFailure(run, result)));
  const known = failures.filter((result) => result.known !== undefined).length;
  const totals = { counts, total: cases.length, known };
  const open = doubts(runs, counts);
  const knownText = known ? [plural(known, 'known failure')] : [];

  if (failures.length > known) {
    const strictly =
      runs.some(({ kind }) => kind !== 'replay') && failures.some(({ verdict }) => verdict === 'warn')
        ? ' (--strict counts warnings)'
        : '';
    const failed = plural(failures.length - known, known ? 'new failure' : 'failure') + strictly;
    return { ...totals, exitStatus: 1, headline: 'Failed', reason: [failed, ...knownText, ...open].join('; ') };
  }
  if (open.length) {
    const headline = cases.some(({ verdict }) => isJudged(verdict)) ? 'Not fully judged' : 'Not judged';
    return { ...totals, exitStatus: 2, headline, reason: [...open, ...knownText].join('; ') };
  }
  const partial = runs.some((run) => limitations(run).length > 0) ? ' in a partial run' : '';
  const judged = `${plural(counts.pass + counts.warn + counts.fail, 'case')} judged`;
  const warned = counts.warn ? [plural(counts.warn, 'warning')] : [];
  return {
    ...totals,
    exitStatus: 0,
    headline: (known ? 'No new failure' : 'Passed') + partial,
    reason: [judged, ...knownText, ...warned].join('; '),
  };
}

/** The process's exit status for these runs. */
export function exitStatus(runs: readonly Run[]): number {
  return outcomeOf(runs).exitStatus;
}
