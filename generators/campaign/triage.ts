// Turns what the fast loop suspects into findings: confirmed by a rerun, shrunk, and grouped by cause.
import type { Catalogue } from '../../harness/oracle/catalogue.js';
import type { Finding, TraceEvent } from '../../harness/results/results.js';
import { Interrupted } from '../../harness/support/errors.js';
import { fromHex, toHex } from '../../harness/support/bytes.js';
import { sendsOf, sendStep, typeOf, type Step } from '../script.js';
import { AnomalyCause, causeOf, SequenceCause, StepCause, type Attempt, type Cause } from './cause.js';
import type { Faults } from './faults.js';
import type { Death } from '../../harness/sut/death.js';
import { hasNeighbours, neighboursOf } from './neighbours.js';
import { Gone, Reruns } from './reruns.js';
import type { Session } from './session.js';
import { selfContained } from './shrink.js';
import type { AnomalyReader } from './input-anomalies.js';
import { trialFinding, type Symptom, type Trial } from './trial.js';

/** How many steps a reproducer keeps when no rerun can say which of them matter. */
const UNSHRUNK_STEPS = 24;
/** Fewer do where the last of them is an anomaly. */
const UNSHRUNK_ODD_STEPS = 4;
/** An anomaly that kills the SUT in this many other parameters is taken to do so in any. */
const ENOUGH_NEIGHBOURS = 2;

export class Triage {
  /** Deaths that no rerun showed again. */
  readonly unconfirmed: Death[] = [];
  /** One that the end of the campaign left no time to confirm, or to tell from those that are listed. */
  unfinished: Death | undefined;
  /** Kinds of step that kill the SUT whatever came before. */
  readonly banned = new Set<Step['do']>();
  private readonly reruns: Reruns;

  /** @param allowance how long shrinking may go on, from now */
  constructor(
    private readonly session: Session,
    private readonly catalogue: Catalogue,
    private readonly reader: AnomalyReader,
    private readonly faults: Faults,
    private readonly allowance: () => number,
  ) {
    this.reruns = new Reruns(session, reader, allowance);
  }

  /** Leaves the SUT alive, or throws `Gone` or `Interrupted`. Either way, a finding is kept if there is one. */
  async death(death: Death, history: Step[]): Promise<void> {
    const { session } = this;
    const { suspects } = session.history;
    const attempt = this.lastAttempt(history);
    const isOdd = suspects === 1 && Boolean(attempt?.reading.anomalies.length);
    const steps = selfContained(history.slice(isOdd ? -UNSHRUNK_ODD_STEPS : -UNSHRUNK_STEPS));
    const first: Trial = (this.reruns.fatal = { steps, death, violations: [], trace: traceOf(steps) });
    if (attempt && suspects === 1 && this.faults.absorb(death.kind, attempt)) return this.reruns.revive();

    const woke = death.kind === 'hang' && (await session.wakes());
    if (woke) return this.stalled();

    const proofs: Trial[] = [];
    let confirmed: Trial | undefined;
    let cause: Cause | undefined;
    try {
      await this.reruns.revive();
      await this.reruns.shrink(history, suspects, death, proofs);
      confirmed =
        woke === false && this.isPlain(proofs.at(-1))
          ? proofs.at(-1)
          : await this.reruns.confirm(proofs, death, woke === false);
      if (!confirmed) return void this.unconfirmed.push(death);
      cause = causeOf(session.inputSet, this.reader, confirmed.steps);
      if (this.isKnown(cause, confirmed, death)) return void (confirmed = undefined);
      if (cause instanceof AnomalyCause && (await this.widen(cause, confirmed, death))) confirmed = undefined;
    } catch (error) {
      if (!(error instanceof Gone || error instanceof Interrupted)) throw error;
      // Cut short, it may well be a fault that is listed already.
      const mayRepeat =
        error instanceof Interrupted && this.faults.all.some(({ finding }) => finding.kind === death.kind);
      if (!confirmed && !mayRepeat && (woke === false || error instanceof Gone)) confirmed = proofs.at(-1) ?? first;
      if (!confirmed) this.unfinished = death;
      throw error;
    } finally {
      if (confirmed) this.keepDeath(confirmed, confirmed === first, cause);
    }
  }

  /** Gives whether a rerun showed it. */
  async violation({ requirement }: Finding, history: Step[]): Promise<boolean> {
    const symptom = { kind: 'violation', requirement } as const;
    const proofs: Trial[] = [];
    // With a probe after each message, no reply can be taken for that to another.
    const steps = history.slice(-UNSHRUNK_STEPS).map((step) => (step.do === 'send' ? { ...step, burst: false } : step));
    let confirmed: Trial | undefined;
    let caveat = '';
    try {
      await this.reruns.shrink(steps, Math.max(1, this.session.history.suspects), symptom, proofs);
      confirmed = await this.reruns.confirm(proofs, symptom);
      if (!confirmed || !this.mayLean(confirmed, requirement)) return confirmed !== undefined;
      const fresh = await this.reruns.afresh(confirmed.steps, symptom);
      confirmed = fresh ?? confirmed;
      caveat = fresh ? lengthCaveat(fresh.steps) : ' (seen only after earlier inputs, so a replay may not show it)';
      return true;
    } catch (error) {
      if (error instanceof Gone && this.reruns.fatal) this.keepDeath(this.reruns.fatal, true);
      throw error;
    } finally {
      const finding = confirmed && findingIn(confirmed, requirement);
      if (confirmed && finding) this.faults.add({ ...finding, message: finding.message + caveat }, confirmed);
    }
  }

