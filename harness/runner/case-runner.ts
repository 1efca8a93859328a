import { explainAbsence, firstCheck, type FirstCheck } from '../doctor/examine.js';
import type { Catalogue } from '../oracle/catalogue.js';
import { TIMER_NAMES, timerOrigin, withMeasured } from '../profile/claims.js';
import type { TimerName } from '../profile/profile.js';
import type { CaseResult, Finding, Run } from '../results/results.js';
import { Interrupted } from '../support/errors.js';
import { ActionError, Impostor } from '../sut/actions.js';
import { deathFinding, ended, type Death } from '../sut/death.js';
import { Supervisor } from '../sut/supervisor.js';
import { Sut } from '../sut/sut.js';
import { freshMemory } from '../tester/memory.js';
import { CONNECT } from '../tester/peers.js';
import type { Attempt } from './attempt.js';
import { blankResult } from './case-result.js';
import { Confirmation } from './confirmation.js';
import { meetNeeds } from './needs.js';
import type { Purpose } from './purpose.js';
import { Recovery } from './recovery.js';
import type { Session } from './session.js';
import { isConducted, type Trials } from './trials.js';

const REFUSED = 'The SUT refuses what the profile declares: `sigspec doctor` names the keys';

/** The timers that are worth measuring: those which one of these cases needs, or waits for. */
function timersFor(cases: readonly Purpose[], sut: Sut, long: boolean): TimerName[] {
  const { profile, transport, clock, actions } = sut;
  return TIMER_NAMES.filter((name) => {
    if (timerOrigin(profile, name) !== 'default') return false;
    const measured = new Sut(withMeasured(profile, { [name]: 1001 }), transport, clock, actions);
    return cases.some(
      ({ needs = {} }) =>
        typeof meetNeeds(needs, measured, long) === 'number' &&
        (needs.waits?.(measured.profile) !== needs.waits?.(profile) || (name === 'recovery' && needs.fresh)),
    );
  });
}

/** Runs cases against one SUT, one at a time. Whoever opens it closes the SUT. */
export class CaseRunner {
  /** Why no further case can be judged. */
  obstacle: string | undefined;
  /** What the first check adds to the run's record. */
  checked: Pick<Run, 'seen' | 'notes'> = {};
  private refusal: string | undefined;
  private fatal: FirstCheck['fatal'];
  private readonly recovery: Recovery;
  private readonly confirmation: Confirmation;
  /** The cases that could not get to their starting state, and the step that stopped each. */
  private readonly stalled = new Map<Purpose, string>();
  /** Which start of the SUT each case has met. */
  private readonly starts = new Map<string, number>();
  private impostor: { starts: number; reason: string } | undefined;
  private died = false;
  private readonly known: Finding[] = [];

  private constructor(private readonly session: Session) {
    this.recovery = new Recovery(session);
    this.confirmation = new Confirmation(session, this.recovery);
  }

  /** Starts the SUT and holds the profile against it, unless the profile rules out every one of `cases`. */
  static async open(
    sut: Sut,
    catalogue: Catalogue,
    cases: readonly Purpose[],
    {
      long = false,
      force = false,
      check = true,
      signal,
    }: { long?: boolean; force?: boolean; check?: boolean; signal?: AbortSignal },
  ): Promise<CaseRunner> {
    const supervisor = new Supervisor(sut, signal);
    const runner = new CaseRunner({ supervisor, catalogue, memory: freshMemory(sut), long, signal });
    const measure = check ? timersFor(cases, sut, long) : [];
    const runnable = cases.filter(({ needs }) => typeof meetNeeds(needs ?? {}, sut, long) === 'number');
    if (runnable.length === 0 && measure.length === 0) return runner;
    try {
      const absence = await supervisor.open();
      // A SUT that connects and cannot be started may have only one association to give.
      const spare = cases.length > 1 || measure.length > 0 || !sut.profile.transport.listen || sut.actions.has('start');
      if (absence) runner.obstacle = await explainAbsence(supervisor, runner.session, absence);
      else if (check && spare) await runner.check(measure, force);
    } catch (error) {
      if (!(error instanceof ActionError)) throw error;
      runner.obstacle = error.message;
    }
    return runner;
  }

  /** Why the SUT is out of reach, if it is. */
  get absence(): string | undefined {
    return this.refusal ?? this.obstacle ?? this.session.memory.unreached.get(CONNECT)?.reason;
  }

  async run(purpose: Purpose): Promise<CaseResult> {
    const { supervisor, catalogue, long, signal } = this.session;
    if (signal?.aborted) throw new Interrupted();
    const server = meetNeeds(purpose.needs ?? {}, supervisor.sut, long);
    if (typeof server === 'string') return blankResult(purpose, catalogue, 'skipped', server);
    try {
      if (this.obstacle) return this.withFirstDeath(blankResult(purpose, catalogue, 'inconclusive', this.obstacle));
      const { result, stalled } = isConducted(purpose)
        ? { result: await purpose.conduct(this.trials(server)), stalled: undefined }
        : this.noted(await this.confirmation.run({ purpose, server }));
      this.known.push(...result.findings, ...(result.incidental ?? []));
      this.starts.set(purpose.id, supervisor.sut.starts);
      if (stalled && result.verdict === 'inconclusive') this.stalled.set(purpose, stalled);
      return this.withFirstDeath(result);
    } catch (error) {
      return blankResult(purpose, catalogue, 'inconclusive', this.stopFor(error));
    }
  }

