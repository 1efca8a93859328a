// What a crash or a hang comes from, as far as its shrunk steps tell: to list it once, and to steer clear of it.
import { messageSpec, type MessageType } from '../../harness/codec/index.js';
import type { AspState } from '../../harness/reference/state.js';
import { keepsFraming } from '../../harness/sut/framing.js';
import { sendsOf, stateAfter, typeOf, type Input, type SendStep, type Step } from '../script.js';
import type { InputSet } from '../input-set.js';
import type { Reading, InputAnomaly, AnomalyReader } from './input-anomalies.js';

/** How far back the earlier messages of a sequence are looked for, at first. */
const WINDOW = 16;
const LARGE_OCTETS = 512;

/** An input that is about to be sent, or has just been. */
export interface Attempt {
  reading: Reading;
  state: AspState;
  before: readonly Step[];
}

export interface Cause {
  /** The message that is most to blame. */
  readonly culprit: SendStep | undefined;
  /** For a case id. */
  readonly name: string;
  /** In words that follow "The SUT crashed after". */
  readonly text: string;
  /** Whether the input would hit this fault again. */
  covers(attempt: Attempt): boolean;
  /** Takes in an input that killed the SUT, if that was most likely this fault again. */
  absorbs(attempt: Attempt): boolean;
}

function slug(...words: (string | undefined)[]): string {
  return words
    .filter(Boolean)
    .join('-')
    .replace(/([a-z])([A-Z])/g, '$1-$2')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '');
}

function anomalyText({ what, param, field, nested }: InputAnomaly): string {
  return param ? `${what} in ${nested ? 'nested ' : ''}${param}${field ? ` (${field})` : ''}` : what;
}

function leastOctetsLike({ length }: Uint8Array): number {
  return length > LARGE_OCTETS ? length / 2 : 0;
}

const SIZES: readonly InputAnomaly['what'][] = ['short value', 'long value', 'wrong count'];

/** One anomaly, in one parameter or in any. */
export class AnomalyCause implements Cause {
  /** The depths at which it does not matter which parameter has the anomaly. */
  readonly anyParameter = new Set<boolean>();
  private readonly whats: Set<InputAnomaly['what']>;
  private anyMessage = false;
  /** Where shrinking left a large message, its size is the likely cause, and much smaller ones are still sent. */
  private leastOctets: number;
  /** Those of the values that have killed. Much lower or higher ones are still sent, such as every legal mask. */
  private readonly magnitudes: number[];

  constructor(
    readonly culprit: SendStep,
    readonly anomaly: InputAnomaly,
    private readonly type: MessageType | undefined,
    private readonly title: string,
    /** The anomalies in other parameters that shrinking could not take away. */
    private readonly others: readonly InputAnomaly[] = [],
  ) {
    this.whats = new Set([anomaly.what]);
    this.leastOctets = leastOctetsLike(culprit.bytes);
    this.magnitudes = anomaly.magnitude === undefined ? [] : [anomaly.magnitude];
  }

  get name(): string {
    const { what, param, field } = this.anomaly;
    return this.anyParameter.size > 0 ? slug(what) : slug(param, field, what);
  }

  get text(): string {
    const also = this.anyParameter.size > 0 ? '; other parameters do the same' : '';
    return `${this.title}: ${[this.anomaly, ...this.others].map(anomalyText).join(', and ')}${also}`;
  }

  covers({ reading: { type, anomalies, bytes } }: Attempt): boolean {
    if (bytes.length < this.leastOctets) return false;
    return anomalies.some(
      (anomaly) =>
        this.whats.has(anomaly.what) &&
        (this.anyParameter.has(anomaly.nested === true) ||
          (this.isAt(anomaly) && this.isInRange(anomaly) && (this.anyMessage || type === this.type))),
    );
  }

  /** The anomaly of an input that is like this one, whether or not it is known to kill. */
  likenessIn({ anomalies }: Reading): InputAnomaly | undefined {
    const { what } = this.anomaly;
    // A check of a size that is missing lets both short and long values through.
    return anomalies.find(
      (anomaly) =>
        this.isAt(anomaly) && (anomaly.what === what || (SIZES.includes(what) && SIZES.includes(anomaly.what))),
    );
  }

  absorbs({ reading }: Attempt): boolean {
    const again = this.likenessIn(reading);
    if (!again) return false;
    this.leastOctets = Math.min(this.leastOctets, leastOctetsLike(reading.bytes));
    this.whats.add(again.what);
    if (again.magnitude !== undefined && !this.isInRange(again)) this.magnitudes.push(again.magnitude);
    return (this.anyMessage = true);
  }

  private isInRange({ magnitude }: InputAnomaly): boolean {
    const { magnitudes } = this;
    if (magnitude === undefined || magnitudes.length === 0) return true;
    return Math.min(...magnitudes) <= magnitude && magnitude <= Math.max(...magnitudes);
  }

  private isAt({ param, field }: InputAnomaly): boolean {
    return param === this.anomaly.param && field === this.anomaly.field;
  }
}

/** Valid messages: one in a certain state, or several in order. */
export class SequenceCause implements Cause {
  private readonly states: Set<AspState>;
  private window = WINDOW;

