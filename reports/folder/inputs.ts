// A command may read its input from the folder that it writes to. What it read must outlive the writing.
import { readFileSync, realpathSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { Run } from '../../harness/results/results.js';
import type { ResultsFolder } from './folder.js';
import { REPORT_FILES, RESULTS } from './ownership.js';

/** The files that a command reads. */
export interface Inputs {
  read: readonly string[];
  /** Results files that live on in the new results. */
  merged: readonly string[];
}

/** A file's path as seen from the folder, links resolved; undefined if either does not exist. */
export function pathWithin(root: string, file: string): string | undefined {
  try {
    return relative(realpathSync(root), realpathSync(file)).replaceAll(sep, '/');
  } catch {
    return undefined;
  }
}

/** Saves the earlier files that this command's work came from. Returns a remark on each that has a new name. */
export function keepInputs(folder: ResultsFolder, runs: readonly Run[], { read, merged }: Inputs): string[] {
  const earlier = folder.earlierFiles();
  const within = (files: readonly string[]): string[] => {
    const paths = new Set(files.map((file) => pathWithin(folder.root, file)));
    return earlier.filter((path) => paths.has(path));
  };
  // Rendered again, the runs of a merged file name captures that this command does not read.
  const captures = merged.length
    ? []
    : runs.flatMap(({ kind, source }) => (kind === 'check' && source ? [source.file] : []));
  const wanted = new Set(within([...read, ...captures]));
  const replaying = merged.length === 0 && runs.some(({ kind }) => kind === 'replay');
  if (!replaying && wanted.size === 0 && within(merged).length === 0) return [];

  // Work on one of a folder's files must not cost its other reproducers, or the results they belong to.
  for (const path of earlier) if (/^(reproducers\/|earlier-)/.test(path)) folder.keep(path);
  if (earlier.includes(RESULTS) && !within(merged).includes(RESULTS)) {
    const onlyReplays = !/"kind":\s*"(run|fuzz|check)"/.test(readFileSync(join(folder.root, RESULTS), 'utf8'));
    if (!onlyReplays) wanted.add(RESULTS);
  }
  return [...wanted]
    .filter((path) => REPORT_FILES.has(path))
    .map((path) => `The earlier ${path} is kept as ${folder.setAside(path)}.`);
}
