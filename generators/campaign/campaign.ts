import { setImmediate as nextTurn } from 'node:timers/promises';
import { explainAbsence, firstCheck, type FirstCheck } from '../../harness/doctor/examine.js';
import type { Catalogue } from '../../harness/oracle/catalogue.js';
import type { CaseResult, Run } from '../../harness/results/results.js';
import { withStandings } from '../../harness/results/standing.js';
import { beginRun, notesOn } from '../../harness/runner/begin-run.js';
import { inShard } from '../../harness/runner/select.js';
import { ActionError, Impostor } from '../../harness/sut/actions.js';
import { Death } from '../../harness/sut/death.js';
import type { Sut } from '../../harness/sut/sut.js';
import { realClock } from '../../harness/support/clock.js';
import { Interrupted, UserError } from '../../harness/support/errors.js';
import { ConnectError } from '../../harness/transport/association.js';
import { Evolution, sortOf } from '../evolution.js';
import { InputSet } from '../input-set.js';
import { plan, sweepOf, type PlanOptions, type Sweep } from '../plan.js';
import { derivedSeed } from '../random.js';
import type { Script } from '../script.js';
import { BLIND, campaignCase, campaignNotes } from './conclusion.js';
import { Faults, type ReproducerStore } from './faults.js';
import { openGuidance, UNWRITTEN_MAP, type Guidance, type GuidedOptions } from './guidance.js';
import { AnomalyReader } from './input-anomalies.js';
import { guard } from './lab-guard.js';
import { Gone } from './reruns.js';
import { Schedule } from './schedule.js';
import { Session, type PlayOptions } from './session.js';
import { Suspicions } from './suspicions.js';
import { Tally } from './tally.js';
import { Triage } from './triage.js';

const PROGRESS_MS = 100;
const FIRST_WAIT_MS = 20_000;
/** A fault that is being shrunk when time is up gets this share of the time on top, and no more than this. */
const GRACE_SHARE = 0.05;
const MAX_GRACE_MS = 3000;
const MAX_SHRINK_MS = 60_000;
/** A SUT that may never connect again gets this many inputs before its association is put at risk. */
const CAUTIOUS_INPUTS = 1200;

export interface CampaignOptions extends PlanOptions, ReproducerStore {
  timeMs: number;
  /** Ends it after this many inputs, if that is sooner. */
  inputs?: number;
  /** At most this many inputs a second. */
  rate?: number;
  /** Takes coverage from a SUT that was built with AFL++'s compilers. */
  guided?: GuidedOptions;
  /** Leaves out the first check, and so goes on even if the SUT refuses what the profile declares. */
  force?: boolean;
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
  private readonly suspicions: Suspicions;
  private readonly sweep: Sweep;
  private readonly tally: Tally;
  private readonly schedule: Schedule;
  private readonly evolution: Evolution;
  /** How the SUT died in the first check. */
  private fatal: FirstCheck['fatal'];
  private began = performance.now();
  private nextInputAt = 0;

  constructor(
    private readonly sut: Sut,
    private readonly catalogue: Catalogue,
    private readonly options: CampaignOptions,
    private readonly guidance: Guidance | undefined,
  ) {
    const { seed, shard, signal, timeMs } = options;
    const inputSet = new InputSet(sut.machine.config);
    const signals = AbortSignal.any([this.ending.signal, ...(signal ? [signal] : [])]);
    this.run = { ...beginRun('fuzz', sut, catalogue), seed, shards: shard && [shard] };
    this.session = new Session(sut, inputSet, catalogue, signals);
    this.reader = new AnomalyReader(inputSet);
    this.sweep = sweepOf(inputSet, options);
    this.tally = new Tally(inputSet, this.sweep);
    this.schedule = new Schedule(inputSet.config.table, sut.profile.transport.kind === 'tcp', this.session.cost);
    this.evolution = new Evolution(inputSet, derivedSeed(seed, shard?.index ?? 1), guidance !== undefined);
    this.faults = new Faults(sut.profile, options, ({ result }) => options.progress?.(this.snapshot(), result));
    const allowance = (): number => Math.min(MAX_SHRINK_MS, timeMs / 6, (timeMs - this.elapsed) / 2);
    this.triage = new Triage(this.session, catalogue, this.reader, this.faults, allowance);
    this.suspicions = new Suspicions(this.faults, this.triage);
  }

