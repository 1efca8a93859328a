import type { CaptureMessage, Side } from './capture.js';
import { otherSide, type Flow } from './flow.js';
import { ACKNOWLEDGED_REORDER_MESSAGES, REORDER_MESSAGES } from './limits.js';
import type { Slot } from './outbox.js';
import { copyOf } from './packet.js';

/** The payload of an SCTP DATA chunk or a TCP segment. */
export interface Piece extends CaptureMessage {
  /** A DATA chunk's flags. */
  readonly flags: number;
  /** The capture holds only its start. */
  readonly cut: boolean;
  /** I-DATA: its Message Identifier and Fragment Sequence Number. */
  readonly fragment?: { message: number; number: number };
}

interface Held {
  position: number;
  span: number;
  /** Absent for a mark that only says the sender got this far. */
  piece: Piece | undefined;
  slot: Slot;
}

/**
 * Puts what one end sent back in order, each part once, and finds what is missing. It serves both TSNs and TCP
 * sequence numbers: a position is such a number counted from the first one, so that it does not wrap.
 */
export abstract class Direction {
  /** The position that is due. */
  protected next: number = 0;
  /** The other end has received everything before this position. */
  acknowledged: number = -Infinity;
  private origin: number | undefined;
  private carriedData: boolean = false;
  /** What came early, by position. Slots never go backwards along it. */
  private readonly held: Held[] = [];

  constructor(
    readonly flow: Flow,
    readonly side: Side,
  ) {}

  /** Takes the next piece in order, less its first `overlap` units, which it has had. */
  protected abstract consume(piece: Piece, overlap: number): void;
  /** The positions from `next` up to `end` will not be waited for. */
  protected abstract skip(end: number): void;
  /** Takes a piece that lies wholly before `next`. */
  protected abstract behind(position: number, piece: Piece): void;
  /** Whether to start over at a first piece that lies before `next`. */
  protected abstract rewinds(position: number): boolean;
  /** Nothing more will come to complete a message. */
  protected abstract abandon(): void;

  get hasCarriedData(): boolean {
    return this.carriedData;
  }

  /** How many messages may wait for the first hole. What has been acknowledged will not be sent again. */
  get patience(): number {
    return this.acknowledged > this.next ? ACKNOWLEDGED_REORDER_MESSAGES : REORDER_MESSAGES;
  }

  /** Sets the first number, as the handshake gives it. */
  startAt(sequence: number): void {
    this.origin ??= sequence;
  }

  /** How far `sequence` is ahead of what is due. */
  distanceTo(sequence: number): number | undefined {
    return this.origin === undefined ? undefined : (sequence - this.origin - this.next) | 0;
  }

  /** Takes a piece that uses up `span` numbers from `sequence`. */
  accept(sequence: number, span: number, piece: Piece): void {
    const position = this.positionOf(sequence);
    if (!this.carriedData) {
      this.carriedData = true;
      if (position < this.next && this.held.length === 0 && this.rewinds(position)) this.joinAt(position);
    }
    if (position >= this.next && position < this.acknowledged) this.flow.ahead[otherSide(this.side)] = true;
    if (position > this.next) return this.hold(position, span, piece);
    if (position + span <= this.next) return this.behind(position, piece);
    const first = this.held[0];
    if (!first) return this.take(position, span, piece);
    // It was sent before the pieces that wait for it, so it goes in the earliest of their places.
    this.flow.context.outbox.target = first.slot;
    this.take(position, span, piece);
    this.catchUp();
  }

  /** Notes that the other end has received everything before `sequence`. */
  acknowledge(sequence: number): void {
    this.reached(sequence);
    this.acknowledged = Math.max(this.acknowledged, this.positionOf(sequence));
  }

  /** Notes that everything before `sequence` has been sent. */
  reached(sequence: number): void {
    const position = this.positionOf(sequence);
    if (position <= this.next) return;
    const last = this.held.at(-1);
    // Not yet a gap: where two taps are merged, an acknowledgement can overtake its data.
    if (!last || position > last.position + last.span) this.hold(position, 0, undefined);
  }

  /** Takes the first hole as lost. */
  giveUp(): void {
    const first = this.held[0];
    if (!first) return;
    this.flow.context.outbox.target = first.slot;
    this.skip(first.position);
    this.next = first.position;
    this.catchUp();
  }

  finish(): void {
    while (this.held.length > 0) this.giveUp();
    this.abandon();
  }

  positionOf(sequence: number): number {
    if (this.origin === undefined) {
      this.origin = sequence;
      this.joinAt(0);
    }
    return this.next + ((sequence - this.origin - this.next) | 0);
  }

  /** Starts at a position that no handshake vouches for. */
  private joinAt(position: number): void {
    this.next = position;
    if (this.flow.initiator !== undefined) this.flow.gap(this.side);
  }

  private take(position: number, span: number, piece: Piece): void {
    const overlap = this.next - position;
    this.next = position + span;
    this.consume(piece, overlap);
  }

  private hold(position: number, span: number, original: Piece | undefined): void {
    const { held } = this;
    const { outbox } = this.flow.context;
    let index = 0;
    for (let high = held.length; index < high;) {
      const middle = (index + high) >> 1;
      if ((held[middle]?.position ?? 0) <= position) index = middle + 1;
      else high = middle;
    }
    const before = index > 0 ? held[index - 1] : undefined;
    if (before && before.position + before.span >= position + span) return;
    const slot = held[index]?.slot ?? outbox.reserve(this);
    const piece = original && { ...original, bytes: copyOf(original.bytes) };
    outbox.hold(slot, piece?.bytes.length ?? 0);
    if (index === held.length) held.push({ position, span, piece, slot });
    else held.splice(index, 0, { position, span, piece, slot });
  }

  private catchUp(): void {
    const { outbox } = this.flow.context;
    for (let first = this.held[0]; first && first.position <= this.next; first = this.held[0]) {
      const { position, span, piece, slot } = first;
      this.held.shift();
      outbox.target = slot;
      if (piece && position + span > this.next) this.take(position, span, piece);
      outbox.release(slot, piece?.bytes.length ?? 0);
    }
    outbox.target = undefined;
  }
}
