// What is unusual about an input, read from its octets alone. Faults are told apart and avoided by this.
import { readCell, readUint16, readUint32 } from '../../harness/codec/bits.js';
import { decode, sizeOf, type Defect, type MessageType, type ParamSpec, type Span } from '../../harness/codec/index.js';
import { cellsOf } from '../anomalies/values.js';
import { sendsOf, typeOf, type Input } from '../script.js';
import type { InputSet } from '../input-set.js';

/** From the one most likely to be a fault's cause to the least. */
const RANKED = [
  'truncated header',
  'header length under 8',
  'header length short',
  'header length long',
  'wrong version',
  'wrong class',
  'wrong type',
  'length under 4',
  'length past the end',
  'stray octets',
  'short value',
  'long value',
  'wrong count',
  'unknown tag',
  'misplaced parameter',
  'repeated parameter',
  'missing parameter',
  'bad padding',
  'reserved octet set',
  'wrong stream',
  'wrong payload protocol identifier',
  'unusual value',
  'unusual order',
] as const;

export interface InputAnomaly {
  what: (typeof RANKED)[number];
  /** The parameter's name, where it is about one of the protocol's. */
  param?: string;
  field?: string;
  nested?: boolean;
  /** Of an unusual value in a field: how many bits the highest takes. */
  magnitude?: number;
}

export interface Reading {
  bytes: Uint8Array;
  type: MessageType | undefined;
  /** The most telling first. */
  anomalies: InputAnomaly[];
  spans: Span[];
}

/** A value of variable size counts as long past this, and as short under 4. */
const LONG_OCTETS = 48;
const LONG_LIST = 4;
const MAX_RECENT = 256;

const OF_DEFECT: Partial<Record<Defect['kind'], InputAnomaly['what']>> = {
  'short-header': 'truncated header',
  version: 'wrong version',
  reserved: 'reserved octet set',
  'final-padding': 'bad padding',
  class: 'wrong class',
  type: 'wrong type',
  padding: 'bad padding',
  'unknown-parameter': 'unknown tag',
  'unexpected-parameter': 'misplaced parameter',
  'repeated-parameter': 'repeated parameter',
  'missing-parameter': 'missing parameter',
  order: 'unusual order',
};

export function anomalyKey({ what, param, field, nested }: InputAnomaly): string {
  return `${what}/${param}/${field}/${nested === true}`;
}

export function valueOf(bytes: Uint8Array, { offset, length }: Span): Uint8Array {
  return bytes.subarray(offset + 4, offset + length);
}

/** The parameters that come many times side by side, which may well be valid. */
function crowded(spans: readonly Span[]): InputAnomaly[] {
  const levels: Map<number, number>[] = [];
  return spans.flatMap(({ tag, depth, param }): InputAnomaly[] => {
    levels.length = depth + 1;
    const siblings = (levels[depth] ??= new Map<number, number>());
    const count = (siblings.get(tag) ?? 0) + 1;
    siblings.set(tag, count);
    return param && count === LONG_LIST + 1
      ? [{ what: 'repeated parameter', param: param.name, nested: depth > 0 }]
      : [];
  });
}

export class AnomalyReader {
  /** By tag: the values of the valid messages that inputs are made from. */
  private readonly usual = new Map<number, Uint8Array[]>();
  private readonly recent = new Map<Uint8Array, Reading>();

  constructor(private readonly inputSet: InputSet) {
    const { config, types, peers } = inputSet;
    const plain = Array.from({ length: peers }, (_, peer) => types.map((type) => inputSet.usual(type, peer).bytes));
    const staging = inputSet.situations.flatMap(({ before, after }) => sendsOf([...before, ...after]));
    for (const bytes of [...plain.flat(), ...[...inputSet.valid, ...staging].map((input) => input.bytes)]) {
      const spans: Span[] = [];
      decode(config.table, bytes, spans);
      for (const span of spans) {
        const value = new Uint8Array(valueOf(bytes, span));
        const known = this.usual.get(span.tag) ?? [];
        if (!known.some((other) => Buffer.compare(other, value) === 0)) this.usual.set(span.tag, [...known, value]);
      }
    }
  }

  usualValue(tag: number): Uint8Array | undefined {
    return this.usual.get(tag)?.[0];
  }

  read(input: Input): Reading {
    if (input.stream !== undefined || input.ppid !== undefined) return this.readAnew(input);
    // A campaign sends most inputs several times in a row, or all the time.
    let reading = this.recent.get(input.bytes);
    if (this.recent.size > MAX_RECENT) this.recent.clear();
    if (!reading) this.recent.set(input.bytes, (reading = this.readAnew(input)));
    return reading;
  }

