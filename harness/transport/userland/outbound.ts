import type { Packet } from '../association.js';
import { MESSAGE_OVERHEAD } from '../limits.js';
import { ChunkType, DATA_HEADER_OCTETS, DataFlag, distance, padded, SACK_OCTETS } from './chunks.js';

/** The most user data in one DATA chunk: with every header it fits a tunnelled Ethernet path. */
export const FRAGMENT_OCTETS: number = 1200;
const MIN_CWND = 4 * FRAGMENT_OCTETS;
/** Bursts stay within these, so that they fit the peer's socket buffer. */
const MAX_CWND = 32 * 1024;
const MAX_OUTSTANDING = 128;
/** How many SACKs must report a chunk missing before it is sent again at once (RFC 9260, 7.2.4). */
const MISSES = 3;

/** A DATA chunk that the Cumulative TSN Ack has not reached. */
interface Sent {
  chunk: Buffer;
  /** `received`: the latest SACK has it in a Gap Ack Block. `lost`: it is to be sent again. */
  state: 'in flight' | 'received' | 'lost';
  misses: number;
}

/**
 * The sending half of an association: its queue, windows and retransmissions (RFC 9260, 6.1 to 6.3 and 7.2).
 *
 * The library has no queue, lets an old SACK move its acknowledged TSN back, and forgets a chunk that only a Gap Ack
 * Block has reported, which the peer may take back.
 */
export class Outbound {
  /** What the chunks that have not been sent cost in memory. */
  backlog: number = 0;
  /** How many chunks were sent again, and how many SACKs reported a gap. */
  losses: number = 0;
  /** Every TSN up to this one has been acknowledged. */
  cumulativeTsn: number;
  /** The latest SACK reported a gap. */
  hasGap: boolean = false;

  private queue: Buffer[] = [];
  private head: number = 0;
  /** In the order of their TSNs, which follow `cumulativeTsn` without a break. */
  private readonly sent: Sent[] = [];
  private readonly sequenceNumbers: number[] = [];
  private cwnd: number = MIN_CWND;

  constructor(
    initialTsn: number,
    readonly streams: number,
    private peerWindow: number,
  ) {
    this.cumulativeTsn = (initialTsn - 1) >>> 0;
  }

  /** Whether any data is still unsent or unacknowledged. */
  get pending(): boolean {
    return this.sent.length > 0 || this.backlog > 0;
  }

  push({ bytes, stream = 0, ppid = 0, unordered }: Packet): void {
    const ssn = unordered ? 0 : (this.sequenceNumbers[stream] ?? 0);
    if (!unordered) this.sequenceNumbers[stream] = (ssn + 1) & 0xffff;
    for (let start = 0; start < bytes.length; start += FRAGMENT_OCTETS) {
      const data = bytes.length > FRAGMENT_OCTETS ? bytes.subarray(start, start + FRAGMENT_OCTETS) : bytes;
      const place = (start === 0 ? DataFlag.beginning : 0) | (start + data.length === bytes.length ? DataFlag.end : 0);
      const chunk = Buffer.allocUnsafe(padded(DATA_HEADER_OCTETS + data.length)).fill(0);
      chunk.writeUInt8(ChunkType.data, 0);
      chunk.writeUInt8(place | (unordered ? DataFlag.unordered : 0), 1);
      chunk.writeUInt16BE(DATA_HEADER_OCTETS + data.length, 2);
      chunk.writeUInt16BE(stream, 8);
      chunk.writeUInt16BE(ssn, 10);
      chunk.writeUInt32BE(ppid >>> 0, 12);
      chunk.set(data, DATA_HEADER_OCTETS);
      this.queue.push(chunk);
      this.backlog += chunk.length + MESSAGE_OVERHEAD;
    }
  }

