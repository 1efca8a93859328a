// The messages that went to the SUT, and how far its replies show it to have come.
import { HEADER_LENGTH, type Decoded } from '../codec/index.js';
import type { Seen } from '../reference/effects.js';
import type { PeerId } from '../reference/state.js';
import { asBuffer } from '../support/bytes.js';
import type { Packet } from '../transport/association.js';

/** A message that went to the SUT. Every candidate shares it. */
export interface Stimulus<E> {
  evidence: E;
  peer: PeerId;
  decoded: Decoded;
  stream: number | undefined;
  unordered: boolean;
  at: number;
  answered: boolean;
  /** The streams that have carried a reply to a later message. */
  passedOn: (number | undefined)[];
}

/** A node answers in turn, so what follows a reply to a later message is no longer about this one. */
export function isPassed({ passedOn }: Stimulus<unknown>, { stream, unordered }: Seen): boolean {
  return !unordered && passedOn.includes(stream);
}

/** Whether the SUT may yet have something to say about it. */
export function isOpen(stimulus: Stimulus<unknown>, seen: Seen): boolean {
  return !stimulus.answered && !isPassed(stimulus, seen);
}

/** As much as an Error has to quote. */
const QUOTED_OCTETS = 40;

function quotesAt(diagnostic: Uint8Array, offset: number, bytes: Uint8Array): boolean {
  const length = Math.min(diagnostic.length - offset, bytes.length, QUOTED_OCTETS);
  for (let index = 0; index < length; index++) if (diagnostic[offset + index] !== bytes[index]) return false;
  return length >= HEADER_LENGTH;
}

export class Stimuli<E> {
  private readonly byPeer = new Map<PeerId, Stimulus<E>[]>();

  /**
   * @param kept how many are remembered of each association
   * @param patience after this long, a message has been dealt with whatever its stream
   */
  constructor(
    private readonly kept: number,
    private readonly patience: number,
  ) {}

  /** The latest ones of an association, oldest first. */
  of(peer: PeerId): readonly Stimulus<E>[] {
    return this.byPeer.get(peer) ?? [];
  }

  add(peer: PeerId, { stream, unordered = false }: Packet, decoded: Decoded, at: number, evidence: E): Stimulus<E> {
    const stimulus = { evidence, peer, decoded, stream, unordered, at, answered: false, passedOn: [] };
    const list = this.byPeer.get(peer);
    if (!list) this.byPeer.set(peer, [stimulus]);
    else if (list.push(stimulus) > this.kept) list.shift();
    return stimulus;
  }

  forget(peer: PeerId): void {
    this.byPeer.delete(peer);
  }

  /** Those that a Diagnostic Information quotes. Of copies of one message, the open ones if there are any. */
  quotedBy(peer: PeerId, seen: Seen): readonly Stimulus<E>[] {
    const { diagnostic } = seen.params;
    if (seen.type !== 'ERR' || !diagnostic) return [];
    // A few words of the node's own may stand in front.
    for (let offset = 0; offset <= Math.min(diagnostic.length - HEADER_LENGTH, QUOTED_OCTETS); offset++) {
      const quoted = this.of(peer).filter(({ decoded }) => quotesAt(diagnostic, offset, decoded.bytes));
      if (quoted.length === 0) continue;
      const unpassed = quoted.filter((each) => !isPassed(each, seen));
      return unpassed.length > 0 ? unpassed : quoted;
    }
    // A node that reads a long message in pieces refuses each of them.
    const piece = diagnostic.subarray(0, QUOTED_OCTETS);
    if (piece.length < 2 * HEADER_LENGTH) return [];
    return this.of(peer).filter(({ decoded }) => asBuffer(decoded.bytes).includes(asBuffer(piece), QUOTED_OCTETS));
  }

  /**
   * Notes a reply on the association of `stimulus`.
   * @param passes whether the reply is sure not to be about an earlier message instead
   */
  replied(stimulus: Stimulus<E>, { stream, unordered }: Seen, passes: (earlier: Stimulus<E>) => boolean): void {
    stimulus.answered = true;
    const list = this.of(stimulus.peer);
    for (let index = unordered ? -1 : list.lastIndexOf(stimulus) - 1; index >= 0; index--) {
      const earlier = list[index] as Stimulus<E>;
      if (earlier.passedOn.includes(stream)) continue;
      const inTurn = earlier.stream === stimulus.stream && !earlier.unordered && !stimulus.unordered;
      if ((inTurn || stimulus.at - earlier.at >= this.patience) && passes(earlier)) earlier.passedOn.push(stream);
    }
  }
}
