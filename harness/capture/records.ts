import { MAX_BLOCK } from './limits.js';

/** Receives the frames of a file. `timeMs` is NaN where the file gives none. */
export interface FrameHandler {
  frame(linkType: number, view: DataView, start: number, captured: number, original: number, timeMs: number): void;
  /** A record that Wireshark gives a frame number although it holds no packet. */
  skipFrame(): void;
}

/** A file format, as a series of records. */
export interface RecordFormat {
  /** The length of the record at `at`, or how many octets it takes to tell, if that is more than are `available`. */
  lengthAt(view: DataView, at: number, available: number): number;
  read(view: DataView, at: number, length: number): void;
}

/** Thrown by a format at a record that cannot be followed. The parser turns it into a note. */
export class Damage extends Error {}

export function withinLimit(length: number): number {
  if (length > MAX_BLOCK) throw new Damage(`a record claims ${length} octets, and the limit is ${MAX_BLOCK}`);
  return length;
}
