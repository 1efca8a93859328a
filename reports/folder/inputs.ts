// A command may read its input from the folder that it writes to. What it read must outlive the writing.
import { readFileSync, realpathSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { Run } from '../../harness/results/results.js';
import type { ResultsFolder } from './folder.js';
import { REPORT_FILES, RESULTS } from './ownership.js';

/** A file's path as seen from the folder, links resolved; undefined if either does not exist. */
export function pathWithin(root: string, file: string): string | undefined {
  try {
    return relative(realpathSync(root), realpathSync(file)).replaceAll(sep, '/');
  } catch {
    return undefined;
  }
}

/** Saves the earlier files that this command's work came from. Returns a remark on each that has a new name. */
export function keepInputs(folder: ResultsFolder, runs: readonly Run[], inputs: readonly string[]): string[] {
  const earlier = folder.earlierFiles();
  const captures = runs.flatMap(({ kind, source }) => (kind === 'check' && source ? [source.file] : []));
  const read = new Set([...inputs, ...captures].map((file) => pathWithin(folder.root, file)));

  // Replaying one finding must not cost a campaign its other reproducers, or its results.
  if (runs.some(({ kind }) => kind === 'replay')) {
    for (const path of earlier) if (/^(reproducers\/|earlier-)/.test(path)) read.add(path);
    if (earlier.includes(RESULTS) && /"kind":\s*"fuzz"/.test(readFileSync(join(folder.root, RESULTS), 'utf8')))
      read.add(RESULTS);
  }

  const wanted = earlier.filter((path) => read.has(path));
  for (const path of wanted) if (!REPORT_FILES.has(path)) folder.keep(path);
  return wanted
    .filter((path) => REPORT_FILES.has(path))
    .map((path) => `The earlier ${path} is kept as ${folder.setAside(path)}.`);
}
