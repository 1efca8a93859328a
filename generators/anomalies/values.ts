// Anomalies of what a parameter says.
import { planOf, readCell, writeCell, type Cell } from '../../harness/codec/bits.js';
import type { ParamSpec } from '../../harness/codec/index.js';
import { filled, repeatedTo, type ParameterAnomaly, type Site } from './anomaly.js';

type Edit = (site: Site) => void;

/** The fields of a parameter's first record. */
export function cellsOf({ layout }: ParamSpec): readonly Cell[] {
  return 'fields' in layout ? planOf(layout.fields).cells : [];
}

/** A copy of a value with another number in one field. */
export function withCell(value: Uint8Array, cell: Cell, number: number): Uint8Array {
  const old = new Uint8Array(value.length);
  writeCell(old, 0, cell, readCell(value, 0, cell));
  const copy = Uint8Array.from(value, (octet, at) => octet ^ (old[at] ?? 0));
  writeCell(copy, 0, cell, number);
  return copy;
}

function perField(name: string, numbers: (cell: Cell) => number[]): ParameterAnomaly {
  const editsOf = (cell: Cell): Edit[] =>
    [...new Set(numbers(cell))]
      .filter((number) => number >= 0 && number <= cell.capacity)
      .map((number) => (site) => void (site.tlv.value = withCell(site.tlv.value, cell, number)));
  return { name, edits: (param) => cellsOf(param).flatMap(editsOf) };
}

/** Where integers of the usual widths, point codes and masks end. */
const EDGES = [7, 8, 14, 15, 16, 24, 31].flatMap((bits) => [2 ** bits - 1, 2 ** bits]);
const MASKS = [8, 14, 24, 25, 31, 32, 33];

function boundaries({ name, min, max, capacity, also }: Cell): number[] {
  if (name === undefined || name === 'digitCount') return [];
  return [0, 1, min, max, capacity, capacity - 1, ...also, ...EDGES, ...(name === 'mask' ? MASKS : [])];
}

function reserved({ name, min, max, capacity, also }: Cell): number[] {
  if (name === undefined) return [1, capacity];
  const beside = [...also].flatMap((number) => [number - 1, number + 1]);
  return [min - 1, max + 1, ...beside].filter((number) => !also.has(number));
}

function replaced(value: Uint8Array): Edit {
  return ({ tlv }) => void (tlv.value = value);
}

const BAD_TEXTS = ['\xff\xfe\xc0\x80', 'ab\xe2\x82', '\xed\xa0\x80', 'a\0b\0', '\0', '%s%n%s%n%x', '\r\n\x1b[2J', '..'];

export const VALUE_ANOMALIES: readonly ParameterAnomaly[] = [
  perField('boundary value', boundaries),
  perField('reserved value', reserved),
  perField('wrong count', ({ name }) => (name === 'digitCount' ? [0, 1, 6, 9, 32, 128, 255] : [])),
  {
    name: 'uniform octets',
    edits: () => [0, 0xff].map((octet) => (site: Site) => void (site.tlv.value = filled(site.tlv.value.length, octet))),
  },
  {
    name: 'inverted range',
    edits(param) {
      const [low, high] = [['start'], ['stop', 'end']].map((names) =>
        cellsOf(param).find(({ name = '' }) => names.includes(name)),
      );
      if (!low || !high) return [];
      const range =
        (start: number, stop: number): Edit =>
        ({ tlv }) =>
          void (tlv.value = withCell(withCell(tlv.value, low, start), high, stop));
      // A label's bits count down, so either order is the wrong one somewhere.
      return [range(9, 2), range(2, 9), range(low.capacity, 0), range(0, high.capacity)];
    },
  },
  {
    name: 'many entries',
    edits({ layout }) {
      if (layout.shape !== 'list') return [];
      const { size } = planOf(layout.fields);
      return [2, 17, 65, 300].map(
        (count) => (site) => void (site.tlv.value = repeatedTo(count * size, site.tlv.value.subarray(0, size))),
      );
    },
  },
  {
    name: 'invalid text',
    edits: ({ layout }) =>
      layout.shape === 'text' ? BAD_TEXTS.map((text) => replaced(Buffer.from(text, 'latin1'))) : [],
  },
];
