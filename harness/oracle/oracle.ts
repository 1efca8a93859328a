import { decode, type Decoded, type MessageType, type ParamKey, type Span, type Table } from '../codec/index.js';
import type { ActionName } from '../profile/profile.js';
import type { Send } from '../reference/effects.js';
import type { Input, Machine } from '../reference/machine.js';
import type { ActionValues } from '../reference/procedure.js';
import type { NodeState, PeerId, Timer } from '../reference/state.js';
import type { Finding } from '../results/results.js';
import { toHex } from '../support/bytes.js';
import type { Packet } from '../transport/association.js';
import { isHarmless, type Arrival, type Explanation } from './arrival.js';
import {
  candidateOf,
  distinct,
  explore,
  isRequired,
  MAX_CANDIDATES,
  type Candidate,
  type Evidence,
  type Fault,
  type Owed,
} from './candidate.js';
import { requirementOf, violation, WEIGHT, type Catalogue } from './catalogue.js';
import { Credit } from './credit.js';
import { Echoes } from './echoes.js';
import { canBeAbout } from './error-pairing.js';
import { explain } from './explain.js';
import { checkMessage, rulesMet } from './message-rules.js';
import { Stimuli, type Stimulus } from './stimuli.js';
import { expectedText, missingText, mistimedText, partialText } from './wording.js';

/** How many messages to the SUT an Error is held against. In a capture each one keeps a part of the file in memory. */
const STIMULI_KEPT = { live: 32, capture: 2 };

export interface Judgement<E> {
  finding: Finding;
  /** The event that provoked it. */
  cause: E | undefined;
  observed: E | undefined;
  /** `form`: the message is at fault in itself. `content`: the right message lacks something. `course`: the wrong message came, or none. */
  about: 'form' | 'content' | 'course';
}

/** Whether a message that is due counts: by the event that caused it, its requirement and its type. */
export type Matters<E> = (cause: E | undefined, because: string, type: MessageType) => boolean;

export interface OracleOptions<E> {
  machine: Machine;
  catalogue: Catalogue;
  /** `capture` if nothing is known of the SUT's timers or configuration. */
  judging?: 'live' | 'capture';
  /** The state to start from, if not the machine's initial one. */
  state?: NodeState;
  report(judgement: Judgement<E>): void;
  /**
   * Takes back a finding that an Error came in place of an acknowledgement, which has come after all. That Error is
   * then reported as a stray one. Without this option the first finding stands, and there is no second.
   */
  withdraw?(finding: Finding): void;
  /** Whether a wrong or missing message is worth putting into words for `report`. By default each is. */
  heeds?(cause: E | undefined, observed: E | undefined): boolean;
  /** Hears of each message that carries out effects of the reference, before any fault in it is reported. */
  answered?(effects: readonly Send[]): void;
  /** Hears that an event was held against a requirement which it could have broken, and did not. */
  held?(requirement: string, event: E): void;
}

/**
 * Holds an exchange against the reference, by keeping the states that still explain it. It is told each event
 * with its time, and has no clock. Once a fault leaves the SUT's state unknown it is `lost`, and from then on
 * judges messages only by their form, so that one fault is not reported as many.
 */
export class Oracle<E extends Evidence = Evidence> {
  private candidates: Candidate<E>[];
  private readonly streams = new Map<PeerId, number>();
  private readonly stimuli: Stimuli<E>;
  private readonly credit: Credit<E> | undefined;
  private readonly reported = new WeakMap<Fault<E>, Finding>();
  private readonly echoes = new Echoes();
  private readonly machine: Machine;
  private readonly table: Table;
  private readonly judging: 'live' | 'capture';

  constructor(private readonly options: OracleOptions<E>) {
    this.machine = options.machine;
    this.table = this.machine.config.table;
    this.judging = options.judging ?? 'live';
    this.stimuli = new Stimuli(STIMULI_KEPT[this.judging], this.machine.config.profile.patience.reply);
    this.credit = options.held && new Credit(options.catalogue, (id, event) => options.held?.(id, event));
    this.candidates = [candidateOf(options.state ?? this.machine.initial(), [])];
  }

  get lost(): boolean {
    return this.candidates.length === 0;
  }

  /** The states that the SUT may be in. Not to be changed. */
  get states(): readonly NodeState[] {
    return this.candidates.map(({ state }) => state);
  }