  /** @param tags the parameters that the last message needs beyond the usual ones */
  constructor(
    private readonly inputSet: InputSet,
    readonly culprit: SendStep,
    readonly types: readonly MessageType[],
    private readonly tags: readonly number[],
    private readonly from: AspState,
    state: AspState,
  ) {
    this.states = new Set([state]);
  }

  get name(): string {
    return this.types.length > 1 ? slug(...this.types) : slug(...this.types, 'when', this.from);
  }

  get text(): string {
    const names = this.types.map((type) => messageSpec(this.inputSet.config.table, type).name);
    return `${names.join(', then ')}, ${names.length > 1 ? 'starting ' : ''}with the ASP ${this.from}`;
  }

  covers(attempt: Attempt): boolean {
    return this.endsWith(attempt) && this.states.has(attempt.state) && this.leadsUp(attempt.before, this.window);
  }

  absorbs(attempt: Attempt): boolean {
    if (!this.endsWith(attempt)) return false;
    // Without the anomaly it is the same message, but the anomaly may have a fault of its own.
    if (attempt.reading.anomalies.length > 0) return false;
    if (!this.leadsUp(attempt.before, Infinity)) return false;
    if (this.states.has(attempt.state)) this.window = Infinity;
    this.states.add(attempt.state);
    return true;
  }

  private endsWith({ reading: { type, spans } }: Attempt): boolean {
    return type === this.types.at(-1) && this.tags.every((tag) => spans.some((span) => span.tag === tag));
  }

  /** Whether the earlier messages have come in order, perhaps with others between. */
  private leadsUp(before: readonly Step[], window: number): boolean {
    let left = this.types.length - 1;
    for (let at = before.length - 1; left > 0 && at >= Math.max(0, before.length - window); at--) {
      const step = before[at];
      if (step?.do === 'send' && typeOf(this.inputSet.config.table, step.bytes) === this.types[left - 1]) left--;
    }
    return left === 0;
  }
}

/** Over TCP, the association ends in the middle of a message. Any input that breaks the framing leads to that. */
class CutCause implements Cause {
  readonly name = 'truncated-header';
  readonly text = 'the end of an association in the middle of a message';

  constructor(readonly culprit: SendStep) {}

  covers({ reading }: Attempt): boolean {
    return !keepsFraming(reading.bytes);
  }

  absorbs(attempt: Attempt): boolean {
    return this.covers(attempt);
  }
}

/** No message is last: a handshake, a dropped association or a timer does it. */
export class StepCause implements Cause {
  constructor(
    readonly culprit: SendStep | undefined,
    readonly last: Exclude<Step, SendStep>,
  ) {}

  get name(): string {
    return { reach: 'handshake', drop: 'dropped-association', wait: 'timer' }[this.last.do];
  }

  get text(): string {
    const { last } = this;
    if (last.do === 'reach') return `bringing the ASP to the state ${last.state}`;
    return last.do === 'drop' ? 'the loss of an association' : 'a wait in which a timer can run out';
  }

  covers(): boolean {
    return false;
  }

  absorbs(): boolean {
    return false;
  }
}

/** The cause that shrunk steps show. */
export function causeOf(inputSet: InputSet, reader: AnomalyReader, steps: readonly Step[]): Cause {
  const { table, profile } = inputSet.config;
  const sends = sendsOf(steps).map((step) => ({ step, ...reader.read(step) }));
  const odd = sends.findLast(({ anomalies }) => anomalies.length > 0);
  const [anomaly] = odd?.anomalies ?? [];
  if (odd && anomaly?.what === 'truncated header' && profile.transport.kind === 'tcp') return new CutCause(odd.step);
  if (odd && anomaly) {
    // What follows a wrong length reads wrongly, and so only seems to have anomalies of its own.
    const misread = /length|header|stray/.test(anomaly.what);
    const others = sends
      .flatMap(({ anomalies }) => anomalies)
      .filter(
        ({ param, field }) => !misread && (param !== anomaly.param || (anomaly.field && field !== anomaly.field)),
      );
    const title = odd.type ? messageSpec(table, odd.type).name : 'a message';
    return new AnomalyCause(odd.step, anomaly, odd.type, title, others.slice(0, 2));
  }
  const [first] = steps;
  const last = steps.at(-1) ?? { do: 'wait', ms: 0 };
  if (last.do !== 'send') return new StepCause(sends.at(-1)?.step, last);
  const types = sends.flatMap(({ type }) => type ?? []);
  const from = first?.do === 'reach' ? first.state : 'down';
  let state = from;
  for (const step of steps.slice(0, -1)) {
    if (step.do === 'wait' || step.peer !== last.peer) continue;
    if (step.do === 'send') state = stateAfter(profile.role, state, reader.read(step).type);
    else state = step.do === 'reach' ? step.state : 'down';
  }
  const tagsOf = (input: Input): number[] => reader.read(input).spans.map(({ tag }) => tag);
  const usual = types.slice(-1).flatMap((type) => tagsOf(inputSet.usual(type)));
  const tags = tagsOf(last).filter((tag) => !usual.includes(tag));
  return new SequenceCause(inputSet, last, types, tags, from, state);
}
