import { EARLY_PACKETS, EARLY_WAIT_MS } from './limits.js';
import { copyOf, viewOf, type Packet } from './packet.js';
import { pathOf, type SctpHeader } from './sctp-handshakes.js';

interface Kept {
  header: SctpHeader;
  bytes: Uint8Array;
  missing: number;
  frame: number;
  timeMs: number;
}

/**
 * The SCTP packets of an end whose cookie came before its peer's INIT or INIT ACK, as it can where a tap records each
 * direction apart. They wait a little for that, since an association with half a handshake has no known start.
 */
export class EarlyPackets {
  private readonly byPath = new Map<string, [Kept, ...Kept[]]>();
  private count: number = 0;

  /** @param read takes up a packet again, once `packet` points at it */
  constructor(
    private readonly packet: Packet,
    private readonly read: (header: SctpHeader) => void,
  ) {}

  get empty(): boolean {
    return this.count === 0;
  }

  waitsOn(header: SctpHeader): boolean {
    return this.byPath.has(pathOf(header));
  }

  /** Keeps the current packet. */
  keep(header: SctpHeader): void {
    const { start, end, missing, frame, timeMs } = this.packet;
    const kept = { header: { ...header }, bytes: copyOf(this.packet.bytes(start, end)), missing, frame, timeMs };
    const path = pathOf(header);
    if (!this.byPath.get(path)?.push(kept)) this.byPath.set(path, [kept]);
    this.count++;
  }

  /** Reads the packets that wait on a path, and then returns to the current one. */
  release(path: string): void {
    const { packet } = this;
    const { view, start, end, missing, frame, timeMs } = packet;
    const waiting = this.byPath.get(path) ?? [];
    this.byPath.delete(path);
    this.count -= waiting.length;
    for (const kept of waiting) {
      packet.point(viewOf(kept.bytes), 0, kept.bytes.length, kept.missing);
      [packet.frame, packet.timeMs] = [kept.frame, kept.timeMs];
      this.read(kept.header);
    }
    packet.point(view, start, end, missing);
    [packet.frame, packet.timeMs] = [frame, timeMs];
  }

  /** Gives up the waits that are too long by the time `nowMs`, and the oldest if there are too many. */
  expire(nowMs: number): void {
    for (const [path, [first]] of this.byPath) {
      if (this.count < EARLY_PACKETS && nowMs - first.timeMs <= EARLY_WAIT_MS) return;
      this.release(path);
    }
  }
}
