import { allocate } from '../support/bytes.js';
import { planOf, writeCell } from './bits.js';
import type { Message, Params } from './message.js';
import { messageSpec, type Content, type Field, type ParamSpec, type Slot, type Table } from './table.js';
import { writeFrame, type Frame, type Tlv } from './tlv.js';

/** Writes a message. Only what cannot be written at all throws; a missing parameter or an undefined value does not. */
export function encode(table: Table, message: Message): Uint8Array {
  return writeFrame(toFrame(table, message));
}

/** A message as a tree of TLVs, to be damaged before `writeFrame`. */
export function toFrame(table: Table, { type, params }: Message): Frame {
  const spec = messageSpec(table, type);
  return { messageClass: spec.messageClass, messageType: spec.messageType, tlvs: contentTlvs(spec, params, spec.name) };
}

function contentTlvs(content: Content, params: Params, place: string, fields: readonly Field[] = []): Tlv[] {
  for (const key in params) {
    if (!hasKey(content, fields, key) && params[key as keyof Params] !== undefined)
      throw new RangeError(`${place} has no ${key} parameter`);
  }
  const tlvs: Tlv[] = [];
  // As in the diagram, the first grouping is spread among the other parameters, and the rest follow them.
  let groupings: Params[] = [];
  for (const slot of content.slots) {
    if (slot.grouping) groupings = (params[slot.grouping] ?? []) as Params[];
    addSlot(tlvs, slot, slot.grouping ? (groupings[0] ?? {}) : params);
  }
  for (let index = 1; index < groupings.length; index++) {
    for (const slot of content.slots) if (slot.grouping) addSlot(tlvs, slot, groupings[index] as Params);
  }
  return tlvs;
}

function hasKey({ slots }: Content, fields: readonly Field[], key: string): boolean {
  for (const slot of slots) if ((slot.grouping ?? slot.param.key) === key) return true;
  return fields.some(({ name }) => name === key);
}

function addSlot(tlvs: Tlv[], { param, repeat, split }: Slot, params: Params): void {
  const value: unknown = params[param.key];
  if (value === undefined) return;
  if (split) for (const entry of value as unknown[]) tlvs.push(toTlv(param, [entry]));
  else if (repeat && param.layout.shape !== 'list')
    for (const each of value as unknown[]) tlvs.push(toTlv(param, each));
  else tlvs.push(toTlv(param, value));
}

/** One parameter with the given value, which has the type that `Params` gives its key. */
export function toTlv(param: ParamSpec, value: unknown): Tlv {
  const { layout, tag } = param;
  switch (layout.shape) {
    case 'octets':
      return { tag, value: value as Uint8Array };
    case 'text':
      return {
        tag,
        value: Buffer.from(
          layout.encoding === 'hostname' ? `${value as string}\0` : (value as string),
          layout.encoding === 'latin1' ? 'latin1' : 'utf8',
        ),
      };
    case 'list':
      return { tag, value: records(param, layout.fields, value as unknown[]) };
    case 'group':
      return {
        tag,
        value: records(param, layout.fields, [value]),
        children: contentTlvs(layout.content, value as Params, param.name, layout.fields),
      };
    case 'fields': {
      if (layout.tail === 'data')
        return { tag, value: records(param, layout.fields, [value], (value as { data: Uint8Array }).data) };
      if (layout.tail !== 'digits') return { tag, value: records(param, layout.fields, [value]) };
      const { digits } = value as { digits: string };
      return {
        tag,
        value: records(param, layout.fields, [{ ...(value as object), digitCount: digits.length }], packDigits(digits)),
      };
    }
  }
}

function records(
  param: ParamSpec,
  fields: readonly Field[],
  values: readonly unknown[],
  tail?: Uint8Array,
): Uint8Array {
  const { cells, size } = planOf(fields);
  const out = allocate(size * values.length + (tail?.length ?? 0));
  let start = 0;
  for (const value of values) {
    for (const cell of cells) {
      if (cell.name === undefined) continue;
      const number: unknown = typeof value === 'number' ? value : (value as Record<string, unknown>)[cell.name];
      if (typeof number !== 'number' || number >>> 0 !== number || number > cell.capacity) {
        throw new RangeError(`${param.name}: ${cell.name} is ${String(number)}, which does not fit ${cell.bits} bits`);
      }
      writeCell(out, start, cell, number);
    }
    start += size;
  }
  if (tail) out.set(tail, size);
  return out;
}

/** Two address signals to an octet, the first in the low half. */
function packDigits(digits: string): Uint8Array {
  if (!/^[0-9a-f]*$/i.test(digits)) throw new RangeError(`Global Title: "${digits}" is not hexadecimal digits`);
  const signal = (index: number): number => parseInt(digits[index] ?? '0', 16);
  return Uint8Array.from(
    { length: Math.ceil(digits.length / 2) },
    (_, at) => signal(2 * at) | (signal(2 * at + 1) << 4),
  );
}
