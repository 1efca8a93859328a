import { MessageClass, Status, type MessageType, type ProtocolName } from '../codec/index.js';
import { violation, type Catalogue } from '../oracle/catalogue.js';
import { evidenceOf, Oracle, type Judgement } from '../oracle/oracle.js';
import type { Role } from '../profile/profile.js';
import type { Send } from '../reference/effects.js';
import { AskedKeys } from './asked-keys.js';
import { ALWAYS_ANSWERED, canJudge, isCertain, mayBeExcused, type Knowledge } from './certainty.js';
import type { Wait } from './held.js';
import { MAX_BACKLOG, PATIENCE_MS } from './limits.js';
import { bareMachine } from './machines.js';
import { isRequest, isTraffic, requestOf, type Sighting } from './sighting.js';
import { isOnForm } from './topics.js';

/** Who hears what one end is found to do. */
export interface Listener {
  fault(judgement: Judgement<Sighting>, wait: Wait): void;
  /** A message could have shown it to break a requirement, and did not. */
  kept(requirement: string, message: Sighting): void;
  /** It sent a reply. A stray one answers nothing known: perhaps it is one that it was thought to have left out. */
  reply(reply: Sighting, stray: boolean): void;
}

const PEER = 0;
/** Enough for the reference to allow for an Error about the stream. */
const STREAMS = 2;
const REGISTRATIONS: Partial<Record<MessageType, string>> = {
  REG_REQ: 'registration-answered',
  DEREG_REQ: 'deregistration-answered',
};

function takesAspBack({ decoded: { type, params } }: Sighting): boolean {
  return type === 'ASPDN_ACK' || type === 'ASPIA_ACK' || params.status === Status.AlternateAspActive;
}

/** Holds one end of an association against the oracle, and starts a new one whenever the end's state is lost. */
export class EndJudge implements Knowledge {
  whole: boolean;
  inStep: boolean;
  hasHistory: boolean;
  readonly asked = new Set<MessageType | undefined>();
  readonly mayBeIpsp: boolean;
  private oracle: Oracle<Sighting> | undefined;
  private readonly askedKeys = new AskedKeys();
  private lastAcknowledged: Sighting | undefined;
  /** The latest message to this end that moves an ASP's state, until it is answered. */
  private request: Sighting | undefined;
  /** The message being judged, and whether it has turned out to be a reply. */
  private current: Sighting | undefined;
  private matched: boolean = false;

  /**
   * @param whole every message since the handshake is still to come
   * @param since nothing but traffic has passed from this time until the first message that it is given
   */
  constructor(
    private readonly protocol: ProtocolName,
    private readonly catalogue: Catalogue,
    readonly role: Role | undefined,
    whole: boolean,
    private since: number | undefined,
    private readonly listener: Listener,
  ) {
    this.whole = this.inStep = this.hasHistory = whole;
    this.mayBeIpsp = protocol !== 'm2ua';
  }

  /** Whether anything is still expected of it, or forbidden to it. */
  get owes(): boolean {
    return (this.oracle?.backlog ?? 0) > 0;
  }

  /** From here on the end's state is unknown. */
  forget(): void {
    this.oracle = this.since = undefined;
    this.whole = this.inStep = this.hasHistory = false;
  }

  /** A message went to this end. */
  hears(message: Sighting, now: number): void {
    const { bytes, stream, decoded } = message;
    this.asked.add(decoded.type);
    this.askedKeys.hears(decoded);
    const raced = this.races(message);
    if (raced) this.forget();
    if (isRequest(message)) this.request = message;
    if (raced) return;
    const packet = {
      bytes,
      ppid: message.ppid,
      unordered: message.unordered,
      stream: isTraffic(decoded) ? undefined : stream,
    };
    this.oracleAt(now).sent(PEER, packet, now, message, decoded);
  }

  /** This end sent a message. Gives the one that it answers, if that is certain. */
  says(message: Sighting, now: number): Sighting | undefined {
    const { type } = message.decoded;
    const oracle = this.oracleAt(now);
    const { inStep, request } = this;
    this.current = message;
    this.matched = false;
    if (type === 'ERR' || (request && requestOf(type) === request.decoded.type)) this.request = undefined;
    const cause = oracle.received(PEER, message, now, message, message.decoded);
    if (type === 'ERR' || requestOf(type) || message.decoded.messageClass === MessageClass.SSNM)
      this.listener.reply(message, !this.matched);
    if (this.matched && requestOf(type)) this.lastAcknowledged = cause;
    if (this.matched) return inStep ? cause : undefined;

    if (this.whole && this.askedKeys.disowns(message.decoded)) {
      const text = 'The ASP Active Ack carries no Routing Context that was asked for';
      this.charge('asp-active-ack-names-keys', text, request, message, 'gap');
      this.forget();
    }
    if (takesAspBack(message) && this.request) this.awaitAnswer(this.request);
    // Sent unasked, it crossed the open request, which may have reached the end before it or after.
    if (takesAspBack(message) && (request || oracle.awaiting())) this.forget();
    else if (isTraffic(message.decoded) && this.whole && this.role === 'sgp')
      this.keep('inactive-asp-gets-no-traffic', message);
    return undefined;
  }

