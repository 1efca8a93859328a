import type { Catalogue } from '../oracle/catalogue.js';
import type { CaseResult, Finding } from '../results/results.js';
import { Interrupted } from '../support/errors.js';
import { ActionError, Impostor } from '../sut/actions.js';
import { deathFinding, ended, type Death } from '../sut/death.js';
import { Supervisor } from '../sut/supervisor.js';
import type { Sut } from '../sut/sut.js';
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

/** Runs cases against one SUT, one at a time. Whoever opens it closes the SUT. */
export class CaseRunner {
  /** Why no further case can be judged. */
  obstacle: string | undefined;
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

  /** Starts the SUT, unless the profile rules out every one of `cases`. */
  static async open(
    sut: Sut,
    catalogue: Catalogue,
    cases: readonly Purpose[],
    { long = false, signal }: { long?: boolean; signal?: AbortSignal },
  ): Promise<CaseRunner> {
    const supervisor = new Supervisor(sut, signal);
    const runner = new CaseRunner({ supervisor, catalogue, memory: freshMemory(sut), long, signal });
    if (!cases.some(({ needs }) => typeof meetNeeds(needs ?? {}, sut, long) === 'number')) return runner;
    try {
      runner.obstacle = await supervisor.open();
    } catch (error) {
      if (!(error instanceof ActionError)) throw error;
      runner.obstacle = error.message;
    }
    return runner;
  }

  /** Why the SUT is out of reach, if it is. */
  get absence(): string | undefined {
    return this.obstacle ?? this.session.memory.unreached.get(CONNECT)?.reason;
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
    return results.map((result) => {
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
    return death ? this.withDeath(result, death) : result;
  }

  /** A death outside any case goes with the nearest, and leaves its verdict alone. */
  private withDeath(result: CaseResult, death: Death): CaseResult {
    const message = `${death.message} after the end of an association`;
    const finding = deathFinding(this.session.catalogue, { ...death, message }, {});
    return { ...result, incidental: [...(result.incidental ?? []), finding] };
  }
}
