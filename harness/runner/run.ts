import { withGrounds, wordNote } from '../doctor/word.js';
import { FAULTS_IN_PASSING, type CaseResult, type Run, type Shard } from '../results/results.js';
import { withStandings } from '../results/standing.js';
import { Interrupted, UserError } from '../support/errors.js';
import type { Sut } from '../sut/sut.js';
import { beginRun, notesOn } from './begin-run.js';
import { afterTry } from './case-result.js';
import { CaseRunner } from './case-runner.js';
import { faultsInPassing } from './faults-in-passing.js';
import type { Purpose } from './purpose.js';
import { casesFor, inShard, selector, type Suite } from './select.js';
import { transitionsOf } from './trials.js';

export interface RunOptions {
  /** Globs over case ids and their aliases. */
  only?: readonly string[];
  /** The same, for cases to leave out. */
  exclude?: readonly string[];
  shard?: Shard;
  /** Stop after the first case for which this is true. */
  bail?(result: CaseResult): boolean;
  /** Also run cases that wait longer than `patience.longest`. */
  long?: boolean;
  /** Run the cases even if the SUT soundly refuses what the profile declares. */
  force?: boolean;
  /** False leaves out the first check, and with it the measuring of timers. */
  check?: boolean;
  /** Ends the run after clearing up the current case, which is left out. */
  signal?: AbortSignal;
  /** The command that runs one case again. */
  rerun?(id: string): string;
  /** Called before the first case and after each. */
  progress?(run: Run, latest?: CaseResult): void;
}

export const IN_PASSING = FAULTS_IN_PASSING;

/** Runs a suite against a SUT, which it opens and closes. */
export async function runSuite(sut: Sut, suite: Suite, options: RunOptions = {}): Promise<Run> {
  const { protocol, role } = sut.profile;
  const { only = [], exclude = [], shard, signal, long = false, force, check } = options;
  const catalogue = suite.catalogue(protocol);
  const all = casesFor(suite, protocol, role);
  const wanted = selector(only, exclude);
  const selected = all.filter(({ id }) => wanted([id, ...suite.aliases(protocol, role, id)]));
  const cases = selected.filter((_, position) => inShard(position, shard));
  const run: Run = {
    ...beginRun('run', sut, catalogue),
    planned: { suite: all.length, selected: cases.length },
    only: only.length > 0 ? [...only] : undefined,
    exclude: exclude.length > 0 ? [...exclude] : undefined,
    shards: shard && [shard],
  };
  const began = performance.now();
  /** Runs a case, or runs it again, and gives whether the run goes on. */
  const take = async (runner: CaseRunner, purpose: Purpose, place: number): Promise<boolean> => {
    const aliases = suite.aliases(protocol, role, purpose.id);
    const outcome = withGrounds(sut.profile, await runner.run(purpose));
    const deaths = run.cases[place]?.incidental?.filter(({ kind }) => kind !== 'violation') ?? [];
    const result = (run.cases[place] = {
      ...(deaths.length > 0 ? afterTry(run.cases[place] ?? outcome, deaths, 'Tried again later', outcome) : outcome),
      order: all.indexOf(purpose),
      aliases: aliases.length > 0 ? aliases : undefined,
      rerun: options.rerun?.(purpose.id),
    });
    run.durationMs = Math.round(performance.now() - began);
    if (runner.obstacle) return true;
    options.progress?.(run, result);
    if (!options.bail?.(result) || purpose === cases.at(-1)) return true;
    run.stopReason = `Stopped at the first failure (--bail): ${purpose.id}`;
    return false;
  };

  options.progress?.(run);
  try {
    const runner = await CaseRunner.open(sut, catalogue, cases, { long, force, check, signal });
    Object.assign(run, runner.checked);
    for (const [place, purpose] of cases.entries()) if (!(await take(runner, purpose, place))) break;
    for (const purpose of run.stopReason ? [] : runner.secondChances())
      if (!(await take(runner, purpose, cases.indexOf(purpose)))) break;
    run.cases = await runner.conclude(run.cases);
    run.stopReason ??= runner.absence;
  } catch (error) {
    if (!(error instanceof Interrupted) && !(error instanceof UserError && run.cases.length > 0)) throw error;
    run.stopReason = error instanceof Interrupted ? 'Interrupted' : error.message;
  } finally {
    await sut.close();
  }
  const ran = new Set(run.cases.map(({ id }) => id));
  const leftOut = all.filter(({ id }) => !ran.has(id));
  const passing = faultsInPassing(run.cases);
  if (passing) run.cases.push({ ...withGrounds(sut.profile, passing), order: all.length });
  const notes = [...(run.notes ?? []), ...notesOn(sut), wordNote(sut.profile, run.cases) ?? []].flat();
  return withStandings({
    ...run,
    leftOut:
      leftOut.length > 0
        ? leftOut.map(({ id, covers }) => ({ id, covers: covers.filter((each) => catalogue.has(each)) }))
        : undefined,
    transitions: transitionsOf(all, ran, sut, long),
    notes: notes.length > 0 ? notes : undefined,
    complete: run.stopReason === undefined,
    durationMs: Math.round(performance.now() - began),
  });
}
