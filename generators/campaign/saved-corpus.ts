// The scripts that a guided campaign has kept, one in each file, for the next to go on from.
import { createHash } from 'node:crypto';
import { accessSync, constants, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Profile } from '../../harness/profile/profile.js';
import { messageOf, UserError } from '../../harness/support/errors.js';
import type { Step } from '../script.js';
import { loadSteps, stepsYaml } from './reproducer.js';

export class SavedCorpus {
  readonly folder: string;
  /** What earlier campaigns kept. */
  readonly scripts: Step[][];
  /** Why a script could not be saved. The campaign goes on without that. */
  problem: string | undefined;

  constructor(
    root: string,
    private readonly profile: Profile,
  ) {
    this.folder = join(root, `guided-${profile.protocol}-${profile.role}`);
    let names: string[];
    try {
      mkdirSync(this.folder, { recursive: true });
      accessSync(this.folder, constants.W_OK);
      names = readdirSync(this.folder).filter((name) => name.endsWith('.yaml'));
    } catch (error) {
      throw new UserError(`Cannot keep the corpus in ${this.folder}: ${messageOf(error)}`);
    }
    this.scripts = names.sort().map((name) => loadSteps(join(this.folder, name)));
  }

  /** A file is named for its content and appears whole, so that shards can share the folder. */
  save(steps: readonly Step[]): void {
    const text = stepsYaml(this.profile, steps);
    const file = join(this.folder, createHash('sha256').update(text).digest('hex').slice(0, 16));
    try {
      writeFileSync(`${file}.${process.pid}`, text);
      renameSync(`${file}.${process.pid}`, `${file}.yaml`);
    } catch (error) {
      this.problem ??= `Not all of the corpus could be saved in ${this.folder}: ${messageOf(error)}`;
    }
  }
}
