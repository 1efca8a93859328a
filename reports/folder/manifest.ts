// manifest.json: the SHA-256 of every file in a results folder, and optionally a signature over them.
import { createPublicKey, sign, type KeyObject } from 'node:crypto';
import { VERSION } from '../../harness/support/package.js';

export const MANIFEST = 'manifest.json';

export interface Manifest {
  version: 1;
  tool: { name: 'sigspec'; version: string };
  files: { path: string; sha256: string }[];
  /** Those of `files` that were in the folder but are not sigspec's. */
  foreign: string[];
  /** Key (SPKI) and value are in base64. */
  signature?: { algorithm: 'ed25519'; publicKey: string; value: string };
}

// Every command that writes results reads the last manifest, and a schema library is slow to load.
type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === 'string';

function is(wanted: unknown): Test {
  return (value) => value === wanted;
}

function listOf(test: Test): Test {
  return (value) => Array.isArray(value) && value.every(test);
}

/** An object with no other keys than these. */
function shaped(tests: Record<string, Test>): Test {
  return (value) =>
    typeof value === 'object' &&
    value !== null &&
    Object.keys(value).every((key) => Object.hasOwn(tests, key)) &&
    Object.entries(tests).every(([key, test]) => test((value as Record<string, unknown>)[key]));
}

const isSignature = shaped({ algorithm: is('ed25519'), publicKey: isText, value: isText });
const isManifest = shaped({
  version: is(1),
  tool: shaped({ name: is('sigspec'), version: isText }),
  files: listOf(shaped({ path: isText, sha256: (value) => typeof value === 'string' && /^[0-9a-f]{64}$/.test(value) })),
  foreign: listOf(isText),
  signature: (value) => value === undefined || isSignature(value),
});

/** Undefined for text that is no manifest. */
export function parseManifest(text: string): Manifest | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isManifest(value) ? (value as Manifest) : undefined;
  } catch {
    return undefined;
  }
}

/** What a signature covers: the manifest without it, as compact JSON. */
export function signedBytes({ version, tool, files, foreign }: Manifest): Buffer {
  // The keys are put in order, so that a file which has been sorted or pretty-printed still verifies.
  const ordered = files.map(({ path, sha256 }) => ({ path, sha256 }));
  return Buffer.from(
    JSON.stringify({ version, tool: { name: tool.name, version: tool.version }, files: ordered, foreign }),
  );
}

/** The manifest of files with these digests, signed if there is a key. */
export function createManifest(
  own: ReadonlyMap<string, string>,
  foreign: ReadonlyMap<string, string>,
  key?: KeyObject,
): Manifest {
  const manifest: Manifest = {
    version: 1,
    tool: { name: 'sigspec', version: VERSION },
    files: [...own, ...foreign].sort(([a], [b]) => (a < b ? -1 : 1)).map(([path, sha256]) => ({ path, sha256 })),
    foreign: [...foreign.keys()].sort(),
  };
  if (!key) return manifest;
  const publicKey = createPublicKey(key).export({ type: 'spki', format: 'der' }).toString('base64');
  const value = sign(null, signedBytes(manifest), key).toString('base64');
  return { ...manifest, signature: { algorithm: 'ed25519', publicKey, value } };
}