  /** The most effects that any of those states has outstanding. */
  get backlog(): number {
    return this.candidates.reduce((most, { owed }) => Math.max(most, owed.length), 0);
  }

  /** Stops judging state. */
  giveUp(): void {
    this.candidates = [];
  }

  /** Goes on from states that it held before it was lost, for a caller that knows that none of them has been left. */
  resume(states: readonly NodeState[]): void {
    this.candidates = states.map((state) => candidateOf(state, []));
  }

  /** @param association `remotePort` is the port of the SUT's peer */
  connected(peer: PeerId, association: { streams: number; remotePort?: number; midway?: boolean }, now: number): void {
    this.streams.set(peer, association.streams);
    this.feed({ kind: 'connected', peer, ...association }, now, undefined);
  }

  /** What was still due on a closed association is forgiven, since an abort loses messages. */
  closed(peer: PeerId, now: number, evidence?: E): void {
    const survives = ({ effect }: Owed<E>): boolean =>
      effect.kind !== 'send' || (effect.peer !== peer && !effect.elsewhere?.includes(peer));
    this.advance(now);
    this.candidates = this.candidates.map(({ state, owed }) => candidateOf(state, owed.filter(survives)));
    this.streams.delete(peer);
    this.stimuli.forget(peer);
    this.feed({ kind: 'closed', peer }, now, evidence);
  }

  /** A message went to the SUT. */
  sent(
    peer: PeerId,
    packet: Packet,
    now: number,
    evidence: E,
    decoded: Decoded = decode(this.table, packet.bytes),
  ): void {
    const { stream, ppid } = packet;
    const stimulus = this.stimuli.add(peer, packet, decoded, now, evidence);
    this.echoes.remember(decoded);
    // No RFC says what becomes of a message that is marked as another protocol's.
    if (ppid !== undefined && ppid !== 0 && ppid !== this.table.ppid) return this.giveUp();
    this.feed({ kind: 'received', peer, decoded, stream }, now, evidence, stimulus);
  }

  /** The SUT is about to be told to do something. */
  action(name: ActionName, values: ActionValues, now: number, evidence: E): void {
    this.feed({ kind: 'action', name, values }, now, evidence);
  }

  /** A message came from the SUT. Gives the event that it answers, if it answers one. */
  received(
    peer: PeerId,
    packet: Packet,
    now: number,
    evidence: E,
    decoded: Decoded = decode(this.table, packet.bytes),
  ): E | undefined {
    const { catalogue } = this.options;
    const { features } = this.machine.config.profile;
    const streams = this.streams.get(peer) ?? 0;
    const form = checkMessage(this.table, catalogue, this.echoes.own(decoded), packet, streams, features);
    const stimuli = this.stimuli.of(peer);
    let cause = stimuli.at(-1)?.evidence;
    if (decoded.type === undefined) this.giveUp();
    else {
      const seen = { type: decoded.type, params: decoded.params, stream: packet.stream, unordered: packet.unordered };
      const quoted = this.stimuli.quotedBy(peer, seen);
      this.advance(now);
      if (this.lost) cause = decoded.type === 'BEAT' ? undefined : (quoted.at(-1)?.evidence ?? cause);
      else {
        const { machine, judging } = this;
        const crediting = this.credit !== undefined;
        const arrival = { machine, peer, seen, evidence, occasion: { now, judging }, stimuli, quoted, crediting };
        cause = this.judge(arrival, decoded);
      }
    }
    for (const finding of form) {
      this.credit?.broke(finding.requirement);
      this.options.report({
        finding: { ...finding, ...evidenceOf(cause, evidence) },
        cause,
        observed: evidence,
        about: 'form',
      });
    }
    // An audit credits form itself, once for all the messages of one shape.
    if (this.judging === 'live') this.credit?.give(rulesMet(this.table, decoded, packet, streams, features), evidence);
    return cause;
  }

  /** Whether, in every state that the SUT may be in, it still has to send something that `matters`. */
  awaiting(matters: Matters<E> = () => true): boolean {
    return (
      !this.lost &&
      this.candidates.every(({ owed }) =>
        owed.some(
          (entry) => isRequired(entry) && matters(entry.cause, entry.effect.because, entry.effect.message.type),
        ),
      )
    );
  }

