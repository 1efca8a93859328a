// Finds the least that still shows a fault. Each try that shows a crash costs a restart, and one that does not costs
// next to nothing, so it tries small candidates first and grows them.
import { sendsOf, STATES, type Input, type SendStep, type Step } from '../script.js';

/** Up to this many steps, each length is tried; past it, lengths double. */
const LINEAR = 12;
const MESSAGE_ROUNDS = 4;

export type Shows = (steps: Step[]) => Promise<boolean>;

/** Puts each association in the state that its first message was sent in. */
export function selfContained(steps: readonly Step[]): Step[] {
  const begun = new Set<number>();
  return steps.flatMap((step): Step[] => {
    if (step.do === 'wait' || begun.has(step.peer)) return [step];
    begun.add(step.peer);
    return step.do === 'send' ? [{ do: 'reach', peer: step.peer, state: step.sentIn ?? 'down' }, step] : [step];
  });
}

/** The least count from `first` to `last` that `works`, if any does. */
async function least(
  first: number,
  last: number,
  works: (count: number) => Promise<boolean>,
): Promise<number | undefined> {
  let failed = first - 1;
  for (let count = first; count <= last; count = Math.min(last, count < LINEAR ? count + 1 : 2 * count)) {
    if (await works(count)) {
      while (count - failed > 1) {
        const middle = (count + failed) >> 1;
        if (await works(middle)) count = middle;
        else failed = middle;
      }
      return count;
    }
    failed = count;
    if (count === last) break;
  }
  return undefined;
}

/** One message is enough for most faults. */
async function alone(history: readonly Step[], shows: Shows): Promise<Step[] | undefined> {
  const sends = sendsOf(history.slice(-LINEAR));
  const burstStart = sends.slice(0, -1).findLastIndex(({ burst }) => !burst) + 1;
  for (const step of sends.slice(burstStart).reverse())
    for (const state of STATES.slice(0, STATES.indexOf(step.sentIn ?? 'down') + 1)) {
      const steps = selfContained([{ ...step, sentIn: state, burst: false }]);
      if (await shows(steps)) return steps;
    }
  return undefined;
}

/** The steps of a history that a fault needs; undefined if not even all of it shows the fault again. */
export async function fewestSteps(history: readonly Step[], shows: Shows): Promise<Step[] | undefined> {
  const single = await alone(history, shows);
  if (single) return single;
  const works = (steps: Step[]): Promise<boolean> => shows(selfContained(steps));
  const suffix = await least(1, history.length, (count) => works(history.slice(-count)));
  if (suffix === undefined) return undefined;
  let rest = history.slice(-suffix);
  rest = rest.slice(0, await least(1, rest.length - 1, (count) => works(rest.slice(0, count))));

  // The first and the last are needed. So is the first of the shortest end that works with what is known to be.
  const needed = rest.splice(0, 1);
  while (rest.length > 0) {
    const count = await least(1, rest.length - 1, (length) => works([...needed, ...rest.slice(-length)]));
    rest = rest.slice(-(count ?? rest.length));
    needed.push(...rest.splice(0, 1));
  }
  const steps = selfContained(needed);
  const [start] = steps;
  if (start?.do !== 'reach') return steps;
  for (const state of STATES.slice(0, STATES.indexOf(start.state))) {
    const lower = steps.with(0, { ...start, state });
    if (await shows(lower)) return lower;
  }
  return steps;
}

/** The same steps with simpler messages, the last one first. */
export async function simplestMessages(
  steps: Step[],
  simpler: (step: SendStep) => Input[],
  shows: Shows,
): Promise<Step[]> {
  let best = steps;
  for (let index = steps.length - 1; index >= 0; index--)
    for (let round = 0, gained = true; gained && round < MESSAGE_ROUNDS; round++) {
      const step = best[index];
      gained = false;
      if (step?.do !== 'send') break;
      for (const { bytes, stream, ppid } of simpler(step)) {
        const candidate = best.with(index, { ...step, bytes, stream, ppid });
        if (!(gained = await shows(candidate))) continue;
        best = candidate;
        break;
      }
    }
  return best;
}