  /** Reports the replies that were due long before `seenAt`, when the end was last seen to be reachable. */
  settle(now: number, seenAt: number): void {
    this.oracle?.settle(now, seenAt - PATIENCE_MS);
  }

  /** The oracle is about to lose track of a request, which has to be answered all the same. */
  private awaitAnswer(request: Sighting): void {
    const { type, defects } = request.decoded;
    const requirement = type && defects.length === 0 && ALWAYS_ANSWERED[type];
    if (requirement)
      this.charge(
        requirement,
        'Neither the acknowledgement that was due nor an Error came',
        request,
        undefined,
        'patience',
      );
  }

  private charge(
    requirement: string,
    text: string,
    cause: Sighting | undefined,
    observed: Sighting | undefined,
    wait: Wait,
  ): void {
    const finding = violation(this.catalogue, requirement, text, evidenceOf(cause, observed));
    if (canJudge(requirement, this)) this.listener.fault({ finding, cause, observed, about: 'course' }, wait);
  }

  /** Streams keep no order between them, so the end may take a request and a message on another either way round. */
  private races(message: Sighting): boolean {
    const { stream, unordered, decoded } = message;
    if (isTraffic(decoded) || requestOf(decoded.type)) return false;
    const isApart = (other: Sighting | undefined): boolean =>
      other?.stream !== stream || !!(unordered || other?.unordered);
    if (this.request && isApart(this.request)) return true;
    return isRequest(message) && this.oracle?.awaiting(isApart) === true;
  }

  private oracleAt(now: number): Oracle<Sighting> {
    if (this.oracle && (this.oracle.lost || this.oracle.backlog > MAX_BACKLOG)) this.forget();
    this.since ??= now;
    this.hasHistory ||= now - this.since > PATIENCE_MS;
    this.inStep ||= this.hasHistory;
    if (this.oracle) return this.oracle;
    this.oracle = new Oracle<Sighting>({
      // Without a role, the gateway's machine stands in for what all roles share.
      machine: bareMachine(this.protocol, this.role ?? 'sgp'),
      catalogue: this.catalogue,
      judging: 'capture',
      report: (judgement) => this.weigh(judgement),
      answered: (effects) => this.answered(effects),
      held: (requirement, message) => this.keep(requirement, message),
    });
    this.oracle.connected(PEER, { streams: STREAMS, midway: !this.whole || !this.role }, now);
    return this.oracle;
  }

  private weigh(judgement: Judgement<Sighting>): void {
    if (judgement.about === 'form') return;
    const { cause, observed } = judgement;
    // Only a state that was guessed at still waits for what has come once.
    if (!this.whole && observed && cause && cause === this.lastAcknowledged && judgement.about === 'content') return;
    // Which result was due depends on the gateway's set-up. That one was due does not.
    const registration = observed ? undefined : REGISTRATIONS[cause?.decoded.type ?? 'ERR'];
    if (registration && cause?.decoded.defects.length === 0)
      this.charge(registration, 'Neither a result nor an Error came', cause, undefined, 'reply');
    else if (isCertain(judgement, this)) this.listener.fault(judgement, mayBeExcused(judgement) ? 'reply' : 'gap');
    // The states that were kept are the likeliest, which is not enough to build a finding on.
    else if (judgement.about === 'course') this.oracle?.giveUp();
  }

  private answered(effects: readonly Send[]): void {
    if (!this.current) return;
    const { type, params } = this.current.decoded;
    this.matched = true;
    const proper = effects.every(
      ({ need, demands = [] }) => need !== 'tolerated' && demands.every(({ holds }) => holds?.(params) ?? true),
    );
    // A node answers in turn, so whatever it was asked before the oracle began has been answered by now.
    if (proper && requestOf(type)) this.inStep = true;
  }

  /** Only what the audit could have found broken earns credit. The form of messages is credited elsewhere. */
  private keep(requirement: string, message: Sighting): void {
    if (this.inStep && canJudge(requirement, this) && !isOnForm(requirement)) this.listener.kept(requirement, message);
  }
}
