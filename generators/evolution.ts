// Keeps the scripts that made the SUT do something new, and makes further ones from them.
import { keepsFraming } from '../harness/sut/framing.js';
import type { InputSet } from './input-set.js';
import { Mutator } from './mutation.js';
import { OctetSearch } from './octet-search.js';
import { Dice } from './random.js';
import { ScriptQueue } from './script-queue.js';
import { sendsOf, sendStep, STATES, type Input, type Script, type Step } from './script.js';

const MAX_KEPT = 8192;
const MAX_KEPT_OCTETS = 8192;
const MAX_STEPS = 16;
/** Further back than this, the messages of a burst are taken not to matter to an answer. */
const MAX_LEAD = 3;
/** Of this many scripts drawn at random, the one that has been used least is mutated. */
const DRAWN = 3;

/** What the code of a SUT did since it was last asked. A feature is an edge with a range of how often it was taken. */
export interface Features {
  /** Those never seen before. */
  fresh: number[];
  /** Whether an edge among them was never taken before. */
  newEdge: boolean;
  all: number[];
}

/** An input that drew a kind of answer that none of its type had. */
export interface NewReply {
  input: Uint8Array;
  /** Nor had any other. */
  rare: boolean;
}

interface Kept {
  steps: Step[];
  used: number;
}

export class Evolution {
  private readonly kept: Kept[] = [];
  /** Each gives an input that drew a new answer every further anomaly. */
  private readonly sweeps = new ScriptQueue();
  private readonly searches = new ScriptQueue();
  private readonly dice: Dice;
  private readonly mutator: Mutator;
  private readonly search: OctetSearch;

  /** @param guided the SUT reports its coverage, so a change of any octet can show */
  constructor(
    private readonly inputSet: InputSet,
    seed: number,
    readonly guided = false,
  ) {
    this.dice = new Dice(seed);
    this.mutator = new Mutator(inputSet, this.dice);
    this.search = new OctetSearch(inputSet.config.table);
  }

  get size(): number {
    return this.kept.length;
  }

  /** Hears what a script did. Gives whether it is kept. */
  played(script: Script, replies: readonly NewReply[], features?: Features): boolean {
    const { steps } = script;
    const searching = features !== undefined && this.search.played(script, features.all);
    for (const reply of replies) this.addSweep(script, reply);
    if ((replies.length === 0 && !features?.fresh.length) || this.kept.length >= MAX_KEPT) return false;
    if (sendsOf(steps).reduce((sum, { bytes }) => sum + bytes.length, 0) > MAX_KEPT_OCTETS) return false;
    const kept = { steps, used: 0 };
    this.kept.push(kept);
    if (features && (features.newEdge || searching) && sortOf(steps) === 'learned')
      // The latest edge is the deepest. A comparison in a loop takes no new one, only the same once more.
      this.searches.add(this.search.of(kept, features.fresh), true);
    return true;
  }

  /** Endless, once something is kept. */
  *scripts(): Generator<Script, never> {
    const { dice } = this;
    for (;;) {
      yield* this.searches.take(6);
      yield* this.sweeps.take(this.guided ? 1 : 3);
      const parent = Array.from({ length: DRAWN }, () => dice.pick(this.kept)).reduce((a, b) =>
        b.used < a.used ? b : a,
      );
      parent.used++;
      let { steps } = parent;
      for (let left = 1 + dice.below(2); left > 0; left--)
        steps = dice.oneIn(4) ? this.rearranged(steps) : this.withOtherMessage(steps);
      yield { sort: sortOf(steps), steps };
    }
  }

  private addSweep({ steps, sort }: Script, { input, rare }: NewReply): void {
    const { mutator, inputSet } = this;
    // A value of the SUT's may have been filled in.
    const step = sendsOf(steps).findLast(({ bytes, uses }) => bytes === input || (uses && bytes[3] === input[3]));
    if (!step?.origin || !inputSet.expected.includes(step.origin.type) || !keepsFraming(step.bytes)) return;
    const at = steps.indexOf(step);
    const before = steps.slice(0, step.burst && at > MAX_LEAD ? 1 : at);
    // The sweep has done this to each valid message.
    if (sortOf(before) !== 'learned' || (!step.origin.anomaly && before.length === 1)) return;
    const sweep = function* (): Generator<Script, void> {
      for (const next of mutator.withEachAnomaly(step))
        yield { sort: 'learned', steps: [...before, sendStep(step.peer, next)] };
    };
    this.sweeps.add(sweep(), rare || sort === 'learned');
  }

  private mutated(input: Input): Input {
    const { dice, mutator } = this;
    if (dice.oneIn(this.guided ? 2 : 6)) return mutator.byOctet(input);
    return dice.oneIn(4) ? mutator.byGraft(input) : mutator.byField(input, 1);
  }

  private withOtherMessage(steps: Step[]): Step[] {
    const step = this.dice.pick(sendsOf(steps)) as Step | undefined;
    if (step?.do !== 'send') return this.rearranged(steps);
    return steps.with(steps.indexOf(step), sendStep(step.peer, this.mutated(step), step.burst));
  }

  /** The first step stays one that reaches a state. */
  private rearranged(steps: Step[]): Step[] {
    const { dice, inputSet } = this;
    const at = 1 + dice.below(steps.length);
    const choice = steps.length > MAX_STEPS ? 0 : dice.below(6);
    if (choice === 0) return steps.length > 2 ? steps.toSpliced(at, 1 + dice.below(steps.length >> 1)) : steps;
    if (choice === 1) return steps.with(0, { do: 'reach', peer: 0, state: dice.pick(STATES) });
    if (choice === 2) return [...steps, ...steps.slice(at - 1)];
    if (choice === 3) return [...steps, ...dice.pick(this.kept).steps.slice(1, MAX_STEPS)];
    const input = dice.pick(dice.pick(inputSet.situations).inputs);
    return steps.toSpliced(dice.oneIn(2) ? at : steps.length, 0, sendStep(0, input));
  }
}

export function sortOf(steps: readonly Step[]): string {
  if (steps.some((step) => step.do === 'wait')) return 'wait';
  return steps.some((step) => step.do === 'drop' || (step.do !== 'wait' && step.peer > 0)) ? 'several' : 'learned';
}
