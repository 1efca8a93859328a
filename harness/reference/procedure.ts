import type { Message, MessageType, Params } from '../codec/index.js';
import type { ActionName } from '../profile/profile.js';
import type { Seen } from './effects.js';
import type { AspState, PeerState, ServerState } from './state.js';

/** What an action is told, by the names that follow SIGSPEC_ in its environment, in camel case. */
export type ActionValues = Readonly<Record<string, string | undefined>>;

/** A message from a peer, with its octets. */
export interface Received extends Seen {
  bytes: Uint8Array;
}

/**
 * One topic of an RFC. A node is a list of these. For a message, a timer or a message sent unasked, the first
 * procedure with a handler takes it; every procedure hears of actions and of the other events.
 * `S` is the step that its handlers get: see `Procedure` in step.ts.
 */
export interface ProcedureOn<S> {
  /** A valid message has come. A type that no procedure takes is an unexpected message. */
  receives?: Partial<Record<MessageType, (step: S, peer: PeerState, message: Received) => void>>;
  /** The node sent a message that no effect called for: apply it to the state, and `permit` it or name the `breach`. */
  unasked?: Partial<Record<MessageType, (step: S, peer: PeerState, message: Seen) => void>>;
  /** Completes the parameters of each message that a live node sends. */
  sending?(step: S, message: Message): Params;
  timers?: Record<string, (step: S, subject: number) => void>;
  actions?: Partial<Record<ActionName, (step: S, values: ActionValues) => void>>;
  /** `midway`: a capture began after the association did, so its state is anyone's guess. */
  connected?(step: S, peer: PeerState, midway: boolean): void;
  /** The association is gone, and `peer` is no longer in the state. */
  closed?(step: S, peer: PeerState): void;
  /** Any octets came from the peer. */
  heard?(step: S, peer: PeerState): void;
  /** A remote ASP went down, or started afresh with an ASP Up while active. */
  aspReset?(step: S, peer: PeerState, cause: 'down' | 'up'): void;
  /** A remote ASP became active in an AS. */
  aspActivated?(step: S, peer: PeerState, server: ServerState): void;
  serverChanged?(step: S, server: ServerState): void;
  /** T(r) ran out on traffic that was waiting for this AS. */
  trafficDropped?(step: S, server: ServerState, traffic: Message): void;
  /** The node's own state as an ASP changed. */
  ownChanged?(step: S, peer: PeerState, before: AspState): void;
}
