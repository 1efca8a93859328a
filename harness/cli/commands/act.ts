import type { Command } from 'commander';
import { requestAction, valuesIn } from '../../serve/control-client.js';
import { UserError } from '../../support/errors.js';

async function act(file: string, named: string | undefined): Promise<void> {
  const values = valuesIn(process.env);
  const action = named ?? values.action;
  if (!action) throw new UserError('Name an action, as an argument or in SIGSPEC_ACTION');
  process.stdout.write(await requestAction(file, { action, values }));
}

export function register(program: Command): void {
  program
    .command('act')
    .description('make a running `sigspec serve` do an action, with the values in SIGSPEC_* variables')
    .argument('<profile>', 'the file that `sigspec serve` was given')
    .argument('[action]', 'such as send, block, delivered or stop (default: SIGSPEC_ACTION)')
    .action(act);
}
