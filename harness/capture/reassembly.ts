import type { CaptureMessage } from './capture.js';
import type { Context } from './context.js';
import { REASSEMBLY_OCTETS } from './limits.js';
import { NO_BYTES } from './packet.js';

/** The parts of an unfinished message, charged to the capture's budget. What it has handed out is never overwritten. */
export class Reassembly {
  length: number = 0;
  /** The latest frame among the parts, which is the one that completes them. */
  frame: number = 0;
  timeMs: number = 0;
  private buffer: Uint8Array = NO_BYTES;
  private start: number = 0;

  constructor(private readonly context: Context) {}

  get bytes(): Uint8Array {
    return this.buffer.subarray(this.start, this.start + this.length);
  }

  /** False if the budget has no room. */
  append(bytes: Uint8Array, { frame, timeMs }: CaptureMessage): boolean {
    if (this.start + this.length + bytes.length > this.buffer.length) {
      // Doubling keeps the work linear when a long message comes in small parts.
      const size = 2 * this.length + bytes.length;
      if (this.context.reassembling - this.buffer.length + size > REASSEMBLY_OCTETS) return false;
      const pooled = Buffer.allocUnsafe(size);
      pooled.set(this.bytes);
      this.replace(new Uint8Array(pooled.buffer, pooled.byteOffset, size));
    }
    if (this.length === 0 || frame > this.frame) {
      this.frame = frame;
      this.timeMs = timeMs;
    }
    this.buffer.set(bytes, this.start + this.length);
    this.length += bytes.length;
    return true;
  }

  /** Drops octets from the front. */
  drop(octets: number): void {
    this.start += octets;
    this.length -= octets;
    if (this.length === 0) this.replace(NO_BYTES);
  }

  clear(): void {
    this.drop(this.length);
  }

  private replace(buffer: Uint8Array): void {
    this.context.reassembling += buffer.length - this.buffer.length;
    this.buffer = buffer;
    this.start = 0;
  }
}
