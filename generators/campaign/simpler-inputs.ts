// Simpler forms of one input, for shrinking. None is unusual in a way that the input is not.
import { readCell, readUint16, readUint32 } from '../../harness/codec/bits.js';
import { decode, HEADER_LENGTH, padded, type Span } from '../../harness/codec/index.js';
import { toHex } from '../../harness/support/bytes.js';
import { cellsOf, withCell } from '../anomalies/values.js';
import type { Input } from '../script.js';
import type { InputSet } from '../input-set.js';
import type { Mutant } from '../sweep.js';
import { anomalyKey, valueOf, type AnomalyReader } from './input-anomalies.js';

const MAX_SPANS = 24;
const MAX_SINGLES = 6;
const CUTS = [0, 4, 20, 52, 68, 132, 256, 260, 516, 1028, 4100];

function holds(outer: Span, inner: Span): boolean {
  return outer.offset <= inner.offset && inner.offset < outer.offset + outer.length;
}

/** Gives a parameter another value, or removes it, and moves each length around it by as much. */
function rewritten(bytes: Uint8Array, spans: readonly Span[], span: Span, value?: Uint8Array): Uint8Array {
  const end = Math.min(bytes.length, span.offset + padded(span.length));
  const tlv = Buffer.alloc(value ? 4 + padded(value.length) : 0);
  if (value) {
    tlv.writeUInt16BE(span.tag, 0);
    tlv.writeUInt16BE(4 + value.length, 2);
    tlv.set(value, 4);
  }
  const out = Buffer.concat([bytes.subarray(0, span.offset), tlv, bytes.subarray(end)]);
  const growth = out.length - bytes.length;
  if (readUint32(out, 4) + growth >= HEADER_LENGTH) out.writeUInt32BE((readUint32(out, 4) + growth) >>> 0, 4);
  for (const { offset } of spans.filter((outer) => outer.depth < span.depth && holds(outer, span)))
    out.writeUInt16BE((readUint16(out, offset + 2) + growth) & 0xffff, offset + 2);
  return out;
}

/** Nothing can be read past a Parameter Length that cannot be followed, and the fault may not need that parameter. */
function cutAtBrokenLength({ config }: InputSet, bytes: Uint8Array): Uint8Array[] {
  const broken = decode(config.table, bytes).defects.find(({ kind, within }) => kind === 'parameter-length' && !within);
  if (!broken || broken.offset % 4 === 0) return [];
  return [broken.offset - 2, broken.offset + 2].map((end) => {
    const start = Buffer.from(bytes.subarray(0, end));
    start.writeUInt32BE(start.length, 4);
    return start;
  });
}

/** The simplest first. */
export function simplerInputs(inputSet: InputSet, reader: AnomalyReader, input: Input): Input[] {
  const { bytes } = input;
  const { type, anomalies, spans: all } = reader.read(input);
  const spans = all.slice(0, MAX_SPANS);
  const allowed = new Set(anomalies.map(anomalyKey));
  const isNoStranger = (candidate: Input): boolean =>
    reader.read(candidate).anomalies.every((anomaly) => allowed.has(anomalyKey(anomaly)));

  /** Removes, or else makes usual, every parameter but one. It works from the end, so that offsets hold. */
  const stripped = (from: Uint8Array, kept: Span | undefined, remove: boolean): Uint8Array =>
    reader.read({ bytes: from }).spans.reduceRight((now, { offset }) => {
      const current = reader.read({ bytes: now }).spans;
      const span = current.find((each) => each.offset === offset);
      if (!span || (kept && (holds(span, kept) || holds(kept, span)))) return now;
      const usual = span.param?.layout.shape === 'group' ? undefined : reader.usualValue(span.tag);
      const options = [remove && rewritten(now, current, span), usual && rewritten(now, current, span, usual)];
      return options.find((option) => option && isNoStranger({ bytes: option })) || now;
    }, from);

  const otherValues = (span: Span): Uint8Array[] => {
    const value = valueOf(bytes, span);
    const usual = reader.usualValue(span.tag);
    if (!span.param || span.param.layout.shape === 'group') return [];
    const cells = usual ? cellsOf(span.param).filter(({ offset, length }) => offset + length <= value.length) : [];
    return [
      ...cells.flatMap((cell) => (usual ? [withCell(usual, cell, readCell(value, 0, cell))] : [])),
      ...CUTS.filter((cut) => cut < value.length).map((cut) => value.subarray(0, cut)),
    ];
  };

  // A wrong length makes what follows it read wrongly too. The sweep has each anomaly by itself.
  const isNear = ({ origin }: Mutant): boolean =>
    origin.type === type && origin.anomaly !== 'largest value' && all.some(({ tag }) => tag === origin.tag);
  const singles = new Map<string, Uint8Array[]>();
  for (const { input: other } of anomalies.length > 1 ? inputSet.mutants.filter(isNear) : []) {
    const [only, second] = reader.read(other).anomalies;
    if (only && !second && only.what !== 'unusual value')
      singles.set(anomalyKey(only), [...(singles.get(anomalyKey(only)) ?? []), other.bytes].slice(0, MAX_SINGLES));
  }

  const forms = [
    ...[...singles.values()].flat(),
    ...(type ? [inputSet.usual(type).bytes] : []),
    ...[undefined, ...spans].flatMap((kept) =>
      all.length > MAX_SPANS ? [] : [true, false].map((remove) => stripped(bytes, kept, remove)),
    ),
    ...cutAtBrokenLength(inputSet, bytes),
    ...spans.map((span) => rewritten(bytes, all, span)),
    ...spans.flatMap((span) => otherValues(span).map((value) => rewritten(bytes, all, span, value))),
    // Many copies of a parameter go by halves.
    ...(all.length > MAX_SPANS
      ? [2, all.length >> 1].map((count) =>
          all
            .slice(count)
            .filter(({ depth }) => depth === 0)
            .reduceRight((now, span) => rewritten(now, [], span), bytes),
        )
      : []),
    bytes,
  ];
  const weight = (candidate: Input): number =>
    reader.read(candidate).anomalies.length * 2 ** 20 + candidate.bytes.length;
  const own = weight(input);
  const envelopes = input.stream === undefined && input.ppid === undefined ? [{}] : [{}, input];
  return [...new Map(forms.map((form) => [toHex(form), form])).values()]
    .flatMap((form) => envelopes.map(({ stream, ppid }: Partial<Input>): Input => ({ bytes: form, stream, ppid })))
    .filter(isNoStranger)
    .map((candidate) => ({ candidate, weight: weight(candidate) }))
    .filter((each) => each.weight < own)
    .sort((a, b) => a.weight - b.weight)
    .map(({ candidate }) => candidate);
}
