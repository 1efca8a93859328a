// The words in which the three tables are written.
import type { MessageType, ParamKey } from './message.js';
import type { Content, Field, Layout, MessageSpec, ParamSpec, Slot, TextEncoding } from './table.js';

const MAX_VALUE = 0xffff - 4;

type Limits = Omit<Field, 'name' | 'bits'>;

export function field(name: string, bits: number, limits: Limits = {}): Field {
  return { name, bits, ...limits };
}

export function reserved(bits: number): Field {
  return { bits };
}

/** An integer in the last `bits` bits of a word whose other bits are reserved, with no rule that they be 0. */
export function looseInteger(bits: number, limits: Limits = {}): Layout {
  return record({ ...reserved(32 - bits), max: 2 ** (32 - bits) - 1 }, field('value', bits, limits));
}

export function record(...fields: Field[]): Layout {
  return { shape: 'fields', fields };
}

/** An integer in the last `bits` bits of a 32-bit word. */
export function integer(bits = 32, limits: Limits = {}): Layout {
  const value = field('value', bits, limits);
  return bits === 32 ? record(value) : record(reserved(32 - bits), value);
}

export function list(...fields: Field[]): Layout {
  return { shape: 'list', fields };
}

export function octets(min = 0, max = MAX_VALUE): Layout {
  return { shape: 'octets', min, max };
}

export function text(encoding: TextEncoding, min: number, max: number): Layout {
  return { shape: 'text', encoding, min, max };
}

export function group(slots: Slot[], rules: Omit<Content, 'slots'> = {}, fields: Field[] = []): Layout {
  return { shape: 'group', fields, content: { slots, ...rules } };
}

export function param(
  key: ParamKey,
  name: string,
  tag: number,
  section: string,
  layout: Layout,
  check?: ParamSpec['check'],
): ParamSpec {
  return { key, name, tag, section, layout, check };
}

type SlotRules = Omit<Slot, 'param' | 'mandatory'>;

export function optional(spec: ParamSpec, rules: SlotRules = {}): Slot {
  // Every slot gets every key, in one order, so that the decoder sees a single object shape.
  const { repeat = false, single = false, split = false, first = false, grouping } = rules;
  return { param: spec, mandatory: false, repeat, single, split, first, grouping } satisfies Record<
    keyof Slot,
    unknown
  >;
}

export function mandatory(spec: ParamSpec, rules: SlotRules = {}): Slot {
  return Object.assign(optional(spec, rules), { mandatory: true });
}

export function message(
  type: MessageType,
  name: string,
  [messageClass, messageType]: [number, number],
  section: string,
  slots: Slot[],
  { oneOf, check }: Omit<Content, 'slots'> = {},
): MessageSpec {
  return { type, name, messageClass, messageType, section, slots, oneOf, check };
}

/** The entries of an enumeration whose value passes a test. */
export function only(
  values: Readonly<Record<string, number>>,
  keep: (value: number) => boolean,
): Record<string, number> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => keep(value)));
}
