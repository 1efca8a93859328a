import { decode } from './decode.js';
import type { Span } from './reader.js';
import type { Table } from './table.js';
import { m3uaDraft06 } from './tables/m3ua-draft06.js';

/** The tables of earlier texts, by name. */
export const dialects: Readonly<Record<'m3ua-draft06', Table>> = { 'm3ua-draft06': m3uaDraft06 };

export interface DialectDiagnosis {
  /** A key of `dialects`. */
  dialect: string;
  table: Table;
  /** One sentence. */
  text: string;
}

/**
 * Names the earlier text that some octets follow. They must be faultless by that text and use a tag that the RFC does
 * not have in that place: a message that only breaks a rule which the RFC added is an RFC message with a fault.
 */
export function diagnoseDialect(table: Table, bytes: Uint8Array): DialectDiagnosis | undefined {
  const candidates = Object.entries(dialects).filter(([, { name }]) => name === table.name);
  if (table.dialect || candidates.length === 0) return undefined;
  const foreign = decode(table, bytes).defects.filter(
    ({ kind }) => kind === 'unknown-parameter' || kind === 'unexpected-parameter',
  );
  if (foreign.length === 0) return undefined;

  for (const [dialect, earlier] of candidates) {
    const spans: Span[] = [];
    if (decode(earlier, bytes, spans).defects.length > 0) continue;
    const evidence = spans
      .filter((span) => foreign.some(({ offset }) => offset === span.offset))
      .map(({ param, tag }) => `${param?.name} under tag ${tag}`);
    const layout = `${table.name.toUpperCase()} ${earlier.dialect?.replace('-', ' ')}`;
    const text = `The message has the layout of ${layout}, not of RFC ${table.rfc}: it carries ${[...new Set(evidence)].join(' and ')}.`;
    return { dialect, table: earlier, text };
  }
  return undefined;
}