  private get elapsed(): number {
    return performance.now() - this.began;
  }

  private get atLimit(): boolean {
    return this.tally.inputs >= (this.options.inputs ?? Infinity);
  }

  async conduct(): Promise<Run> {
    const { sut, session, run, options } = this;
    let timer: NodeJS.Timeout | undefined;
    let impostor = false;
    try {
      run.stopReason = await this.open();
      if (!run.stopReason) {
        const limit = options.timeMs + Math.min(MAX_GRACE_MS, GRACE_SHARE * options.timeMs);
        timer = setTimeout(() => this.ending.abort(), Math.min(limit, 2 ** 31 - 1));
        await this.loop();
        await session.renew();
      }
    } catch (error) {
      const expected = [Gone, ActionError, ConnectError, UserError].some((kind) => error instanceof kind);
      impostor = error instanceof Impostor;
      if (error instanceof Interrupted) run.stopReason = options.signal?.aborted ? 'Interrupted' : undefined;
      else if (error instanceof UserError && this.tally.inputs === 0) throw error;
      else if (expected) run.stopReason = (error as Error).message;
      else throw error;
    } finally {
      clearTimeout(timer);
      this.snapshot();
      await sut.close();
    }
    return this.conclude(impostor);
  }

  /** Gives the reason if the campaign cannot begin. */
  private async open(): Promise<string | undefined> {
    const { sut, session, guidance } = this;
    const { supervisor } = session;
    const absence = await session.open(this.options.force ? undefined : (reason) => this.check(reason));
    this.began = performance.now();
    if (supervisor.firstDeath) this.triage.firstDeath(supervisor.firstDeath);
    // One that was only inferred is for the campaign to find, if the SUT is back for that.
    if (this.fatal && (absence || this.fatal.death.extent === 'process')) await this.triage.earlyDeath(this.fatal);
    if (absence) return absence;
    if (supervisor.blind && !sut.actions.has('start')) (this.run.notes ??= []).push(BLIND);
    return guidance?.map.collect().all.length === 0 ? UNWRITTEN_MAP : undefined;
  }

  /** Holds the profile against the SUT. Gives the reason if the campaign cannot begin. */
  private async check(absence: string | undefined): Promise<string | undefined> {
    const { supervisor } = this.session;
    const options = { catalogue: this.catalogue, signal: supervisor.waiter.signal, measure: [] };
    if (absence) return explainAbsence(supervisor, options, absence);
    const { refusal, seen, notes, fatal, obstacle } = await firstCheck(supervisor, options);
    if (refusal) supervisor.firstDeath = undefined;
    else Object.assign(this.run, { seen, notes });
    this.fatal = fatal;
    return refusal ?? obstacle;
  }

  private *scripts(): Generator<Script, never> {
    const { session, options, sweep, evolution, schedule, guidance } = this;
    // Only an ASP that is up shows which probes it answers.
    if (this.sut.profile.role === 'asp')
      yield { sort: 'handshake', steps: [{ do: 'reach', peer: 0, state: 'active' }] };
    for (const [position, steps] of guidance?.corpus?.scripts.entries() ?? [])
      if (inShard(position, options.shard)) yield { sort: sortOf(steps), steps };
    for (const planned = plan(session.inputSet, options, { sweep, evolution }); ;) {
      yield planned.next().value;
      const postponed = schedule.due(this.elapsed);
      if (postponed) yield { ...postponed, overdue: true };
    }
  }

  private async loop(): Promise<void> {
    const { options, schedule, suspicions, tally } = this;
    const { timeMs, inputs = Infinity } = options;
    let reported = -Infinity;
    for (const script of this.scripts()) {
      const { elapsed } = this;
      if (elapsed >= timeMs || this.atLimit) break;
      if (elapsed - reported >= PROGRESS_MS) {
        reported = elapsed;
        options.progress?.(this.snapshot());
        // In memory nothing else would let a signal or a timer in.
        await nextTurn();
        if (this.session.waiter.signal.aborted) throw new Interrupted();
      }
      schedule.cautious = tally.inputs < Math.min(CAUTIOUS_INPUTS, inputs / 2) && elapsed < timeMs / 2;
      if (this.fits(script, timeMs - elapsed) && (script.overdue || schedule.admits(script, elapsed)))
        await this.play(script);
      if (!schedule.scarce(elapsed) && (await suspicions.lookIntoOne(elapsed))) this.guidance?.map.collect();
    }
    while (this.elapsed < timeMs && this.session.cost.dearMs === 0 && (await suspicions.lookIntoOne(Infinity)));
  }