  /**
   * Declares that no more is coming for the events until `upTo`: what was required of them is reported as
   * missing if it `matters`, and the rest is forgotten.
   */
  settle(now: number, upTo = now, matters: Matters<E> = () => true): void {
    this.advance(now);
    const outcomes = this.candidates.map((candidate): Explanation<E> => {
      const missing = candidate.owed
        .filter((owed) => owed.at <= upTo)
        .filter(isRequired)
        .filter(({ cause, effect }) => matters(cause, effect.because, effect.message.type));
      const faults = missing.map(({ effect, cause, instead, window, items = [] }): Fault<E> => ({
        because: effect.because,
        text: instead?.partial
          ? partialText(this.machine.config, effect, instead.message, items)
          : missingText(this.table, effect, instead?.message, window !== undefined),
        cause,
        observed: instead?.evidence,
        expected: effect,
      }));
      // A message of an undefined class or type cannot have been carried out in silence.
      const leavesDoubt = ({ effect, stimulus }: Owed<E, Send>): boolean =>
        !isHarmless(effect.message) && effect.message.type !== 'BEAT_ACK' && !(stimulus && !stimulus.decoded.type);
      const lost = candidate.lost || missing.some(leavesDoubt);
      return {
        candidate: candidateOf(
          candidate.state,
          candidate.owed.filter((owed) => owed.at > upTo),
          lost,
        ),
        faults,
        cause: undefined,
      };
    });
    const best = this.cheapest(outcomes);
    this.keep(best.map(({ candidate }) => candidate));
    for (const fault of best[0]?.faults ?? []) this.report(fault, 'course');
  }

  /** Keeps the candidates that explain a message best. Gives the event that it answers. */
  private judge(arrival: Arrival<E>, { defects }: Decoded): E | undefined {
    const explanations = this.bestOf(arrival);
    const [best] = explanations;
    if (best?.answers) this.options.answered?.(best.answers);
    this.keep(explanations.map(({ candidate }) => candidate));
    if (!best) return undefined;
    // What a broken message seems to say is no second fault, and no merit.
    const unreadable = defects.some(
      ({ kind }) => kind.endsWith('length') || kind === 'missing-parameter' || kind === 'value',
    );
    for (const fault of best.faults)
      if (!unreadable || fault.about) this.report(fault, fault.about ?? (best.unexplained ? 'course' : 'content'));
    if (!unreadable && !this.lost) this.credit?.explained(explanations, arrival.evidence);

    const { stimulus } = best;
    if (stimulus && explanations.every((other) => other.stimulus === stimulus)) {
      const { seen, quoted } = arrival;
      const passes = (earlier: Stimulus<E>): boolean =>
        seen.type !== 'ERR' ||
        (quoted.length > 0
          ? !quoted.includes(earlier)
          : !canBeAbout(this.machine.config.scope, seen.params, earlier.decoded));
      this.stimuli.replied(stimulus, seen, passes);
      this.credit?.alive(this.candidates, arrival, stimulus.at);
    }
    return best.cause;
  }

  private feed(input: Input, now: number, cause: E | undefined, stimulus?: Stimulus<E>): void {
    this.advance(now);
    const occasion = { now, judging: this.judging, cause, stimulus };
    const next: Candidate<E>[] = [];
    for (const candidate of this.candidates) explore(this.machine, candidate, input, occasion, next);
    this.keep(next);
  }

  /** If even one allowed outcome leaves the state unknown, nothing that follows can be called wrong. */
  private keep(candidates: Candidate<E>[]): void {
    const kept = distinct(candidates);
    this.candidates = kept.length > MAX_CANDIDATES || kept.some(({ lost }) => lost) ? [] : kept;
  }

