// Turns what the fast loop suspects into findings: confirmed by a rerun, shrunk, and grouped by cause.
import type { Catalogue } from '../../harness/oracle/catalogue.js';
import type { Finding, TraceEvent } from '../../harness/results/results.js';
import { Interrupted } from '../../harness/support/errors.js';
import { fromHex, toHex } from '../../harness/support/bytes.js';
import { sendsOf, sendStep, typeOf, type SendStep, type Step } from '../script.js';
import { AnomalyCause, causeOf, SequenceCause, StepCause, type Attempt, type Cause } from './cause.js';
import { sizeClass, type Faults } from './faults.js';
import type { Death } from '../../harness/sut/death.js';
import { withReport, type Diagnosis } from './diagnosis.js';
import type { Recent } from './history.js';
import { hasNeighbours, neighboursOf } from './neighbours.js';
import { Gone, Reruns } from './reruns.js';
import type { Session } from './session.js';
import { selfContained } from './shrink.js';
import type { AnomalyReader } from './input-anomalies.js';
import { bareClose, trialFinding, type Trial } from './trial.js';

/** How many steps a reproducer keeps when no rerun can say which of them matter. */
const UNSHRUNK_STEPS = 24;
/** Fewer do where the last of them is an anomaly. */
const UNSHRUNK_ODD_STEPS = 4;
/** An anomaly that kills the SUT in this many other parameters is taken to do so in any. */
const ENOUGH_NEIGHBOURS = 2;
/** So many earlier inputs are tried in the steps of each known fault. */
const MAX_LOOKALIKES = 8;

export class Triage {
  /** Deaths that no rerun showed again. */
  readonly unconfirmed: Diagnosis[] = [];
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

  /** The SUT died when sigspec first met it, and closed that association. */
  firstDeath(death: Death): void {
    this.keepDeath(bareClose(death), false);
  }

  /** The SUT died of the sound messages in this trace, before the first input. */
  earlyDeath({ death, trace }: { death: Death; trace: readonly TraceEvent[] }): Promise<void> {
    const sent = trace.filter(({ kind, hex }) => kind === 'sent' && hex);
    const last = sent.filter(({ peer }) => peer === sent.at(-1)?.peer);
    const steps = last.map(({ hex = '' }) => sendStep(0, { bytes: fromHex(hex) }, false, 'down'));
    return this.death(withReport(death), [{ do: 'reach', peer: 0, state: 'down' }, ...steps]);
  }

  /** Leaves the SUT alive, or throws `Gone` or `Interrupted`. Either way, a finding is kept if there is one. */
  async death(death: Diagnosis, history: Step[]): Promise<void> {
    const { session } = this;
    const { suspects } = session.history;
    const attempt = this.lastAttempt(history);
    for (let back = 0; back < suspects; back++) {
      const suspect = this.lastAttempt(history.slice(0, history.length - back));
      if (suspect) this.faults.diedOf(suspect);
    }
    const isOdd = suspects === 1 && Boolean(attempt?.reading.anomalies.length);
    const steps = selfContained(history.slice(isOdd ? -UNSHRUNK_ODD_STEPS : -UNSHRUNK_STEPS));
    const first: Trial = (this.reruns.fatal = { steps, death, violations: [], trace: traceOf(steps) });
    if (attempt && suspects === 1 && this.faults.absorb(death, attempt)) return this.reruns.revive();

    const woke = death.kind === 'hang' && (await session.wakes());
    if (woke) return this.stalled();

    const proofs: Trial[] = [];
    let confirmed: Trial | undefined;
    let cause: Cause | undefined;
    try {
      await this.reruns.revive();
      if (await this.hitsKnownFault(history, death)) return;
      await this.reruns.shrink(history, suspects, death, proofs);
      const isPlain = death.kind === 'crash' && this.isPlain(proofs.at(-1));
      confirmed = isPlain ? proofs.at(-1) : await this.reruns.confirm(proofs, death);
      if (!confirmed?.death) return void this.unconfirmed.push(death);
      cause = causeOf(session.inputSet, this.reader, confirmed.steps);
      if (this.isKnown(cause, confirmed.steps, confirmed.death)) return void (confirmed = undefined);
      if (cause instanceof AnomalyCause && (await this.widen(cause, confirmed, confirmed.death))) confirmed = undefined;
    } catch (error) {
      if (!(error instanceof Gone || error instanceof Interrupted)) throw error;
      // Cut short, it may well be a fault that is listed already.
      const mayRepeat = this.faults.has(death.kind) && (!death.report?.signature || this.faults.reportedAs(death));
      if (error instanceof Gone) confirmed ??= proofs.at(-1) ?? first;
      else if (!mayRepeat && woke === false) confirmed ??= proofs.at(-1);
      if (!confirmed) this.unfinished = death;
      throw error;
    } finally {
      if (confirmed) this.keepDeath(confirmed, confirmed === first, cause);
    }
  }