  private fits({ steps }: Script, left: number): boolean {
    // The start of a short campaign is better spent on the sweep than on a real timer.
    const mayWait = this.sut.clock !== realClock || this.elapsed > Math.min(left, FIRST_WAIT_MS);
    return steps.every(
      (step) => !this.triage.banned.has(step.do) && (step.do !== 'wait' || (mayWait && step.ms < left)),
    );
  }

  private playOptions({ sweep = false }: Script): PlayOptions {
    const { session, tally, options, faults } = this;
    return {
      patience: session.waiter.quick,
      keepAssociation: this.schedule.scarce(this.elapsed),
      admit: async (step, state, before) => {
        if (this.atLimit) return false;
        if (faults.wary && faults.avoids({ reading: this.reader.read(step), state, before }))
          return (tally.avoided(step, sweep), false);
        tally.sent(step, state, sweep);
        if (options.rate !== undefined) await this.pace(options.rate);
        return true;
      },
    };
  }

  private async play(script: Script): Promise<void> {
    const { session, guidance } = this;
    const { judge, waiter, history } = session;
    const playing = this.playOptions(script);
    const [idleMs, losses] = [waiter.idleMs, session.losses];
    try {
      await session.dismissOthers(playing);
      await session.play(script.steps, playing);
    } catch (error) {
      if (!(error instanceof Death)) throw error;
      judge.findings = [];
      judge.replyKinds.fresh.length = 0;
      await this.triage.death(await session.watch.diagnose(error), history.steps);
      // What the reruns covered is no script's doing.
      return void guidance?.map.collect();
    }
    this.schedule.charge(script, waiter.idleMs - idleMs, session.losses > losses);
    const features = guidance?.map.collect();
    const kept = this.evolution.played(script, judge.replyKinds.fresh.splice(0), features);
    if (kept && features?.fresh.length) guidance?.corpus?.save(script.steps);
    for (const finding of judge.findings.splice(0)) this.suspicions.add(finding, () => history.recent);
  }

  private async pace(rate: number): Promise<void> {
    const { waiter } = this.session;
    const { idleMs } = waiter;
    const now = waiter.clock.now();
    // Timers are coarse, so a little lost time may be made up.
    this.nextInputAt = Math.max(this.nextInputAt + 1000 / rate, now - 2);
    if (this.nextInputAt > now) await this.session.pause(this.nextInputAt - now);
    waiter.idleMs = idleMs;
  }

  private snapshot(): Run {
    const ms = Math.round(this.elapsed);
    const cases = this.faults.all.map(({ result }) => ({
      ...result,
      findings: result.findings.map((finding) => ({ ...finding })),
    }));
    const replyKinds = this.session.judge.replyKinds.size;
    const fuzz = this.tally.summary({ ms, findings: cases.length, replyKinds, edges: this.guidance?.map.edges });
    return Object.assign(this.run, { durationMs: ms, cases, fuzz });
  }

  /** @param impostor what answered was not the SUT, so nothing that it did counts */
  private conclude(impostor: boolean): Run {
    const { run, session, faults, triage, tally, atLimit, suspicions } = this;
    const ending = { run, session, faults, triage, tally, atLimit, suspicions };
    if (impostor) session.judge.held.clear();
    const cases = impostor ? [campaignCase(ending, run.stopReason)] : [...run.cases, campaignCase(ending)];
    const notes = [
      run.notes ?? [],
      campaignNotes(ending),
      notesOn(this.sut),
      this.guidance?.corpus?.problem ?? [],
    ].flat();
    const complete = run.stopReason === undefined;
    return withStandings({ ...run, cases, notes: notes.length > 0 ? notes : undefined, complete });
  }
}

/** Fuzzes a SUT, which it opens and closes. It refuses one off loopback that is not declared a lab system. */
export async function runCampaign(sut: Sut, catalogue: Catalogue, options: CampaignOptions): Promise<Run> {
  guard(sut.profile);
  let guidance: Guidance | undefined;
  try {
    guidance = options.guided && (await openGuidance(sut, options.guided));
  } catch (error) {
    await sut.close();
    throw error;
  }
  return new Campaign(sut, catalogue, options, guidance).conduct().finally(() => guidance?.map.close());
}
