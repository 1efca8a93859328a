// Holds a results folder against its manifest. Only files found in the folder are opened, whatever the manifest names.
import { createPublicKey, verify, type KeyObject } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, UserError } from '../../harness/support/errors.js';
import { digestOf, listFiles } from './files.js';
import { fingerprint } from './keys.js';
import { MANIFEST, signedBytes, type Manifest } from './manifest.js';
import { manifestIn, REPORT_FILES, RESULTS } from './ownership.js';

export interface Verification {
  /** One line each, such as "changed: results.json". Empty if the folder is as its manifest says. */
  problems: string[];
  files: number;
  /** The fingerprint of the key whose signature holds. */
  signer?: string;
}

/** The key whose signature on the manifest holds. */
export function signerOf(manifest: Manifest): KeyObject | undefined {
  const { publicKey = '', value = '' } = manifest.signature ?? {};
  try {
    const key = createPublicKey({ key: Buffer.from(publicKey, 'base64'), format: 'der', type: 'spki' });
    return key.asymmetricKeyType === 'ed25519' && verify(null, signedBytes(manifest), key, Buffer.from(value, 'base64'))
      ? key
      : undefined;
  } catch {
    return undefined;
  }
}

function signatureProblems(
  manifest: Manifest,
  signer: KeyObject | undefined,
  trusted: KeyObject | undefined,
): string[] {
  if (manifest.signature && !signer) return [`changed: ${MANIFEST} (its signature does not match it)`];
  if (!trusted || signer?.equals(trusted)) return [];
  return [
    signer ? `signature: made with another key, ${fingerprint(signer)}` : 'signature: the manifest is not signed',
  ];
}

function filesIn(root: string): Set<string> {
  if (!existsSync(root)) throw new UserError(`${root}: no such folder`);
  if (!statSync(root).isDirectory()) throw new UserError(`${root} is a file: give the results folder.`);
  if (![...REPORT_FILES.keys()].some((name) => existsSync(join(root, name)))) {
    throw new UserError(`${root} is not a results folder: it has no ${MANIFEST} and no ${RESULTS}.`);
  }
  try {
    return new Set(listFiles(root));
  } catch (error) {
    throw new UserError(`Cannot read ${root}: ${messageOf(error)}`);
  }
}

/** With a `trusted` key, the manifest must be signed with that key. */
export function verifyFolder(root: string, trusted?: KeyObject): Verification {
  const present = filesIn(root);
  if (!present.delete(MANIFEST))
    return { problems: [`missing: ${MANIFEST} (removed, or the run did not finish)`], files: 0 };
  const manifest = manifestIn(root);
  const listed = new Set(manifest?.files.map(({ path }) => path));
  if (!manifest || !listed.has(RESULTS))
    return { problems: [`changed: ${MANIFEST} (it is not a manifest of results)`], files: 0 };

  const foreign = new Set(manifest.foreign);
  const signer = signerOf(manifest);
  const problems = manifest.files.flatMap(({ path, sha256 }) => {
    const named = foreign.has(path) ? `${path} (not written by sigspec)` : path;
    if (!present.has(path)) return `missing: ${named}`;
    return digestOf(join(root, path)) === sha256 ? [] : `changed: ${named}`;
  });
  const added = [...present].filter((path) => !listed.has(path)).sort();
  return {
    problems: [...signatureProblems(manifest, signer, trusted), ...problems, ...added.map((path) => `added: ${path}`)],
    files: manifest.files.length,
    signer: signer && fingerprint(signer),
  };
}
