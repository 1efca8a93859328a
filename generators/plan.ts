// The scripts of a campaign, in an order that only the profile, the seed, the shard and the corpus decide,
// but for those that are learned from the SUT.
import type { AspState } from '../harness/reference/state.js';
import type { Shard } from '../harness/results/results.js';
import { inShard } from '../harness/runner/select.js';
import { combinations, inSituations } from './combinations.js';
import type { Evolution } from './evolution.js';
import { keepsFraming } from '../harness/sut/framing.js';
import { derivedSeed, shuffled } from './random.js';
import { homeOf, sendStep, STATES, type Input, type Script } from './script.js';
import { coreTypes, steeredSequences } from './sequences.js';
import type { InputSet } from './input-set.js';
import { byNovelty, type Mutant } from './sweep.js';

/** This many inputs go out in one state before the next state has them. */
const BATCH = 48;
const BURST = 24;
/** In octets. */
const HUGE = 4096;
/** About how many steps each source has in its turn. */
const TURNS = {
  sweep: 6 * BATCH,
  triples: 96,
  situations: 160,
  sequences: 128,
  combined: 256,
  learned: 256,
  guided: 1536,
};

export interface PlanOptions {
  seed: number;
  shard?: Shard;
  /** Further messages, each to be sent in every state. */
  corpus?: readonly Uint8Array[];
}

/** Each input in each state that `wanted` picks for it. */
function* inStates(
  items: readonly { input: Input }[],
  wanted: (input: Input, state: AspState) => boolean = () => true,
): Generator<Script, void> {
  for (let start = 0; start < items.length; start += BATCH) {
    const batch = items.slice(start, start + BATCH).map(({ input }) => input);
    for (const state of STATES)
      for (const input of batch.filter((each) => wanted(each, state)))
        yield {
          sort: input.origin ? (input.origin.anomaly ?? 'plain') : 'corpus',
          sweep: input.origin !== undefined,
          steps: [{ do: 'reach', peer: 0, state }, sendStep(0, input)],
        };
  }
}

/**
 * Once each input has been tried by itself, they come back to back, after other neighbours in each pass. One that breaks
 * the framing of a byte stream takes the ASP down with its association, so it comes last, and in one state of each pass.
 * So does a huge one, which takes as long as dozens of others.
 */
function* inBursts(mutants: readonly Mutant[], pass: number, unframed: boolean): Generator<Script, void> {
  for (let start = 0; start < mutants.length; start += BURST) {
    const steps = mutants.slice(start, start + BURST).map(({ input }) => sendStep(0, input, true));
    const huge = steps.filter(({ bytes }) => bytes.length > HUGE && (!unframed || keepsFraming(bytes)));
    const costly = [...huge, ...steps.filter(({ bytes }) => unframed && !keepsFraming(bytes))];
    const cheap = steps.filter((step) => !costly.includes(step));
    for (const [turn, state] of STATES.entries()) {
      const last = costly.filter((_, index) => (pass + start / BURST + index) % STATES.length === turn);
      yield { sort: 'malformed burst', steps: [{ do: 'reach', peer: 0, state }, ...cheap, ...last] };
    }
  }
}

const atHome = ({ origin }: Input, state: AspState): boolean => state === homeOf(origin?.type);
const away = (input: Input, state: AspState): boolean => !atHome(input, state);

/** One shard's part of the sweep, in the order in which it is sent. */
export interface Sweep {
  /** The few that between them have every message, parameter and anomaly. */
  singles: Mutant[];
  parts: Mutant[][];
}

export function sweepOf(inputSet: InputSet, { seed, shard }: PlanOptions): Sweep {
  const core = coreTypes(inputSet);
  const groups = [
    core,
    inputSet.expected.filter((type) => !core.includes(type)),
    inputSet.types.filter((type) => !inputSet.expected.includes(type)),
  ];
  const { singles, pairs, rest } = byNovelty(shuffled(inputSet.mutants, seed), groups);
  const share = (part: Mutant[]): Mutant[] => part.filter((_, position) => inShard(position, shard));
  return { singles: share(singles), parts: rest.map((part, index) => share(index === 0 ? [...pairs, ...part] : part)) };
}

/** What follows the singles in their home states. */
function* sweeps(inputSet: InputSet, { singles, parts }: Sweep, seed: number): Generator<Script, void> {
  yield* inStates(singles, away);
  for (const part of parts) {
    yield* inStates(part, atHome);
    yield* inStates(part, away);
  }
  const all = [...singles, ...parts.flat()];
  const unframed = inputSet.config.profile.transport.kind === 'tcp';
  for (let pass = 1; all.length > 0; pass++) yield* inBursts(shuffled(all, derivedSeed(seed, pass)), pass, unframed);
}

/** Every three core messages in a row, from every state. */
function* triples(inputSet: InputSet, { seed, shard }: PlanOptions): Generator<Script, void> {
  const core = coreTypes(inputSet);
  const all = STATES.flatMap((state) =>
    core.flatMap((a) => core.flatMap((b) => core.map((c) => ({ state, types: [a, b, c] })))),
  );
  for (const { state, types } of shuffled(all, seed).filter((_, position) => inShard(position, shard))) {
    const sends = types.map((type) => sendStep(0, inputSet.usual(type), true));
    yield { sort: 'burst', steps: [{ do: 'reach', peer: 0, state }, ...sends] };
  }
}

function* everyNth(scripts: Iterable<Script>, shard: Shard | undefined): Generator<Script, void> {
  let position = 0;
  for (const script of scripts) if (inShard(position++, shard)) yield script;
}

/** What a campaign has of its own, for the plan to draw on. */
export interface PlanParts {
  sweep?: Sweep;
  evolution?: Evolution;
}

/** Takes turns between the sources of scripts, without end. */
export function* plan(
  inputSet: InputSet,
  options: PlanOptions,
  { sweep = sweepOf(inputSet, options), evolution }: PlanParts = {},
): Generator<Script, never> {
  const { seed, shard, corpus = [] } = options;
  const own = derivedSeed(seed, -(shard?.index ?? 1));
  const inputs = corpus.filter((_, position) => inShard(position, shard)).map((bytes) => ({ input: { bytes } }));
  // Anomalies are combined once as many inputs have gone out singly as the sweep has.
  let singly = sweep.parts.flat().length;
  const sources: [Iterator<Script, void> | undefined, turn: number, ready?: () => boolean][] = [
    [sweeps(inputSet, sweep, seed), TURNS.sweep],
    [inStates(inputs), TURNS.sweep],
    [triples(inputSet, options), TURNS.triples],
    [everyNth(inSituations(inputSet, seed), shard), TURNS.situations],
    [steeredSequences(inputSet, own), TURNS.sequences],
    [combinations(inputSet, own), TURNS.combined, () => singly <= 0],
    [
      evolution?.scripts(),
      evolution?.guided ? TURNS.guided : TURNS.learned,
      () => evolution !== undefined && evolution.size > 0 && (evolution.guided || singly <= 0),
    ],
  ];
  yield* inStates(sweep.singles, atHome);
  for (;;)
    for (const [source, turn, ready] of sources)
      for (let taken = 0; source && taken < turn && ready?.() !== false;) {
        const next = source.next();
        if (next.done) break;
        // The first pass of the sweep finds the most, so its handshakes do not count.
        taken += next.value.sweep ? 1 : next.value.steps.length;
        if (next.value.sweep) singly--;
        yield next.value;
      }
}
