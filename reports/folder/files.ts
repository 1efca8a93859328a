// File operations that never follow a link out of the folder they are given.
import { createHash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  renameSync,
  rmSync,
  openSync,
  readdirSync,
  readlinkSync,
  readSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { messageOf, UserError } from '../../harness/support/errors.js';

/** A file's content, whole or in pieces. */
export type Content = string | Uint8Array | Iterable<Uint8Array>;

const scratch = Buffer.allocUnsafe(1 << 20);

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Whether a path, written with slashes, stays inside whatever folder it is joined to. */
export function isInnerPath(path: string): boolean {
  return !/[\\\0:]/.test(path) && path.split('/').every((part) => part !== '' && part !== '.' && part !== '..');
}

/** The first of `name.ext`, `name-2.ext` and so on that is not taken. */
export function numbered(path: string, isTaken: (path: string) => boolean): string {
  const extension = posix.extname(path);
  let candidate = path;
  for (let number = 2; isTaken(candidate); number++) {
    candidate = `${path.slice(0, path.length - extension.length)}-${number}${extension}`;
  }
  return candidate;
}

/** Replaces a single file atomically. */
export function replaceFile(path: string, content: string | Uint8Array): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeNew(temporary, content);
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw new UserError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}

/** What is at a path, without following a link there. */
export function entryAt(path: string): Stats | undefined {
  return lstatSync(path, { throwIfNoEntry: false });
}

/** Whether `path` is a regular file inside `root`, with no link on the way to it. */
export function isPlainFile(root: string, path: string): boolean {
  const parts = path.split('/');
  return (
    isInnerPath(path) &&
    parts.every((_, index) => {
      const entry = entryAt(join(root, ...parts.slice(0, index + 1)));
      return index < parts.length - 1 ? entry?.isDirectory() : entry?.isFile();
    })
  );
}

function reading<Result>(path: string, use: (descriptor: number) => Result): Result {
  const descriptor = openSync(path, 'r');
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** The first octets of a file, one character each. */
export function headOf(path: string): string {
  return reading(path, (descriptor) => scratch.toString('latin1', 0, readSync(descriptor, scratch, 0, 4096, 0)));
}

/** A file's SHA-256. A link or a device is not opened: its digest is that of a line which says what it is. */
export function digestOf(path: string): string {
  const entry = entryAt(path);
  if (entry?.isSymbolicLink()) return sha256(`link to ${readlinkSync(path)}`);
  if (!entry?.isFile()) return sha256('not a regular file');
  try {
    return reading(path, (descriptor) => {
      const hash = createHash('sha256');
      for (let size; (size = readSync(descriptor, scratch)) > 0;) hash.update(scratch.subarray(0, size));
      return hash.digest('hex');
    });
  } catch {
    return sha256('unreadable');
  }
}

/** Everything under `root` that is not a folder. A folder that cannot be read stands for its content. */
export function listFiles(root: string, under = ''): string[] {
  try {
    return readdirSync(join(root, under), { withFileTypes: true }).flatMap((entry) => {
      const path = under ? `${under}/${entry.name}` : entry.name;
      return entry.isDirectory() ? listFiles(root, path) : [path];
    });
  } catch (error) {
    if (under === '') throw error;
    return [under];
  }
}

/** Writes a file that must not exist yet, and returns its SHA-256. */
export function writeNew(path: string, content: Content): string {
  if (typeof content === 'string' || content instanceof Uint8Array) {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    writeFileSync(path, bytes, { flag: 'wx' });
    return sha256(bytes);
  }
  const hash = createHash('sha256');
  const descriptor = openSync(path, 'wx');
  try {
    let batch: Uint8Array[] = [];
    const flush = (): void => {
      const joined = Buffer.concat(batch);
      hash.update(joined);
      writeFileSync(descriptor, joined);
      batch = [];
    };
    for (const piece of content) if (batch.push(piece) === 1024) flush();
    flush();
  } finally {
    closeSync(descriptor);
  }
  return hash.digest('hex');
}
