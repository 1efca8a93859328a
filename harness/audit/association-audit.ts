import type { CaptureAssociation, CaptureMessage, Side } from '../capture/capture.js';
import { MessageClass, type Decoded, type Table } from '../codec/index.js';
import { violation } from '../oracle/catalogue.js';
import { evidenceOf, type Judgement } from '../oracle/oracle.js';
import type { Finding } from '../results/results.js';
import { CausalOrder } from './causal-order.js';
import { Connections, controlsConnection } from './connections.js';
import type { Court } from './court.js';
import { EndJudge } from './end-judge.js';
import { DIALECT, formFindings } from './form.js';
import { HeldFindings, type Wait } from './held.js';
import type { Charge, Ledger } from './ledger.js';
import {
  EXCERPT_MESSAGES,
  EXCERPT_OCTETS,
  OPENING_MESSAGES,
  OPENING_OCTETS,
  PATIENCE_MS,
  STEADY_MS,
} from './limits.js';
import { NotifyOrder } from './notify-order.js';
import { Roles } from './roles.js';
import { isRequest, isTraffic, otherSide, sightingOf, type Sighting } from './sighting.js';
import { mayMoveState, SteadyTraffic } from './steady.js';

const SIDES = [0, 1] as const;
/** The Notifies that another association may have caused. */
const contested = new WeakSet<Sighting>();

function octetsOf(messages: readonly Sighting[]): number {
  return messages.reduce((sum, { bytes }) => sum + bytes.length, 0);
}

