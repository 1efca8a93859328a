import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Catalogue } from '../../harness/oracle/catalogue.js';
import { plural } from '../../harness/results/outcome.js';
import type { CaseResult, Run } from '../../harness/results/results.js';
import { ActionError } from '../../harness/sut/actions.js';
import { realClock } from '../../harness/support/clock.js';
import { withStandings } from '../../harness/results/standing.js';
import { beginRun, notesOn } from '../../harness/runner/begin-run.js';
import type { Sut } from '../../harness/sut/sut.js';
import { Interrupted, UserError } from '../../harness/support/errors.js';
import { ConnectError } from '../../harness/transport/association.js';
import { plan, type PlanOptions } from '../plan.js';
import type { Script } from '../script.js';
import { InputSet } from '../input-set.js';
import { Faults, type ReproducerStore } from './faults.js';
import { guard } from './lab-guard.js';
import { Death } from '../../harness/sut/death.js';
import { Gone } from './reruns.js';
import { Session, type PlayOptions } from './session.js';
import { Tally } from './tally.js';
import { TimeBudget } from './time-budget.js';
import { AnomalyReader } from './input-anomalies.js';
import { Triage } from './triage.js';

const PROGRESS_MS = 100;
const FIRST_WAIT_MS = 20_000;
/** A fault that is being shrunk when time is up gets this share of the time on top, and no more than this. */
const GRACE_SHARE = 0.05;
const MAX_GRACE_MS = 3000;
const MAX_SHRINK_MS = 60_000;
/** How often a suspected violation that no rerun shows is looked into, and what share of the time violations get. */
const MAX_DOUBTS = 2;
const VIOLATION_SHARE = 0.25;

export interface CampaignOptions extends PlanOptions, ReproducerStore {
  timeMs: number;
  /** Ends it after this many inputs, if that is sooner. */
  inputs?: number;
  /** At most this many inputs a second. */
  rate?: number;
  /** Ends it early, as Ctrl-C does. */
  signal?: AbortSignal;
  /** Called ten times a second, and with each new finding's case. */
  progress?(run: Run, latest?: CaseResult): void;
}

class Campaign {
  private readonly run: Run;
  private readonly ending = new AbortController();
  private readonly session: Session;
  private readonly reader: AnomalyReader;
  private readonly faults: Faults;
  private readonly triage: Triage;
  private readonly tally: Tally;
  private readonly budget = new TimeBudget();
  private readonly doubts = new Map<string, number>();
  private began = performance.now();
  private violationMs = 0;
  private nextInputAt = 0;

  constructor(
    private readonly sut: Sut,
    catalogue: Catalogue,
    private readonly options: CampaignOptions,
  ) {
    const { seed, shard, signal, timeMs } = options;
    const inputSet = new InputSet(sut.machine.config);
    const signals = AbortSignal.any([this.ending.signal, ...(signal ? [signal] : [])]);
    this.run = { ...beginRun('fuzz', sut, catalogue), seed, shards: shard && [shard] };
    this.session = new Session(sut, inputSet, catalogue, signals);
    this.reader = new AnomalyReader(inputSet);
    this.tally = new Tally(inputSet);
    this.faults = new Faults(sut.profile, options, ({ result }) => options.progress?.(this.snapshot(), result));
    const allowance = (): number => Math.min(MAX_SHRINK_MS, timeMs / 6, (timeMs - this.elapsed) / 2);
    this.triage = new Triage(this.session, catalogue, this.reader, this.faults, allowance);
  }

  private get elapsed(): number {
    return performance.now() - this.began;
  }

  async conduct(): Promise<Run> {
    const { sut, session, run, options } = this;
    let timer: NodeJS.Timeout | undefined;
    try {
      run.stopReason = await session.open();
      if (!run.stopReason) {
        if (session.supervisor.blind && !sut.actions.has('start')) run.notes = [BLIND];
        this.began = performance.now();
        const limit = options.timeMs + Math.min(MAX_GRACE_MS, GRACE_SHARE * options.timeMs);
        timer = setTimeout(() => this.ending.abort(), Math.min(limit, 2 ** 31 - 1));
        await this.loop();
        await session.renew();
      }
    } catch (error) {
      const expected = [Gone, ActionError, ConnectError, UserError].some((kind) => error instanceof kind);
      if (error instanceof Interrupted) run.stopReason = options.signal?.aborted ? 'Interrupted' : undefined;
      else if (error instanceof UserError && this.tally.inputs === 0) throw error;
      else if (expected) run.stopReason = (error as Error).message;
      else throw error;
    } finally {
      clearTimeout(timer);
      this.snapshot();
      await sut.close();
    }
    return this.conclude();
  }

