// Reads the value of a parameter that holds no others.
import { isUtf8 } from 'node:buffer';
import { asBuffer } from '../support/bytes.js';
import { readBits } from './bits.js';
import type { Defect, DefectKind, ParamKey } from './message.js';
import {
  isScalar,
  type TextEncoding,
  padded,
  sizeOf,
  type Field,
  type Layout,
  type ParamSpec,
  type Table,
} from './table.js';

/** Defects past this many add nothing to a verdict, and would let one message fill memory. */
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
  if (reader.defects.length < MAX_DEFECTS)
    reader.defects.push({ kind, offset, length, text, key, within: reader.within, section });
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

function reportValue(reader: Reader, param: ParamSpec, offset: number, length: number, what: string): void {
  report(reader, 'value', offset, length, param.section, `${param.name} ${what}`, param.key);
}

export function isValid({ values, min = 0, max = Infinity, also }: Field, value: number): boolean {
  return values ? Object.values(values).includes(value) : (value >= min && value <= max) || value === also;
}

export function readRecord(
  reader: Reader,
  param: ParamSpec,
  fields: readonly Field[],
  start: number,
): Record<string, number> {
  const record: Record<string, number> = {};
  let bit = 0;
  for (const field of fields) {
    const { name, bits } = field;
    const value = readBits(reader.bytes, start, bit, bits);
    if (name === undefined) {
      if (value !== 0)
        report(
          reader,
          'reserved-bits',
          start + (bit >> 3),
          Math.ceil(bits / 8),
          param.section,
          `${param.name} has reserved bits set`,
          param.key,
        );
    } else {
      record[name] = value;
      if (!isValid(field, value)) {
        reportValue(
          reader,
          param,
          start + (bit >> 3),
          Math.ceil(bits / 8),
          `has the undefined ${name} ${value > 0xff ? `0x${value.toString(16)}` : value}`,
        );
      }
    }
    bit += bits;
  }
  const problem = param.check?.(record);
  if (problem) reportValue(reader, param, start, bit / 8, problem);
  return record;
}

/** The value between `start` and `end`, or undefined if its size makes it unreadable. */
export function readValue(
  reader: Reader,
  param: ParamSpec,
  layout: Exclude<Layout, { shape: 'group' }>,
  start: number,
  end: number,
): unknown {
  const length = end - start;
  if (layout.shape === 'octets' || layout.shape === 'text') {
    const { min, max } = layout;
    if (length < min || length > max)
      reportSize(
        reader,
        param,
        start,
        end,
        min === max ? `${min}` : length < min ? `${min} or more` : `${max} at most`,
      );
    const value = reader.bytes.subarray(start, end);
    return layout.shape === 'text' ? readText(reader, param, layout.encoding, value, start) : value;
  }
  const { fields } = layout;
  const size = sizeOf(fields);
  if (layout.shape === 'list') {
    if (length === 0 || length % size !== 0)
      return reportSize(reader, param, start, end, `a multiple of ${size} above 0`);
    const scalar = isScalar(fields);
    const entries: unknown[] = [];
    for (let at = start; at < end; at += size) {
      const record = readRecord(reader, param, fields, at);
      entries.push(scalar ? record.value : record);
    }
    return entries;
  }
  if (layout.tail ? length < size : length !== size)
    return reportSize(reader, param, start, end, layout.tail ? `${size} or more` : `${size}`);
  const record: Record<string, unknown> = readRecord(reader, param, fields, start);
  if (layout.tail === 'data') record.data = reader.bytes.subarray(start + size, end);
  if (layout.tail !== 'digits') return isScalar(fields) ? record.value : record;
  const { digitCount, ...title } = record;
  return { ...title, digits: readDigits(reader, param, digitCount as number, start + size, end) };
}

const HOST_NAME = /^[a-z0-9]([a-z0-9-]*[a-z0-9])?(\.[a-z0-9]([a-z0-9-]*[a-z0-9])?)*\.?$/i;

function readText(reader: Reader, param: ParamSpec, encoding: TextEncoding, value: Uint8Array, start: number): string {
  const invalid = (what: string): void => reportValue(reader, param, start, value.length, what);
  const text = asBuffer(value).toString(encoding === 'latin1' ? encoding : 'utf8');
  if (encoding === 'utf8' && !isUtf8(value)) invalid('is not UTF-8');
  if (encoding === 'ascii' && value.some((octet) => octet > 0x7f)) invalid('is not ASCII');
  if (encoding !== 'hostname') return text;
  const terminator = text.indexOf('\0');
  const name = terminator < 0 ? text : text.slice(0, terminator);
  if (terminator < 0) invalid('has no null terminator');
  else if (name.length > 255 || !HOST_NAME.test(name)) invalid('is not a host name');
  return name;
}

function readDigits(reader: Reader, param: ParamSpec, count: number, start: number, end: number): string {
  const needed = Math.ceil(count / 2);
  // The diagram fills the digits out to a word, so the length may count that filler or not.
  if (end - start < needed || end - start > padded(needed)) {
    reportValue(reader, param, start - 4, 1, `announces ${count} digits and has ${end - start} octets of them`);
  }
  let digits = '';
  let filler = 0;
  for (let index = 0; index < 2 * Math.min(end - start, padded(needed)); index++) {
    const signal = ((reader.bytes[start + (index >> 1)] ?? 0) >> (index & 1 ? 4 : 0)) & 15;
    if (index < count) digits += signal.toString(16);
    else filler |= signal;
  }
  if (filler)
    report(
      reader,
      'reserved-bits',
      start + (count >> 1),
      1,
      param.section,
      `${param.name} has filler bits set`,
      param.key,
    );
  return digits;
}
