import { UserError } from './errors.js';
import { parseInteger, quoted } from './scalars.js';

export type PointCodeFormat = 'itu' | 'ansi';

/** The value of a written point code in each format that it fits. Whatever fits ITU also fits ANSI. */
export interface PointCodeReadings {
  text: string;
  itu: number | undefined;
  ansi: number;
}

const WIDTHS: Readonly<Record<PointCodeFormat, readonly number[]>> = { itu: [3, 8, 3], ansi: [8, 8, 8] };

function join(parts: readonly number[], format: PointCodeFormat): number | undefined {
  let value = 0;
  for (const [index, width] of WIDTHS[format].entries()) {
    const part = parts[index] ?? 0;
    if (part >= 2 ** width) return undefined;
    value = (value << width) | part;
  }
  return value;
}

/** Reads an integer, or three decimal parts with dots or dashes, without choosing a format. */
export function readPointCode(written: string): PointCodeReadings {
  const text = written.trim();
  const parts = text.split(/[.\u2010-\u2013-]/).map((part) => part.trim());
  if (parts.length === 1 && /^\+?\d/.test(text)) {
    const value = parseInteger(text, 0, 0xffffff);
    return { text, itu: value < 2 ** 14 ? value : undefined, ansi: value };
  }
  if (parts.length !== 3 || !parts.every((part) => /^\d+$/.test(part))) {
    const problem = /^\d+[.-]\d+$/.test(text) ? 'is ambiguous as a point code' : 'is not a point code';
    throw new UserError(`${quoted(text)} ${problem}: write an integer, or three parts like 2.17.5 or 245-16-1`);
  }
  const ansi = join(parts.map(Number), 'ansi');
  if (ansi === undefined) throw new UserError(`${quoted(text)} fits neither ITU 3-8-3 nor ANSI 8-8-8`);
  return { text, itu: join(parts.map(Number), 'itu'), ansi };
}

export function parsePointCode(text: string, format: PointCodeFormat): number {
  const value = readPointCode(text)[format];
  if (value === undefined) throw new UserError(`${quoted(text)} does not fit ITU 3-8-3 (up to 7.255.7, or 16383)`);
  return value;
}

/** `2.17.5` for ITU and `245-16-1` for ANSI; a value too wide for the format stays an integer. */
export function formatPointCode(value: number, format: PointCodeFormat): string {
  if (format === 'itu') return value < 2 ** 14 ? `${value >> 11}.${(value >> 3) & 0xff}.${value & 7}` : `${value}`;
  return value < 2 ** 24 ? `${value >> 16}-${(value >> 8) & 0xff}-${value & 0xff}` : `${value}`;
}
