import type { CaptureOptions, CaptureSink, ParseSummary } from './capture.js';
import { Frames } from './frames.js';
import { HEAD_OCTETS, notACapture } from './not-a-capture.js';
import { NO_BYTES, viewOf } from './packet.js';
import { pcapFormat } from './pcap.js';
import { pcapngFormat } from './pcapng.js';
import { Damage, type RecordFormat } from './records.js';

const MAGIC_OCTETS = 4;

/**
 * Reads an uncompressed pcap or pcapng file from pieces of any size, with no I/O. Whatever the bytes are, it throws
 * only `UserError`, and that only if they are not a capture at all. What the sink throws passes through.
 */
export class CaptureParser {
  private readonly frames: Frames;
  private format: RecordFormat | undefined;
  private head: Uint8Array = NO_BYTES;
  /** Room for the record that straddles two pieces, or for as much of it as tells its length. */
  private partial: Uint8Array = NO_BYTES;
  private filled: number = 0;
  /** Where in the file the next record starts. */
  private offset: number = 0;
  private damage: string | undefined;

  constructor(options: CaptureOptions, sink: CaptureSink) {
    this.frames = new Frames(options, sink);
  }

  /** Messages are views of `chunk`, so it must not be written to afterwards. */
  push(chunk: Uint8Array): void {
    if (this.damage) return;
    try {
      if (this.format) this.feed(this.format, chunk);
      else this.begin(chunk);
    } catch (thrown) {
      if (!(thrown instanceof Damage)) throw thrown;
      this.damage = `The capture is damaged at octet ${this.offset}: ${thrown.message}.`;
    }
  }

  /** Delivers what was still waiting. `interruption` is a sentence on why the bytes ended early, if they did. */
  end(interruption?: string): ParseSummary {
    if (!this.format) throw notACapture(this.head);
    const cut = this.filled > 0 ? 'The capture is cut off in the middle of a record.' : undefined;
    const summary = this.frames.finish();
    const problem = this.damage ?? interruption ?? cut;
    if (!problem) return summary;
    const read = summary.frames > 0 ? `The results go up to frame ${summary.frames}.` : 'No frame could be read.';
    const damage = `${problem} ${read}`;
    return { ...summary, damage, notes: [damage, ...summary.notes] };
  }

  private begin(chunk: Uint8Array): void {
    const head = this.head.length === 0 ? chunk : Buffer.concat([this.head, chunk]);
    if (head.length >= MAGIC_OCTETS) {
      this.format = pcapFormat(viewOf(head), this.frames) ?? pcapngFormat(viewOf(head), this.frames);
    }
    if (this.format) this.feed(this.format, head);
    else if (head.length >= HEAD_OCTETS) throw notACapture(head.subarray(0, HEAD_OCTETS));
    else this.head = head;
  }

  private feed(format: RecordFormat, chunk: Uint8Array): void {
    let at = 0;
    while (this.filled > 0) {
      const taken = chunk.subarray(at, at + this.partial.length - this.filled);
      this.partial.set(taken, this.filled);
      this.filled += taken.length;
      at += taken.length;
      if (this.filled < this.partial.length) return;
      this.readRecords(format, this.partial, 0);
    }
    this.readRecords(format, chunk, at);
  }

  private readRecords(format: RecordFormat, bytes: Uint8Array, start: number): void {
    const view = viewOf(bytes);
    const end = bytes.length;
    this.filled = 0;
    for (let at = start; at < end;) {
      const length = format.lengthAt(view, at, end - at);
      if (at + length > end) {
        this.partial = new Uint8Array(length);
        this.partial.set(bytes.subarray(at));
        this.filled = end - at;
        return;
      }
      format.read(view, at, length);
      at += length;
      this.offset += length;
    }
  }
}
