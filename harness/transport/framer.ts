import { allocate } from '../support/bytes.js';
import { MAX_MESSAGE } from './limits.js';

const HEADER_OCTETS = 8;
const LENGTH_OFFSET = 4;

/** Cuts a byte stream into messages by the common header's Message Length. */
export class Framer {
  private buffer: Buffer = Buffer.alloc(0);
  private start: number = 0;
  private end: number = 0;
  /** Padding that the last message's length left out, and that its sender may or may not send. */
  private padding: number = 0;

  /** The octets that are not yet part of a whole message. */
  get pending(): Uint8Array {
    return this.buffer.subarray(this.start, this.end);
  }

  push(chunk: Buffer): void {
    const held = this.end - this.start;
    if (held === 0) {
      [this.buffer, this.start, this.end] = [chunk, 0, chunk.length];
      return;
    }
    if (this.end + chunk.length > this.buffer.length) {
      // Doubling keeps the work linear when a long message comes an octet at a time.
      const grown = Buffer.allocUnsafe(2 * held + chunk.length);
      grown.set(this.pending);
      [this.buffer, this.start, this.end] = [grown, 0, held];
    }
    this.end += chunk.copy(this.buffer, this.end);
  }

  /** The next message; `more` if it is not all here; `lost` if its length cannot be followed. */
  next(): Uint8Array | 'more' | 'lost' {
    // A message starts with its version, which is not zero.
    while (this.padding > 0 && this.start < this.end) {
      if (this.buffer[this.start] === 0) [this.start, this.padding] = [this.start + 1, this.padding - 1];
      else this.padding = 0;
    }
    if (this.end - this.start < HEADER_OCTETS) return 'more';
    const length = this.buffer.readUInt32BE(this.start + LENGTH_OFFSET);
    if (length < HEADER_OCTETS || length > MAX_MESSAGE) return 'lost';
    if (this.end - this.start < length) return 'more';
    // A copy, so that a message which is kept does not pin the whole read buffer.
    const message = allocate(length);
    this.buffer.copy(message, 0, this.start, this.start + length);
    this.start += length;
    this.padding = -length & 3;
    return message;
  }
}
