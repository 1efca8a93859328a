// Stateful sequences: valid and mutated messages across associations, with drops and waits.
import fc from 'fast-check';
import { encode, MessageClass, messageSpec, type MessageType } from '../harness/codec/index.js';
import type { Profile } from '../harness/profile/profile.js';
import { trafficForms } from '../harness/reference/common/traffic.js';
import { createMachine } from '../harness/reference/machine.js';
import type { AspState } from '../harness/reference/state.js';
import { expiryWindow } from '../harness/reference/tolerance.js';
import { messageArbitrary } from './arbitraries.js';
import { derivedSeed } from './random.js';
import { sendStep, stateAfter, STATES, type Input, type Script, type Step } from './script.js';
import { InputSet } from './input-set.js';

const MAX_STEPS = 12;
const MAX_PEERS = 3;
/** Sequences are drawn this many at a time, and the least novel part of them is dropped. */
const DRAWN = 64;
const KEPT = 56;

/** The types that move the ASP's state or carry its usual work. */
export function coreTypes({ config: { table }, expected }: InputSet): MessageType[] {
  const usual = [trafficForms[table.name].type, 'DAUD', 'REG_REQ', 'DEREG_REQ', 'ESTABLISH_REQ', 'RELEASE_REQ', 'NTFY'];
  const classes: number[] = [MessageClass.ASPSM, MessageClass.ASPTM];
  return expected.filter(
    (type) => usual.includes(type) || (classes.includes(messageSpec(table, type).messageClass) && type !== 'BEAT_ACK'),
  );
}

/** One of `items`, each as likely as it is frequent there. Quicker than `constantFrom` for a long list. */
function oneOf<T>(items: readonly T[]): fc.Arbitrary<T> {
  return fc.nat(items.length - 1).map((index) => items[index] as T);
}

/** Waits until T(r) has run out, or at an ASP T(ack). */
export function timerStep({ role, timers, patience }: Profile): Step {
  return { do: 'wait', ms: Math.ceil(expiryWindow(role === 'asp' ? timers.ack : timers.recovery, patience).latest) };
}

function sequencesOf(inputSet: InputSet): fc.Arbitrary<Script> {
  const { table, profile } = inputSet.config;
  const core = coreTypes(inputSet);
  const types = oneOf([
    ...core,
    ...core,
    ...inputSet.expected,
    ...inputSet.expected,
    ...inputSet.expected,
    ...inputSet.types,
  ]);
  const mutant = oneOf(inputSet.mutants).map(({ input }) => input);
  const random = fc
    .oneof(...inputSet.expected.map((type) => messageArbitrary(table, type)))
    .map((message): Input => ({ bytes: encode(table, message), origin: { type: message.type } }));
  const most = Math.min(MAX_PEERS, inputSet.peers);
  const peers = fc.nat(most - 1);
  const first = fc.constant(0);
  const plain = (peer: fc.Arbitrary<number>, burst = false): fc.Arbitrary<Step> =>
    fc.tuple(peer, types).map(([from, type]) => sendStep(from, inputSet.usual(type, from), burst));
  const odd = (peer: fc.Arbitrary<number>, input: fc.Arbitrary<Input>): fc.Arbitrary<Step> =>
    fc.tuple(peer, input).map(([from, what]) => sendStep(from, what));
  const drop = peers.map((peer): Step => ({ do: 'drop', peer }));
  const wait = timerStep(profile);

  const run = (...choices: [weight: number, fc.Arbitrary<Step>][]): fc.Arbitrary<Step[]> =>
    fc.array(fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary }))), {
      minLength: 3,
      maxLength: MAX_STEPS,
      size: 'max',
    });
  const script = (sort: string, associations: number, body: fc.Arbitrary<Step[]>): fc.Arbitrary<Script> =>
    fc
      .tuple(
        fc.array(oneOf([...STATES, 'active' as const]), { minLength: associations, maxLength: associations }),
        body,
      )
      .map(([states, steps]) => ({
        sort,
        steps: [...states.map((state, peer): Step => ({ do: 'reach', peer, state })), ...steps],
      }));
  const waiting = fc
    .tuple(run([1, plain(peers)]), plain(peers))
    .map(([before, after]) => [...before.slice(0, 4), wait, after]);
  return fc.oneof(
    { weight: 120, arbitrary: script('burst', 1, run([1, plain(first, true)])) },
    { weight: 20, arbitrary: script('valid', 1, run([2, plain(first)], [1, odd(first, random)])) },
    { weight: 20, arbitrary: script('mixed', 1, run([2, plain(first)], [1, odd(first, mutant)])) },
    { weight: 10, arbitrary: script('several', most, run([6, plain(peers)], [1, odd(peers, mutant)])) },
    { weight: 4, arbitrary: script('drop', most, run([4, plain(peers)], [1, drop])) },
    { weight: 1, arbitrary: script('wait', most, waiting) },
  );
}

/** Sequences of steps for the SUT that a profile describes. */
export function sequenceArbitrary(profile: Profile): fc.Arbitrary<Step[]> {
  return sequencesOf(new InputSet(createMachine(profile).config)).map(({ steps }) => steps);
}

/** Messages with one anomaly each, for the SUT that a profile describes. */
export function malformedArbitrary(profile: Profile): fc.Arbitrary<Input> {
  const { mutants } = new InputSet(createMachine(profile).config);
  return oneOf(mutants.filter(({ origin }) => origin.anomaly)).map(({ input }) => input);
}

/** A script's pairs of state and message, each with the message before it. The states are the nominal ones, so that no SUT changes them. */
function pairsOf({ config, types }: InputSet, { steps }: Script): number[] {
  const states: AspState[] = [];
  const pairs: number[] = [];
  let previous = 0;
  for (const step of steps) {
    if (step.do === 'reach' || step.do === 'drop') states[step.peer] = step.do === 'reach' ? step.state : 'down';
    if (step.do !== 'send' || !step.origin) continue;
    const state = states[step.peer] ?? 'down';
    const type = types.indexOf(step.origin.type) + 1;
    pairs.push((STATES.indexOf(state) << 16) | (previous << 8) | type);
    previous = type;
    states[step.peer] = stateAfter(config.profile.role, state, step.origin.type);
  }
  return pairs;
}

/** Endless sequences, steered towards the pairs of state and message that have come least often. */
export function* steeredSequences(inputSet: InputSet, seed: number): Generator<Script, never> {
  const arbitrary = fc.noBias(sequencesOf(inputSet));
  const counts = new Map<number, number>();
  for (let round = 0; ; round++) {
    const drawn = fc.sample(arbitrary, { seed: derivedSeed(seed, round), numRuns: DRAWN }).map((script) => {
      const pairs = pairsOf(inputSet, script);
      return { script, pairs, rarest: Math.min(...pairs.map((pair) => counts.get(pair) ?? 0)) };
    });
    for (const { script, pairs } of drawn.sort((a, b) => a.rarest - b.rarest).slice(0, KEPT)) {
      for (const pair of pairs) counts.set(pair, (counts.get(pair) ?? 0) + 1);
      yield script;
    }
  }
}
