// Records of bit fields, laid out once so that reading and writing them is only shifts and masks.
import { isScalar, sizeOf, type Field } from './table.js';

/** A field with its place worked out. Every cell has every key, so that the engine sees one object shape. */
export interface Cell {
  name: string | undefined;
  bits: number;
  /** Its octets, from the start of the record. No field spans more than four. */
  offset: number;
  length: number;
  /** The bits that follow it in its last octet. */
  shift: number;
  /** The largest number that fits. */
  capacity: number;
  /** The valid values are the range and those of `also`. */
  min: number;
  max: number;
  also: ReadonlySet<number>;
}

export interface RecordPlan {
  cells: readonly Cell[];
  size: number;
  scalar: boolean;
  /** It is a bare number of 32 bits, of which every value is valid. */
  word: boolean;
  /** Makes the record from the values of its cells. */
  build(values: readonly number[]): Record<string, number>;
}

const plans = new WeakMap<readonly Field[], RecordPlan>();

export function planOf(fields: readonly Field[]): RecordPlan {
  const known = plans.get(fields);
  if (known) return known;
  const [cells, size, scalar] = [cellsOf(fields), sizeOf(fields), isScalar(fields)];
  const word = scalar && size === 4 && cells[0]?.min === 0 && cells[0].max === 0xffffffff;
  const plan = { cells, size, scalar, word, build: builderOf(cells) };
  plans.set(fields, plan);
  return plan;
}

/** An object literal for each layout: adding the members by name took a quarter of the time to decode a message. */
function builderOf(cells: readonly Cell[]): RecordPlan['build'] {
  const members = cells.flatMap(({ name }, index) => (name ? `${JSON.stringify(name)}: values[${index}]` : []));
  // The names come from our own tables, never from input.
  return new Function('values', `return { ${members.join(', ')} };`) as RecordPlan['build'];
}

function cellsOf(fields: readonly Field[]): Cell[] {
  let end = 0;
  return fields.map(({ name, bits, values, min = 0, max, also }) => {
    const offset = end >> 3;
    const capacity = 2 ** bits - 1;
    end += bits;
    return {
      name,
      bits,
      offset,
      length: Math.ceil(end / 8) - offset,
      shift: -end & 7,
      capacity,
      min,
      // An enumeration has an empty range, and reserved bits have one value.
      max: values ? -1 : (max ?? (name === undefined ? 0 : capacity)),
      also: new Set(values ? Object.values(values) : also === undefined ? [] : [also]),
    };
  });
}

export function readCell(bytes: Uint8Array, start: number, cell: Cell): number {
  if (cell.bits === 32) return readUint32(bytes, start + cell.offset);
  let word = 0;
  for (let at = start + cell.offset, end = at + cell.length; at < end; at++) word = (word << 8) | (bytes[at] ?? 0);
  return ((word >>> cell.shift) & cell.capacity) >>> 0;
}

/** The reverse of `readCell`, into octets that are still zero there. */
export function writeCell(bytes: Uint8Array, start: number, cell: Cell, value: number): void {
  const first = start + cell.offset;
  let word = value << cell.shift;
  for (let at = first + cell.length - 1; at >= first; at--, word >>>= 8) bytes[at] = (bytes[at] ?? 0) | (word & 0xff);
}

export function readUint16(bytes: Uint8Array, at: number): number {
  return ((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0);
}

export function readUint32(bytes: Uint8Array, at: number): number {
  return readUint16(bytes, at) * 0x10000 + readUint16(bytes, at + 2);
}
