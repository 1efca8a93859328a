import { otherSide } from '../audit/sighting.js';
import type { CaptureAssociation, CaptureMessage, CaptureSink, Side } from '../capture/capture.js';
import { decode, tables, type DefectKind } from '../codec/index.js';
import { EndRecord } from './end-record.js';

/** One association, from the side of an end that may be the SUT. */
export interface Link {
  association: CaptureAssociation;
  side: Side;
  own: EndRecord;
  peer: EndRecord;
  /** Of both directions. */
  messages: number;
}

export const MAX_SURVEYED = 10_000;

/** A message with any other defect may not mean what it seems to. */
const HARMLESS: readonly DefectKind[] = [
  'reserved',
  'final-padding',
  'padding',
  'unknown-parameter',
  'unexpected-parameter',
  'repeated-parameter',
  'order',
  'reserved-bits',
];

/** Takes a capture from the reader, and keeps a record of each end of each association. */
export class Survey implements CaptureSink {
  /** How many messages were too faulty to learn from. */
  unsound: number = 0;
  private readonly records = new Map<CaptureAssociation, { ends: [EndRecord, EndRecord]; messages: number }>();

  /** Each association twice, once from each side. */
  get links(): Link[] {
    return [...this.records]
      .filter(([, { messages }]) => messages > 0)
      .flatMap(([association, { ends, messages }]) =>
        ([0, 1] as const).map((side) => ({
          association,
          side,
          own: ends[side],
          peer: ends[otherSide(side)],
          messages,
        })),
      );
  }

  opened(association: CaptureAssociation): void {
    if (this.records.size < MAX_SURVEYED)
      this.records.set(association, { ends: [new EndRecord(), new EndRecord()], messages: 0 });
  }

  message(association: CaptureAssociation, from: Side, { bytes, frame, timeMs }: CaptureMessage): void {
    const record = this.records.get(association);
    if (!record) return;
    record.messages++;
    const decoded = decode(tables[association.protocol], bytes);
    if (decoded.defects.some(({ kind }) => !HARMLESS.includes(kind))) this.unsound++;
    else record.ends[from].says(decoded, frame, timeMs, record.ends[otherSide(from)]);
  }

  gap(association: CaptureAssociation, from: Side): void {
    this.records.get(association)?.ends[from].interrupted();
  }

  closed(): void {
    // Its record stays.
  }
}
