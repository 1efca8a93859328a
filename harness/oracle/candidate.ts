// A candidate is one state of the reference that still explains what was seen, with what it has yet to send.
import type { ParamKey } from '../codec/index.js';
import { copyState, sameState } from '../reference/copies.js';
import type { Effect, Forbid, Seen, Send, Unspecified } from '../reference/effects.js';
import type { Input, Machine } from '../reference/machine.js';
import type { Key, NodeState, Timer } from '../reference/state.js';
import type { Environment } from '../reference/step.js';
import type { Stimulus } from './stimuli.js';

/** An event of the exchange, as whoever feeds the oracle knows it. The oracle only hands it back. */
export interface Evidence {
  bytes?: Uint8Array;
}

/** A broken requirement, before it is dressed as a finding. */
export interface Fault<E> {
  because: string;
  text: string;
  cause: E | undefined;
  observed: E | undefined;
  /** The message that was due, or words in its place. */
  expected?: Send | string;
  /** The parameter at fault. */
  key?: ParamKey;
  /** Set where it is not about the message that brought it to light. */
  about?: 'course';
  /** The fault that the same message was first taken for. */
  replaces?: Fault<E>;
}

/** A message that came from the SUT. */
interface Came<E> {
  message: Seen;
  evidence: E;
}

/** An effect that has not been seen yet. */
export interface Owed<E extends Evidence, Kind = Send | Forbid | Unspecified> {
  effect: Kind;
  cause: E | undefined;
  /** Its cause, if that is a message. */
  stimulus: Stimulus<E> | undefined;
  /** Shared by the effects of one step: the states that it led from and to. */
  batch: { before: NodeState; after: NodeState };
  at: number;
  /** The items that no message has reported on yet. */
  items?: readonly Key[];
  /** Set where a timer caused it. */
  window?: Timer['window'];
  /** A message that was meant to follow this one came first. */
  overtaken?: Came<E> & { because: string };
  /** The acknowledgement that this one has to follow, once it has come. */
  follows?: Seen;
  /** A Notify that a later reply has passed, so that another just like it is more likely a new one. */
  passed?: boolean;
  /** The last message that looked like an answer and was not this one, or was only a `partial` one. */
  instead?: Came<E> & { partial?: boolean };
  /** What was wrong with that message, should this one come after all. */
  otherwise?: Fault<E>;
}

export interface Candidate<E extends Evidence> {
  state: NodeState;
  owed: readonly Owed<E>[];
  /** The RFC no longer says what state the node is in. */
  lost?: boolean;
  /** What the machine made of a message sent unasked. */
  ruling?: 'permit' | { because: string; text: string };
  /** The requirements that the machine held such a message against. */
  held: readonly string[];
}

const NOTHING: readonly string[] = [];

/** Outcomes of one input past this many are not tried; the oracle gives up instead. */
export const MAX_CANDIDATES = 64;
/** Optional effects that never came are forgotten, oldest first, past this many. */
const MAX_OPTIONAL = 48;

/** Candidates are made here, and changed `Owed` by `amended`, so that the engine sees one object shape of each. */
export function candidateOf<E extends Evidence>(
  state: NodeState,
  owed: readonly Owed<E>[],
  lost = false,
  ruling?: Candidate<E>['ruling'],
): Candidate<E> {
  return { state, owed, lost, ruling, held: NOTHING };
}

function owedOf<E extends Evidence>(
  effect: Owed<E>['effect'],
  batch: Owed<E>['batch'],
  { now: at, cause, stimulus, window }: Occasion<E>,
): Owed<E> {
  const items = effect.kind === 'send' ? effect.items : undefined;
  return {
    effect,
    cause,
    stimulus,
    batch,
    at,
    items,
    window,
    overtaken: undefined,
    follows: undefined,
    passed: false,
    instead: undefined,
    otherwise: undefined,
  };
}

export function amended<E extends Evidence>(owed: Owed<E>, changes: Partial<Owed<E>>): Owed<E> {
  const { effect, cause, stimulus, batch, at, items, window, overtaken, follows, passed, instead, otherwise } = owed;
  return Object.assign(
    {
      effect,
      cause,
      stimulus,
      batch,
      at,
      items,
      window,
      overtaken,
      follows,
      passed,
      instead,
      otherwise,
    } satisfies Record<keyof Owed<E>, unknown>,
    changes,
  );
}

export function isRequired<E extends Evidence>(owed: Owed<E>): owed is Owed<E, Send> {
  return owed.effect.kind === 'send' && owed.effect.need === 'required';
}