  /** The cases that are worth another try, since the SUT has recovered from what stopped them, or may have. */
  *secondChances(): Generator<Purpose> {
    const { unreached } = this.session.memory;
    const stalled = [...this.stalled];
    const lastTries = new Set([CONNECT]);
    for (const [purpose, step] of stalled) {
      if (this.obstacle) return;
      if (unreached.has(step) && !lastTries.delete(step)) continue;
      this.recovery.retryInFull(step);
      yield purpose;
    }
  }

  /** Looks at the SUT once more after the last case. Gives the results as they then stand. */
  async conclude(results: CaseResult[]): Promise<CaseResult[]> {
    const { supervisor } = this.session;
    const { sut, waiter } = supervisor;
    const last = results.findLast(({ trace }) => trace.length > 0);
    let death: Death | undefined;
    try {
      if (last && !this.died && !this.absence && !sut.habits.spoiltByClose)
        death = (await waiter.poll(() => supervisor.crashed, 10 * waiter.brief))
          ? await supervisor.autopsy(ended())
          : undefined;
    } catch (error) {
      this.stopFor(error);
    }
    const concluded = results.map((result): CaseResult => {
      const { impostor } = this;
      if (impostor && this.starts.get(result.id) === impostor.starts && result.verdict !== 'skipped')
        return {
          ...result,
          verdict: 'inconclusive',
          reason: impostor.reason,
          findings: [],
          incidental: undefined,
          held: undefined,
        };
      return result === last && death ? this.withDeath(result, death) : result;
    });
    return this.impostor ? concluded : this.withFatal(concluded);
  }

  private noted(outcome: Attempt): Attempt {
    this.died = outcome.death !== undefined;
    return outcome;
  }

  private trials(server: number): Trials {
    const { supervisor, long } = this.session;
    return {
      sut: supervisor.sut,
      server,
      long,
      known: this.known,
      once: async (purpose) => this.noted(await this.recovery.run(purpose, server)).result,
      confirmed: async (purpose) => this.noted(await this.confirmation.run({ purpose, server })).result,
      restart: () => this.recovery.restart(),
    };
  }

  private async check(measure: TimerName[], force: boolean): Promise<void> {
    this.recovery.noteStart();
    const { refusal, seen, notes, fatal, obstacle } = await firstCheck(this.session.supervisor, {
      ...this.session,
      measure,
    });
    this.refusal = force ? undefined : refusal;
    this.obstacle = this.refusal ? REFUSED : obstacle;
    this.checked = { seen, notes: this.refusal ? [] : notes };
    // A death that was only inferred needs the cases to confirm it, if the SUT is back for them.
    this.fatal = obstacle || fatal?.death.extent === 'process' ? fatal : undefined;
  }

  private stopFor(error: unknown): string {
    if (!(error instanceof ActionError)) throw error;
    if (error instanceof Impostor)
      this.impostor = { starts: this.session.supervisor.sut.starts, reason: error.message };
    return (this.obstacle = error.message);
  }

  private withFirstDeath(result: CaseResult): CaseResult {
    const { supervisor } = this.session;
    const death = supervisor.firstDeath;
    supervisor.firstDeath = undefined;
    return death && !this.refusal ? this.withDeath(result, death) : result;
  }

  /** A death in the first check is reported there only if no case has met it again. */
  private withFatal(results: CaseResult[]): CaseResult[] {
    const { death, trace = [] } = this.fatal ?? {};
    const all = results.flatMap(({ findings, incidental = [] }) => [...findings, ...incidental]);
    const first = results.find(({ verdict }) => verdict !== 'skipped');
    if (!death || !first || all.some(({ kind }) => kind === death.kind)) return results;
    const stimulus = trace.findLast(({ kind }) => kind === 'sent')?.hex ?? null;
    const message = `${death.message} while the profile was checked, before the first case`;
    const finding = deathFinding(this.session.catalogue, { ...death, message }, { stimulus });
    const incidental = [...(first.incidental ?? []), finding];
    return results.with(results.indexOf(first), {
      ...first,
      incidental,
      trace: first.trace.length > 0 ? first.trace : trace,
    });
  }

  /** A death outside any case goes with the nearest, and leaves its verdict alone. */
  private withDeath(result: CaseResult, death: Death): CaseResult {
    const message = `${death.message} after the end of an association`;
    const finding = deathFinding(this.session.catalogue, { ...death, message }, {});
    return { ...result, incidental: [...(result.incidental ?? []), finding] };
  }
}
