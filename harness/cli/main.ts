#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { messageOf, UserError } from '../support/errors.js';
import { VERSION } from '../support/package.js';
import { printable } from '../support/text.js';

/** In the order of `--help`. Each module is loaded only when it is needed. */
const COMMANDS: Record<string, () => Promise<{ register(program: Command): void }>> = {
  demo: () => import('./commands/demo.js'),
  init: () => import('./commands/init.js'),
  doctor: () => import('./commands/doctor.js'),
  list: () => import('./commands/list.js'),
  run: () => import('./commands/run.js'),
  fuzz: () => import('./commands/fuzz.js'),
  replay: () => import('./commands/replay.js'),
  serve: () => import('./commands/serve.js'),
  act: () => import('./commands/act.js'),
  check: () => import('./commands/check.js'),
  decode: () => import('./commands/decode.js'),
  report: () => import('./commands/report.js'),
  baseline: () => import('./commands/baseline.js'),
  verify: () => import('./commands/verify.js'),
  allure: () => import('./commands/allure.js'),
};

const EXIT_STATUS = `
Exit status:
  0  something was judged and nothing failed
  1  a failure
  2  nothing could be judged: bad input, a SUT out of reach, or a case inconclusive or in error`;

function complain(error: unknown): void {
  const text = messageOf(error).split('\n').map(printable).join('\n');
  const detail =
    process.env.SIGSPEC_DEBUG && error instanceof Error ? `\n${error.stack}` : ' (set SIGSPEC_DEBUG=1 for details)';
  process.stderr.write(
    error instanceof UserError ? `sigspec: ${text}\n` : `sigspec: internal error: ${text}${detail}\n`,
  );
}

// A reader that leaves early, as `head` does, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || complain(error));
process.on('uncaughtException', (error) => {
  complain(error);
  process.exit(2);
});

const program = new Command('sigspec')
  .description('Conformance suite and fuzzer for M2UA (RFC 3331), M3UA (RFC 4666) and SUA (RFC 3868)')
  .version(VERSION)
  .addHelpText('after', EXIT_STATUS)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();

try {
  const asked = process.argv[2] ?? '';
  const loaders = Object.entries(COMMANDS).filter(([name]) => name === asked || !Object.hasOwn(COMMANDS, asked));
  for (const command of await Promise.all(loaders.map(([, load]) => load()))) command.register(program);
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) complain(error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
