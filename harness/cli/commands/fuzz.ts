import type { Command } from 'commander';
import { randomInt } from 'node:crypto';
import { runCampaign } from '../../../generators/campaign/campaign.js';
import { loadCorpus } from '../../../generators/campaign/corpus.js';
import { checkGuidable } from '../../../generators/campaign/guidance.js';
import { guard } from '../../../generators/campaign/lab-guard.js';
import { catalogueOf } from '../../../suites/catalogue.js';
import { loadProfile } from '../../profile/load.js';
import type { Shard } from '../../results/results.js';
import { externalSut } from '../../sut/sut.js';
import { UserError } from '../../support/errors.js';
import { parseDuration, parseInteger } from '../../support/scalars.js';
import { shellQuote } from '../../support/text.js';
import { campaignProgress } from '../fuzz-progress.js';
import { interruptible } from '../interrupt.js';
import { parseShard } from '../options.js';
import { addOutputOptions, openOutput, type OutputOptions } from '../output.js';

const DEFAULT_TIME_MS = 30_000;
const DEFAULT_CORPUS = 'sigspec-corpus';
const CHECKPOINT_MS = 10_000;

interface Options extends OutputOptions {
  time?: number;
  seed?: number;
  inputs?: number;
  rate?: number;
  corpus?: string;
  guided?: boolean;
  force?: boolean;
  shard?: Shard;
}

/** Names the flag in what its reader objects to. */
function flag(name: string, read: (text: string) => number): (text: string) => number {
  return (text) => {
    try {
      return read(text);
    } catch (error) {
      throw error instanceof UserError ? new UserError(`${name}: ${error.message}`) : error;
    }
  };
}

function positiveDuration(text: string): number {
  const ms = parseDuration(text);
  if (ms === 0) throw new UserError('must be longer than zero');
  return ms;
}

async function fuzz(file: string, options: Options): Promise<void> {
  const { time: timeMs = DEFAULT_TIME_MS, seed = randomInt(2 ** 31), inputs, rate, shard } = options;
  const profile = loadProfile(file);
  guard(profile);
  const guided = options.guided ? { folder: options.corpus ?? DEFAULT_CORPUS } : undefined;
  if (guided) checkGuidable(profile);
  const corpus =
    options.corpus === undefined ? undefined : loadCorpus(options.corpus, profile.protocol, options.guided);
  const output = openOutput(options, [file]);
  const progress = campaignProgress({ timeMs, inputs });
  let saved = -Infinity;
  const run = await interruptible(async (signal) =>
    runCampaign(await externalSut(profile), catalogueOf(profile.protocol), {
      timeMs,
      seed,
      inputs,
      rate,
      shard,
      corpus,
      guided,
      force: options.force,
      signal,
      save: (path, text) => output.addFile(path, text),
      rerun: (path) => ['sigspec', 'replay', file, `${options.out}/${path}`].map(shellQuote).join(' '),
      progress(partial, latest) {
        progress.update(partial, latest);
        if (!latest && partial.durationMs - saved < CHECKPOINT_MS) return;
        saved = partial.durationMs;
        output.checkpoint([partial]);
      },
    }).finally(progress.stop),
  );
  process.exitCode = await output.finish([run]);
}

export function register(program: Command): void {
  const whole = (name: string, least: number): ((text: string) => number) =>
    flag(name, (text) => parseInteger(text, least, Number.MAX_SAFE_INTEGER));
  const command = program
    .command('fuzz')
    .description('send a SUT malformed messages and hostile sequences, and write a reproducer for each fault')
    .argument('<profile>', 'the YAML file that describes the SUT')
    .option('--time <duration>', 'how long to go on (default: 30s)', flag('--time', positiveDuration))
    .option('--seed <N>', 'the same seed gives the same inputs (default: a random one)', whole('--seed', 0))
    .option('--inputs <N>', 'stop after this many inputs', whole('--inputs', 1))
    .option('--rate <N>', 'send at most this many inputs a second', whole('--rate', 1))
    .option('--guided', "take coverage from a SUT that was built with AFL++'s compilers, and keep a corpus")
    .option(
      '--corpus <dir>',
      `also send the messages in this folder, one in each file; --guided keeps its corpus there (default: ${DEFAULT_CORPUS})`,
    )
    .option('--force', 'leave out the first check, and go on even if the SUT refuses what the profile declares')
    .option('--shard <I/N>', 'send the I-th of N parts of the inputs', parseShard);
  addOutputOptions(command).action(fuzz);
}
