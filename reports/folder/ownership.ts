// Which files of a results folder sigspec wrote, and so may replace or remove.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { digestOf, headOf, isPlainFile } from './files.js';
import { MANIFEST, parseManifest, type Manifest } from './manifest.js';

export const RESULTS = 'results.json';
export const TRACE = 'trace.pcapng';
/** Not among the report files: one that a user has saved from a spreadsheet is theirs, and the next gets a number. */
export const REQUIREMENTS = 'requirements.csv';
export const ALLURE_RESULTS = 'allure-results';
/** Files in the making and the journal. It is there only until a run has finished. */
export const WORK = '.sigspec-work';
/** Stands in for the manifest while there is none: a digest and a path on each line. */
export const JOURNAL = `${WORK}/journal`;

/** The files that every run writes, and how each begins if it is sigspec's. */
export const REPORT_FILES: ReadonlyMap<string, RegExp> = new Map([
  [RESULTS, /"tool":\s*\{\s*"name":\s*"sigspec"/],
  [MANIFEST, /"tool":\s*\{\s*"name":\s*"sigspec"/],
  ['index.html', /<meta name="generator" content="sigspec/],
  ['junit.xml', /<testsuites name="sigspec"/],
  ['summary.md', /^<!-- sigspec -->/],
  [TRACE, /^\n\r\r\n[^]*sigspec/],
]);

/** No manifest, however edited, makes a file of any other name sigspec's. */
const OTHER_NAMES =
  /^(allure-results\/[^/]+|reproducers\/.+|requirements(-\d+)?\.csv|earlier-(results(-\d+)?\.json|trace(-\d+)?\.pcapng))$/;

/** Whether sigspec may write a file of this name beside its reports. */
export function isOwnName(path: string): boolean {
  return OTHER_NAMES.test(path);
}

function textOf(root: string, path: string): string {
  return isPlainFile(root, path) ? readFileSync(join(root, path), 'utf8') : '';
}

export function manifestIn(root: string): Manifest | undefined {
  return parseManifest(textOf(root, MANIFEST));
}

/** Whether one of the report files is there, and begins as sigspec's does. */
export function isOwnReport(root: string, path: string): boolean {
  return isPlainFile(root, path) && REPORT_FILES.get(path)?.test(headOf(join(root, path))) === true;
}

function claims(root: string): [path: string, digest: string][] {
  const manifest = manifestIn(root);
  const foreign = new Set(manifest?.foreign);
  const journal = textOf(root, JOURNAL).split('\n');
  return [
    ...(manifest?.files ?? [])
      .filter(({ path }) => !foreign.has(path))
      .map(({ path, sha256 }): [string, string] => [path, sha256]),
    ...journal.map((line): [string, string] => [line.slice(65), line.slice(0, 64)]),
  ];
}

/** What earlier runs left, with digests. A reproducer that someone has since edited is theirs now. */
export function ownFiles(root: string): Map<string, string> {
  const own = new Map<string, string>();
  for (const [path, digest] of claims(root)) {
    if (isOwnName(path) && isPlainFile(root, path) && digestOf(join(root, path)) === digest) own.set(path, digest);
  }
  for (const path of REPORT_FILES.keys()) {
    if (isOwnReport(root, path)) own.set(path, digestOf(join(root, path)));
  }
  return own;
}
