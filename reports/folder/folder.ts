// A results folder. Each file appears whole or not at all, and only sigspec's own files are ever replaced or removed.
import type { KeyObject } from 'node:crypto';
import {
  accessSync,
  appendFileSync,
  constants,
  copyFileSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
} from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { unique } from '../../harness/results/group.js';
import { messageOf, UserError } from '../../harness/support/errors.js';
import { writeMany, type NamedFile } from './bulk.js';
import { digestOf, entryAt, isInnerPath, listFiles, numbered, writeNew, type Content } from './files.js';
import { FolderBusy, FolderLock } from './lock.js';
import { createManifest, MANIFEST } from './manifest.js';
import { ALLURE_RESULTS, isOwnName, JOURNAL, ownFiles, REPORT_FILES, RESULTS, WORK } from './ownership.js';

export class ResultsFolder {
  /** Absolute. */
  readonly root: string;
  /** Digests of what earlier runs left and this one has neither replaced nor kept. */
  private readonly stale: Map<string, string>;
  /** Digests of what belongs to this run. */
  private readonly current = new Map<string, string>();
  private readonly lock: FolderLock;
  private begun = false;
  private temporaries = 0;
  private depth = 0;

  /** Checks that results can go there, and locks the folder. It changes no file until the first write. */
  constructor(private readonly name: string) {
    if (name === '') throw new UserError('--out needs the name of a folder.');
    this.root = resolve(name);
    this.lock = this.explained(() => new FolderLock(this.root));
    try {
      this.stale = this.explained(() => {
        accessSync(`${this.root}/.`, constants.W_OK);
        return ownFiles(this.root);
      });
      this.refuseForeignReports();
    } catch (error) {
      this.lock.release();
      throw error;
    }
  }

  private refuseForeignReports(): void {
    const taken = [
      ...[...REPORT_FILES.keys()].filter((path) => this.isForeign(path)),
      ...[ALLURE_RESULTS, 'reproducers', WORK].filter((path) => entryAt(this.at(path))?.isDirectory() === false),
    ];
    if (taken.length) {
      throw new UserError(
        `${this.name} already holds ${taken.join(', ')}, which sigspec did not write and will not replace. Choose another folder with --out.`,
      );
    }
  }

  /** What earlier runs left here. */
  earlierFiles(): string[] {
    return [...this.stale.keys()];
  }

  /** `path`, or a numbered variant of it if someone else's file has that name. */
  freeName(path: string): string {
    return numbered(path, (name) => this.isForeign(name));
  }

  /** Makes a file of an earlier run part of this one. */
  keep(path: string): void {
    const digest = this.stale.get(path);
    if (digest !== undefined) this.own(path, digest);
  }

  /** Copies a report of an earlier run to `earlier-NAME` before it is replaced, and returns that name. */
  setAside(path: string): string {
    const copy = numbered(`earlier-${path}`, (name) => this.isForeign(name) || this.current.has(name));
    this.place(copy, (temporary) => {
      copyFileSync(this.at(path), temporary);
      return digestOf(temporary);
    });
    return copy;
  }

  /** Writes one file atomically. */
  write(path: string, content: Content): void {
    this.place(path, (temporary) => writeNew(temporary, content));
  }

  /**
   * Writes many files into one subfolder, which appears at once unless it is there already.
   * @param meanwhile other work, to be done while they are written
   */
  writeAll(subfolder: string, files: Iterable<NamedFile>, meanwhile: () => void): void {
    this.guarded(() => {
      const staging = this.temporary();
      mkdirSync(staging);
      const merging = entryAt(this.at(subfolder)) !== undefined;
      const written = new Map<string, string>();
      for (const [name, digest] of writeMany(staging, files, meanwhile)) {
        const path = `${subfolder}/${name}`;
        if (!(merging && this.isForeign(path))) written.set(path, digest);
      }
      this.record(written);
      if (!merging) renameSync(staging, this.at(subfolder));
      for (const [path, digest] of written) {
        if (merging) renameSync(join(staging, posix.basename(path)), this.at(path));
        this.own(path, digest);
      }
    });
  }

  /** Removes what earlier runs left. Their results.json stays until it is replaced, so there is always one. */
  removeStale(): void {
    this.guarded(() => {
      this.begin();
      this.remove(this.earlierFiles().filter((path) => path !== RESULTS));
    });
  }

  /** Ends the run with a manifest of everything in the folder. */
  seal(key?: KeyObject): void {
    this.guarded(() => {
      this.current.delete(MANIFEST);
      const others = listFiles(this.root).filter(
        (path) => !this.current.has(path) && path !== MANIFEST && !path.startsWith(`${WORK}/`),
      );
      const foreign = new Map(others.map((path) => [path, digestOf(this.at(path))]));
      this.write(MANIFEST, `${JSON.stringify(createManifest(this.current, foreign, key), null, 1)}\n`);
      rmSync(this.at(WORK), { recursive: true });
      this.begun = false;
    });
  }

