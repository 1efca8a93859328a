import type { Catalogue } from '../oracle/catalogue.js';
import type { Profile } from '../profile/profile.js';
import { expiryWindow } from '../reference/tolerance.js';
import type { CaseResult, Finding, Run, Shard } from '../results/results.js';
import { UserError } from '../support/errors.js';
import { ActionError } from '../sut/actions.js';
import { Interrupted } from '../tester/endings.js';
import type { Memory } from '../tester/exchange.js';
import { meetNeeds } from './needs.js';
import { probe, type Absence } from '../sut/probe.js';
import type { Purpose } from './purpose.js';
import { blankResult, runCase, verdictOf, type CaseOutcome, type Session } from './run-case.js';
import { casesFor, inShard, selector, type Suite } from './select.js';
import type { Sut } from '../sut/sut.js';

export interface RunOptions {
  /** Globs over case ids and their aliases. */
  only?: readonly string[];
  shard?: Shard;
  /** Stop after the first case for which this is true. */
  bail?(result: CaseResult): boolean;
  /** Also run cases that wait longer than `patience.longest`. */
  long?: boolean;
  /** Ends the run after clearing up the current case, which is left out. */
  signal?: AbortSignal;
  /** The command that runs one case again. */
  rerun?(id: string): string;
  /** Called before the first case and after each. */
  progress?(run: Run, latest?: CaseResult): void;
}

/** The id of the case that `faultsInPassing` gives. */
export const IN_PASSING = 'setup/faults-in-passing';

/** A run with no cases yet. */
export function beginRun(kind: Run['kind'], sut: Sut, catalogue: Catalogue): Run {
  const { name, protocol, role, source } = sut.profile;
  const requirements = [...catalogue.values()].filter(({ roles }) => roles.includes(role));
  return {
    name,
    protocol,
    role,
    kind,
    startedAt: new Date().toISOString(),
    durationMs: 0,
    complete: false,
    source,
    target: sut.target,
    declared: declared(sut.profile),
    requirements,
    cases: [],
  };
}

function declared({ features, timers, patience, actions }: Profile): Run['declared'] {
  const prefixed = (prefix: string, values: object, unit = ''): [string, string | boolean][] =>
    Object.entries(values).flatMap(([key, value]: [string, unknown]) =>
      value === undefined ? [] : [[`${prefix}.${key}`, typeof value === 'boolean' ? value : `${String(value)}${unit}`]],
    );
  const names = Object.keys(actions).join(', ') || 'none';
  return Object.fromEntries([
    ...prefixed('features', features),
    ...prefixed('timers', timers, ' ms'),
    ...prefixed('patience', patience, ' ms'),
    ['actions', names],
  ]);
}

/** What a run knows before its first case: a real SUT may still be pending from whatever ran before. */
export function freshMemory({ profile, clock, pristine }: Sut): Memory {
  const until = pristine ? 0 : clock.now() + expiryWindow(profile.timers.recovery, profile.patience).latest;
  return { pendingUntil: profile.applicationServers.map(() => until), failures: new Map() };
}

/** Runs cases against one SUT, one at a time. Whoever opens it closes the SUT. */
export class CaseRunner {
  private last: CaseOutcome | undefined;

  private constructor(
    private readonly session: Session,
    /** Why no further case can reach the SUT. */
    public obstacle: string | undefined,
  ) {}

  /** Starts the SUT, unless the profile rules out every one of `cases`. */
  static async open(
    sut: Sut,
    catalogue: Catalogue,
    cases: readonly Purpose[],
    { long = false, signal }: Pick<RunOptions, 'long' | 'signal'>,
  ): Promise<CaseRunner> {
    const runnable = cases.some(({ needs }) => typeof meetNeeds(needs ?? {}, sut, long) === 'number');
    const obstacle = runnable ? await reach(sut, signal) : undefined;
    return new CaseRunner({ sut, catalogue, memory: freshMemory(sut), long, signal }, obstacle);
  }

  async run(purpose: Purpose): Promise<CaseResult> {
    const { sut, catalogue, long, signal } = this.session;
    if (signal?.aborted) throw new Interrupted();
    if (!this.obstacle) return (this.last = await runCase(purpose, this.session)).result;
    const reason = meetNeeds(purpose.needs ?? {}, sut, long);
    return typeof reason === 'string'
      ? blankResult(purpose, catalogue, 'skipped', reason)
      : blankResult(purpose, catalogue, 'inconclusive', this.obstacle);
  }

  /** Brings the SUT back if the last case brought it down. */
  async recover(): Promise<void> {
    const {
      last,
      session: { sut, signal },
    } = this;
    this.last = undefined;
    if (last) this.obstacle = last.absence ? await recover(sut, last.absence, signal) : neverConnects(last.result, sut);
  }
}