export interface Occasion<E> {
  now: number;
  judging: NonNullable<Environment['judging']>;
  cause: E | undefined;
  stimulus?: Stimulus<E>;
  window?: Timer['window'];
}

/** Every candidate that one input can turn this one into, added to `results`. */
export function explore<E extends Evidence>(
  machine: Machine,
  from: Candidate<E>,
  input: Input,
  occasion: Occasion<E>,
  results: Candidate<E>[] = [],
): Candidate<E>[] {
  const before = results.length;
  // The choices of this run, and how many outcomes each has. They count up like an odometer.
  const taken: number[] = [];
  const counts: number[] = [];
  let depth = 0;
  const choose = (count: number): number => {
    counts[depth] = count;
    return (taken[depth++] ??= 0);
  };
  const environment = { now: occasion.now, choose, judging: occasion.judging };
  for (let runs = 0; runs < MAX_CANDIDATES; runs++) {
    const state = copyState(from.state);
    const effects = machine.step(state, input, environment);
    if (effects) results.push(successor(from, state, effects, occasion));
    while (depth > 0 && (taken[depth - 1] ?? 0) + 1 >= (counts[depth - 1] ?? 0)) depth--;
    if (depth === 0) return results;
    taken.length = depth;
    taken[depth - 1] = (taken[depth - 1] ?? 0) + 1;
    depth = 0;
  }
  results.length = before;
  results.push(candidateOf(from.state, from.owed, true, from.ruling));
  return results;
}

function successor<E extends Evidence>(
  from: Candidate<E>,
  state: NodeState,
  effects: Effect[],
  occasion: Occasion<E>,
): Candidate<E> {
  const batch = { before: from.state, after: state };
  const owed = from.owed.slice();
  const next = candidateOf(state, owed, from.lost);
  for (const effect of effects) {
    if (effect.kind === 'send') {
      if (effect.need !== 'voluntary') owed.push(owedOf(effect, batch, occasion));
    } else if (effect.kind === 'permit') next.ruling ??= 'permit';
    else if (effect.kind === 'held') next.held = [...next.held, effect.because];
    else if (effect.kind === 'breach') next.ruling = effect;
    else if (effect.kind === 'unspecified' && !effect.accepts) next.lost = true;
    else if (effect.kind === 'forbid' || effect.kind === 'unspecified') owed.push(owedOf(effect, batch, occasion));
  }
  if (owed.length > 2 * MAX_OPTIONAL)
    next.owed = owed.filter((entry, index) => isRequired(entry) || index >= owed.length - MAX_OPTIONAL);
  return next;
}

function sameDue<E extends Evidence>(a: Owed<E, Send>, b: Owed<E, Send>): boolean {
  if (a === b) return true;
  const [left, right] = [a.effect.message, b.effect.message];
  return (
    a.effect.because === b.effect.because &&
    a.effect.peer === b.effect.peer &&
    a.items?.length === b.items?.length &&
    !a.overtaken === !b.overtaken &&
    left.type === right.type &&
    (left.params.errorCode ?? left.params.status) === (right.params.errorCode ?? right.params.status)
  );
}

function sameDebt<E extends Evidence>(a: readonly Owed<E, Send>[], b: readonly Owed<E, Send>[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++)
    if (!sameDue(a[index] as Owed<E, Send>, b[index] as Owed<E, Send>)) return false;
  return true;
}

/** Joins candidates that differ only in what they are free to send. */
export function distinct<E extends Evidence>(candidates: Candidate<E>[]): Candidate<E>[] {
  if (candidates.length < 2) return candidates;
  const groups: { debt: Owed<E, Send>[]; kept: Candidate<E>[] }[] = [];
  for (const candidate of candidates) {
    const debt = candidate.owed.filter(isRequired);
    const kept = groups.find((group) => sameDebt(group.debt, debt))?.kept;
    const twin = kept?.find(({ state }) => sameState(state, candidate.state));
    if (!kept) groups.push({ debt, kept: [candidate] });
    else if (!twin) kept.push(candidate);
    else {
      const extra = candidate.owed.filter((owed) => !isRequired(owed) && !twin.owed.includes(owed));
      const lost = twin.lost || candidate.lost;
      // In front, where a message that takes one of them does not seem to overtake the others.
      kept[kept.indexOf(twin)] = candidateOf(twin.state, extra.concat(twin.owed), lost, twin.ruling);
    }
  }
  const result: Candidate<E>[] = [];
  for (const { kept } of groups) for (const candidate of kept) result.push(candidate);
  return result;
}
