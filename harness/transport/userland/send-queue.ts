import type { Packet } from '../association.js';
import { MESSAGE_OVERHEAD } from '../limits.js';
import type { ChunkFields } from './library.js';

/** The most user data in one DATA chunk: with every header it fits a tunnelled Ethernet path. */
export const FRAGMENT_OCTETS: number = 1200;

/** A DATA chunk that has no TSN yet. */
export interface Fragment extends ChunkFields {
  stream_id: number;
  user_data: Buffer;
}

/** Messages, cut into DATA chunks, that wait for room in the window. */
export class SendQueue {
  /** What the waiting chunks cost in memory. */
  octets: number = 0;
  private fragments: Fragment[] = [];
  private head: number = 0;
  private readonly sequenceNumbers: number[] = [];

  get first(): Fragment | undefined {
    return this.fragments[this.head];
  }

  push({ bytes, stream = 0, ppid = 0 }: Packet): void {
    const ssn = this.sequenceNumbers[stream] ?? 0;
    this.sequenceNumbers[stream] = (ssn + 1) & 0xffff;
    for (let offset = 0; offset < bytes.length; offset += FRAGMENT_OCTETS) {
      const data = Buffer.from(bytes.subarray(offset, offset + FRAGMENT_OCTETS));
      // The I bit (RFC 7053) asks for a SACK at once, so that neither the window nor a shutdown waits for one.
      const flags = { B: offset === 0, E: offset + FRAGMENT_OCTETS >= bytes.length, I: true };
      this.fragments.push({ flags, stream_id: stream, ssn, ppid: ppid >>> 0, user_data: data });
      this.octets += data.length + MESSAGE_OVERHEAD;
    }
  }

  dropFirst(): void {
    this.octets -= (this.first?.user_data.length ?? 0) + MESSAGE_OVERHEAD;
    if (++this.head * 2 < this.fragments.length) return;
    this.fragments = this.fragments.slice(this.head);
    this.head = 0;
  }
}
