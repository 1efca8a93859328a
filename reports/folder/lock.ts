// Keeps two runs from writing one folder. The lock is flock(2) on the folder itself, so the kernel lifts it however the
// run ends, it holds across containers, and no file is left behind. A lock file would outlive a killed run.
import { closeSync, mkdirSync, openSync, realpathSync, rmdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname } from 'node:path';
import type * as Koffi from 'koffi';

const LOCK_EX = 2;
const LOCK_NB = 4;

/** The folder is another process's. */
export class FolderBusy extends Error {}

/** By real path: the locks that this process holds. */
const held = new Map<string, FolderLock>();
let isTaken: ((descriptor: number) => boolean) | undefined;

/** Node has no call for it. Where the system or the file system has none either, the run goes on unguarded. */
function loadFlock(): (descriptor: number) => boolean {
  try {
    const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi;
    const flock = koffi.load(null).func('int flock(int, int)');
    return (descriptor) => flock(descriptor, LOCK_EX | LOCK_NB) !== 0 && koffi.errno() === constants.errno.EWOULDBLOCK;
  } catch {
    return () => false;
  }
}

export class FolderLock {
  private readonly path: string;
  private readonly descriptor: number | undefined;
  /** The outermost folder that had to be made for the lock. */
  private readonly created: string | undefined;

  /** Makes the folder if need be. Within one process, the last to ask takes the lock over. */
  constructor(private readonly root: string) {
    held.get(resolved(root))?.release();
    this.created = mkdirSync(root, { recursive: true });
    this.path = realpathSync(root);
    this.descriptor = process.platform === 'win32' ? undefined : openSync(root, 'r');
    if (this.descriptor !== undefined && (isTaken ??= loadFlock())(this.descriptor)) {
      closeSync(this.descriptor);
      throw new FolderBusy();
    }
    held.set(this.path, this);
  }

  get isHeld(): boolean {
    return held.get(this.path) === this;
  }

  /** A folder that was made for the lock goes again if nothing was written to it. */
  release(): void {
    if (!this.isHeld) return;
    held.delete(this.path);
    try {
      for (let folder = this.root; this.created && folder.startsWith(this.created); folder = dirname(folder))
        rmdirSync(folder);
    } catch {
      // It is not empty.
    }
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }
}

function resolved(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

process.on('exit', () => held.forEach((lock) => lock.release()));
