import type { Command } from 'commander';
import { aliasTable } from '../../../suites/aliases.js';
import { loadPurposes } from '../../../suites/extend.js';
import { suite as builtIn } from '../../../suites/index.js';
import { loadProfile } from '../../profile/load.js';
import type { Profile } from '../../profile/profile.js';
import { applyBaseline } from '../../results/baseline.js';
import { loadBaseline } from '../../results/baseline-file.js';
import type { CaseResult, Run, Shard } from '../../results/results.js';
import { runSuite } from '../../runner/run.js';
import { casesFor, selector, type Suite } from '../../runner/select.js';
import { externalSut } from '../../sut/sut.js';
import { UserError } from '../../support/errors.js';
import { shellQuote } from '../../support/text.js';
import { interruptible } from '../interrupt.js';
import { parseShard, repeated } from '../options.js';
import { addOutputOptions, openOutput, type OutputOptions } from '../output.js';
import { caseProgress } from '../progress.js';

interface Options extends OutputOptions {
  only?: string[];
  exclude?: string[];
  force?: boolean;
  bail?: boolean;
  long?: boolean;
  shard?: Shard;
  purposes?: string[];
}

function selects(suite: Suite, { protocol, role }: Profile, only: string[], exclude: string[] = []): boolean {
  const wanted = selector(only, exclude);
  return casesFor(suite, protocol, role).some(({ id }) => wanted([id, ...suite.aliases(protocol, role, id)]));
}

/** A pattern that selects nothing is most likely a slip, and would otherwise pass unnoticed. */
function checkSelection(suite: Suite, profiles: Profile[], flag: string, patterns: string[]): void {
  for (const pattern of patterns.filter((each) => !profiles.some((profile) => selects(suite, profile, [each])))) {
    const reason = profiles
      .map(({ protocol }) => Object.entries(aliasTable(protocol)).find(([alias]) => alias === pattern)?.[1].reason)
      .find(Boolean);
    throw new UserError(
      reason
        ? `${pattern} has no case: ${reason}`
        : `No case matches ${flag} ${shellQuote(pattern)}. See \`sigspec list\` for the ids.`,
    );
  }
}

async function run(files: string[], options: Options): Promise<void> {
  const { only = [], exclude = [], purposes = [], long, force, shard, strict } = options;
  const profiles = files.map((file) => loadProfile(file));
  const suite = await loadPurposes(builtIn, purposes);
  const flags = [
    ...purposes.flatMap((file) => ['--purposes', file]),
    ...(long ? ['--long'] : []),
    ...(force ? ['--force'] : []),
  ];
  checkSelection(suite, profiles, '--only', only);
  checkSelection(suite, profiles, '--exclude', exclude);
  if (!profiles.some((profile) => selects(suite, profile, only, exclude)))
    throw new UserError('--exclude leaves no case to run.');
  const output = openOutput(options, [...files, ...purposes]);
  const baseline = options.bail && options.baseline !== undefined ? loadBaseline(options.baseline) : undefined;
  const runs: Run[] = [];

  await interruptible(async (signal) => {
    for (const [index, profile] of profiles.entries()) {
      if (!selects(suite, profile, only, exclude)) continue;
      const progress = caseProgress();
      let current: Run | undefined;
      const fails = (result: CaseResult): boolean => {
        const known =
          baseline && current && applyBaseline({ ...current, cases: [result] }, baseline).cases[0]?.known !== undefined;
        return !known && (result.verdict === 'fail' || (strict === true && result.verdict === 'warn'));
      };
      try {
        const finished = await runSuite(await externalSut(profile), suite, {
          only,
          exclude,
          force,
          long,
          shard,
          signal,
          bail: options.bail ? fails : undefined,
          rerun: (id) => ['sigspec', 'run', files[index] ?? '', '--only', id, ...flags].map(shellQuote).join(' '),
          progress(partial, latest) {
            current = partial;
            progress.update(partial, latest);
            output.checkpoint([...runs, partial]);
          },
        });
        runs.push(finished);
        const left = profiles.length - index - 1;
        if (!signal.aborted && !(options.bail && finished.cases.some(fails))) continue;
        if (left > 0)
          Object.assign(finished, {
            complete: false,
            stopReason: `${finished.stopReason ?? 'Stopped'}; ${left} more of the profiles did not run`,
          });
        break;
      } catch (error) {
        // The profiles that have run keep their reports.
        const last = runs.at(-1);
        if (!last || !(error instanceof UserError)) throw error;
        Object.assign(last, { complete: false, stopReason: `${files[index]} could not run: ${error.message}` });
        break;
      } finally {
        progress.stop();
      }
    }
  });
  process.exitCode = await output.finish(runs);
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('run the conformance cases against each SUT')
    .argument('<profile...>', 'YAML files that describe the SUTs')
    .option('--only <glob>', 'only the cases whose id, topic or alias matches; may be repeated', repeated)
    .option('--exclude <glob>', 'leave out the cases that match; may be repeated', repeated)
    .option('--purposes <file>', 'add the test purposes that this JavaScript module exports; may be repeated', repeated)
    .option('--bail', 'stop at the first failure')
    .option('--long', 'also run the cases that wait minutes for a timer')
    .option('--force', 'run the cases even if the SUT refuses what the profile declares')
    .option('--shard <I/N>', 'run the I-th of N parts of the cases', parseShard);
  addOutputOptions(command).action(run);
}
