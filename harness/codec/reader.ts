// The state of one decoding, and how defects enter it.
import type { Defect, DefectKind, ParamKey } from './message.js';
import type { MessageSpec, ParamSpec, Table } from './table.js';

/** Past this many defects only a new kind adds to a verdict; the rest would let one message fill memory. */
const MAX_DEFECTS = 64;

/** Where a parameter lies, for marking octets and showing a message as it was written. */
export interface Span {
  tag: number;
  offset: number;
  length: number;
  depth: number;
  param?: ParamSpec;
  value?: unknown;
}

export type Values = Record<string, unknown>;

/** A message or a nesting parameter, as defects name it. */
export type Place = Pick<MessageSpec, 'name' | 'section'>;

/** The state of one decoding. */
export interface Reader {
  table: Table;
  bytes: Uint8Array;
  defects: Defect[];
  within: ParamKey | undefined;
  spans: Span[] | undefined;
}

export function report(
  reader: Reader,
  kind: DefectKind,
  offset: number,
  length: number,
  section: string,
  text: string,
  key?: ParamKey,
): void {
  if (reader.defects.length >= MAX_DEFECTS && reader.defects.some((defect) => defect.kind === kind)) return;
  // What is missing from the end of a message has no octets to point at.
  const start = Math.min(offset, reader.bytes.length);
  const end = Math.min(offset + length, reader.bytes.length);
  reader.defects.push({ kind, offset: start, length: end - start, text, key, within: reader.within, section });
}

export function reportSize(reader: Reader, param: ParamSpec, start: number, end: number, wanted: string): undefined {
  report(
    reader,
    'value-length',
    start - 2,
    2,
    param.section,
    `${param.name} has a value of ${end - start} octets, not ${wanted}`,
    param.key,
  );
  return undefined;
}

export function reportValue(reader: Reader, param: ParamSpec, offset: number, length: number, what: string): void {
  report(reader, 'value', offset, length, param.section, `${param.name} ${what}`, param.key);
}
