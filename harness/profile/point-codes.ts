// One format reads all the point codes of a profile.
import type { PointCodeFormat, PointCodeReadings } from '../support/point-code.js';
import { quoted } from '../support/scalars.js';
import { isMapping } from '../support/values.js';
import type { Path, Problem } from '../support/yaml-input.js';
import type { ProfileFile } from './schema.js';

/** `T` with a number for each point code. */
export type Numbered<T> = T extends PointCodeReadings
  ? number
  : T extends object
    ? { [K in keyof T]: Numbered<T[K]> }
    : T;

function isPointCode(value: unknown): value is PointCodeReadings {
  return isMapping(value) && 'itu' in value && 'ansi' in value;
}

/** Finds them by shape, so that a new key which holds point codes needs nothing here. */
function mapPointCodes(value: unknown, change: (code: PointCodeReadings, path: Path) => unknown, path: Path): unknown {
  if (isPointCode(value)) return change(value, path);
  if (Array.isArray(value)) return value.map((item, index) => mapPointCodes(item, change, [...path, index]));
  if (!isMapping(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, v]) => [key, mapPointCodes(v, change, [...path, key])]));
}

function pointCodesOf(file: ProfileFile): (PointCodeReadings & { path: Path })[] {
  const codes: (PointCodeReadings & { path: Path })[] = [];
  mapPointCodes(file, (code, path) => codes.push({ ...code, path }), []);
  return codes;
}

export function formatOf(file: ProfileFile): PointCodeFormat {
  return file.pointCodeFormat ?? (pointCodesOf(file).every(({ itu }) => itu !== undefined) ? 'itu' : 'ansi');
}

export function numberPointCodes(file: ProfileFile, format: PointCodeFormat): Numbered<ProfileFile> {
  return mapPointCodes(file, (code) => code[format], []) as Numbered<ProfileFile>;
}

export function pointCodeProblems(file: ProfileFile): Problem[] {
  const codes = pointCodesOf(file);
  const wide = codes.filter(({ itu }) => itu === undefined);
  if (file.pointCodeFormat === 'itu') {
    return wide.map(({ path, text }) => ({
      path,
      message: `${quoted(text)} does not fit pointCodeFormat itu (up to 7.255.7, or 16383)`,
    }));
  }
  const twofold = codes.find(({ itu, ansi }) => itu !== undefined && itu !== ansi);
  if (file.pointCodeFormat || !wide[0] || !twofold) return [];
  const readings = `${twofold.itu} as ITU and ${twofold.ansi} as ANSI, while ${quoted(wide[0].text)} fits only ANSI`;
  return [
    { path: twofold.path, message: `${quoted(twofold.text)} is ambiguous: it is ${readings}; set pointCodeFormat` },
  ];
}
