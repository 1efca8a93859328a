// Messages as a person reads them. Every string that leaves this file is safe to print.
import { toHex } from '../support/bytes.js';
import { printable } from '../support/text.js';
import { decode } from './decode.js';
import type { Defect, MaskedPointCode, Message } from './message.js';
import type { Span } from './reader.js';
import type { Content, Field, ParamSpec, Table } from './table.js';

export interface DescribedParam {
  name: string;
  text: string;
  offset: number;
  length: number;
  /** 0 for a parameter of the message itself. */
  depth: number;
}

export interface Description {
  /** The message's name, or its class and type where it has none. */
  title: string;
  /** In wire order, a nesting parameter before its children. */
  params: DescribedParam[];
  defects: Defect[];
}

const SHOWN_OCTETS = 24;
const SHOWN_ENTRIES = 16;

function words(identifier: string): string {
  return identifier
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/\b(As|Asp|Dpc|Ssn|Ip|Lpo|Rpo|Rtb|Bsn|Sdli|Sdti)\b/g, (word) => word.toUpperCase());
}

function octetsText(bytes: Uint8Array): string {
  if (bytes.length === 0) return '(empty)';
  return bytes.length > SHOWN_OCTETS
    ? `${toHex(bytes.subarray(0, SHOWN_OCTETS))}… (${bytes.length} octets)`
    : toHex(bytes);
}

function numberText(param: ParamSpec, field: Field | undefined, value: number): string {
  const name = Object.entries(field?.values ?? {}).find(([, defined]) => defined === value)?.[0];
  const number =
    param.key === 'errorCode'
      ? `0x${value.toString(16).padStart(2, '0')}`
      : param.key === 'status'
        ? `${value >>> 16}/${value & 0xffff}`
        : `${value}`;
  return name ? `${words(name)} (${number})` : number;
}

function recordText(param: ParamSpec, fields: readonly Field[], value: unknown): string {
  const fieldNamed = (name: string): Field | undefined => fields.find((field) => field.name === name);
  if (typeof value === 'number') return numberText(param, fieldNamed('value'), value);
  if (fieldNamed('mask')) {
    const { mask, pointCode } = value as MaskedPointCode;
    return mask ? `${pointCode} mask ${mask}` : `${pointCode}`;
  }
  return Object.entries(value as Record<string, unknown>)
    .filter(([name, part]) => part !== undefined && (param.layout.shape !== 'group' || fieldNamed(name)))
    .map(
      ([name, part]) =>
        `${name} ${typeof part === 'number' ? numberText(param, fieldNamed(name), part) : typeof part === 'string' ? part : octetsText(part as Uint8Array)}`,
    )
    .join(', ');
}

/** One value of a parameter; for a nesting parameter, its own fields only. */
function valueText(param: ParamSpec, value: unknown): string {
  const { layout } = param;
  if (layout.shape === 'octets')
    return param.key === 'ipv4' ? (value as Uint8Array).join('.') : octetsText(value as Uint8Array);
  if (layout.shape === 'text') return `"${printable((value as string).slice(0, 300))}"`;
  if (layout.shape !== 'list') return recordText(param, layout.fields, value);
  const entries = value as unknown[];
  const shown = entries.slice(0, SHOWN_ENTRIES).map((entry) => recordText(param, layout.fields, entry));
  return shown.join(' ') + (entries.length > SHOWN_ENTRIES ? ` … (${entries.length} entries)` : '');
}

/** Any octets, parameter by parameter, with their defects. */
export function describe(table: Table, bytes: Uint8Array): Description {
  const spans: Span[] = [];
  const { type, messageClass, messageType, defects } = decode(table, bytes, spans);
  const known = type && table.byType.get(type)?.name;
  return {
    title: known ?? (bytes.length < 8 ? `${bytes.length} stray octets` : `Class ${messageClass}, type ${messageType}`),
    params: spans.map(({ tag, offset, length, depth, param, value }) => ({
      name: param?.name ?? `Tag 0x${tag.toString(16).padStart(4, '0')}`,
      text:
        param && value !== undefined
          ? valueText(param, value)
          : octetsText(bytes.subarray(offset + 4, offset + length)),
      offset,
      length,
      depth,
    })),
    defects,
  };
}

/** Any octets on one line: `Error [Error Code: Invalid Version (0x01)]`. */
export function summarize(table: Table, bytes: Uint8Array): string {
  const { title, params, defects } = describe(table, bytes);
  const parts = params.slice(0, SHOWN_ENTRIES).map(({ name, text }) => (text ? `${name}: ${text}` : name));
  if (params.length > SHOWN_ENTRIES) parts.push('…');
  return title + (parts.length ? ` [${parts.join('; ')}]` : '') + (defects[0] ? ` (${defects[0].text})` : '');
}

function contentText(content: Content, values: Record<string, unknown>): string[] {
  return content.slots.flatMap(({ param, repeat, grouping }) => {
    const holders = grouping ? ((values[grouping] ?? []) as Record<string, unknown>[]) : [values];
    const found = holders.map((holder) => holder[param.key]).filter((value) => value !== undefined);
    const { layout } = param;
    return (repeat && layout.shape !== 'list' ? found.flat() : found).map((value) => {
      const nested = layout.shape === 'group' ? contentText(layout.content, value as Record<string, unknown>) : [];
      const own = valueText(param, value);
      return `${param.name}: ${nested.length ? `{${[own, ...nested].filter(Boolean).join('; ')}}` : own}`;
    });
  });
}

/** What sort of message it is: its name, with its Error Code or Status in words. `Notify "AS Pending"`. */
export function kindName(table: Table, { type, params }: Message): string {
  const spec = table.byType.get(type);
  const key = type === 'ERR' ? 'errorCode' : 'status';
  const param = spec?.slots.find((slot) => slot.param.key === key)?.param;
  const value = params[key];
  const name = spec?.name ?? type;
  return param && value !== undefined ? `${name} "${valueText(param, value).replace(/ \(.*\)$/, '')}"` : name;
}

/** A message on one line, like `summarize`. It may be partial, as an expectation is. */
export function summarizeMessage(table: Table, { type, params }: Message): string {
  const spec = table.byType.get(type);
  const parts = spec ? contentText(spec, params as Record<string, unknown>) : [];
  return (spec?.name ?? type) + (parts.length ? ` [${parts.join('; ')}]` : '');
}
