// Where `sigspec act` finds the `sigspec serve` of a profile, and what they say to each other.
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { messageOf, UserError } from '../support/errors.js';

/** A connection carries one request and one reply, each a line of JSON. */
export interface ControlRequest {
  action: string;
  values: Record<string, string | undefined>;
}

export type ControlReply = { output: string } | { error: string };

/** Room for the longest payload in hex, with its other values. */
export const MAX_REQUEST = 1 << 18;

/** The shortest limit among systems on the path of a Unix socket. A longer one is cut off without a word. */
const MAX_PATH = 103;

/** The socket for a profile's file, however the file is named. Makes its folder, which only this user can enter. */
export function controlPath(file: string): string {
  const uid = process.getuid?.();
  if (uid === undefined) throw new UserError('Actions reach sigspec serve by a Unix socket, which this system lacks');
  let real: string;
  try {
    real = realpathSync(file);
  } catch (error) {
    throw new UserError(`Cannot find the profile ${file}: ${messageOf(error)}`);
  }
  const name = join(`sigspec-${uid}`, `${createHash('sha256').update(real).digest('hex').slice(0, 24)}.sock`);
  const preferred = join(tmpdir(), name);
  const path = Buffer.byteLength(preferred) <= MAX_PATH ? preferred : join('/tmp', name);
  makePrivate(dirname(path), uid);
  return path;
}

function makePrivate(folder: string, uid: number): void {
  try {
    mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST')
      throw new UserError(`Cannot make a folder for the control socket: ${messageOf(error)}. Set TMPDIR`);
  }
  const stats = lstatSync(folder);
  if (!stats.isDirectory() || stats.uid !== uid || (stats.mode & 0o077) !== 0)
    throw new UserError(`${folder} has to be a folder that only you can enter. Remove it, or set TMPDIR`);
}

/** Whether a failure to connect means that nothing listens there. */
export function isUnattended({ code }: NodeJS.ErrnoException): boolean {
  return code === 'ENOENT' || code === 'ECONNREFUSED';
}
