// Values that only the SUT can tell: the contexts, references and identifiers that it hands out.
import {
  decode,
  type Decoded,
  type MessageType,
  type ParamKey,
  type Params,
  type Span,
  type Table,
} from '../harness/codec/index.js';
import type { Input, Uses } from './script.js';

/** The parameters whose values are remembered. Each starts with a 32-bit number. */
export const LIVE_KEYS = [
  'routingContext',
  'interfaceId',
  'sourceReference',
  'destinationReference',
  'localKeyId',
  'aspId',
  'correlationId',
  'sequence',
] as const satisfies readonly ParamKey[];

export const ON_CONNECTION: Uses = { destinationReference: 'COAK.sourceReference' };

function spansOf(table: Table, bytes: Uint8Array): Span[] {
  const spans: Span[] = [];
  decode(table, bytes, spans);
  return spans.filter(({ length }) => length >= 8);
}

/** Those of an input's `uses` for which it has a parameter. */
export function usesIn(table: Table, { bytes, uses = {} }: Input): Uses | undefined {
  const spans = spansOf(table, bytes);
  const used = Object.entries(uses).filter(([key]) => spans.some(({ param }) => param?.key === key));
  return used.length > 0 ? Object.fromEntries(used) : undefined;
}

/** The latest value from each source, on any association. It stays when the SUT has taken it back. */
export class LiveValues {
  private readonly latest = new Map<string, number>();

  constructor(private readonly table: Table) {}

  received({ type, params }: Decoded): void {
    if (!type || type === 'ERR') return;
    // A refused key comes back with context 0.
    const granted = params.registrationResult?.filter(({ routingContext }) => routingContext?.[0] !== 0);
    for (const part of [params, ...(granted ?? params.routingKey ?? params.linkKey ?? [])]) this.remember(type, part);
  }

  forget(): void {
    this.latest.clear();
  }

  /** The octets to send. A parameter whose source has not come keeps its own value. */
  fill({ bytes, uses, connection }: Input): Uint8Array {
    if (!uses && !connection) return bytes;
    const sources: Uses = { ...(connection && ON_CONNECTION), ...uses };
    const copy = Buffer.from(bytes);
    for (const { param, offset } of spansOf(this.table, bytes)) {
      const value = param && this.latest.get(sources[param.key] ?? '');
      if (value !== undefined && offset + 8 <= copy.length) copy.writeUInt32BE(value, offset + 4);
    }
    return copy;
  }

  private remember(type: MessageType, params: Params): void {
    for (const key of LIVE_KEYS) {
      const given = params[key];
      const value = Array.isArray(given) ? given[0] : given;
      if (typeof value === 'number') this.latest.set(`${type}.${key}`, value);
    }
  }
}
