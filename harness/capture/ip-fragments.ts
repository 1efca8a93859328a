import { sameBytes } from '../support/bytes.js';
import { FRAGMENT_LIFETIME_MS, MAX_DATAGRAMS, MAX_FRAGMENTS } from './limits.js';
import { viewOf, type Packet } from './packet.js';
import type { Unread } from './unread.js';

const LONGEST_DATAGRAM = 65_535;

interface Datagram {
  startedMs: number;
  firstFrame: number;
  fragments: Map<number, Uint8Array>;
  octets: number;
  /** Known once the last fragment has come. */
  length?: number;
}

/** Reassembles IPv4 and IPv6 datagrams. One that never completes shows later, as a hole in SCTP's or TCP's numbers. */
export class IpFragments {
  private readonly datagrams = new Map<string, Datagram>();

  constructor(private readonly unread: Unread) {}

  /** Takes the packet's payload as a fragment. True if the packet now holds a datagram to pass on. */
  add(packet: Packet, id: number, offset: number, more: boolean): boolean {
    if (packet.missing > 0) {
      // The datagram can never be whole, but its start still says what was lost.
      packet.missing = LONGEST_DATAGRAM;
      if (offset > 0) this.unread.broken();
      return offset === 0;
    }
    const key = `${packet.source} ${packet.destination} ${id}`;
    const bytes = packet.bytes(packet.start, packet.end);
    const datagram = this.datagramFor(key, offset, bytes, packet);
    if (!datagram.fragments.has(offset)) {
      datagram.fragments.set(offset, bytes.slice());
      datagram.octets += bytes.length;
    }
    if (!more) datagram.length = offset + bytes.length;
    const whole = assemble(datagram);
    const tooLarge = datagram.octets > LONGEST_DATAGRAM || datagram.fragments.size >= MAX_FRAGMENTS;
    if (whole) {
      this.datagrams.delete(key);
      packet.point(viewOf(whole), 0, whole.length, 0);
    } else if (tooLarge) this.giveUp(key);
    return whole !== undefined;
  }

  finish(): void {
    for (const key of this.datagrams.keys()) this.giveUp(key);
  }

  private giveUp(key: string): void {
    const lost = this.datagrams.get(key);
    if (lost) this.unread.doubtEarlier('of IP datagrams that lack a fragment', lost.fragments.size, lost.firstFrame);
    this.datagrams.delete(key);
  }

  private datagramFor(key: string, offset: number, bytes: Uint8Array, { frame, timeMs }: Packet): Datagram {
    const known = this.datagrams.get(key);
    // Identifiers come round again: old fragments, or ones that disagree, belong to an earlier datagram.
    if (known && timeMs - known.startedMs <= FRAGMENT_LIFETIME_MS) {
      if (sameBytes(known.fragments.get(offset) ?? bytes, bytes)) return known;
    }
    this.giveUp(key);
    const [oldest] = this.datagrams.keys();
    if (oldest !== undefined && this.datagrams.size >= MAX_DATAGRAMS) this.giveUp(oldest);
    const datagram = { startedMs: timeMs, firstFrame: frame, fragments: new Map(), octets: 0 };
    this.datagrams.set(key, datagram);
    return datagram;
  }
}

function assemble({ fragments, octets, length }: Datagram): Uint8Array | undefined {
  if (length === undefined || octets < length) return undefined;
  const ordered = [...fragments].sort(([a], [b]) => a - b);
  let covered = 0;
  for (const [offset, bytes] of ordered) {
    if (offset > covered) return undefined;
    covered = Math.max(covered, offset + bytes.length);
  }
  if (covered !== length) return undefined;
  const whole = new Uint8Array(length);
  for (const [offset, bytes] of ordered) whole.set(bytes, offset);
  return whole;
}
