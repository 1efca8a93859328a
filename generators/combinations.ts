// Scripts with more than one anomaly, and the single anomalies in situations.
import type { InputSet } from './input-set.js';
import { Mutator } from './mutation.js';
import { Dice, shuffled } from './random.js';
import { homeOf, sendStep, STATES, type Input, type Script, type Step } from './script.js';
import { timerStep } from './sequences.js';
import { stepsIn, type Situation } from './situations.js';
import { keepsFraming } from '../harness/sut/framing.js';

const BURST = 16;
const WAIT_ONE_IN = 32;
/** Each two of a situation's messages are sent, up to this many pairs. */
const MAX_PAIRS = 400;
/** These anomalies replace the very value that the SUT's would. */
const OF_VALUE = ['boundary value', 'reserved value', 'uniform octets'];

function scriptIn(situation: Situation, inputs: readonly Input[]): Script {
  return { sort: situation.name, steps: stepsIn(situation, inputs) };
}

function isSolitary({ before }: Situation): boolean {
  return before.every((step) => step.do === 'wait' || step.peer === 0);
}

/** In each situation: each of its messages, then each two, then each with each anomaly. */
export function* inSituations(inputSet: InputSet, seed: number): Generator<Script, void> {
  const { situations, mutants, config } = inputSet;
  const singles = situations.flatMap((each) => each.inputs.map((input) => scriptIn(each, [input])));
  yield* shuffled(singles, seed);

  const pairs = situations.flatMap((situation) => {
    const all = situation.inputs.flatMap((first) => situation.inputs.map((second) => [first, second]));
    return shuffled(all, seed)
      .slice(0, MAX_PAIRS)
      .map((inputs) => ({ situation, inputs }));
  });
  for (const { situation, inputs } of shuffled(pairs, seed)) yield scriptIn(situation, inputs);

  // The sweep has had the plain states, and a second association for each anomaly would cost too much.
  const deep = situations.filter((each) => each.before.length > 1 && isSolitary(each));
  const types = deep.map(({ inputs }) => new Set(inputs.map(({ origin }) => origin?.type)));
  for (const mutant of shuffled(mutants, seed)) {
    const { type, tag = 0, anomaly = '' } = mutant.origin;
    const homes = deep.filter((_, index) => types[index]?.has(type));
    if (homes.length === 0 || !keepsFraming(mutant.input.bytes)) continue;
    const own = OF_VALUE.includes(anomaly) ? config.table.byTag.get(tag)?.key : undefined;
    for (const each of homes)
      yield scriptIn(each, [{ ...mutant.input, uses: own && each.uses?.[own] ? undefined : each.uses }]);
  }
}

/** Endless: two or three anomalies in one message, or spread over the messages of a handshake or a situation. */
export function* combinations(inputSet: InputSet, seed: number): Generator<Script, never> {
  const { expected, valid, situations, config } = inputSet;
  const dice = new Dice(seed);
  const mutator = new Mutator(inputSet, dice);
  const forms = new Map(expected.map((type) => [type, valid.filter(({ origin }) => origin?.type === type)]));
  const anyForm = (type = dice.pick(expected)): Input => dice.pick(forms.get(type) ?? [inputSet.usual(type)]);
  const handshake =
    config.profile.role === 'asp' ? (['ASPUP_ACK', 'ASPAC_ACK'] as const) : (['ASPUP', 'ASPAC'] as const);

  const inOneMessage = (): Script => {
    const type = dice.pick(expected);
    const state = dice.oneIn(4) ? dice.pick(STATES) : homeOf(type);
    // One that moves the ASP would leave the rest of a burst in another state.
    const count = /^ASP/.test(type) ? BURST / 4 : BURST;
    const steps = Array.from({ length: count }, () =>
      sendStep(0, mutator.byField(anyForm(type), 2 + dice.below(2)), true),
    );
    return { sort: 'combined', steps: [{ do: 'reach', peer: 0, state }, ...steps] };
  };
  const spread = (sort: string, steps: Step[]): Script => {
    const places = steps.flatMap((step, index) => (step.do === 'send' ? index : []));
    for (let left = 2 + dice.below(2); left > 0 && places.length > 0; left--) {
      const [index = 0] = places.splice(dice.below(places.length), 1);
      const step = steps[index];
      if (step?.do === 'send') steps[index] = sendStep(step.peer, mutator.byField(step, 1), step.burst);
    }
    return { sort, steps };
  };
  for (;;) {
    yield inOneMessage();
    const way = [...handshake.map((type) => anyForm(type)), anyForm()].map((input) => sendStep(0, input, true));
    yield spread('combined', [{ do: 'reach', peer: 0, state: 'down' }, ...way]);
    const situation = dice.pick(situations);
    const inputs = Array.from({ length: 1 + dice.below(4) }, () => dice.pick(situation.inputs));
    if (dice.oneIn(WAIT_ONE_IN))
      yield {
        sort: 'wait',
        steps: stepsIn(situation, inputs).toSpliced(situation.before.length, 0, timerStep(config.profile)),
      };
    yield dice.oneIn(2) ? scriptIn(situation, inputs) : spread(situation.name, stepsIn(situation, inputs));
  }
}
