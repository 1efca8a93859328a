// More of a thing than a SUT has room for, though each item by itself may be valid.
import { planOf, readCell, type Cell } from '../../harness/codec/bits.js';
import { lengthOf, padded, type ParamSpec, type Tlv } from '../../harness/codec/index.js';
import type { ParameterAnomaly, Site } from './anomaly.js';
import { cellsOf, withCell } from './values.js';

type Edit = (site: Site) => void;
/** Makes the item at one place of the bulk from the valid one. */
type Item = (value: Uint8Array, index: number) => Uint8Array;

/** Past the usual sizes of an array. A reader may take 1,500 or 2,048 octets at most, which 120 and 192 items fit. */
const COUNTS = [34, 120, 192, 250, 1100];
const BOUNDARY_COUNTS = [34, 192];
/** Each key is a registration, which costs a SUT and the oracle far more than an entry of a list. */
const KEY_COUNTS = [18, 34, 130];
const MAX_OCTETS = 60_000;

const same: Item = (value) => value;

/** Counts up in each field of more than an octet, so that no item is a duplicate. */
function countingIn(param: ParamSpec | undefined): Item {
  const cells = param ? cellsOf(param).filter(({ name, capacity }) => name && capacity > 0xff) : [];
  return (value, index) =>
    cells.reduce((now, cell) => withCell(now, cell, (readCell(value, 0, cell) + index) % (cell.capacity + 1)), value);
}

function entries(size: number, count: number, item: Item): Edit {
  return ({ tlv }) => {
    const first = tlv.value.subarray(0, size);
    tlv.value = Buffer.concat(Array.from({ length: count }, (_, index) => item(first, index)));
  };
}

function copies(count: number, item: (param: ParamSpec | undefined) => Item): Edit {
  return ({ table, tlv, siblings }) => {
    const copy = ({ tag, value, children }: Tlv, index: number): Tlv => {
      const param = table.byTag.get(tag);
      // One entry in each, as a reader that takes no list wants it.
      const one = param?.layout.shape === 'list' ? value.subarray(0, planOf(param.layout.fields).size) : value;
      return {
        tag,
        value: children ? value : item(param)(one, index),
        children: children?.map((child) => copy(child, index)),
      };
    };
    const length = Math.min(count, Math.floor(MAX_OCTETS / padded(lengthOf(tlv))));
    siblings.splice(siblings.indexOf(tlv), 1, ...Array.from({ length }, (_, index) => copy(tlv, index)));
  };
}

/** As the entries of a list, and as parameters side by side. */
function inBulk(
  param: ParamSpec,
  repeats: boolean,
  count: number,
  item: (param: ParamSpec | undefined) => Item,
): Edit[] {
  const { layout } = param;
  return [
    ...(layout.shape === 'list' ? [entries(planOf(layout.fields).size, count, item(param))] : []),
    ...(repeats ? [copies(count, item)] : []),
  ];
}

/** The fields of a parameter and of those in it. */
function fieldsIn(param: ParamSpec): [ParamSpec, Cell][] {
  const { layout } = param;
  if (layout.shape !== 'group') return cellsOf(param).flatMap((cell) => (cell.name ? [[param, cell]] : []));
  return layout.content.slots.flatMap((slot) => (slot.param.layout.shape === 'group' ? [] : fieldsIn(slot.param)));
}

export const BULK_ANOMALIES: readonly ParameterAnomaly[] = [
  {
    name: 'valid items in bulk',
    edits: (param, repeats) =>
      (param.layout.shape === 'group' ? KEY_COUNTS : COUNTS).flatMap((count) =>
        [() => same, countingIn].flatMap((item) => inBulk(param, repeats, count, item)),
      ),
  },
  {
    name: 'boundary values in bulk',
    edits: (param, repeats) =>
      fieldsIn(param).flatMap(([owner, cell]) =>
        [...new Set([0, cell.max, cell.capacity, ...(cell.name === 'mask' ? [14, 24] : [])])].flatMap((number) => {
          const item = (each: ParamSpec | undefined): Item => {
            const counting = countingIn(each);
            return each?.tag === owner.tag
              ? (value, index) => withCell(counting(value, index), cell, number)
              : counting;
          };
          const counts = BOUNDARY_COUNTS.slice(0, param.layout.shape === 'group' ? 1 : undefined);
          return counts.flatMap((count) => inBulk(param, repeats, count, item));
        }),
      ),
  },
];
