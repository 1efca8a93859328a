// The options and the results folder of every command that produces results.
import type { Command } from 'commander';
import { createPublicKey, type KeyObject } from 'node:crypto';
import { ResultsFolder } from '../../reports/folder/folder.js';
import { keepInputs, type Inputs } from '../../reports/folder/inputs.js';
import { fingerprint, loadPrivateKey } from '../../reports/folder/keys.js';
import { manifestIn, RESULTS } from '../../reports/folder/ownership.js';
import { signerOf } from '../../reports/folder/verify.js';
import { resultsJson, type JsonCache } from '../../reports/json.js';
import { terminalSummary, wantsColour } from '../../reports/terminal.js';
import { applyBaseline, type Baseline } from '../results/baseline.js';
import { exitStatus } from '../results/outcome.js';
import { renameReproducers } from '../results/reproducers.js';
import type { Results, Run } from '../results/results.js';
import { withStandings } from '../results/standing.js';
import { VERSION } from '../support/package.js';
import { printable } from '../support/text.js';

export interface OutputOptions {
  out: string;
  baseline?: string;
  strict?: boolean;
  sign?: string;
}

export interface Output {
  /** Saves the cases so far, marked incomplete. The first call clears away the folder's earlier results. */
  checkpoint(runs: Run[]): void;
  /** Writes a file under `reproducers/` at once. Returns its path, which differs if a user's file has that name. */
  addFile(relativePath: string, content: string | Uint8Array): string;
  /** Adds a line to the end of the summary. */
  remark(text: string): void;
  /** Applies the baseline, writes every report, prints the summary and returns the exit status. */
  finish(runs: Run[], extras?: Partial<Pick<Results, 'comparison' | 'tool'>>): Promise<number>;
}

/** Checkpoints may take this long, and this share of a run's time on top. Only an in-memory SUT is fast enough to use that up. */
const CHECKPOINT_ALLOWANCE_MS = 500;
const CHECKPOINT_SHARE = 0.1;

/** Adds `--out`, `--baseline`, `--strict` and `--sign`. */
export function addOutputOptions(command: Command): Command {
  return command
    .option('--out <dir>', 'the folder for results and reports', 'sigspec-results')
    .option('--baseline <file>', 'known failures, which do not fail the run')
    .option('--strict', 'fail on a warning too')
    .option('--sign <key>', 'sign the manifest with this Ed25519 private key (PEM)');
}

/** Use `openOutput`, unless the baseline's parser must not be loaded before it is needed. */
export class FolderOutput implements Output {
  private readonly folder: ResultsFolder;
  private readonly key: KeyObject | undefined;
  private readonly cache: JsonCache = new WeakMap();
  private readonly renamed = new Map<string, string>();
  private readonly openedAt = performance.now();
  private spentMs = 0;
  private deferred: NodeJS.Timeout | undefined;
  private readonly remarks: string[] = [];
  private cleared = false;

  constructor(
    private readonly options: OutputOptions,
    private readonly inputs: Inputs,
    private readonly baseline: Baseline | undefined,
  ) {
    this.key = options.sign === undefined ? undefined : loadPrivateKey(options.sign);
    this.folder = new ResultsFolder(options.out);
    const manifest = manifestIn(this.folder.root);
    if (!manifest?.signature) return;
    const signer = signerOf(manifest);
    if (this.key && signer?.equals(createPublicKey(this.key))) return;
    const now = this.key
      ? 'It is now signed with the key given.'
      : 'It is no longer signed: give --sign to sign it again.';
    this.remark(
      `WARNING: ${options.out} had a signature${signer ? ` by ${fingerprint(signer)}` : ''}, which is gone with the files it covered. ${now}`,
    );
  }

  remark(text: string): void {
    this.remarks.push(text);
  }

  checkpoint(runs: Run[]): void {
    clearTimeout(this.deferred);
    const debtMs = (this.spentMs - CHECKPOINT_ALLOWANCE_MS) / CHECKPOINT_SHARE - (performance.now() - this.openedAt);
    if (debtMs <= 0) return this.save(runs);
    this.deferred = setTimeout(() => {
      try {
        this.save(runs);
      } catch {
        // A timer has no caller to tell. The next write meets the same problem and reports it.
      }
    }, debtMs).unref();
  }

  addFile(relativePath: string, content: string | Uint8Array): string {
    const path = this.folder.freeName(relativePath);
    if (path !== relativePath) this.renamed.set(relativePath, path);
    this.folder.write(path, content);
    return path;
  }

  async finish(runs: Run[], extras: Partial<Results> = {}): Promise<number> {
    clearTimeout(this.deferred);
    const { baseline } = this;
    const results = { ...this.resultsOf(runs), ...extras };
    if (baseline) results.runs = results.runs.map((run) => applyBaseline(run, baseline));
    const print = (folder?: string): void => {
      const summary = terminalSummary(results, { colour: wantsColour(process.stdout), folder });
      process.stdout.write(summary + this.remarks.map((remark) => `${printable(remark)}\n`).join(''));
    };
    try {
      // Loaded late, so that commands start without the renderers and their libraries.
      const { writeReports } = await import('../../reports/write.js');
      this.clearEarlier(runs);
      writeReports(this.folder, results);
      this.folder.seal(this.key);
    } catch (error) {
      print(); // A full disk should not cost the user the verdicts as well.
      throw error;
    } finally {
      this.folder.release();
    }
    print(this.options.out);
    return exitStatus(results.runs);
  }

  private save(runs: Run[]): void {
    this.clearEarlier(runs);
    const began = performance.now();
    const unfinished = runs.map((run) => ({ ...run, complete: false }));
    this.folder.write(RESULTS, resultsJson(this.resultsOf(unfinished), this.cache));
    this.spentMs += performance.now() - began;
  }

  private clearEarlier(runs: Run[]): void {
    if (this.cleared) return;
    this.remarks.push(...keepInputs(this.folder, runs, this.inputs));
    this.cleared = true;
    this.folder.removeStale();
  }

  private resultsOf(runs: Run[]): Results {
    return {
      version: 1,
      tool: { name: 'sigspec', version: VERSION },
      runs: runs.map((run) =>
        withStandings(renameReproducers(this.options.strict ? { ...run, strict: true } : run, this.renamed)),
      ),
    };
  }
}
