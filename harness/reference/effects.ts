// What a step of the machine asks for. A live node carries effects out; the oracle holds a SUT to them.
import type { Message, ParamKey, Params } from '../codec/index.js';
import type { Key, PeerId } from './state.js';

/** A message with the stream that it travelled on. */
export interface Seen extends Message {
  stream: number | undefined;
  /** It travelled with SCTP's U bit, so its place among other messages shows nothing. */
  unordered?: boolean;
}

/** Something that a requirement asks of one parameter of a message. */
export interface Demand {
  because: string;
  key: ParamKey;
  /** By default, that the parameter equals the one in the reference's own message. */
  holds?(seen: Params): boolean;
  /**
   * Whether a message that meets it could have failed to, and so is evidence. By default, if it has the parameter and
   * is not an Error in place of another message.
   */
  binds?(seen: Params): boolean;
  /** What is wrong when it does not hold. */
  text?: string;
}

/**
 * - `required`: the node must send it.
 * - `optional`: it may; the reference does.
 * - `tolerated`: it may; the reference does not.
 * - `voluntary`: the reference sends it by its own choice or clock. The oracle ignores the effect, and judges
 *   such a message when it comes, as one sent unasked.
 */
export type Need = 'required' | 'optional' | 'tolerated' | 'voluntary';

/** `S` is the step that `then` gets. Whoever drives the machine only hands `then` back to it, and need not know. */
export interface Send<S = never> {
  kind: 'send';
  peer: PeerId;
  message: Message;
  because: string;
  need: Need;
  /** Other peers, any one of which may get it instead. */
  elsewhere?: PeerId[];
  /** Other messages that would do as well. */
  or?: Message[];
  /** Recognises it. By default: the type, Error Code and Status of `message` or of one in `or`. */
  accepts?(seen: Message): boolean;
  demands?: Demand[];
  /** What it reports on. The report may be split over messages, or joined with another. */
  items?: readonly Key[];
  /** Whether a message reports on an item; undefined if it names none, and so stands for all. By default, by `Scope`. */
  names?(seen: Params, item: Key): boolean | undefined;
  /** The requirement that it breaks by overtaking, on one stream, an earlier required message of the same step. */
  inOrder?: string;
  /** Recognises what was true before this step, and so may still be on its way ahead of this message. */
  outdates?(seen: Message): boolean;
  /** Traffic of one flow goes on one stream. */
  flow?: number;
  /** Runs when it has been sent, with what was really sent. It gets a new step: capture ids, never state. */
  then?(step: S, seen: Seen): void;
}

/** A message that would break a requirement if it followed. */
export interface Forbid {
  kind: 'forbid';
  /** Absent for any peer. */
  peer?: PeerId;
  because: string;
  text: string;
  accepts(seen: Message, peer: PeerId): boolean;
}

/** The RFC does not say what follows: if a message like this comes, the oracle stops judging state. */
export interface Unspecified {
  kind: 'unspecified';
  /** Absent if the state is unknown whatever comes. */
  accepts?(seen: Message, peer: PeerId): boolean;
}

/** A primitive for the node's user or its SS7 side, as the `delivered` action reports it. */
export interface Deliver {
  kind: 'deliver';
  primitive: string;
  values: Record<string, string | number>;
  because: string;
}

export interface Close {
  kind: 'close';
  peer: PeerId;
  because: string;
}

/** The verdict on a message that the node sent unasked. `held`: it could have broken this requirement, and did not. */
export type Ruling =
  { kind: 'permit' } | { kind: 'held'; because: string } | { kind: 'breach'; because: string; text: string };

export type Effect<S = never> = Send<S> | Forbid | Unspecified | Deliver | Close | Ruling;