  /** Whether a proof may need what earlier trials left in the SUT: a pending AS, its queue, a link or a registration. */
  private mayLean(proof: Trial, requirement: string): boolean {
    const observed = typeOf(this.session.inputSet.config.table, fromHex(findingIn(proof, requirement)?.observed ?? ''));
    return sendsOf(proof.steps).length > 1 || !(observed === 'ERR' || /^(ASP..|BEAT)_ACK$/.test(observed ?? ''));
  }

  /** The SUT was slow, and not hung. */
  private async stalled(): Promise<void> {
    this.reruns.fatal = undefined;
    this.session.waiter.relax();
    await this.session.renew();
  }

  /** One odd message that killed the SUT twice needs no third time. */
  private isPlain(proof: Trial | undefined): boolean {
    const [only, second] = sendsOf(proof?.steps ?? []);
    return only !== undefined && !second && this.reader.read(only).anomalies.length > 0;
  }

  private lastAttempt(steps: readonly Step[]): Attempt | undefined {
    const last = steps.at(-1);
    if (last?.do !== 'send') return undefined;
    return { reading: this.reader.read(last), state: last.sentIn ?? 'down', before: steps.slice(0, -1) };
  }

  private isKnown(cause: Cause, { steps }: Trial, { kind }: Death): boolean {
    const { faults, session } = this;
    if (cause instanceof StepCause) this.banned.add(cause.last.do);
    if (cause instanceof SequenceCause && cause.types.length > 1 && /^ASP(UP|DN|AC)/.test(cause.types.at(-1) ?? ''))
      session.preamble.alwaysReconnect = true;
    const twin = faults.deadly.find((fault) => fault.finding.kind === kind && fault.cause.name === cause.name);
    const attempt = this.lastAttempt(steps.slice(0, cause.culprit && steps.indexOf(cause.culprit) + 1));
    if (attempt && faults.absorb(kind, attempt)) return true;
    if (twin) faults.again(twin);
    return twin !== undefined;
  }

  /** Finds out whether the anomaly kills in any parameter. Gives whether a fault that is listed already stands for it then. */
  private async widen(cause: AnomalyCause, proof: Trial, death: Death): Promise<boolean> {
    const { what, nested = false, param } = cause.anomaly;
    const alike = this.faults.deadly.flatMap((fault) =>
      fault.finding.kind === death.kind && fault.cause instanceof AnomalyCause && fault.cause.anomaly.what === what
        ? [{ fault, other: fault.cause }]
        : [],
    );
    const kin = alike.filter(({ other }) => other.anyParameter.size > 0 || other.anomaly.nested === nested);
    // A parameter that the protocol does not have can only matter to code that reads them all.
    const evident = what === 'length under 4' && !param;
    const wanted = ENOUGH_NEIGHBOURS - kin.length;
    if (!evident && !(hasNeighbours(cause.anomaly) && (await this.neighboursKill(cause, proof, death, wanted))))
      return false;
    const [first] = kin;
    (first?.other ?? cause).anyParameter.add(nested);
    if (first) this.faults.again(first.fault);
    return first !== undefined;
  }

  private async neighboursKill(
    cause: AnomalyCause,
    { steps }: Trial,
    symptom: Symptom,
    wanted: number,
  ): Promise<boolean> {
    const { inputSet, waiter } = this.session;
    const { anomaly, culprit } = cause;
    const hits = new Set<string>();
    // Hits are few, and pay for themselves. Only the misses use up the time.
    let left = this.allowance() / 2;
    for (const [param, input] of neighboursOf(inputSet, this.reader, anomaly, culprit)) {
      if (hits.size >= wanted || left < 0) break;
      const attempt = { reading: this.reader.read(input), state: 'active', before: [] } as const;
      if (hits.has(param) || this.faults.deadly.some((fault) => fault.cause.covers(attempt))) continue;
      const others = steps.map((step) => (step === culprit ? { ...step, ...input } : step));
      const alone = selfContained([sendStep(0, input, false, 'active')]);
      const began = performance.now();
      if (await this.reruns.attempt(sendsOf(steps).length > 1 ? others : alone, waiter.quick, symptom)) hits.add(param);
      else left -= performance.now() - began;
    }
    return hits.size >= wanted;
  }

  private keepDeath(proof: Trial, unshrunk: boolean, known?: Cause): void {
    const { death, steps } = proof;
    if (!death) return;
    // Of steps that no rerun has sorted out, the last is the most likely one.
    const cause =
      known ?? causeOf(this.session.inputSet, this.reader, unshrunk ? selfContained(steps.slice(-1)) : steps);
    const caveat = unshrunk ? ' (not shrunk: no rerun was possible)' : lengthCaveat(steps);
    const message = `${death.message} after ${cause.text}${caveat}`;
    const finding = trialFinding(this.catalogue, proof, { ...death, message }, cause.culprit?.bytes);
    this.faults.add(finding, proof, cause);
  }
}

function lengthCaveat({ length }: readonly Step[]): string {
  return length > UNSHRUNK_STEPS ? ` (shrunk only to ${length} steps)` : '';
}

function findingIn({ violations }: Trial, requirement: string): Finding | undefined {
  return violations.find((found) => found.requirement === requirement);
}

/** The fast loop keeps no trace, so this has only what was sent. */
function traceOf(steps: readonly Step[]): TraceEvent[] {
  return [
    { at: 0, kind: 'note', text: 'The last inputs before the fault, without handshakes, probes and replies' },
    ...sendsOf(steps).map(({ bytes, peer }): TraceEvent => ({
      at: 0,
      kind: 'sent',
      peer: `peer ${peer + 1}`,
      hex: toHex(bytes),
    })),
  ];
}
