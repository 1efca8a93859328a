import { Direction, type Piece } from './direction.js';
import { MAX_MESSAGE } from './limits.js';
import { DataFlag } from './numbers.js';
import { Reassembly } from './reassembly.js';

/** How many holes are remembered after the wait for them has ended. */
const MAX_HOLES = 64;

/** Turns the DATA chunks that one end sent into messages. */
export class SctpDirection extends Direction {
  /** The verification tag on this direction's packets. */
  tag: number | undefined;
  /** The latest acknowledgement from before the association was known to carry SIGTRAN. */
  earlyAck: number | undefined;
  /** Stands in for TSNs that mean nothing. */
  madeUpTsn: number = 0;
  private readonly fragments: Reassembly = new Reassembly(this.flow.context);
  /** Ranges of positions that were never seen, oldest first. */
  private holes: { start: number; end: number }[] = [{ start: -Infinity, end: 0 }];

  protected consume(piece: Piece): void {
    const part = piece.flags & DataFlag.Whole;
    if (part & DataFlag.Begin) this.abandon();
    if (piece.cut) return this.lose();
    if (part === DataFlag.Whole) {
      if (piece.bytes.length > 0) this.flow.message(this.side, piece);
      return;
    }
    const { fragments } = this;
    if (!(part & DataFlag.Begin) && fragments.length === 0) return this.lose();
    if (fragments.length + piece.bytes.length > MAX_MESSAGE || !fragments.append(piece.bytes, piece)) {
      this.flow.context.tally.tooLong++;
      return this.lose();
    }
    if (part & DataFlag.End) {
      const { bytes, frame, timeMs } = fragments;
      fragments.clear();
      this.flow.message(this.side, { bytes, stream: piece.stream, ppid: piece.ppid, frame, timeMs });
    }
  }

  protected skip(end: number): void {
    if (this.holes.push({ start: this.next, end }) > MAX_HOLES) this.holes.shift();
    this.lose();
  }

  /** Mostly a retransmission. If it is new after all, it is too late for its place, so gaps set it apart. */
  protected behind(position: number, piece: Piece): void {
    const index = this.holes.findIndex(({ start, end }) => position >= start && position < end);
    const hole = this.holes[index];
    if (!hole) return;
    const rest = [
      { start: hole.start, end: position },
      { start: position + 1, end: hole.end },
    ];
    this.holes.splice(index, 1, ...rest.filter(({ start, end }) => start < end));
    if (this.holes.length > MAX_HOLES) this.holes.shift();
    if (piece.cut || (piece.flags & DataFlag.Whole) !== DataFlag.Whole || piece.bytes.length === 0) return;
    this.flow.gap(this.side);
    this.flow.message(this.side, piece);
    this.flow.gap(this.side);
  }

  protected rewinds(position: number): boolean {
    this.holes = [{ start: -Infinity, end: position }];
    return true;
  }

  protected abandon(): void {
    if (this.fragments.length > 0) this.lose();
  }

  private lose(): void {
    this.fragments.clear();
    this.flow.gap(this.side);
  }
}
