import type { Command } from 'commander';
import { runCampaign } from '../../../generators/campaign/campaign.js';
import { suite } from '../../../suites/index.js';
import { COLUMNS, referenceProfile } from '../../../suites/reference-profiles.js';
import { PROTOCOL_NAMES } from '../../codec/index.js';
import type { Run } from '../../results/results.js';
import { inProcessSut } from '../../sut/in-process.js';
import { runSuite } from '../../runner/run.js';
import { campaignProgress } from '../fuzz-progress.js';
import { interruptible } from '../interrupt.js';
import { addOutputOptions, openOutput, type OutputOptions } from '../output.js';
import { caseProgress } from '../progress.js';

/** One short campaign for each protocol. It ends by count, so that every demo sends the same inputs. */
const FUZZ = { inputs: 1500, timeMs: 30_000, seed: 1 };

async function demo(options: OutputOptions): Promise<void> {
  const output = openOutput(options);
  const runs: Run[] = [];
  await interruptible(async (signal) => {
    for (const [protocol, role] of COLUMNS) {
      const progress = caseProgress(true);
      runs.push(
        await runSuite(inProcessSut(referenceProfile(protocol, role)), suite, {
          signal,
          progress: progress.update,
        }).finally(progress.stop),
      );
      output.checkpoint(runs);
      if (signal.aborted) return;
    }
    for (const protocol of PROTOCOL_NAMES) {
      const progress = campaignProgress(FUZZ);
      runs.push(
        await runCampaign(inProcessSut(referenceProfile(protocol, 'sgp')), suite.catalogue(protocol), {
          ...FUZZ,
          signal,
          save: (path, text) => output.addFile(path.replace('/', `/${protocol}-`), text),
          progress: progress.update,
        }).finally(progress.stop),
      );
      output.checkpoint(runs);
      if (signal.aborted) return;
    }
  });
  process.exitCode = await output.finish(runs);
}

export function register(program: Command): void {
  addOutputOptions(
    program.command('demo').description('run every suite and a short fuzz against the built-in reference'),
  ).action(demo);
}
