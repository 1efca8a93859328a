// Gathers the reproducers of results files that are being merged into another folder.
import { readFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import type { LoadedResults } from '../../harness/results/load.js';
import { renameReproducers, reproducersOf } from '../../harness/results/reproducers.js';
import type { Run } from '../../harness/results/results.js';
import { unique } from '../../harness/results/group.js';
import { isPlainFile, numbered } from './files.js';
import { isOwnName } from './ownership.js';

/** The runs, and their reproducers by new path. A path that leads out of its folder is treated as absent. */
export function carryReproducers(inputs: readonly LoadedResults[]): { runs: Run[]; files: Map<string, Buffer> } {
  const files = new Map<string, Buffer>();
  const carry = (root: string, run: Run): Run => {
    const renamed = new Map<string, string>();
    const lost: string[] = [];
    for (const path of reproducersOf(run)) {
      if (!isPlainFile(root, path)) {
        lost.push(`The reproducer ${path} was not in its results folder.`);
        continue;
      }
      const content = readFileSync(join(root, path));
      const wanted =
        path.startsWith('reproducers/') && isOwnName(path)
          ? path
          : `reproducers/${encodeURIComponent(posix.basename(path))}`;
      const target = numbered(wanted, (name) => files.get(name)?.equals(content) === false);
      files.set(target, content);
      if (target !== path) renamed.set(path, target);
    }
    return renameReproducers(lost.length ? { ...run, notes: unique([...(run.notes ?? []), ...lost]) } : run, renamed);
  };
  return { runs: inputs.flatMap(({ file, results }) => results.runs.map((run) => carry(dirname(file), run))), files };
}
