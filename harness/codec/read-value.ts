// Reads the value of a parameter that holds no others.
import { isUtf8 } from 'node:buffer';
import { asBuffer } from '../support/bytes.js';
import { planOf, readCell, readUint32, type Cell, type RecordPlan } from './bits.js';
import { report, reportSize, reportValue, type Reader } from './reader.js';
import { padded, type Layout, type ParamSpec, type TextEncoding } from './table.js';

/** In octets. Past this, a list is worth a loop of its own. */
const LONG_LIST = 64;
/** The fields of the record that is being read. One array serves them all, since a list may hold thousands. */
const fields: number[] = [];

function readField(reader: Reader, param: ParamSpec, cell: Cell, start: number): number {
  const value = readCell(reader.bytes, start, cell);
  if ((value < cell.min || value > cell.max) && !cell.also.has(value)) reportField(reader, param, cell, start, value);
  return value;
}

function reportField(reader: Reader, param: ParamSpec, cell: Cell, start: number, value: number): void {
  const { name, length } = cell;
  const at = start + cell.offset;
  const shown = value > 0xff ? `0x${value.toString(16)}` : value;
  if (name) reportValue(reader, param, at, length, `has the undefined ${name} ${shown}`);
  else report(reader, 'reserved-bits', at, length, param.section, `${param.name} has reserved bits set`, param.key);
}

export function readRecord(reader: Reader, param: ParamSpec, plan: RecordPlan, start: number): Record<string, number> {
  const { cells } = plan;
  for (let index = 0; index < cells.length; index++)
    fields[index] = readField(reader, param, cells[index] as Cell, start);
  const record = plan.build(fields);
  const problem = param.check?.(record);
  if (problem) reportValue(reader, param, start, plan.size, problem);
  return record;
}

/** A record, or the bare number that stands for it. */
function readEntry(reader: Reader, param: ParamSpec, plan: RecordPlan, start: number): unknown {
  if (plan.word) return readUint32(reader.bytes, start);
  if (!plan.scalar) return readRecord(reader, param, plan, start);
  let number = 0;
  for (const cell of plan.cells) {
    const value = readField(reader, param, cell, start);
    if (cell.name !== undefined) number = value;
  }
  return number;
}

function readWords(bytes: Uint8Array, start: number, end: number): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset + start, end - start);
  const words = new Array<number>((end - start) / 4);
  for (let index = 0; index < words.length; index++) words[index] = view.getUint32(4 * index);
  return words;
}

function readLongList(reader: Reader, param: ParamSpec, plan: RecordPlan, start: number, end: number): unknown[] {
  if (plan.word) return readWords(reader.bytes, start, end);
  const entries = new Array<unknown>((end - start) / plan.size);
  for (let index = 0; index < entries.length; index++)
    entries[index] = readEntry(reader, param, plan, start + index * plan.size);
  return entries;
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
  const plan = planOf(layout.fields);
  const { size } = plan;
  if (layout.shape === 'list') {
    if (length === 0 || length % size !== 0)
      return reportSize(reader, param, start, end, `a multiple of ${size} above 0`);
    if (length > LONG_LIST) return readLongList(reader, param, plan, start, end);
    const entries = [readEntry(reader, param, plan, start)];
    for (let at = start + size; at < end; at += size) entries.push(readEntry(reader, param, plan, at));
    return entries;
  }
  const { tail } = layout;
  if (tail ? length < size : length !== size)
    return reportSize(reader, param, start, end, tail ? `${size} or more` : `${size}`);
  if (!tail) return readEntry(reader, param, plan, start);
  const record: Record<string, unknown> = readRecord(reader, param, plan, start);
  if (tail === 'data') {
    record.data = reader.bytes.subarray(start + size, end);
    return record;
  }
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