  /** Lets every timer run out that may have done so by now, keeping the states in which it has not where that is allowed. */
  private advance(now: number): void {
    const mayHaveExpired = ({ window }: Timer): boolean => window !== undefined && window.earliest <= now;
    if (!this.candidates.some(({ state }) => state.timers.some(mayHaveExpired))) return;
    const next: Candidate<E>[] = [];
    const expand = (candidate: Candidate<E>, spared: readonly Timer[]): void => {
      const timer = candidate.state.timers.find(
        (each) =>
          mayHaveExpired(each) && !spared.some(({ name, subject }) => name === each.name && subject === each.subject),
      );
      if (!timer?.window) return void next.push(candidate);
      const { name, subject, window, due } = timer;
      const occasion = {
        now: Math.min(now, Math.max(due, window.earliest)),
        judging: this.judging,
        cause: undefined,
        window,
      };
      if (now <= window.latest) expand(candidate, [...spared, timer]);
      for (const expired of explore(this.machine, candidate, { kind: 'timer', name, subject }, occasion))
        expand(expired, spared);
    };
    for (const candidate of this.candidates) expand(candidate, []);
    this.keep(next);
  }

  private bestOf(arrival: Arrival<E>): Explanation<E>[] {
    const all: Explanation<E>[] = [];
    for (const candidate of this.candidates) for (const each of explain(candidate, arrival)) all.push(each);
    const best = this.cheapest(all);
    if (!best[0]?.unexplained) return best;
    const early = this.candidates.flatMap((candidate) => this.explainByEarlyTimer(candidate, arrival));
    return early.length > 0 ? early : best;
  }

  private explainByEarlyTimer(candidate: Candidate<E>, arrival: Arrival<E>): Explanation<E>[] {
    const { now } = arrival.occasion;
    return candidate.state.timers.flatMap(({ name, subject, window }) => {
      if (!window) return [];
      const fault = {
        because: window.because,
        text: mistimedText(this.machine.config, arrival.seen, window.name, now - window.earliest),
        cause: undefined,
        observed: arrival.evidence,
      };
      return explore(
        this.machine,
        candidate,
        { kind: 'timer', name, subject },
        { ...arrival.occasion, cause: undefined },
      )
        .flatMap((expired) => explain(expired, arrival))
        .filter(({ unexplained }) => !unexplained)
        .map((explanation) => ({ ...explanation, faults: [fault], unexplained: true, held: undefined }));
    });
  }

  /** The SUT gets the benefit of the doubt: the explanations that blame it least are kept. */
  private cheapest(explanations: Explanation<E>[]): Explanation<E>[] {
    if (explanations.length < 2) return explanations;
    const costs = explanations.map(({ faults, unexplained, doubtful }) => {
      let weight = 0;
      for (const { because } of faults)
        weight = Math.max(weight, WEIGHT[requirementOf(this.options.catalogue, because).level]);
      return (unexplained ? 1000 : 0) + 100 * weight + 2 * faults.length + (doubtful ? 1 : 0);
    });
    const least = Math.min(...costs);
    return explanations.filter((_, index) => costs[index] === least);
  }

  private report(fault: Fault<E>, about: Judgement<E>['about']): void {
    const { because, text, cause, observed, expected, key, replaces } = fault;
    if (replaces) {
      const earlier = this.reported.get(replaces);
      if (!earlier || !this.options.withdraw) return;
      this.options.withdraw(earlier);
    }
    this.credit?.broke(because);
    if (this.options.heeds?.(cause, observed) === false) return;
    const finding = violation(this.options.catalogue, because, text, {
      ...evidenceOf(cause, observed),
      expected: typeof expected === 'object' ? expectedText(this.table, expected) : expected,
      marks: marksOf(this.table, observed, key),
    });
    this.reported.set(fault, finding);
    if (finding.level !== 'may') this.options.report({ finding, cause, observed, about });
  }
}

export function evidenceOf(
  cause: Evidence | undefined,
  observed: Evidence | undefined,
): Pick<Finding, 'stimulus' | 'observed'> {
  return {
    stimulus: cause?.bytes ? toHex(cause.bytes) : null,
    observed: observed?.bytes ? toHex(observed.bytes) : null,
  };
}

/** The octets of the parameter at fault; without one, those of the class and type. */
function marksOf(table: Table, observed: Evidence | undefined, key: ParamKey | undefined): Finding['marks'] {
  if (!observed?.bytes) return undefined;
  const spans: Span[] = [];
  decode(table, observed.bytes, spans);
  const telling = spans.filter(({ param }) =>
    key ? param?.key === key : param?.key === 'errorCode' || param?.key === 'status',
  );
  return telling.length > 0 || key
    ? telling.map(({ offset, length }) => ({ offset, length }))
    : [{ offset: 2, length: 2 }];
}
