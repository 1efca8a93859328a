import type { CaptureAssociation, CaptureMessage, Side } from '../capture/capture.js';
import type { Table } from '../codec/index.js';
import type { Judgement } from '../oracle/oracle.js';
import type { Finding } from '../results/results.js';
import { EndJudge } from './end-judge.js';
import { DIALECT, formFindings, formRequirements } from './form.js';
import { HeldFindings, type Wait } from './held.js';
import type { Charge, Ledger } from './ledger.js';
import { EXCERPT_MESSAGES, EXCERPT_OCTETS, OPENING_MESSAGES, OPENING_OCTETS } from './limits.js';
import { Roles } from './roles.js';
import { isTraffic, otherSide, sightingOf, type Sighting } from './sighting.js';
import { SteadyTraffic } from './steady.js';

const SIDES = [0, 1] as const;

function octetsOf(messages: readonly Sighting[]): number {
  return messages.reduce((sum, { bytes }) => sum + bytes.length, 0);
}

/** Judges both ends of one association. */
export class AssociationAudit {
  private readonly table: Table;
  private readonly roles: Roles;
  private readonly held: HeldFindings;
  private readonly steady = [new SteadyTraffic(), new SteadyTraffic()] as const;
  /** How many streams each end is known to have. */
  private readonly streams: [number, number];
  /** Undefined while the opening messages wait. */
  private judges: readonly [EndJudge, EndJudge] | undefined;
  private readonly opening: Sighting[] = [];
  private readonly recent: Sighting[] = [];
  /** The latest time so far: that of a message may step back. */
  private now: number = -Infinity;
  /** What has been found in the message that is being judged. */
  private found: string[] = [];

  /** @param whole every message since the handshake is still to come */
  constructor(
    private readonly association: CaptureAssociation,
    private readonly ledger: Ledger,
    private whole: boolean,
  ) {
    this.table = ledger.table;
    this.roles = new Roles(association.protocol);
    this.held = new HeldFindings((charge) => ledger.record(charge));
    this.streams = [...(association.streams ?? [1, 1])];
  }

  message(from: Side, captured: CaptureMessage): void {
    const { table, ledger } = this;
    const message = this.association.madeUp ? { ...captured, stream: undefined, ppid: undefined } : captured;
    if (message.stream && this.streams[from] < 2) this.streams[from] = 2;
    if (!this.judges) return this.defer(sightingOf(table, from, message));

    if (message.timeMs > this.now) this.now = message.timeMs;
    const decoded = ledger.likenesses.of(message.bytes);
    if (!decoded || !this.steady[from].absorbs(decoded, message, this.now))
      return this.judge(sightingOf(table, from, message));
    if (!this.held.empty) this.held.progress(from, this.bothSeenAt());
    const findings = formFindings(table, ledger.catalogue, decoded, message, this.streams[from]);
    for (const finding of findings) {
      if (ledger.repeat(this.association, from, finding)) continue;
      ledger.record(this.charge(from, finding, undefined, sightingOf(table, from, message)));
    }
  }

  /** The capture missed something here. */
  gap(): void {
    this.begin();
    this.held.drop();
    this.forget();
  }

  /** No more is coming. */
  end(): void {
    const judges = this.begin();
    const { lastSeenMs, seen } = this.association;
    for (const side of SIDES) judges[side].settle(Math.max(this.now, lastSeenMs[side]), lastSeenMs[side]);
    if (seen[0] && seen[1]) this.held.release(Math.min(...lastSeenMs));
    for (const side of SIDES) this.ledger.sawEnd(this.association, side, judges[side].role);
  }

  private defer(message: Sighting): void {
    this.opening.push(message);
    if (this.opening.length >= OPENING_MESSAGES || octetsOf(this.opening) > OPENING_OCTETS) this.begin();
  }

  private begin(): readonly [EndJudge, EndJudge] {
    if (this.judges) return this.judges;
    for (const message of this.opening) this.learnRoles(message);
    const judges = this.appoint();
    for (const message of this.opening.splice(0)) this.judge(message);
    return judges;
  }

  private learnRoles({ from, decoded }: Sighting): boolean {
    return !this.association.madeUp && this.roles.learn(from, decoded);
  }

  private appoint(): readonly [EndJudge, EndJudge] {
    const { association, ledger, held, whole } = this;
    const judgeOf = (side: Side): EndJudge =>
      new EndJudge(association.protocol, ledger.catalogue, this.roles.of(side), whole, {
        fault: (judgement, wait) => this.hold(side, judgement, wait),
        kept: (requirement) => ledger.kept(requirement),
        reply: (reply, stray) => held.excuse(reply, stray),
      });
    this.whole = false;
    return (this.judges = [judgeOf(0), judgeOf(1)]);
  }

  private forget(): void {
    for (const side of SIDES) {
      this.judges?.[side].forget();
      this.steady[side].interrupt();
    }
  }

  private judge(message: Sighting): void {
    const { from, decoded } = message;
    const { ledger, association } = this;
    this.now = Math.max(this.now, message.timeMs);
    // What was found under other roles may not hold under these.
    if (this.learnRoles(message)) {
      this.held.drop();
      this.appoint();
    }
    this.remember(message);
    const form = formFindings(this.table, ledger.catalogue, decoded, message, this.streams[from]);
    const inDialect = form[0]?.requirement === DIALECT;
    this.found = form.map(({ requirement }) => requirement);
    if (inDialect) this.forget();
    else for (const requirement of formRequirements(decoded, message)) ledger.kept(requirement);
    // A tool that wraps messages may have invented their directions too.
    const cause = inDialect || association.madeUp ? undefined : this.follow(message);
    for (const finding of form) ledger.record(this.charge(from, finding, cause, message));

    if (!isTraffic(decoded)) for (const steady of this.steady) steady.interrupt();
    else if (decoded.defects.length === 0 && this.found.length === form.length)
      this.steady[from].admit(decoded, this.now);
  }

  /** Puts a message to the oracle of each end. Gives the one that it answers. */
  private follow(message: Sighting): Sighting | undefined {
    const { now, association } = this;
    const { from } = message;
    const to = otherSide(from);
    const judges = this.begin();
    if (!this.held.empty) this.held.progress(from, this.bothSeenAt());
    const passed = message.decoded.type === 'ERR' && this.steady[to].recall();
    if (passed) judges[from].hears(sightingOf(this.table, to, passed), now);
    const cause = judges[from].says(message, now);
    judges[to].hears(message, now);
    for (const side of SIDES) judges[side].settle(now, Math.min(now, association.lastSeenMs[side]));
    return cause;
  }

  private bothSeenAt(): number {
    return Math.min(this.now, ...this.association.lastSeenMs);
  }

  private hold(side: Side, judgement: Judgement<Sighting>, wait: Wait): void {
    const { finding, cause, observed } = judgement;
    if (observed && this.found.includes(finding.requirement)) return;
    if (observed) this.found.push(finding.requirement);
    const { seen } = this.association;
    if (seen[0] && seen[1]) this.held.add(this.charge(side, finding, cause, observed), this.now, wait);
  }

  private remember(message: Sighting): void {
    const { recent } = this;
    while (recent.length >= EXCERPT_MESSAGES || octetsOf(recent) > EXCERPT_OCTETS) recent.shift();
    recent.push(message);
    this.ledger.extendExcerpts(this.association, message);
  }

  private charge(side: Side, finding: Finding, cause?: Sighting, observed?: Sighting): Charge {
    const { association, recent } = this;
    return { association, side, role: this.roles.of(side), finding, cause, observed, excerpt: [...recent], count: 1 };
  }
}