  /**
   * The chunks that the windows allow now, lost ones first.
   *
   * The last asks for a SACK at once (the I bit) only if something waits for that. Otherwise the peer sends its SACK
   * along with its reply, so that a lost reply shows here as unacknowledged data.
   */
  due(hurry: boolean): Buffer[] {
    const chunks: Buffer[] = [];
    const window = Math.min(this.cwnd, this.peerWindow);
    let flight = 0;
    for (const { chunk, state } of this.sent) if (state === 'in flight') flight += chunk.length;
    // One chunk may always be in flight: it probes a closed window.
    const fits = (chunk: Buffer): boolean => flight === 0 || flight + chunk.length <= window;

    let repeats = false;
    for (const entry of this.sent) {
      if (entry.state !== 'lost') continue;
      repeats = true;
      if (!fits(entry.chunk)) return askForSack(chunks);
      // A peer with a closed window drops what it gets, through no fault of the path.
      if (this.peerWindow >= entry.chunk.length) this.losses++;
      entry.state = 'in flight';
      flight += entry.chunk.length;
      chunks.push(entry.chunk);
    }
    for (let chunk; (chunk = this.queue[this.head]) && fits(chunk) && this.sent.length < MAX_OUTSTANDING; this.head++) {
      chunk.writeUInt32BE((this.cumulativeTsn + this.sent.push({ chunk, state: 'in flight', misses: 0 })) >>> 0, 4);
      this.backlog -= chunk.length + MESSAGE_OVERHEAD;
      flight += chunk.length;
      chunks.push(chunk);
    }
    if (this.head > 0 && this.head * 2 >= this.queue.length) [this.queue, this.head] = [this.queue.slice(this.head), 0];
    return hurry || repeats || this.backlog > 0 ? askForSack(chunks) : chunks;
  }

  /** Takes a Cumulative TSN Ack. False if it is an old one, or names a TSN that was never sent. */
  acknowledge(tsn: number): boolean {
    const count = distance(tsn, this.cumulativeTsn);
    if (count < 0 || count > this.sent.length) return false;
    this.cumulativeTsn = tsn;
    const octets = this.sent.splice(0, count).reduce((sum, { chunk }) => sum + chunk.length, 0);
    this.cwnd = Math.min(MAX_CWND, this.cwnd + Math.min(octets, FRAGMENT_OCTETS));
    return true;
  }

  takeSack(sack: Buffer): void {
    if (!this.acknowledge(sack.readUInt32BE(4))) return;
    this.peerWindow = sack.readUInt32BE(8);
    // A peer may take back what it reported in a Gap Ack Block.
    if (this.hasGap) for (const entry of this.sent) if (entry.state === 'received') entry.state = 'in flight';
    const end = Math.min(sack.length, SACK_OCTETS + 4 * Math.min(sack.readUInt16BE(12), MAX_OUTSTANDING));
    let highest = 0;
    for (let offset = SACK_OCTETS; offset + 4 <= end; offset += 4) {
      const [first, last] = [sack.readUInt16BE(offset), sack.readUInt16BE(offset + 2)];
      // The first chunk is missing by definition, and must stay one that can be sent again.
      for (const entry of this.sent.slice(Math.max(1, first - 1), last)) entry.state = 'received';
      highest = Math.max(highest, last);
    }
    this.hasGap = highest > 0;
    if (!this.hasGap) return;
    this.losses++;
    this.lose(this.sent.slice(0, highest).filter((entry) => entry.state === 'in flight' && ++entry.misses === MISSES));
  }

  /** Takes everything in flight for lost. */
  timeOut(): void {
    this.lose(this.sent.filter(({ state }) => state === 'in flight'));
  }

  private lose(entries: Sent[]): void {
    for (const entry of entries) entry.state = 'lost';
    if (entries.length > 0) this.cwnd = Math.max(MIN_CWND, this.cwnd / 2);
  }
}

function askForSack(chunks: Buffer[]): Buffer[] {
  const last = chunks.at(-1);
  last?.writeUInt8(last.readUInt8(1) | DataFlag.immediate, 1);
  return chunks;
}
