import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { messageOf, UserError } from '../../harness/support/errors.js';
import { sha256 } from './files.js';

function loadKey(file: string, parse: (pem: Buffer) => KeyObject, wanted: string): KeyObject {
  let pem: Buffer;
  try {
    pem = readFileSync(file);
  } catch (error) {
    throw new UserError(`Cannot read the key ${file}: ${messageOf(error)}`);
  }
  try {
    const key = parse(pem);
    if (key.asymmetricKeyType === 'ed25519') return key;
  } catch {
    // OpenSSL's own words for this ("DECODER routines::unsupported") help nobody.
  }
  throw new UserError(`${file} is not ${wanted}`);
}

/** The key for `--sign`. */
export function loadPrivateKey(file: string): KeyObject {
  const how = 'openssl genpkey -algorithm ed25519 -out key.pem';
  return loadKey(
    file,
    (key) => createPrivateKey({ key, passphrase: '' }),
    `an unencrypted Ed25519 private key in PEM form. Make one with: ${how}`,
  );
}

/** The key for `verify --key`. */
export function loadPublicKey(file: string): KeyObject {
  const how = 'openssl pkey -in key.pem -pubout -out key.pub';
  return loadKey(file, createPublicKey, `an Ed25519 public key in PEM form. Export one with: ${how}`);
}

/** The SHA-256 of a public key in DER form, by which two people can compare it. */
export function fingerprint(key: KeyObject): string {
  return `SHA256:${sha256(key.export({ type: 'spki', format: 'der' }))}`;
}