  /** Lets other runs have the folder. */
  release(): void {
    this.lock.release();
  }

  private at(path: string): string {
    return join(this.root, path);
  }

  private isForeign(path: string): boolean {
    return !this.current.has(path) && !this.stale.has(path) && entryAt(this.at(path)) !== undefined;
  }

  private own(path: string, digest: string): void {
    this.stale.delete(path);
    this.current.set(path, digest);
  }

  private place(path: string, fill: (temporary: string) => string): void {
    if (!isInnerPath(path) || /[\r\n]/.test(path) || !(REPORT_FILES.has(path) || isOwnName(path))) {
      throw new Error(`A results folder has no place for ${path}: added files go under reproducers/`);
    }
    this.guarded(() => {
      const temporary = this.temporary();
      const parts = path.split('/');
      for (let depth = 1; depth < parts.length; depth++) {
        // mkdir fails on a link, so nothing is written through one.
        const folder = join(this.root, ...parts.slice(0, depth));
        if (!entryAt(folder)?.isDirectory()) mkdirSync(folder);
      }
      if (this.isForeign(path)) throw new Error(`${path} is there already, and sigspec did not write it`);
      const digest = fill(temporary);
      if (!REPORT_FILES.has(path)) this.record([[path, digest]]);
      renameSync(temporary, this.at(path));
      this.own(path, digest);
    });
  }

  /** Noted before the files appear, so that a killed run leaves none that the next would take for foreign. */
  private record(files: Iterable<[string, string]>, journal = this.at(JOURNAL)): void {
    appendFileSync(journal, [...files].map(([path, digest]) => `${digest} ${path}\n`).join(''));
  }

  /** Hands the earlier manifest's claims to a new journal, and withdraws that manifest. */
  private begin(): void {
    if (this.begun) return;
    mkdirSync(this.at(WORK), { recursive: true });
    this.removeTemporaries();
    const journal = this.at(`${WORK}/0.tmp`);
    this.record([...this.stale, ...this.current], journal);
    renameSync(journal, this.at(JOURNAL));
    if (this.stale.delete(MANIFEST) || this.current.delete(MANIFEST)) rmSync(this.at(MANIFEST), { force: true });
    this.begun = true;
  }

  private temporary(): string {
    this.begin();
    return this.at(`${WORK}/${++this.temporaries}.tmp`);
  }

  private removeTemporaries(): void {
    for (const name of readdirSync(this.at(WORK))) {
      if (/^\d+\.tmp$/.test(name)) rmSync(this.at(`${WORK}/${name}`), { recursive: true });
    }
  }

  /**
   * After a failed write, as on a full disk. This run's reports go too, since they can be rendered again. The journal
   * stays only if there are reproducers or earlier files for it to claim.
   */
  private clearUp(): void {
    if (!entryAt(this.at(WORK))?.isDirectory()) return;
    this.removeTemporaries();
    if (this.begun) {
      const rendered = [...this.current.keys()].filter(
        (path) => path !== RESULTS && !/^(reproducers\/|earlier-)/.test(path),
      );
      this.remove(rendered);
      if ([...this.stale.keys(), ...this.current.keys()].every((path) => path === RESULTS)) rmSync(this.at(JOURNAL));
      this.begun = false;
    }
    if (readdirSync(this.at(WORK)).length === 0) rmdirSync(this.at(WORK));
  }

  private remove(paths: readonly string[]): void {
    for (const path of paths) {
      rmSync(this.at(path), { force: true });
      this.stale.delete(path);
      this.current.delete(path);
    }
    for (const folder of unique(paths.map((path) => dirname(this.at(path))))) {
      if (folder !== this.root && entryAt(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
    }
  }

  /** Runs a change to the folder. Of nested ones, the outermost clears up after a failure. */
  private guarded(work: () => void): void {
    this.explained(() => {
      if (!this.lock.isHeld) throw new FolderBusy();
      this.depth++;
      try {
        work();
      } catch (error) {
        try {
          if (this.depth === 1) this.clearUp();
        } catch {
          // The next run clears up, and the first failure is the one to report.
        }
        throw error;
      } finally {
        this.depth--;
      }
    });
  }

  private explained<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof UserError) throw error;
      const cause =
        error instanceof FolderBusy
          ? 'another sigspec run is using that folder. Wait for it to end, or choose another folder with --out.'
          : messageOf(error);
      throw new UserError(`Cannot write results to ${this.name}: ${cause}`);
    }
  }
}
