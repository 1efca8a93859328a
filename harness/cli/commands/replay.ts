import type { Command } from 'commander';
import { parse } from 'node:path';
import { guard } from '../../../generators/campaign/lab-guard.js';
import { checkReproducer, replay } from '../../../generators/campaign/replay.js';
import { loadReproducer } from '../../../generators/campaign/reproducer.js';
import { catalogueOf } from '../../../suites/catalogue.js';
import { loadProfile } from '../../profile/load.js';
import { externalSut } from '../../sut/sut.js';
import { shellQuote } from '../../support/text.js';
import { interruptible } from '../interrupt.js';
import { addOutputOptions, openOutput, type OutputOptions } from '../output.js';

async function replayFile(profileFile: string, file: string, options: OutputOptions): Promise<void> {
  const profile = loadProfile(profileFile);
  guard(profile);
  const reproducer = loadReproducer(file);
  const catalogue = catalogueOf(profile.protocol);
  checkReproducer(reproducer, profile, catalogue);
  const output = openOutput(options, [profileFile, file]);
  const { kind } = reproducer.finding;
  // The id that the campaign gave it, so that one baseline serves both.
  const id = `${kind}/${parse(file).name.replace(`${kind}-`, '')}`;
  const run = await interruptible(async (signal) =>
    replay(await externalSut(profile), catalogue, reproducer, { id, signal }),
  );
  for (const result of run.cases) result.rerun = ['sigspec', 'replay', profileFile, file].map(shellQuote).join(' ');
  process.exitCode = await output.finish([run]);
}

export function register(program: Command): void {
  const command = program
    .command('replay')
    .description("play a fuzz finding's reproducer; exits 1 if the fault shows again and 0 if it does not")
    .argument('<profile>', 'the YAML file that describes the SUT')
    .argument('<reproducer>', 'a file that `sigspec fuzz` wrote');
  addOutputOptions(command).action(replayFile);
}
