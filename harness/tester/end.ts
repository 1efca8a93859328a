// sigspec's end of an association, as the parts that answer in the background see it.
import type { Decoded, Message, MessageType, Params } from '../codec/index.js';
import type { AspState } from '../reference/state.js';
import type { Line } from '../sut/line.js';
import type { Identity } from './compose.js';
import type { Mark } from './mark.js';

/** A message from the SUT. */
export interface Arrival extends Decoded {
  type: MessageType;
  stream: number | undefined;
  /** It travelled with SCTP's U bit. */
  unordered?: boolean;
  /** When it came, on the case's clock. */
  at: number;
  mark: Mark;
}

/** As much of an end as answering requests takes. A campaign's associations have it too. */
export interface Responder<M extends Message> {
  readonly state: AspState;
  readonly identity: Pick<Identity, 'keys'>;
  /** Answers that are given at once. */
  readonly reflexes: Partial<Record<MessageType, (message: M) => void>>;
  /** Sends a message as it is given, as part of the background and not of the case. */
  reply(type: MessageType, params: Params): void;
}

export interface End extends Line, Responder<Arrival> {
  state: AspState;
  readonly identity: Identity;
  /** Messages that no `expect` has taken yet, oldest first. */
  inbox: Arrival[];
}
