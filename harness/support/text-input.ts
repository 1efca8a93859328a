// Text files as editors and shells save them.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { asBuffer } from './bytes.js';
import { messageOf, UserError } from './errors.js';
import { printable } from './text.js';

/** The most that a text input may hold. */
export const MAX_TEXT_BYTES: number = 4 * 1024 * 1024;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'is a directory, not a file',
  EACCES: 'permission denied',
};

export function tooLarge(label: string): UserError {
  return new UserError(`${printable(label)}: is larger than the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB`);
}

/** A file's bytes. It reads no further than the limit, since a pipe or a device has no size to ask for. */
export function readLimited(file: string): Buffer {
  const buffer = Buffer.allocUnsafe(MAX_TEXT_BYTES + 1);
  let size = 0;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    for (let count = 1; count > 0 && size < buffer.length; size += count) {
      count = readSync(descriptor, buffer, size, buffer.length - size, null);
    }
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new UserError(printable(`${file}: ${reason}`));
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  if (size > MAX_TEXT_BYTES) throw tooLarge(file);
  return Buffer.from(buffer.subarray(0, size));
}

/** By the byte-order mark, or else by where the zero octets of ASCII characters fall. */
function encodingOf(bytes: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const zeros = (parity: number): number => bytes.filter((octet, at) => octet === 0 && at % 2 === parity).length;
  if (!bytes.includes(0)) return 'utf-8';
  return zeros(1) >= zeros(0) ? 'utf-16le' : 'utf-16be';
}

/** Text without byte-order marks, with every line ended by LF. */
export function normalizeText(text: string): string {
  // Joined files have a mark at the start of each part.
  return text.replace(/\r\n?/g, '\n').replace(/^\ufeff+/gm, '');
}

/**
 * Decodes UTF-8 or UTF-16 and refuses what is not text.
 * `lossy` says that octets of some other encoding became U+FFFD, which matters only outside comments.
 */
export function decodeText(input: Uint8Array, label: string): { text: string; lossy: boolean } {
  const bytes = asBuffer(input);
  const encoding = encodingOf(bytes);
  // DOS editors end a file with Ctrl-Z.
  // eslint-disable-next-line no-control-regex
  const text = normalizeText(new TextDecoder(encoding).decode(bytes)).replace(/\x1a$/, '');
  const sample = text.slice(0, 4096);
  const ascii = sample.replace(/[^\t\n -~]/g, '').length;
  // eslint-disable-next-line no-control-regex
  if (/[\0-\x08\x0e-\x19]/.test(text) || (encoding !== 'utf-8' && ascii < sample.length / 10)) {
    throw new UserError(`${printable(label)}: is binary, or text in an encoding other than UTF-8 or UTF-16`);
  }
  return { text, lossy: encoding === 'utf-8' && !isUtf8(bytes) };
}
