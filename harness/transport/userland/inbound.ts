import type { Packet } from '../association.js';
import { MAX_MESSAGE } from '../limits.js';
import { ChunkType, DATA_HEADER_OCTETS, DataFlag, distance, SACK_OCTETS } from './chunks.js';

/** How many octets may wait behind a missing TSN. */
export const RECEIVE_WINDOW: number = 128 * 1024;
/** How far ahead a TSN may be. */
const TSN_WINDOW = 4096;
/** With these, a SACK fits a packet. */
const MAX_GAP_BLOCKS = 128;
const MAX_DUPLICATES = 32;

/**
 * The receiving half of an association (RFC 9260, 6.2 and 6.9). It delivers in the order of TSNs, which is the order
 * of sending. That keeps each stream's order, and a loss cannot make a message overtake one on another stream.
 *
 * The library's reassembly fails on an Initial TSN of 0, and loses messages that are reordered or follow one with the
 * U bit.
 */
export class Inbound {
  /** Whole messages, for the owner to take. */
  readonly arrived: Packet[] = [];
  /** Every TSN up to this one has come. */
  cumulativeTsn: number;
  /** How many chunks came early, late or twice. */
  losses: number = 0;

  private readonly held: Map<number, Buffer> = new Map();
  private heldOctets: number = 0;
  private duplicates: number[] = [];
  private fragments: Uint8Array[] = [];
  private fragmentOctets: number = 0;

  constructor(
    initialTsn: number,
    readonly streams: number,
  ) {
    this.cumulativeTsn = (initialTsn - 1) >>> 0;
  }

  get hasGap(): boolean {
    return this.held.size > 0;
  }

  /** The start of a message whose end has not come. */
  get unfinished(): Uint8Array | undefined {
    return this.fragments[0];
  }

  /** The unfinished message is past the limit. Nothing more is delivered. */
  get overlong(): boolean {
    return this.fragmentOctets > MAX_MESSAGE;
  }

  take(chunk: Buffer): void {
    const tsn = chunk.readUInt32BE(4);
    const ahead = distance(tsn, this.cumulativeTsn);
    if (ahead !== 1 || this.hasGap) this.losses++;
    if (ahead === 1) this.advance(chunk);
    else if (ahead <= 0 || this.held.has(tsn)) {
      if (this.duplicates.length < MAX_DUPLICATES) this.duplicates.push(tsn);
    } else if (ahead <= TSN_WINDOW && this.heldOctets < RECEIVE_WINDOW) {
      // A copy, or the chunk would keep its whole packet in memory.
      this.held.set(tsn, Buffer.from(chunk));
      this.heldOctets += chunk.length - DATA_HEADER_OCTETS;
    }
  }

  private advance(first: Buffer): void {
    for (let chunk: Buffer | undefined = first; chunk && !this.overlong;) {
      this.assemble(chunk);
      this.cumulativeTsn = (this.cumulativeTsn + 1) >>> 0;
      if (!this.hasGap) return;
      const next = (this.cumulativeTsn + 1) >>> 0;
      chunk = this.held.get(next);
      this.held.delete(next);
      if (chunk) this.heldOctets -= chunk.length - DATA_HEADER_OCTETS;
    }
  }

  private assemble(chunk: Buffer): void {
    const flags = chunk.readUInt8(1);
    const stream = chunk.readUInt16BE(8);
    if (flags & DataFlag.beginning) this.dropFragments();
    else if (this.fragments.length === 0) return;
    if (stream >= this.streams) return;
    let bytes = new Uint8Array(chunk.subarray(DATA_HEADER_OCTETS));
    if (this.fragments.length > 0 || !(flags & DataFlag.end)) {
      this.fragments.push(bytes);
      this.fragmentOctets += bytes.length;
      if (this.overlong || !(flags & DataFlag.end)) return;
      bytes = new Uint8Array(Buffer.concat(this.fragments));
      this.dropFragments();
    }
    const packet: Packet = { bytes, stream, ppid: chunk.readUInt32BE(12) };
    if (flags & DataFlag.unordered) packet.unordered = true;
    this.arrived.push(packet);
  }

  private dropFragments(): void {
    if (this.fragments.length > 0) [this.fragments, this.fragmentOctets] = [[], 0];
  }

  /** A SACK for what has come. It reports each duplicate once. */
  sack(): Buffer {
    const blocks = this.hasGap ? this.gapBlocks() : [];
    const { duplicates } = this;
    this.duplicates = [];
    const chunk = Buffer.allocUnsafe(SACK_OCTETS + 4 * (blocks.length + duplicates.length));
    chunk.writeUInt16BE(ChunkType.sack << 8, 0);
    chunk.writeUInt16BE(chunk.length, 2);
    chunk.writeUInt32BE(this.cumulativeTsn, 4);
    chunk.writeUInt32BE(Math.max(0, RECEIVE_WINDOW - this.heldOctets), 8);
    chunk.writeUInt16BE(blocks.length, 12);
    let offset = chunk.writeUInt16BE(duplicates.length, 14);
    for (const { start, end } of blocks) offset = chunk.writeUInt16BE(end, chunk.writeUInt16BE(start, offset));
    for (const tsn of duplicates) offset = chunk.writeUInt32BE(tsn, offset);
    return chunk;
  }

  private gapBlocks(): { start: number; end: number }[] {
    const blocks: { start: number; end: number }[] = [];
    for (const offset of Uint16Array.from(this.held.keys(), (tsn) => distance(tsn, this.cumulativeTsn)).sort()) {
      const last = blocks.at(-1);
      if (last?.end === offset - 1) last.end = offset;
      else if (blocks.length < MAX_GAP_BLOCKS) blocks.push({ start: offset, end: offset });
    }
    return blocks;
  }
}