  private readAnew({ bytes, stream, ppid }: Input): Reading {
    const spans: Span[] = [];
    const { defects } = decode(this.inputSet.config.table, bytes, spans);
    const type = typeOf(this.inputSet.config.table, bytes);
    const anomalies = [
      ...defects.flatMap((defect) => this.ofDefect(bytes, defect)),
      ...spans.flatMap((span) => (span.param ? this.ofValue(span.param, valueOf(bytes, span), span.depth > 0) : [])),
      ...crowded(spans),
    ];
    if (stream !== undefined) anomalies.push({ what: 'wrong stream' });
    if (ppid !== undefined) anomalies.push({ what: 'wrong payload protocol identifier' });
    const distinct = [...new Map(anomalies.map((anomaly) => [anomalyKey(anomaly), anomaly])).values()];
    return { bytes, type, spans, anomalies: distinct.sort((a, b) => RANKED.indexOf(a.what) - RANKED.indexOf(b.what)) };
  }

  private ofDefect(bytes: Uint8Array, { kind, key, within, offset, length }: Defect): InputAnomaly[] {
    const param = key && [...this.inputSet.config.table.byTag.values()].find((spec) => spec.key === key)?.name;
    const where = { param, nested: within !== undefined };
    if (kind === 'message-length') {
      const claimed = readUint32(bytes, 4);
      if (claimed < 8) return [{ what: 'header length under 8' }];
      return [{ what: claimed < bytes.length ? 'header length short' : 'header length long' }];
    }
    if (kind === 'parameter-length') {
      // Left-over octets are marked whole, and a wrong length by its two octets.
      const whole = offset % 4 === 0;
      if (whole && length < 4) return [{ what: 'stray octets', ...where }];
      return [{ what: whole || readUint16(bytes, offset) < 4 ? 'length under 4' : 'length past the end', ...where }];
    }
    const what = OF_DEFECT[kind];
    return what ? [{ what, ...where }] : [];
  }

  private ofValue(spec: ParamSpec, value: Uint8Array, nested: boolean): InputAnomaly[] {
    const { layout, tag, name: param } = spec;
    const usual = this.usual.get(tag) ?? [];
    if (usual.some((other) => Buffer.compare(other, value) === 0)) return [];
    const size = 'fields' in layout ? sizeOf(layout.fields) : 0;
    const isFixed = layout.shape === 'fields' && !layout.tail;
    const count = cellsOf(spec).find(({ name }) => name === 'digitCount');
    // The digits may be followed by filler, up to a multiple of four octets.
    const spare = count && value.length >= size ? 2 * (value.length - size) - readCell(value, 0, count) : 0;
    if (spare < 0 || (spare > 7 && value.length <= size + LONG_OCTETS)) return [{ what: 'wrong count', param, nested }];
    const least =
      layout.shape === 'list' || isFixed ? size : layout.shape === 'octets' ? Math.max(4, layout.min) : size + 4;
    const most = isFixed ? size : layout.shape === 'list' ? LONG_LIST * size : size + LONG_OCTETS;
    const over = value.length > (layout.shape === 'octets' ? Math.min(most, layout.max) : most);
    if (value.length < least) return [{ what: 'short value', param, nested }];
    const long: InputAnomaly[] = over && layout.shape !== 'group' ? [{ what: 'long value', param, nested }] : [];
    if (layout.shape === 'list' && value.length % size !== 0) return [{ what: 'long value', param, nested }];
    // The entries of a long list may be what matters, and not their number.
    if (long.length > 0 && layout.shape !== 'list') return long;

    const cells = cellsOf(spec);
    const starts = Array.from(
      { length: layout.shape === 'list' ? value.length / size : 1 },
      (_, entry) => entry * size,
    );
    const named = cells.filter(({ name }) => name).length > 1;
    const anomalies = cells.flatMap((cell): InputAnomaly[] => {
      const { name = 'reserved' } = cell;
      const odd = starts
        .map((at) => readCell(value, at, cell))
        .filter((number) => !usual.some((other) => readCell(other, 0, cell) === number));
      const magnitude = 32 - Math.clz32(odd.reduce((a, b) => Math.max(a, b), 0));
      const field = named || name === 'reserved' ? name : undefined;
      return odd.length > 0 ? [{ what: 'unusual value', param, nested, field, magnitude }] : [];
    });
    const all = [...long, ...anomalies];
    return all.length > 0 || layout.shape === 'group' ? all : [{ what: 'unusual value', param, nested }];
  }
}