/** Runs a suite against a SUT, which it opens and closes. */
export async function runSuite(sut: Sut, suite: Suite, options: RunOptions = {}): Promise<Run> {
  const { protocol, role } = sut.profile;
  const { only = [], shard, signal, long = false } = options;
  const catalogue = suite.catalogue(protocol);
  const all = casesFor(suite, protocol, role);
  const wanted = selector(only);
  const selected = all.filter(({ id }) => wanted([id, ...suite.aliases(protocol, role, id)]));
  const cases = selected.filter((_, position) => inShard(position, shard));
  const run: Run = {
    ...beginRun('run', sut, catalogue),
    planned: { suite: all.length, selected: cases.length },
    only: only.length > 0 ? [...only] : undefined,
    shards: shard && [shard],
  };
  const began = performance.now();
  const add = (purpose: Purpose, result: CaseResult): void => {
    const aliases = suite.aliases(protocol, role, purpose.id);
    run.cases.push({
      ...result,
      order: all.indexOf(purpose),
      aliases: aliases.length > 0 ? aliases : undefined,
      rerun: options.rerun?.(purpose.id),
    });
    run.durationMs = Math.round(performance.now() - began);
  };

  options.progress?.(run);
  try {
    const runner = await CaseRunner.open(sut, catalogue, cases, { long, signal });
    for (const purpose of cases) {
      const result = await runner.run(purpose);
      add(purpose, result);
      if (runner.obstacle) continue;
      options.progress?.(run, run.cases.at(-1));
      if (options.bail?.(result) && purpose !== cases.at(-1)) {
        run.stopReason = `Stopped at the first failure (--bail): ${purpose.id}`;
        break;
      }
      await runner.recover();
    }
    run.stopReason ??= runner.obstacle;
  } catch (error) {
    if (!(error instanceof Interrupted) && !(error instanceof UserError && run.cases.length > 0)) throw error;
    run.stopReason = error instanceof Interrupted ? 'Interrupted' : error.message;
  } finally {
    await sut.close();
  }
  const passing = faultsInPassing(run.cases);
  if (passing) run.cases.push({ ...passing, order: all.length });
  return Object.assign(run, {
    complete: run.stopReason === undefined,
    durationMs: Math.round(performance.now() - began),
  });
}

/** Starts the SUT and makes sure that it answers. Gives the reason if it does not. */
async function reach(sut: Sut, signal: AbortSignal | undefined): Promise<string | undefined> {
  const { transport, patience } = sut.profile;
  try {
    await sut.open();
  } catch (error) {
    if (error instanceof ActionError) return error.message;
    throw error;
  }
  // A SUT that connects may do so only once, so its first association is kept for the first case.
  if (transport.listen)
    return (await sut.awaitCaller(patience.connect, signal))
      ? undefined
      : `The SUT did not connect in time (${sut.target}). Start it, or raise patience.connect`;
  return (await probe(sut, sut.actions.has('start') ? patience.connect : 0, signal))?.text;
}

/** Brings back a SUT that a case has brought down, or waits for its supervisor to. */
async function recover(sut: Sut, absence: Absence, signal: AbortSignal | undefined): Promise<string | undefined> {
  try {
    const restarted = await sut.restart();
    if (sut.profile.transport.listen) return undefined;
    return (await probe(sut, restarted || absence.is === 'absent' ? sut.profile.patience.connect : 0, signal))?.text;
  } catch (error) {
    if (error instanceof ActionError) return error.message;
    throw error;
  }
}

function neverConnects({ verdict, reason, trace }: CaseResult, { profile, actions }: Sut): string | undefined {
  if (!profile.transport.listen || verdict !== 'inconclusive') return undefined;
  if (trace.some(({ kind }) => kind === 'opened') || !reason?.includes('did not connect')) return undefined;
  return `The SUT did not connect again. ${actions.has('start') ? 'Check' : 'Give the profile'} actions.start, or raise patience.connect`;
}

/** Faults that only set-up steps showed, and that no case names, still count: they get a case of their own. */
export function faultsInPassing(cases: readonly CaseResult[]): CaseResult | undefined {
  const named = new Set(cases.flatMap(({ findings }) => findings.map(({ requirement }) => requirement)));
  const findings: Finding[] = [];
  const trace: CaseResult['trace'] = [];
  let rerun: string | undefined;
  for (const result of cases) {
    const fresh = result.incidental?.filter(({ requirement }) => !named.has(requirement)) ?? [];
    if (fresh.length === 0) continue;
    const start = trace.at(-1)?.at ?? 0;
    trace.push({ at: start, kind: 'note', text: `From ${result.id}` });
    for (const finding of fresh) {
      named.add(finding.requirement);
      findings.push({ ...finding, event: finding.event === undefined ? undefined : finding.event + trace.length });
    }
    trace.push(...result.trace.map((event) => ({ ...event, at: start + event.at })));
    rerun ??= result.rerun;
  }
  if (findings.length === 0) return undefined;
  const summary = 'What the SUT sent while cases were set up and cleared up follows the RFC too.';
  return {
    id: IN_PASSING,
    topic: 'setup',
    summary,
    verdict: verdictOf(findings),
    covers: findings.map(({ requirement }) => requirement),
    startedAt: new Date().toISOString(),
    durationMs: 0,
    findings,
    trace,
    rerun,
  };
}
