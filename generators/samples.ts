// Valid messages with fixed, plain values, derived from a table.
import {
  isScalar,
  logicalSlots,
  messageSpec,
  type Content,
  type Field,
  type Layout,
  type Message,
  type MessageType,
  type ParamSpec,
  type Slot,
  type Table,
} from '../harness/codec/index.js';

type Values = Record<string, unknown>;
type Extent = 'minimal' | 'full';

/** Values that read better than a computed one, by field name or else by parameter key. */
const USUAL: Readonly<Record<string, number>> = {
  mask: 0,
  si: 5,
  serviceIndicators: 3,
  user: 3,
  ssn: 6,
  numberingPlan: 1,
  natureOfAddress: 4,
  gti: 4,
  translationType: 0,
  addressIndicator: 0,
  hopCount: 15,
};
const DIGITS = '4912345';
const OCTETS = 9;

/** A valid message that holds only what it must. */
export function minimalMessage(table: Table, type: MessageType): Message {
  const [params = {}] = contentSamples(messageSpec(table, type), [{}], 'minimal');
  return { type, params };
}

/** Valid messages, each as full as the rules allow, in which every slot appears at least once, nested ones too. */
export function fullMessages(table: Table, type: MessageType): Message[] {
  return contentSamples(messageSpec(table, type), [{}], 'full').map((params) => ({ type, params }));
}

/** The values to try for a field, the preferred one first. They differ between fields, so that a mix-up shows. */
function fieldSamples(param: ParamSpec, field: Field, seed: number): number[] {
  if (field.values) return Object.values(field.values);
  const { name = '', bits, min, max = 2 ** bits - 1 } = field;
  return [USUAL[name === 'value' ? param.key : name] ?? min ?? 1 + ((param.tag + seed) % Math.min(max, 99)), max];
}

/** The preferred record, then those that differ from it in one field. */
function recordSamples(param: ParamSpec, fields: readonly Field[], entry = 0): Values[] {
  const choices = fields.flatMap((field, index) =>
    field.name && field.name !== 'digitCount'
      ? [{ name: field.name, numbers: fieldSamples(param, field, index + entry * fields.length) }]
      : [],
  );
  const preferred: Record<string, number> = Object.fromEntries(
    choices.map(({ name, numbers }) => [name, numbers[0] ?? 0]),
  );
  const others = choices.flatMap(({ name, numbers }) =>
    numbers.slice(1).map((number) => ({ ...preferred, [name]: number })),
  );
  return [preferred, ...others].filter((record) => !param.check?.(record));
}

function octetsSample(length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => index + 1);
}

function paramSamples(param: ParamSpec, layout: Layout, extent: Extent): unknown[] {
  switch (layout.shape) {
    case 'octets':
      return [octetsSample(Math.min(layout.max, Math.max(layout.min, OCTETS)))];
    case 'text':
      return layout.encoding === 'hostname' ? ['host.example'] : ['alpha', 'beta'];
    case 'group':
      return contentSamples(layout.content, recordSamples(param, layout.fields), extent);
    case 'list': {
      const [first, second] = [0, 1]
        .map((entry) => recordSamples(param, layout.fields, entry)[0])
        .map((record) => (isScalar(layout.fields) ? record?.value : record));
      return extent === 'full' ? [[first, second], [first]] : [[first]];
    }
    case 'fields':
      return recordSamples(param, layout.fields).map((record) => {
        if (layout.tail) return { ...record, [layout.tail]: layout.tail === 'data' ? octetsSample(OCTETS) : DIGITS };
        return isScalar(layout.fields) ? record.value : record;
      });
  }
}

/** The values to try for a slot's key. */
function slotSamples({ param, repeat, single }: Slot, extent: Extent): unknown[] {
  const { layout } = param;
  const samples = paramSamples(param, layout, layout.shape === 'list' && single ? 'minimal' : extent);
  if (!repeat || layout.shape === 'list') return samples;
  if (single || extent === 'minimal') return samples.map((sample) => [sample]);
  return samples.flatMap((sample, index) => (index % 2 ? [] : [[sample, samples[index + 1] ?? sample]]));
}

/** Adds what is mandatory and meets the rule across parameters by trying other values, if any will do. */
function complete(content: Content, given: Values, samples: ReadonlyMap<string, unknown[]>): Values | undefined {
  const values = { ...given };
  const needs = [
    ...logicalSlots(content)
      .filter(({ mandatory }) => mandatory)
      .map(({ param }) => [param.key]),
    ...(content.oneOf ?? []),
  ];
  for (const keys of needs) {
    if (keys[0] && !keys.some((key) => key in values)) values[keys[0]] = samples.get(keys[0])?.[0];
  }
  for (let problem = content.check?.(values); problem; problem = content.check?.(values)) {
    const { key } = problem;
    const better = samples.get(key)?.find((sample) => content.check?.({ ...values, [key]: sample })?.key !== key);
    if (better === undefined) return undefined;
    values[key] = better;
  }
  return values;
}

/** @param heads the records to try for the fields that come before the parameters */
function contentSamples(content: Content, heads: Values[], extent: Extent): Values[] {
  const slots = logicalSlots(content);
  const samples = new Map<string, unknown[]>(slots.map((slot) => [slot.param.key, slotSamples(slot, extent)]));
  const holding = (given: Values): Values | undefined =>
    heads.map((head) => complete(content, { ...head, ...given }, samples)).find(Boolean);
  const least = extent === 'minimal' || slots.length === 0 ? holding({}) : undefined;
  if (least) return [least];

  // Each variant of a nesting parameter must appear; of any other parameter, one value is enough.
  const pending = new Map<string, unknown[]>(
    slots.map(({ param: { key, layout } }) => [
      key,
      samples.get(key)?.slice(0, layout.shape === 'group' ? undefined : 1) ?? [],
    ]),
  );
  const results: Values[] = [];
  for (const [key, waiting] of pending) {
    while (waiting.length > 0) {
      let values = holding({ [key]: waiting.shift() });
      if (!values) continue;
      for (const [other, rest] of pending) {
        if (other === key) continue;
        const fuller = complete(content, { ...values, [other]: rest[0] ?? samples.get(other)?.[0] }, samples);
        if (fuller) rest.shift();
        values = fuller ?? values;
      }
      results.push(values);
    }
  }
  return results;
}
