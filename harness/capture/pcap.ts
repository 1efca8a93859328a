import { Damage, withinLimit, type FrameHandler, type RecordFormat } from './records.js';

const FILE_HEADER = 24;

interface Variant {
  ticksPerMs: number;
  recordHeader: number;
}

const VARIANTS: ReadonlyMap<number, Variant> = new Map([
  [0xa1b2c3d4, { ticksPerMs: 1e3, recordHeader: 16 }],
  [0xa1b23c4d, { ticksPerMs: 1e6, recordHeader: 16 }],
  // The "modified" format of some Linux routers.
  [0xa1b2cd34, { ticksPerMs: 1e3, recordHeader: 24 }],
]);

/** The pcap format, if the file's first four octets are its magic number. */
export function pcapFormat(head: DataView, handler: FrameHandler): RecordFormat | undefined {
  for (const littleEndian of [true, false]) {
    const variant = VARIANTS.get(head.getUint32(0, littleEndian));
    if (variant) return new Pcap(variant, littleEndian, handler);
  }
  return undefined;
}

class Pcap implements RecordFormat {
  private linkType: number | undefined;

  constructor(
    private readonly variant: Variant,
    private readonly littleEndian: boolean,
    private readonly handler: FrameHandler,
  ) {}

  lengthAt(view: DataView, at: number, available: number): number {
    if (this.linkType === undefined) return FILE_HEADER;
    const { recordHeader } = this.variant;
    return available < recordHeader
      ? recordHeader
      : withinLimit(recordHeader + view.getUint32(at + 8, this.littleEndian));
  }

  read(view: DataView, at: number, length: number): void {
    const { littleEndian } = this;
    if (this.linkType === undefined) {
      // The upper half describes the frame check sequence.
      this.linkType = view.getUint32(at + 20, littleEndian) & 0xffff;
      return;
    }
    const { recordHeader, ticksPerMs } = this.variant;
    const timeMs = view.getUint32(at, littleEndian) * 1000 + view.getUint32(at + 4, littleEndian) / ticksPerMs;
    const original = view.getUint32(at + 12, littleEndian);
    if (length === recordHeader && original === 0 && timeMs === 0) throw new Damage('zeros stand in place of a record');
    this.handler.frame(this.linkType, view, at + recordHeader, length - recordHeader, original, timeMs);
  }
}
