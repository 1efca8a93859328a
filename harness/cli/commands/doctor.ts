import type { Command } from 'commander';
import { suite } from '../../../suites/index.js';
import { loadProfile } from '../../profile/load.js';
import { doctor } from '../../runner/doctor.js';
import { Interrupted, UserError } from '../../support/errors.js';
import { externalSut } from '../../sut/sut.js';
import { diagnosisText } from '../diagnosis.js';
import { interruptible } from '../interrupt.js';

async function examine(file: string): Promise<void> {
  const sut = await externalSut(loadProfile(file));
  const diagnosis = await interruptible((signal) => doctor(sut, suite, { signal })).catch((error: unknown) => {
    throw error instanceof Interrupted ? new UserError('Interrupted') : error;
  });
  process.stdout.write(diagnosisText(diagnosis, file));
  process.exitCode = diagnosis.agrees ? 0 : 2;
}

export function register(program: Command): void {
  program
    .command('doctor')
    .description('hold a profile against its SUT; exits 0 if they agree, else 2')
    .argument('<profile>', 'a YAML file that describes the SUT')
    .action(examine);
}