  private async loop(): Promise<void> {
    const { session, options, tally, budget } = this;
    const { timeMs, inputs = Infinity } = options;
    const { waiter } = session;
    const playing: PlayOptions = {
      get patience() {
        return waiter.quick;
      },
      admit: (step, state, before) => {
        const { deadly } = this.faults;
        const attempt = deadly.length > 0 && { reading: this.reader.read(step), state, before };
        if (tally.inputs >= inputs || (attempt && deadly.some(({ cause }) => cause.covers(attempt)))) return false;
        tally.count(step, state);
        return options.rate === undefined || this.pace(options.rate);
      },
    };
    let reported = -Infinity;
    for (const script of plan(session.inputSet, options)) {
      const { elapsed } = this;
      if (elapsed >= timeMs || tally.inputs >= inputs) return;
      if (elapsed - reported >= PROGRESS_MS) {
        reported = elapsed;
        options.progress?.(this.snapshot());
        // In memory nothing else would let a signal or a timer in.
        await nextTurn();
        if (waiter.signal.aborted) throw new Interrupted();
      }
      if (this.fits(script, timeMs - elapsed) && budget.allows(script.sort, elapsed)) await this.play(script, playing);
    }
  }

  private fits({ steps }: Script, left: number): boolean {
    // The start of a short campaign is better spent on the sweep than on a real timer.
    const mayWait = this.sut.clock !== realClock || this.elapsed > Math.min(left, FIRST_WAIT_MS);
    return steps.every(
      (step) => !this.triage.banned.has(step.do) && (step.do !== 'wait' || (mayWait && step.ms < left)),
    );
  }

  private async play({ steps, sort }: Script, playing: PlayOptions): Promise<void> {
    const { session, triage } = this;
    const began = session.waiter.idleMs;
    try {
      await session.dismissOthers(playing);
      await session.play(steps, playing);
    } catch (error) {
      if (!(error instanceof Death)) throw error;
      session.judge.findings = [];
      return triage.death(await session.supervisor.autopsy(error), session.history.steps);
    }
    this.budget.charge(sort, session.waiter.idleMs - began);
    if (session.judge.findings.length > 0) await this.lookIntoViolations();
  }

  private async lookIntoViolations(): Promise<void> {
    const { judge } = this.session;
    const history = this.session.history.steps;
    for (const finding of judge.findings.splice(0)) {
      const known = this.faults.violation(finding.requirement);
      const key = `${finding.requirement} ${finding.stimulus?.slice(4, 8)}`;
      const doubts = this.doubts.get(key) ?? 0;
      const began = this.elapsed;
      if (known) this.faults.again(known);
      else if (doubts < MAX_DOUBTS && this.violationMs <= VIOLATION_SHARE * began) {
        if (!(await this.triage.violation(finding, history))) this.doubts.set(key, doubts + 1);
        this.violationMs += this.elapsed - began;
      }
    }
  }

  private async pace(rate: number): Promise<boolean> {
    const { waiter } = this.session;
    const { idleMs } = waiter;
    const now = waiter.clock.now();
    // Timers are coarse, so a little lost time may be made up.
    this.nextInputAt = Math.max(this.nextInputAt + 1000 / rate, now - 2);
    if (this.nextInputAt > now) await this.session.pause(this.nextInputAt - now);
    waiter.idleMs = idleMs;
    return true;
  }

  private snapshot(): Run {
    const durationMs = Math.round(this.elapsed);
    const cases = this.faults.all.map(({ result }) => ({
      ...result,
      findings: result.findings.map((finding) => ({ ...finding })),
    }));
    return Object.assign(this.run, { durationMs, cases, fuzz: this.tally.summary(durationMs) });
  }

  private conclude(): Run {
    const { run, triage, tally } = this;
    const { startedAt, durationMs, stopReason } = run;
    const died = triage.unconfirmed.filter(({ extent }) => extent === 'process').length;
    const others = triage.unconfirmed.length - died;
    if (others > 0)
      (run.notes ??= []).push(`${plural(others, 'silence')} or loss of service did not show again in a rerun.`);
    const cut = triage.unfinished?.kind;
    const mayRepeat = this.faults.all.some(({ finding }) => finding.kind === cut);
    if (mayRepeat)
      (run.notes ??= []).push(`The campaign ended before it could tell whether one more ${cut} was a new fault.`);
    const { trouble } = this.session.judge;
    if (trouble) (run.notes ??= []).push(`Some replies went unjudged over an error in sigspec: ${trouble}`);
    const reason =
      tally.inputs === 0
        ? (stopReason ?? 'No input was sent')
        : died > 0
          ? `The SUT's process ended ${plural(died, 'time')} in a way that no rerun showed again`
          : cut && !mayRepeat
            ? `The campaign ended before it could confirm a ${cut}. Give it more time`
            : undefined;
    run.cases.push({
      id: 'fuzz/campaign',
      topic: 'fuzz',
      summary: 'Apart from the findings, the SUT lives through every input, and answers none wrongly.',
      verdict: reason ? 'inconclusive' : 'pass',
      reason,
      covers: [],
      startedAt,
      durationMs,
      findings: [],
      trace: [],
    });
    for (const note of notesOn(this.sut)) (run.notes ??= []).push(note);
    return withStandings({ ...run, complete: stopReason === undefined });
  }
}

const BLIND =
  'sigspec cannot see this SUT die if something restarts it at once: give the profile actions.alive or actions.start.';

/** Fuzzes a SUT, which it opens and closes. It refuses one off loopback that is not declared a lab system. */
export async function runCampaign(sut: Sut, catalogue: Catalogue, options: CampaignOptions): Promise<Run> {
  guard(sut.profile);
  return new Campaign(sut, catalogue, options).conduct();
}
