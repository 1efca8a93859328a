// manifest.json: the SHA-256 of every file in a results folder, and optionally a signature over them.
import { createPublicKey, sign, type KeyObject } from 'node:crypto';
import { z } from 'zod';
import { VERSION } from '../../harness/support/package.js';

export const MANIFEST = 'manifest.json';

const manifestSchema = z.strictObject({
  version: z.literal(1),
  tool: z.strictObject({ name: z.literal('sigspec'), version: z.string() }),
  files: z.array(z.strictObject({ path: z.string(), sha256: z.string().regex(/^[0-9a-f]{64}$/) })),
  /** Those of `files` that were in the folder but are not sigspec's. */
  foreign: z.array(z.string()),
  /** Key (SPKI) and value are in base64. */
  signature: z.strictObject({ algorithm: z.literal('ed25519'), publicKey: z.string(), value: z.string() }).optional(),
});

export type Manifest = z.infer<typeof manifestSchema>;

/** Undefined for text that is no manifest. */
export function parseManifest(text: string): Manifest | undefined {
  try {
    return manifestSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** What a signature covers: the manifest without it, as compact JSON. */
export function signedBytes({ version, tool, files, foreign }: Manifest): Buffer {
  return Buffer.from(JSON.stringify({ version, tool, files, foreign }));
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
