// A message from the SUT, and what a candidate can make of it.
import type { Message, Params } from '../codec/index.js';
import type { Demand, Seen, Send } from '../reference/effects.js';
import type { Machine } from '../reference/machine.js';
import type { Key, PeerId } from '../reference/state.js';
import type { Candidate, Evidence, Fault, Occasion, Owed } from './candidate.js';
import type { Stimulus } from './stimuli.js';

export interface Arrival<E> {
  machine: Machine;
  peer: PeerId;
  seen: Seen;
  evidence: E;
  occasion: Pick<Occasion<E>, 'now' | 'judging'>;
  /** The latest messages to the SUT on this association, oldest first. */
  stimuli: readonly Stimulus<E>[];
  /** Those of them that its Diagnostic Information quotes. */
  quoted: readonly Stimulus<E>[];
  /** Somebody wants to know which requirements it meets. */
  crediting: boolean;
}

export interface Explanation<E extends Evidence> {
  candidate: Candidate<E>;
  faults: Fault<E>[];
  /** The event that the message answers. */
  cause: E | undefined;
  /** That event, if it is a message and the answer is the right one. */
  stimulus?: Stimulus<E>;
  /** Nothing in this candidate called for the message or allowed it. */
  unexplained?: boolean;
  /** It holds only if a Notify has been overtaken on its way. */
  doubtful?: boolean;
  /** The effects that the message carries out. */
  answers?: readonly Send[];
  /** The requirements that the message could have broken, and did not. */
  held?: readonly string[];
}

function sameKind(a: Message, b: Message): boolean {
  return a.type === b.type && a.params.errorCode === b.params.errorCode && a.params.status === b.params.status;
}

/** Whether it is the very type, Error Code and Status that an effect prefers. */
export function isPreferred({ message }: Send, seen: Message): boolean {
  return sameKind(message, seen);
}

/** Whether it is one of the messages that an effect lists. */
export function isListed({ message, or }: Send, seen: Message): boolean {
  return sameKind(message, seen) || (or?.some((other) => sameKind(other, seen)) ?? false);
}

export function recognises(effect: Send, seen: Message): boolean {
  return effect.accepts ? effect.accepts(seen) : isListed(effect, seen);
}

export function goesTo({ peer, elsewhere }: Send, to: PeerId): boolean {
  return peer === to || (elsewhere?.includes(to) ?? false);
}

function equal(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => equal((a as Record<string, unknown>)[key], (b as Record<string, unknown>)[key]));
}

const NO_DEMANDS: readonly Demand[] = [];

export function unmet({ demands, message }: Send, seen: Params): readonly Demand[] {
  return (
    demands?.filter(({ holds, key }) => !(holds ? holds(seen) : equal(seen[key], message.params[key]))) ?? NO_DEMANDS
  );
}

/** The items of an effect that a message leaves open, or undefined if it is about none of them. */
export function leftOpen<E extends Evidence>(
  { machine, seen }: Arrival<E>,
  { effect, items }: Owed<E, Send>,
): readonly Key[] | undefined {
  if (!items) return [];
  const names = effect.names ?? machine.config.scope.names;
  const open = items.filter((item) => names(seen.params, item) === false);
  return open.length < items.length ? open : undefined;
}

/** Whether a message leaves the node's state where it was, even if it is the wrong one. */
export function isHarmless({ type }: Message): boolean {
  return !isAnswer(type) && type !== 'ERR';
}

/** Whether a node sends this type in answer to a request. */
export function isAnswer(type: Message['type']): boolean {
  return type.endsWith('_ACK') || type.endsWith('_RSP') || type.endsWith('_CFM');
}