  /** Gives whether a rerun showed it. */
  async violation({ requirement }: Finding, recent: Recent): Promise<boolean> {
    const symptom = { kind: 'violation', requirement } as const;
    const proofs: Trial[] = [];
    // With a probe after each message, no reply can be taken for that to another.
    const steps = recent.steps.map((step) => (step.do === 'send' ? { ...step, burst: false } : step));
    let confirmed: Trial | undefined;
    let caveat = '';
    try {
      await this.reruns.shrink(steps, Math.max(1, recent.suspects), symptom, proofs);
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

  /**
   * The input that kills need not be the last. Any that is like the culprit of a known fault is tried in that one's
   * place, which takes far less than shrinking the history down to the same steps again.
   */
  private async hitsKnownFault(history: readonly Step[], death: Diagnosis): Promise<boolean> {
    const { faults, reader, reruns, session } = this;
    for (const { cause, steps } of session.cost.dearMs > 0 ? [] : faults.like(death)) {
      if (!(cause instanceof AnomalyCause)) continue;
      const lookalikes = new Map<string, SendStep>();
      for (const step of sendsOf(history).reverse()) {
        const likeness = cause.likenessIn(reader.read(step));
        const sort = `${likeness?.what} ${likeness?.magnitude} ${sizeClass(step.bytes)} ${step.bytes[3]}`;
        if (likeness && !lookalikes.has(sort) && lookalikes.size < MAX_LOOKALIKES) lookalikes.set(sort, step);
      }
      for (const input of lookalikes.values()) {
        const tried = steps.map((step) => (step === cause.culprit ? sendStep(step.peer, input) : step));
        const proof = await reruns.attempt(tried, session.waiter.quick, death);
        if (!proof || proof.death?.report?.signature !== death.report?.signature) continue;
        const attempt = { reading: reader.read(input), state: input.sentIn ?? 'down', before: [] };
        const known = faults.absorb(death, attempt);
        faults.diedOf(attempt);
        return known;
      }
    }
    return false;
  }

  private isKnown(cause: Cause, steps: Step[], death: Diagnosis): boolean {
    const { faults, session } = this;
    if (cause instanceof StepCause && !death.survived) this.banned.add(cause.last.do);
    if (cause instanceof SequenceCause && cause.types.length > 1 && /^ASP(UP|DN|AC)/.test(cause.types.at(-1) ?? ''))
      session.preamble.alwaysReconnect = true;
    const attempt = this.lastAttempt(steps.slice(0, cause.culprit && steps.indexOf(cause.culprit) + 1));
    if (attempt && faults.absorb(death, attempt)) return true;
    const fault = faults.reportedAs(death) ?? faults.like(death).find((each) => each.cause.name === cause.name)?.fault;
    if (!fault) return false;
    faults.again(fault);
    if (!death.survived) faults.steerClearOf(cause, fault, steps);
    return true;
  }

  /** Finds out whether the anomaly kills in any parameter. Gives whether a fault that is listed already stands for it then. */
  private async widen(cause: AnomalyCause, proof: Trial, death: Diagnosis): Promise<boolean> {
    if (death.survived) return false;
    const { what, nested = false, param } = cause.anomaly;
    const alike = this.faults
      .like(death)
      .flatMap(({ fault, cause: other }) =>
        other instanceof AnomalyCause && other.anomaly.what === what ? [{ fault, other }] : [],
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
    death: Diagnosis,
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
      if (hits.has(param) || this.faults.avoids(attempt)) continue;
      const others = steps.map((step) => (step === culprit ? { ...step, ...input } : step));
      const alone = selfContained([sendStep(0, input, false, 'active')]);
      const began = performance.now();
      const proof = await this.reruns.attempt(sendsOf(steps).length > 1 ? others : alone, waiter.quick, death);
      if (proof && proof.death?.report?.signature === death.report?.signature) hits.add(param);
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
    const finding = trialFinding(this.catalogue, proof, { ...death, message }, cause.culprit);
    if (death.survived && death.report) this.session.watch.ignored.add(death.report.signature ?? death.report.headline);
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
