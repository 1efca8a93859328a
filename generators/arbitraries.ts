// fast-check arbitraries of valid parameters and messages, derived from a table.
import fc from 'fast-check';
import {
  isScalar,
  logicalSlots,
  messageSpec,
  type Content,
  type Field,
  type Layout,
  type Message,
  type MessageType,
  type Params,
  type ParamSpec,
  type Slot,
  type Table,
} from '../harness/codec/index.js';

type Values = Record<string, unknown>;

/** The longest SIF of narrowband MTP, so that any payload could cross an SS7 link. */
const MAX_OCTETS = 272;
/** The decoder lets some of these be empty, but no RFC says that they may, so a peer need not accept it. */
const PAYLOADS = ['data', 'ttcData'];
const MAX_ENTRIES = 4;
const MAX_REPEATS = 2;
const MAX_DIGITS = 32;

/** Valid messages of one type, or of every type that the table has. */
export function messageArbitrary(table: Table, type?: MessageType): fc.Arbitrary<Message> {
  if (!type) return fc.oneof(...table.messages.map((spec) => messageArbitrary(table, spec.type)));
  return paramsArbitrary(messageSpec(table, type)).map((params) => ({ type, params }));
}

/** Valid parameters for a message, or for a parameter that holds others after these `fields`. */
export function paramsArbitrary(
  content: Content,
  fields: fc.Arbitrary<Values> = fc.constant({}),
): fc.Arbitrary<Params> {
  const slots = logicalSlots(content);
  const drafts = fc.tuple(...slots.map((slot) => fc.tuple(fc.boolean(), slotArbitrary(slot))));
  return fc
    .tuple(fields, drafts)
    .map(([head, draft]) => assemble(content, slots, head, draft))
    .filter((params) => !content.check?.(params));
}

/** Takes the values that are wanted or needed, then meets the rule across parameters where adding or dropping will. */
function assemble(content: Content, slots: Slot[], head: Values, draft: [wanted: boolean, value: unknown][]): Params {
  const drawn = new Map(slots.map(({ param }, index) => [param.key, draft[index]?.[1]]));
  const present = new Set(
    slots.filter((slot, index) => slot.mandatory || draft[index]?.[0]).map(({ param }) => param.key),
  );
  for (let round = 0; ; round++) {
    for (const keys of content.oneOf ?? []) if (keys[0] && !keys.some((key) => present.has(key))) present.add(keys[0]);
    const params: Params = { ...head, ...Object.fromEntries([...drawn].filter(([key]) => present.has(key))) };
    const problem = content.check?.(params);
    const slot = slots.find(({ param }) => param.key === problem?.key);
    if (!slot || slot.mandatory || round === slots.length) return params;
    if (!present.delete(slot.param.key)) present.add(slot.param.key);
  }
}

function slotArbitrary({ param, repeat, single }: Slot): fc.Arbitrary<unknown> {
  const { layout } = param;
  if (layout.shape === 'list' && single) return fc.tuple(entryArbitrary(param, layout.fields));
  const value = valueArbitrary(param);
  return repeat && layout.shape !== 'list'
    ? fc.array(value, { minLength: 1, maxLength: single ? 1 : MAX_REPEATS })
    : value;
}

/** Valid values of one parameter, as `toTlv` takes them. */
export function valueArbitrary(param: ParamSpec): fc.Arbitrary<unknown> {
  const { layout } = param;
  switch (layout.shape) {
    case 'octets':
      return fc.uint8Array({
        minLength: Math.max(layout.min, PAYLOADS.includes(param.key) ? 1 : 0),
        maxLength: Math.min(layout.max, MAX_OCTETS),
      });
    case 'text':
      return textArbitrary(layout);
    case 'list':
      return fc.array(entryArbitrary(param, layout.fields), { minLength: 1, maxLength: MAX_ENTRIES });
    case 'group':
      return paramsArbitrary(layout.content, recordArbitrary(param, layout.fields));
    case 'fields': {
      const { tail, fields } = layout;
      if (!tail) return entryArbitrary(param, fields);
      const rest: fc.Arbitrary<unknown> =
        tail === 'data'
          ? fc.uint8Array({ maxLength: MAX_OCTETS - 4 })
          : fc.string({ unit: fc.constantFrom(...'0123456789bc'), minLength: 1, maxLength: MAX_DIGITS, size: 'max' });
      return fc.tuple(recordArbitrary(param, fields), rest).map(([record, value]) => ({ ...record, [tail]: value }));
    }
  }
}

function textArbitrary({ encoding, min, max }: Extract<Layout, { shape: 'text' }>): fc.Arbitrary<string> {
  if (encoding === 'hostname') return fc.domain({ size: 'xsmall' });
  const ascii = fc.oneof(fc.string({ minLength: min }), fc.string({ minLength: min, maxLength: max, size: 'max' }));
  if (encoding === 'ascii') return ascii;
  const unit = encoding === 'utf8' ? 'binary' : fc.nat(0xff).map((code) => String.fromCharCode(code));
  // A character takes up to four octets.
  return fc.oneof(ascii, fc.string({ unit, minLength: min, maxLength: max >> 2 }));
}

function entryArbitrary(param: ParamSpec, fields: readonly Field[]): fc.Arbitrary<unknown> {
  const record = recordArbitrary(param, fields);
  return isScalar(fields) ? record.map(({ value }) => value) : record;
}

function recordArbitrary(param: ParamSpec, fields: readonly Field[]): fc.Arbitrary<Record<string, number>> {
  const model: Record<string, fc.Arbitrary<number>> = {};
  // The encoder counts the digits itself.
  for (const field of fields) if (field.name && field.name !== 'digitCount') model[field.name] = fieldArbitrary(field);
  return fc.record(model, { noNullPrototype: true }).filter((record) => !param.check?.(record));
}

/** Valid values of one field. Its limits come often, since rules and faults gather there. */
export function fieldArbitrary({ bits, values, min = 0, max = 2 ** bits - 1, also }: Field): fc.Arbitrary<number> {
  if (values) return fc.constantFrom(...Object.values(values));
  return fc.oneof(fc.constantFrom(min, max, also ?? min), fc.integer({ min, max }));
}
