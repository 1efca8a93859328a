// A candidate is one state of the reference that still explains what was seen, with what it has yet to send.
import type { Forbid, Send, Unspecified } from '../reference/effects.js';
import type { Input, Machine } from '../reference/machine.js';
import { copy, type Key, type NodeState, type Timer } from '../reference/state.js';
import type { Environment } from '../reference/step.js';

/** An event of the exchange, as whoever feeds the oracle knows it. The oracle only hands it back. */
export interface Evidence {
  bytes?: Uint8Array;
}

/** An effect that has not been seen yet. */
export interface Owed<E extends Evidence, Kind = Send | Forbid | Unspecified> {
  effect: Kind;
  cause: E | undefined;
  /** Shared by the effects of one step. */
  batch: object;
  at: number;
  /** The items that no message has reported on yet. */
  items?: readonly Key[];
  /** Set where a timer caused it. */
  window?: Timer['window'];
  /** A message that was meant to follow this one came first. */
  overtaken?: { because: string; stream: number | undefined; by: E };
  /** A Notify that a later reply has passed, so that another just like it is more likely a new one. */
  passed?: boolean;
  /** The last message that looked like an answer and was not this one. */
  instead?: E;
}

export interface Candidate<E extends Evidence> {
  state: NodeState;
  owed: readonly Owed<E>[];
  /** The RFC no longer says what state the node is in. */
  lost?: boolean;
  /** What the machine made of a message sent unasked. */
  ruling?: 'permit' | { because: string; text: string };
}

/** Outcomes of one input past this many are not tried; the oracle gives up instead. */
export const MAX_CANDIDATES = 64;
/** Optional effects that never came are forgotten, oldest first, past this many. */
const MAX_OPTIONAL = 48;

export function isRequired<E extends Evidence>(owed: Owed<E>): owed is Owed<E, Send> {
  return owed.effect.kind === 'send' && owed.effect.need === 'required';
}

export interface Occasion<E> {
  now: number;
  judging: NonNullable<Environment['judging']>;
  cause: E | undefined;
  window?: Timer['window'];
}

/** Every candidate that one input can turn this one into. */
export function explore<E extends Evidence>(
  machine: Machine,
  from: Candidate<E>,
  input: Input,
  occasion: Occasion<E>,
): Candidate<E>[] {
  const { now, judging, cause, window } = occasion;
  const results: Candidate<E>[] = [];
  const untried: number[][] = [[]];
  for (let path = untried.pop(), runs = 0; path; path = untried.pop()) {
    if (++runs > MAX_CANDIDATES) return [{ ...from, lost: true }];
    const taken = path;
    let depth = 0;
    const choose = (count: number): number => {
      if (depth === taken.length) {
        for (let other = count - 1; other > 0; other--) untried.push([...taken, other]);
        taken.push(0);
      }
      return taken[depth++] ?? 0;
    };
    const state = copy(from.state);
    const effects = machine.step(state, input, { now, judging, choose });
    if (!effects) continue;

    const owed = [...from.owed];
    const next: Candidate<E> = { state, owed, lost: from.lost, ruling: undefined };
    for (const effect of effects) {
      if (effect.kind === 'permit') next.ruling ??= 'permit';
      else if (effect.kind === 'breach') next.ruling = effect;
      else if (effect.kind === 'unspecified' && !effect.accepts) next.lost = true;
      else if (effect.kind === 'send') {
        if (effect.need !== 'voluntary')
          owed.push({ effect, cause, batch: effects, at: now, items: effect.items, window });
      } else if (effect.kind === 'forbid' || effect.kind === 'unspecified')
        owed.push({ effect, cause, batch: effects, at: now });
    }
    if (owed.length > 2 * MAX_OPTIONAL)
      next.owed = owed.filter((entry, index) => isRequired(entry) || index >= owed.length - MAX_OPTIONAL);
    results.push(next);
  }
  return results;
}

/** Compares plain data, and octets only by their length. A member that is undefined counts as absent. */
function same(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (ArrayBuffer.isView(a)) return ArrayBuffer.isView(b) && a.byteLength === b.byteLength;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((each, i) => same(each, b[i]));
  const [left, right] = [a as Record<string, unknown>, b as Record<string, unknown>];
  for (const key in left) if (!same(left[key], right[key])) return false;
  for (const key in right) if (right[key] !== undefined && left[key] === undefined) return false;
  return true;
}

function kindOf({ message: { type, params } }: Send): string {
  return `${type}${params.errorCode ?? params.status ?? ''}`;
}

/** Joins candidates that differ only in what they are free to send. */
export function distinct<E extends Evidence>(candidates: Candidate<E>[]): Candidate<E>[] {
  if (candidates.length < 2) return candidates;
  const byDebt = new Map<string, Candidate<E>[]>();
  for (const candidate of candidates) {
    let debt = '';
    for (const owed of candidate.owed)
      if (isRequired(owed))
        debt += `${owed.effect.because} ${kindOf(owed.effect)}>${owed.effect.peer}:${owed.items?.length}${owed.overtaken ? '!' : ''} `;
    byDebt.set(debt, [...(byDebt.get(debt) ?? []), candidate]);
  }
  return [...byDebt.values()].flatMap((alike) => {
    if (alike.length === 1) return alike;
    const kept: Candidate<E>[] = [];
    for (const candidate of alike) {
      const twin = kept.find(({ state }) => same(state, candidate.state));
      if (!twin) kept.push(candidate);
      else {
        const extra = candidate.owed.filter((owed) => !isRequired(owed) && !twin.owed.includes(owed));
        kept[kept.indexOf(twin)] = { ...twin, owed: [...twin.owed, ...extra], lost: twin.lost || candidate.lost };
      }
    }
    return kept;
  });
}
