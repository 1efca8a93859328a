// The scripts of a campaign, in an order that only the profile, the seed, the shard and the corpus decide.
import type { Shard } from '../harness/results/results.js';
import { inShard } from '../harness/runner/select.js';
import { derivedSeed, shuffled } from './random.js';
import { STATES, type Input, type Script, type Step } from './script.js';
import { coreTypes, steeredSequences } from './sequences.js';
import type { Stock } from './stock.js';
import { byNovelty } from './sweep.js';

/** This many inputs go out in one state before the next state has them. */
const BATCH = 48;
const SEQUENCES_PER_TURN = 16;
const TRIPLES_PER_TURN = 24;

export interface PlanOptions {
  seed: number;
  shard?: Shard;
  /** Further messages, each to be sent in every state. */
  corpus?: readonly Uint8Array[];
}

function* inEveryState(items: readonly { input: Input }[]): Generator<Script, void> {
  for (let start = 0; start < items.length; start += BATCH) {
    const batch = items.slice(start, start + BATCH).map(({ input }) => input);
    for (const state of STATES.toReversed())
      for (const input of batch)
        yield {
          sort: input.origin ? (input.origin.anomaly ?? 'plain') : 'corpus',
          steps: [
            { do: 'reach', peer: 0, state },
            { do: 'send', peer: 0, ...input },
          ],
        };
  }
}

function* sweeps(stock: Stock, { seed, shard }: PlanOptions): Generator<Script, never> {
  const sweep = byNovelty(shuffled(stock.mutants, seed), (type) => !stock.expected.includes(type));
  const share = sweep.filter((_, position) => inShard(position, shard));
  for (;;) yield* inEveryState(share);
}

/** Every three core messages in a row, from every state. */
function* triples(stock: Stock, { seed, shard }: PlanOptions): Generator<Script, void> {
  const core = coreTypes(stock);
  const all = STATES.flatMap((state) =>
    core.flatMap((a) => core.flatMap((b) => core.map((c) => ({ state, types: [a, b, c] })))),
  );
  for (const { state, types } of shuffled(all, seed).filter((_, position) => inShard(position, shard))) {
    const sends = types.map((type): Step => ({ do: 'send', peer: 0, burst: true, ...stock.plain(type) }));
    yield { sort: 'burst', steps: [{ do: 'reach', peer: 0, state }, ...sends] };
  }
}

/** Takes turns between the sweep, the corpus and the sequences, without end. */
export function* plan(stock: Stock, options: PlanOptions): Generator<Script, never> {
  const { seed, shard, corpus = [] } = options;
  const inputs = corpus.filter((_, position) => inShard(position, shard)).map((bytes) => ({ input: { bytes } }));
  const sources: [Iterator<Script, void>, number][] = [
    [sweeps(stock, options), BATCH * STATES.length],
    [inEveryState(inputs), BATCH * STATES.length],
    [triples(stock, options), TRIPLES_PER_TURN],
    [steeredSequences(stock, derivedSeed(seed, -(shard?.index ?? 1))), SEQUENCES_PER_TURN],
  ];
  for (;;)
    for (const [source, turn] of sources)
      for (let taken = 0; taken < turn; taken++) {
        const next = source.next();
        if (next.done) break;
        yield next.value;
      }
}
