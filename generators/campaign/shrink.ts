// Finds the least that still shows a fault. Each try that shows a crash costs a restart, and one that does not costs
// next to nothing, so it tries small candidates first and grows them.
import { keepsFraming } from '../../harness/sut/framing.js';
import { sendStep, STATES, type Input, type SendStep, type Step } from '../script.js';

/** Up to this many steps, each length is tried; past it, lengths double. */
const LINEAR = 12;
const MESSAGE_ROUNDS = 4;
const LIKELY_FORMS = 6;
const LIKELY_STEPS = 3;
/** The start of a header. */
const STUB = Uint8Array.of(1);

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

export interface Search {
  shows: Shows;
  simpler(step: SendStep): Input[];
  /** How many of the history's last steps went out with no sign of life between. */
  suspects: number;
  /** Tries are cheap enough to make them in lower states too. */
  lavish: boolean;
  /** Each try is so dear that the first has to be the likeliest, and not the smallest. */
  frugal: boolean;
}

function fromEachState(steps: readonly Step[], lavish = true): Step[][] {
  const [start, ...rest] = selfContained(steps);
  if (start?.do !== 'reach') return [selfContained(steps)];
  const highest = STATES.indexOf(start.state);
  return STATES.slice(lavish ? 0 : highest, highest + 1).map((state) => [{ ...start, state }, ...rest]);
}

/** What most faults come down to, the least first: one message, perhaps a simpler one, or a few in a row. */
function* likely(history: readonly Step[], { simpler, suspects, lavish, frugal }: Search): Generator<Step[]> {
  const last = history.at(-1);
  if (last?.do === 'send' && suspects === 1 && !frugal)
    for (const { bytes, stream, ppid } of simpler(last).slice(0, LIKELY_FORMS))
      yield* fromEachState([{ ...last, bytes, stream, ppid }], lavish);
  // A SUT may answer one more probe before it dies.
  const ends = Array.from({ length: Math.min(history.length, suspects + 1) }, (_, back) => history.length - back);
  for (let length = 1; length <= LIKELY_STEPS; length++)
    for (const end of ends.filter((each) => each >= length))
      yield* fromEachState(history.slice(end - length, end), !frugal && (lavish || length === 1));
}

/** The steps of a history that a fault needs; undefined if not even all of it shows the fault again. */
export async function fewestSteps(history: readonly Step[], search: Search): Promise<Step[] | undefined> {
  const { shows } = search;
  for (const steps of likely(history, search)) if (await shows(steps)) return steps;
  const works = (steps: Step[]): Promise<boolean> => shows(selfContained(steps));
  const suffix = await least(Math.min(history.length, LIKELY_STEPS + 1), history.length, (count) =>
    works(history.slice(-count)),
  );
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
  for (const lower of fromEachState(needed).slice(0, -1)) if (await shows(lower)) return lower;
  return selfContained(needed);
}

/** A few steps without each that they can spare. A handshake, or the end of the association, may do without any input. */
export async function withoutSpareSteps(steps: Step[], { shows }: Search): Promise<Step[]> {
  let best = steps;
  for (let index = steps.length - 1; index > 0 && steps.length <= LINEAR; index--) {
    const candidate = best.toSpliced(index, 1);
    if (await shows(candidate)) best = candidate;
  }
  return best;
}

/** Over TCP, an input that breaks the framing may only matter because its association ends with octets unread. */
export async function withStub(steps: Step[], { shows }: Search): Promise<Step[]> {
  const last = steps.at(-1);
  if (last?.do !== 'send' || keepsFraming(last.bytes)) return steps;
  const candidate = steps.with(-1, sendStep(last.peer, { bytes: STUB }));
  return (await shows(candidate)) ? candidate : steps;
}

/** The same steps with simpler messages, the last one first. */
export async function simplestMessages(steps: Step[], { simpler, shows }: Search): Promise<Step[]> {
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
