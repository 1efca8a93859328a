import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { PROTOCOL_NAMES } from '../../codec/index.js';
import { parseHost } from '../../profile/notation.js';
import { ROLES, TRANSPORT_KINDS } from '../../profile/schema.js';
import { profileTemplate, type TemplateChoices } from '../../profile/template.js';
import { messageOf, UserError } from '../../support/errors.js';
import { printable, shellQuote } from '../../support/text.js';
import { parseChoice, parseInteger } from '../../support/values.js';

type Options = Omit<TemplateChoices, 'kind'> & { transport: TemplateChoices['kind']; force?: boolean };

function flag<T>(name: string, parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new UserError(`${name}: ${messageOf(error)}`);
    }
  };
}

function write(file: string, text: string, force: boolean): void {
  try {
    if (statSync(file, { throwIfNoEntry: false })?.isDirectory()) throw new Error('it is a directory');
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: force ? 'w' : 'wx' });
  } catch (error) {
    const exists = (error as NodeJS.ErrnoException).code === 'EEXIST';
    const why = exists ? 'it exists. Name another file, or replace it with --force.' : messageOf(error);
    throw new UserError(printable(`Cannot write ${file}: ${why}`));
  }
}

function run(file: string, { transport, force = false, ...choices }: Options): void {
  const { protocol, role } = choices;
  if (protocol === 'm2ua' && role === 'ipsp') throw new UserError('--role: M2UA has no ipsp: use sgp or asp');
  const text = profileTemplate({ ...choices, kind: transport });
  process.exitCode = 0;
  if (file === '-') return void process.stdout.write(text);
  write(file, text, force);
  const name = printable(shellQuote(file.startsWith('-') ? `./${file}` : file));
  const lines = [
    `Wrote ${name} for an ${protocol.toUpperCase()} ${role.toUpperCase()}. Edit it to match your system, then:`,
    `  sigspec run ${name}`,
    'With no system at hand, start the built-in one in another terminal first:',
    `  sigspec serve ${name}`,
  ];
  process.stdout.write(`${lines.join('\n')}\n`);
}

/** Adds `sigspec init`. */
export function register(program: Command): void {
  const oneOf = <T extends string>(name: string, names: readonly T[]): ((text: string) => T) =>
    flag(name, (text) => parseChoice(text, names));
  const port = flag('--port', (text) => parseInteger(text, 1, 65535));
  program
    .command('init')
    .description('write a commented profile')
    .argument('[file]', 'where to write it; - prints it', 'sigspec.yaml')
    .option('--protocol <name>', 'm2ua, m3ua or sua', oneOf('--protocol', PROTOCOL_NAMES), 'm3ua')
    .option('--role <role>', "the SUT's role: sgp, asp or ipsp", oneOf('--role', ROLES), 'sgp')
    .option('--transport <kind>', 'sctp, sctp-udp or tcp', oneOf('--transport', TRANSPORT_KINDS), 'tcp')
    .option('--host <address>', "the SUT's address", flag('--host', parseHost), '127.0.0.1')
    .option('--port <number>', "the listening side's port (default: the protocol's)", port)
    .option('--local-host <address>', "sigspec's address", flag('--local-host', parseHost))
    .option('--force', 'replace the file if it exists')
    .action(run);
}
