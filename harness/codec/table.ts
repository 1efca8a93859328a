import type { DefectKind, MessageType, ParamKey, Params } from './message.js';

export const PROTOCOL_NAMES = ['m2ua', 'm3ua', 'sua'] as const;
export type ProtocolName = (typeof PROTOCOL_NAMES)[number];

/** A run of bits in a value. Fields are listed from the most significant bit. */
export interface Field {
  /** Absent for reserved bits, which must be 0 unless `max` says otherwise. */
  name?: string;
  bits: number;
  /** The defined values, by name; any other is invalid. */
  values?: Readonly<Record<string, number>>;
  min?: number;
  max?: number;
  /** A value that is valid although it is outside the range. */
  also?: number;
}

export type TextEncoding = 'utf8' | 'ascii' | 'latin1' | 'hostname';

/**
 * How a value is laid out.
 * - `fields`: one record of fields, then perhaps a `tail`. A lone field named `value` stands for the whole value.
 * - `list`: one or more such records.
 * - `group`: parameters, after the fields if there are any.
 */
export type Layout =
  | { shape: 'fields'; fields: readonly Field[]; tail?: 'data' | 'digits' }
  | { shape: 'list'; fields: readonly Field[] }
  | { shape: 'octets'; min: number; max: number }
  | { shape: 'text'; encoding: TextEncoding; min: number; max: number }
  | { shape: 'group'; fields: readonly Field[]; content: Content };

export interface ParamSpec {
  key: ParamKey;
  /** As the RFC writes it. */
  name: string;
  tag: number;
  section: string;
  layout: Layout;
  /** A rule across the fields of one record: says what is wrong, if anything. */
  check?(record: Readonly<Record<string, number>>): string | undefined;
}

/** A parameter's place in a message or in another parameter. */
export interface Slot {
  param: ParamSpec;
  mandatory?: boolean;
  /** It may come more than once: its values are collected in an array, and its lists joined. */
  repeat?: boolean;
  /** A list that holds exactly one entry here. */
  single?: boolean;
  /** A repeated list whose entries each have a parameter of their own. */
  split?: boolean;
  /** If present, it comes before every other parameter. */
  first?: boolean;
  /** It belongs to a grouping that repeats as a whole; the groupings are collected under this key. */
  grouping?: ParamKey;
}

export interface Problem {
  kind: DefectKind;
  key: ParamKey;
  text: string;
  /** Where the rule stands, if not in the section of what holds the parameter. */
  section?: string;
}

/** What a message or a nesting parameter holds, in the order of the RFC's diagram. */
export interface Content {
  slots: readonly Slot[];
  /** Sets of parameters of which one is mandatory. */
  oneOf?: readonly (readonly ParamKey[])[];
  /** A rule across parameters. */
  check?(params: Params): Problem | undefined;
}

export interface MessageSpec extends Content {
  type: MessageType;
  /** As the RFC writes it. */
  name: string;
  messageClass: number;
  messageType: number;
  section: string;
}

export interface TableSource {
  name: ProtocolName;
  /** An earlier text's layout, where this is not the RFC's. */
  dialect?: string;
  rfc: number;
  ppid: number;
  port: number;
  /** Where the RFC lays down the common header and the parameter format. */
  sections: Readonly<Record<'version' | 'reserved' | 'class' | 'type' | 'length' | 'parameter' | 'repeat', string>>;
  /** Mandatory parameters come before optional ones. */
  mandatoryFirst?: boolean;
  /** A nesting parameter's length must count the padding of its last subparameter. */
  countsInnerPadding?: boolean;
  messages: readonly MessageSpec[];
}

/** One protocol's syntax. It drives encoding, decoding, validation and fuzzing. */
export interface Table extends TableSource {
  byType: ReadonlyMap<MessageType, MessageSpec>;
  /** By class * 256 + type. */
  byCode: ReadonlyMap<number, MessageSpec>;
  classes: ReadonlySet<number>;
  /** Every parameter, nested ones too. */
  byTag: ReadonlyMap<number, ParamSpec>;
}

export function defineTable(source: TableSource): Table {
  const byTag = new Map<number, ParamSpec>();
  const collect = (content: Content): void => {
    for (const { param } of content.slots) {
      if (!byTag.has(param.tag)) byTag.set(param.tag, param);
      if (param.layout.shape === 'group') collect(param.layout.content);
    }
  };
  source.messages.forEach(collect);
  return {
    ...source,
    byType: new Map(source.messages.map((spec) => [spec.type, spec])),
    byCode: new Map(source.messages.map((spec) => [spec.messageClass * 256 + spec.messageType, spec])),
    classes: new Set(source.messages.map((spec) => spec.messageClass)),
    byTag,
  };
}

export function messageSpec(table: Table, type: MessageType): MessageSpec {
  const spec = table.byType.get(type);
  if (!spec) throw new RangeError(`${table.name.toUpperCase()} has no ${type} message`);
  return spec;
}

/** The slots of a content as `Params` shows them: each grouping stands as one repeated parameter that holds others. */
export function logicalSlots({ slots }: Content): Slot[] {
  return slots.flatMap((slot): Slot[] => {
    if (!slot.grouping) return [slot];
    const members = slots.filter(({ grouping }) => grouping === slot.grouping);
    if (slot !== members[0]) return [];
    const content = { slots: members.map((member) => ({ ...member, grouping: undefined })) };
    const param: ParamSpec = { ...slot.param, key: slot.grouping, layout: { shape: 'group', fields: [], content } };
    return [{ param, mandatory: members.some(({ mandatory }) => mandatory), repeat: true }];
  });
}

/** Whether a record is a bare number in `Params`. */
export function isScalar(fields: readonly Field[]): boolean {
  for (const { name } of fields) if (name !== undefined && name !== 'value') return false;
  return true;
}

/** The octets that a record of these fields takes. */
export function sizeOf(fields: readonly Field[]): number {
  let bits = 0;
  for (const field of fields) bits += field.bits;
  return bits / 8;
}

export function padded(length: number): number {
  return length + (-length & 3);
}