/** Judges both ends of one association. */
export class AssociationAudit {
  private readonly table: Table;
  private readonly roles: Roles;
  private readonly held: HeldFindings;
  private readonly court: Court;
  private readonly notifies: readonly [NotifyOrder, NotifyOrder];
  private readonly connections: Connections | undefined;
  private readonly order: CausalOrder;
  private readonly steady = [new SteadyTraffic(), new SteadyTraffic()] as const;
  /** How many streams each end is known to have. */
  private readonly streams: [number, number];
  /** Undefined while the opening messages wait. */
  private judges: readonly [EndJudge, EndJudge] | undefined;
  private readonly opening: Sighting[] = [];
  private readonly recent: Sighting[] = [];
  /** The latest time so far: that of a message may step back. */
  private now: number = -Infinity;
  private firstSeenMs: number | undefined;
  /** No reply can be overdue before this time. */
  private dueAt: number = Infinity;
  private settledAt: number = -Infinity;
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
    this.court = {
      charge: (side, requirement, text, cause, observed) => {
        const finding = violation(ledger.catalogue, requirement, text, evidenceOf(cause, observed));
        this.hold(side, { finding, cause, observed, about: 'course' }, 'gap');
      },
      credit: (requirement, message) => ledger.kept(requirement, association, message),
    };
    const notifiesOf = (side: Side): NotifyOrder =>
      new NotifyOrder(side, this.table, this.court, (notify) => contested.has(notify));
    this.notifies = [notifiesOf(0), notifiesOf(1)];
    if (association.protocol === 'sua' && !association.madeUp)
      this.connections = new Connections(this.court, whole, () => ledger.neighbours.shares(association));
    this.order = new CausalOrder(association, {
      message: (message) => (this.judges ? this.take(message) : this.defer(message)),
      doubt: () => this.loseTrack(),
    });
    this.streams = [...(association.streams ?? [1, 1])];
  }

  message(from: Side, captured: CaptureMessage): void {
    const { association, table, ledger } = this;
    const { bytes, frame, timeMs } = captured;
    const message = association.madeUp ? { bytes, frame, timeMs } : captured;
    if (message.stream && this.streams[from] < 2) this.streams[from] = 2;
    this.firstSeenMs ??= timeMs;
    const like = (this.judges || this.isPrelude) && this.order.idle ? ledger.likenesses.of(bytes) : undefined;
    if (like && !controlsConnection(like) && this.glance(from, like, message)) return this.tellNeighbours(like);

    const sighting = sightingOf(table, from, message);
    // Judging may be put off, so what the associations are doing is noted now.
    this.tellNeighbours(sighting.decoded);
    if (isRequest(sighting)) ledger.neighbours.requested(association, timeMs);
    else if (sighting.decoded.type === 'NTFY' && ledger.neighbours.contests(association, timeMs))
      contested.add(sighting);
    this.order.add(sighting);
  }

  /** The capture missed something here. */
  gap(): void {
    this.order.flush();
    this.loseTrack();
  }

  /** No more is coming. */
  end(): void {
    this.order.flush();
    const judges = this.begin();
    const { lastSeenMs, seen } = this.association;
    for (const side of SIDES) judges[side].settle(Math.max(this.now, lastSeenMs[side]), lastSeenMs[side]);
    this.settleConnections(Math.min(...lastSeenMs));
    if (seen[0] && seen[1]) this.held.release(Math.min(...lastSeenMs));
    for (const side of SIDES) this.ledger.sawEnd(this.association, side, judges[side].role);
  }

  private tellNeighbours({ messageClass, params }: Decoded): void {
    if (messageClass === MessageClass.CO) this.ledger.neighbours.carries(this.association, params.routingContext?.[0]);
  }

  /** The capture began mid-way, and has shown only traffic so far. With no role and no state, an oracle could say nothing. */
  private get isPrelude(): boolean {
    return !this.judges && !this.whole && this.opening.length === 0;
  }

  private loseTrack(): void {
    this.begin();
    this.held.drop();
    this.forget();
  }

  private defer(message: Sighting): void {
    this.opening.push(message);
    if (this.opening.length >= OPENING_MESSAGES || octetsOf(this.opening) > OPENING_OCTETS) this.begin();
  }

  private begin(): readonly [EndJudge, EndJudge] {
    if (this.judges) return this.judges;
    for (const message of this.opening) this.learnRoles(message);
    const judges = this.appoint();
    for (const message of this.opening.splice(0)) this.take(message);
    return judges;
  }

  private learnRoles({ from, decoded }: Sighting): boolean {
    return !this.association.madeUp && this.roles.learn(from, decoded);
  }

  private appoint(): readonly [EndJudge, EndJudge] {
    const { association, ledger, held, whole } = this;
    const since = this.judges ? undefined : this.firstSeenMs;
    const judgeOf = (side: Side): EndJudge =>
      new EndJudge(association.protocol, ledger.catalogue, this.roles.of(side), whole, since, {
        fault: (judgement, wait) => this.hold(side, judgement, wait),
        kept: (requirement, message) => this.court.credit(requirement, () => message),
        reply: (reply, stray) => held.excuse(reply, stray),
      });
    this.whole = false;
    return (this.judges = [judgeOf(0), judgeOf(1)]);
  }

  private forget(): void {
    for (const side of SIDES) {
      this.judges?.[side].forget();
      this.steady[side].interrupt(this.now);
      this.notifies[side].forget();
    }
    this.connections?.forget();
  }

  private take(message: Sighting): void {
    const { from, decoded } = message;
    if (decoded.defects.length > 0 || !isTraffic(decoded) || !this.glance(from, decoded, message)) this.judge(message);
  }

  /**
   * Judges sound traffic without the oracle, if that has seen its like or could say nothing. Gives false if it has not.
   * @param decoded the same but for the user's octets
   */
  private glance(from: Side, decoded: Decoded, message: CaptureMessage): boolean {
    const { association, table, ledger } = this;
    const now = Math.max(this.now, message.timeMs);
    if (this.judges ? !this.steady[from].absorbs(decoded, message, now) : !this.steady[from].skips(decoded, message))
      return false;
    this.now = now;
    if (now >= this.dueAt && now >= this.settledAt + STEADY_MS) this.settle();
    if (!this.held.empty) this.held.progress(from, this.bothSeenAt());
    for (const finding of formFindings(table, ledger.catalogue, decoded, message, this.streams[from])) {
      if (ledger.repeat(association, from, finding)) continue;
      ledger.record(this.charge(from, finding, undefined, sightingOf(table, from, message)));
    }
    if (ledger.formCredit.isNew(decoded, message, this.streams[from]))
      this.creditForm(sightingOf(table, from, message));
    if (this.connections) this.followConnections(from, decoded, message);
    return true;
  }

  private creditForm(message: Sighting): void {
    for (const requirement of this.ledger.formCredit.of(message.decoded, message, this.streams[message.from]))
      this.court.credit(requirement, () => message);
  }

  private followConnections(from: Side, decoded: Decoded, message: CaptureMessage | Sighting): void {
    const { connections } = this;
    if (decoded.defects.length > 0 || !isTraffic(decoded)) connections?.interrupt(decoded);
    else if (decoded.messageClass === MessageClass.CO) {
      connections?.follow(from, decoded, message, () =>
        'decoded' in message ? message : sightingOf(this.table, from, message),
      );
    }
    this.settleConnections(this.bothSeenAt());
  }

  private settleConnections(seenAt: number): void {
    this.connections?.settle(seenAt, (side) => (this.roles.of(side) ?? 'sgp') === 'sgp');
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
    else if (ledger.formCredit.isNew(decoded, message, this.streams[from])) this.creditForm(message);
    // A tool that wraps messages may have invented their directions too.
    const cause = inDialect || association.madeUp ? undefined : this.follow(message);
    for (const finding of form) ledger.record(this.charge(from, finding, cause, message));

    if (mayMoveState(decoded)) for (const steady of this.steady) steady.interrupt(this.now);
    else if (isTraffic(decoded) && decoded.defects.length === 0 && this.found.length === form.length)
      this.steady[from].admit(decoded, this.now);
  }

  /** Puts a message to the oracle of each end. Gives the one that it answers. */
  private follow(message: Sighting): Sighting | undefined {
    const { now } = this;
    const { from } = message;
    const to = otherSide(from);
    const judges = this.begin();
    if (!this.held.empty) this.held.progress(from, this.bothSeenAt());
    const passed = message.decoded.type === 'ERR' && this.steady[to].recall();
    if (passed) judges[from].hears(sightingOf(this.table, to, passed), now);
    const cause = judges[from].says(message, now);
    judges[to].hears(message, now);
    if (!isTraffic(message.decoded)) for (const notifies of this.notifies) notifies.follow(message);
    if (this.connections) this.followConnections(from, message.decoded, message);
    if (now >= this.dueAt) this.settle();
    this.dueAt = Math.min(this.dueAt, now + PATIENCE_MS);
    return cause;
  }

  /** Reports the replies that are overdue. */
  private settle(): void {
    const { now, association } = this;
    const judges = this.begin();
    for (const side of SIDES) judges[side].settle(now, Math.min(now, association.lastSeenMs[side]));
    this.settledAt = now;
    if (!judges.some((judge) => judge.owes)) this.dueAt = Infinity;
  }

  private bothSeenAt(): number {
    return Math.min(this.now, ...this.association.lastSeenMs);
  }

  private hold(side: Side, judgement: Judgement<Sighting>, wait: Wait): void {
    const { finding, cause, observed } = judgement;
    if (observed && observed === this.recent.at(-1)) {
      if (this.found.includes(finding.requirement)) return;
      this.found.push(finding.requirement);
    }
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
