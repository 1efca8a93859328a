import { Direction, type Piece } from './direction.js';
import { MAX_INTERLEAVED, MAX_MESSAGE } from './limits.js';
import { DataFlag } from './numbers.js';
import { Reassembly } from './reassembly.js';

/** How many holes are remembered after the wait for them has ended. */
const MAX_HOLES = 64;

/** An unfinished message in I-DATA chunks. Only the first has its payload protocol identifier. */
interface Interleaved {
  parts: Reassembly;
  message: number;
  /** The Fragment Sequence Number that comes next. */
  due: number;
  ppid: number | undefined;
}

/** Turns the DATA and I-DATA chunks that one end sent into messages. */
export class SctpDirection extends Direction {
  /** The verification tag on this direction's packets. */
  tag: number | undefined;
  /** The latest acknowledgement from before the association was known to carry SIGTRAN. */
  earlyAck: number | undefined;
  /** Stands in for TSNs that mean nothing. */
  madeUpTsn: number = 0;
  private readonly fragments: Reassembly = new Reassembly(this.flow.context);
  private interleaved: Map<number, Interleaved> | undefined;
  /** Ranges of positions that were never seen, oldest first. */
  private holes: { start: number; end: number }[] = [{ start: -Infinity, end: 0 }];

  protected consume(piece: Piece): void {
    const part = piece.flags & DataFlag.Whole;
    if (part & DataFlag.Begin && this.fragments.length > 0) this.lose();
    if (piece.cut) return this.lose();
    if (part === DataFlag.Whole) {
      if (piece.bytes.length > 0) this.flow.message(this.side, piece);
    } else if (piece.fragment) {
      this.interleave(piece, piece.fragment);
    } else if (part & DataFlag.Begin || this.fragments.length > 0) {
      this.extend(this.fragments, piece, piece.ppid);
    } else {
      this.lose();
    }
  }

  /** I-DATA has an ordered and an unordered message under way on each stream, with other chunks in between. */
  private interleave(piece: Piece, { message, number }: NonNullable<Piece['fragment']>): void {
    const key = 2 * (piece.stream ?? 0) + Number(piece.unordered);
    const interleaved = (this.interleaved ??= new Map<number, Interleaved>());
    let open = interleaved.get(key);
    interleaved.delete(key);
    if (open && (open.message !== message || open.due !== number)) {
      open.parts.clear();
      open = undefined;
      this.lose();
    }
    if (piece.flags & DataFlag.Begin && interleaved.size < MAX_INTERLEAVED)
      open = { parts: new Reassembly(this.flow.context), message, due: 0, ppid: piece.ppid };
    if (!open) return this.lose();
    open.due++;
    this.extend(open.parts, piece, open.ppid);
    if (open.parts.length > 0) interleaved.set(key, open);
  }

  private extend(parts: Reassembly, piece: Piece, ppid: number | undefined): void {
    if (parts.length + piece.bytes.length > MAX_MESSAGE || !parts.append(piece.bytes, piece)) {
      this.flow.context.tally.tooLong++;
      parts.clear();
      this.lose();
    } else if (piece.flags & DataFlag.End) {
      const { bytes, frame, timeMs } = parts;
      parts.clear();
      this.flow.message(this.side, { ...piece, bytes, ppid, frame, timeMs });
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
    if (this.fragments.length > 0 || this.interleaved?.size) this.lose();
    for (const { parts } of this.interleaved?.values() ?? []) parts.clear();
    this.interleaved = undefined;
  }

  private lose(): void {
    this.fragments.clear();
    this.flow.gap(this.side);
  }
}
