export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** Stands for an address that the capture does not give. */
export const NO_ADDRESS = 'unknown';

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** A copy that does not pin the buffer it came from. Node's pool makes it far cheaper than `slice`. */
export function copyOf(bytes: Uint8Array): Uint8Array {
  const copy = Buffer.from(bytes);
  return new Uint8Array(copy.buffer, copy.byteOffset, copy.length);
}

/** The frame being read. There is one for the whole file, and each layer narrows it to its own payload. */
export class Packet {
  view: DataView = viewOf(NO_BYTES);
  start: number = 0;
  /** Where the captured octets end. */
  end: number = 0;
  /** How many more there were on the wire. */
  missing: number = 0;
  frame: number = 0;
  timeMs: number = 0;
  source: string = '';
  destination: string = '';
  // The view's own getters are slow.
  private buffer: ArrayBufferLike = NO_BYTES.buffer;
  private offset: number = 0;

  point(view: DataView, start: number, end: number, missing: number): void {
    if (view !== this.view) {
      this.view = view;
      this.buffer = view.buffer;
      this.offset = view.byteOffset;
    }
    this.start = start;
    this.end = end;
    this.missing = missing;
  }

  /** Whether this many octets were captured. */
  has(octets: number): boolean {
    return this.start + octets <= this.end;
  }

  /** The octet this far from the start, which must have been captured. */
  octet(offset: number): number {
    return this.view.getUint8(this.start + offset);
  }

  uint16(offset: number): number {
    return this.view.getUint16(this.start + offset);
  }

  /** Takes a header's word for the length, which leaves out link padding and shows what the snap length cut. */
  limit(length: number): void {
    const end = this.start + length;
    this.missing = Math.max(0, end - this.end);
    if (end < this.end) this.end = end;
  }

  bytes(start: number, end: number): Uint8Array {
    return new Uint8Array(this.buffer, this.offset + start, end - start);
  }
}
