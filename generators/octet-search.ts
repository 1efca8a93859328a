// Gets past comparisons of one octet at a time, which chance would take too long over. It finds the octets of a value
// that a script's new coverage does not depend on, and gives all of those each of the 256 values at once.
import { decode, type Span, type Table } from '../harness/codec/index.js';
import { sendStep, type Script, type SendStep, type Step } from './script.js';

const MAX_MESSAGES = 3;
const MAX_PARAMETERS = 12;
/** Of a longer value, only the start is searched. */
const MAX_OCTETS = 48;

/** A script, whose steps give way to the fewest that do the same. */
interface Subject {
  steps: Step[];
}

type Search<Result> = Generator<Script, Result>;

export class OctetSearch {
  /** The values that have been searched, each by its place and the octets that had to stay. */
  private readonly done = new Set<string>();
  private readonly asked = new WeakMap<Script, { trying: boolean; features: readonly number[] }>();

  constructor(private readonly table: Table) {}

  /** Gives whether the script tried new octets for a search. */
  played(script: Script, features: readonly number[]): boolean {
    const answer = this.asked.get(script);
    if (answer) answer.features = features;
    return answer?.trying === true;
  }

  /** Plays steps, and gives those of the features that they showed. */
  private *shown(steps: Step[], wanted: readonly number[]): Search<number[]> {
    const script = { sort: 'learned', steps };
    const answer = { trying: wanted.length === 0, features: [] as readonly number[] };
    this.asked.set(script, answer);
    yield script;
    return wanted.filter((feature) => answer.features.includes(feature));
  }

  /** @param fresh the features that the subject was the first to show */
  *of(subject: Subject, fresh: number[]): Search<void> {
    // Some came of the handshake, or of what an earlier script left.
    let features = fresh;
    for (let round = 0; round < 2 && features.length > 0; round++)
      features = yield* this.shown(subject.steps, features);
    if (features.length === 0) return;
    for (let index = subject.steps.length - 1; index > 0 && subject.steps.length > 2; index--) {
      const fewer = subject.steps.toSpliced(index, 1);
      if ((yield* this.shown(fewer, features)).length === features.length) subject.steps = fewer;
    }
    const { steps } = subject;
    for (const step of steps.filter((each) => each.do === 'send').slice(-MAX_MESSAGES)) {
      const spans: Span[] = [];
      decode(this.table, step.bytes, spans);
      const leaves = spans.filter(({ param }) => param?.layout.shape !== 'group').slice(0, MAX_PARAMETERS);
      for (const span of leaves) yield* this.searchValue(steps, step, span, features);
    }
  }

  private *searchValue(steps: Step[], step: SendStep, span: Span, features: number[]): Search<void> {
    const { bytes, peer, burst } = step;
    const withOctets = (places: readonly number[], octet: number): Step[] => {
      const changed = new Uint8Array(bytes);
      for (const at of places) changed[at] = octet;
      return steps.with(steps.indexOf(step), sendStep(peer, { ...step, bytes: changed }, burst));
    };
    const start = span.offset + 4;
    const end = Math.min(bytes.length, span.offset + span.length, start + MAX_OCTETS);
    const free: number[] = [];
    let name = `${bytes[2]}.${bytes[3]} ${span.tag}`;
    for (let at = start; at < end; at++) {
      const kept = yield* this.shown(withOctets([at], ~(bytes[at] ?? 0)), features);
      if (kept.length === features.length) free.push(at);
      name += kept.length === features.length ? ' *' : ` ${bytes[at]}`;
    }
    if (free.length === 0 || this.done.has(name)) return;
    this.done.add(name);
    for (let octet = 0; octet < 256; octet++) yield* this.shown(withOctets(free, octet), []);
  }
}
