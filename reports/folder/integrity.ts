// Holds a results file that is to be rendered again against the manifest beside it.
import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { LoadedResults } from '../../harness/results/load.js';
import { reproducersOf } from '../../harness/results/reproducers.js';
import type { Run } from '../../harness/results/results.js';
import { digestOf, entryAt, isPlainFile } from './files.js';
import { fingerprint } from './keys.js';
import { MANIFEST } from './manifest.js';
import { isOwnReport, JOURNAL, manifestIn, REPORT_FILES, RESULTS } from './ownership.js';
import { signerOf } from './verify.js';

export interface Integrity {
  /** What the runs are to be marked as. Absent if they are as their manifest says. */
  mark?: Run['integrity'];
  /** What differs from the manifest, in the words of `verify`. Any of it bars a signature. */
  problems: string[];
  /** The fingerprint of the key that signed the manifest. */
  signer?: string;
}

/** A file on its own never had a manifest, and nor did a killed run. A finished run's folder did. */
function withoutManifest(root: string): Integrity {
  const finished =
    !entryAt(join(root, JOURNAL)) &&
    [...REPORT_FILES.keys()].some((name) => name !== RESULTS && isOwnReport(root, name));
  if (!finished) return { mark: 'unchecked', problems: [] };
  // A CI job may have kept only some of the files, which is no edit.
  return entryAt(join(root, MANIFEST))
    ? { mark: 'edited', problems: [`changed: ${MANIFEST}`] }
    : { mark: 'unchecked', problems: [`missing: ${MANIFEST}`] };
}

/** @param whole also check the folder's other reports, which are not read but made again */
export function integrityOf({ file, sha256, results }: LoadedResults, whole: boolean): Integrity {
  const real = realpathSync(file);
  const [root, name] = [dirname(real), basename(real)];
  const manifest = manifestIn(root);
  if (!manifest) return withoutManifest(root);

  const digests = new Map(manifest.files.map((entry) => [entry.path, entry.sha256]));
  if (!digests.has(name)) return { mark: name === RESULTS ? 'edited' : 'unchecked', problems: [`added: ${name}`] };
  const signer = signerOf(manifest);
  const changed = (paths: Iterable<string>): string[] =>
    [...paths]
      .filter((path) => isPlainFile(root, path) && digestOf(join(root, path)) !== digests.get(path))
      .map((path) => `changed: ${path}`);
  const foreign = new Set(manifest.foreign);
  const reproducers = new Set(results.runs.flatMap(reproducersOf));
  const edits = [
    ...(manifest.signature && !signer ? [`changed: ${MANIFEST} (its signature does not match it)`] : []),
    ...(digests.get(name) === sha256 ? [] : [`changed: ${name}`]),
    ...changed(reproducers),
  ];
  const others = [...digests.keys()].filter((path) => path !== name && !foreign.has(path) && !reproducers.has(path));
  return {
    // A manifest lists a user's own files too, without vouching for them.
    mark: edits.length ? 'edited' : foreign.has(name) ? 'unchecked' : undefined,
    problems: [...edits, ...(whole ? changed(others) : [])],
    signer: signer && fingerprint(signer),
  };
}
