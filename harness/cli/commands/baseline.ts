import type { Command } from 'commander';
import { existsSync, statSync } from 'node:fs';
import { replaceFile } from '../../../reports/folder/files.js';
import { baselineYaml, loadBaseline } from '../../results/baseline-file.js';
import { updateBaseline } from '../../results/baseline.js';
import { loadResults } from '../../results/load.js';
import { mergeRuns } from '../../results/merge.js';
import { plural } from '../../results/outcome.js';
import { UserError } from '../../support/errors.js';
import { printable } from '../../support/text.js';

const UNEXPLAINED = 'Not yet explained.';

function baseline(paths: string[], { out, reason }: { out: string; reason: string }): void {
  if (reason.trim() === '') throw new UserError('--reason needs some text.');
  const runs = mergeRuns(paths.flatMap((path) => loadResults(path).results.runs));
  // A file that is no baseline is refused here, and so is not overwritten.
  const earlier = existsSync(out) && statSync(out).size > 0 ? loadBaseline(out).failures : [];
  const failures = updateBaseline(earlier, runs, reason);
  replaceFile(out, baselineYaml(failures));

  const unexplained = failures.filter((entry) => entry.reason === UNEXPLAINED).length;
  const advice = unexplained ? ` Edit it to give a reason for ${unexplained} of them.` : '';
  process.stdout.write(
    `${printable(out)} lists ${plural(failures.length, 'known failure')}; it had ${earlier.length}.${advice}\n`,
  );
}

export function register(program: Command): void {
  program
    .command('baseline')
    .description('write or update a file of known failures, keeping the reasons it has')
    .argument('<results...>', 'results.json files, or their folders')
    .option('--out <file>', 'the baseline', 'sigspec-baseline.yaml')
    .option('--reason <text>', 'the reason for each new entry', UNEXPLAINED)
    .action(baseline);
}
