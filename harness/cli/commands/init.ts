import { existsSync, mkdirSync, realpathSync, statSync, writeFileSync, type Stats } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { replaceFile } from '../../../reports/folder/files.js';
import { PROTOCOL_NAMES } from '../../codec/index.js';
import { parseSelector } from '../../draft/choose.js';
import { draftProfile, type DraftChoices } from '../../draft/draft.js';
import { parseHost } from '../../profile/notation.js';
import { ROLES, TRANSPORT_KINDS } from '../../profile/schema.js';
import { profileTemplate } from '../../profile/template.js';
import { messageOf, UserError } from '../../support/errors.js';
import { printable, shellQuote } from '../../support/text.js';
import { parseChoice, parseInteger } from '../../support/values.js';

interface Options extends Omit<DraftChoices, 'kind'> {
  transport?: DraftChoices['kind'];
  from?: string;
  force?: boolean;
}

/** A profile's text, and what to tell the user once it is in the file `name`. */
interface Written {
  text: string;
  advice(name: string): string[];
}

const EXISTS = 'it exists. Name another file, or replace it with --force.';

function flag<T>(name: string, parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new UserError(`${name}: ${messageOf(error)}`);
    }
  };
}

/** Refuses a file that must not be written, before any time goes into its text. */
function checkTarget(file: string, { force, from }: Options): void {
  const refuse = (why: string): never => {
    throw new UserError(printable(`Cannot write ${file}: ${why}`));
  };
  const statOf = (path: string): Stats | undefined => (existsSync(path) ? statSync(path) : undefined);
  const [target, capture] = [statOf(file), from === undefined ? undefined : statOf(from === '-' ? '/dev/stdin' : from)];
  if (!target) return;
  if (target.isDirectory()) refuse('it is a directory');
  if (target.dev === capture?.dev && target.ino === capture.ino) refuse('it is the capture. Name another file.');
  if (!force) refuse(EXISTS);
}

function write(file: string, text: string, force: boolean): void {
  // A write that fails half-way must leave the old profile as it was.
  if (force && existsSync(file) && statSync(file).isFile()) return replaceFile(realpathSync(file), text);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: force ? 'w' : 'wx' });
  } catch (error) {
    const why = (error as NodeJS.ErrnoException).code === 'EEXIST' ? EXISTS : messageOf(error);
    throw new UserError(printable(`Cannot write ${file}: ${why}`));
  }
}

function template({ protocol = 'm3ua', transport: kind = 'tcp', host = '127.0.0.1', ...rest }: Options): Written {
  const { role, port, localHost } = rest;
  return {
    text: profileTemplate({ protocol, role, kind, host, port, localHost }),
    advice: (name) => [
      `Wrote ${name} for an ${protocol.toUpperCase()} ${role.toUpperCase()}. Edit it to match your system, then:`,
      ...nextSteps(name),
      'With no system at hand, start the built-in one in another terminal first:',
      `  sigspec serve ${name}`,
    ],
  };
}

async function drafted(capture: string, options: Options): Promise<Written> {
  const { text, protocol, system, notes } = await draftProfile(capture, { ...options, kind: options.transport });
  return {
    text,
    advice: (name) => [
      `Wrote ${name} for the ${protocol.toUpperCase()} ${options.role.toUpperCase()} at ${system}.`,
      ...notes,
      'Check what it marks "guessed" and fill in what is "not seen", then:',
      ...nextSteps(name),
    ],
  };
}

function nextSteps(name: string): string[] {
  return [`  sigspec doctor ${name}`, `  sigspec run ${name}`];
}

async function run(file: string, options: Options): Promise<void> {
  const { protocol, role, from, system, force = false } = options;
  if (protocol === 'm2ua' && role === 'ipsp') throw new UserError('--role: M2UA has no ipsp: use sgp or asp');
  if (system && from === undefined) throw new UserError('--system chooses among the systems of a capture: add --from');
  if (file !== '-') checkTarget(file, options);
  const { text, advice } = from === undefined ? template(options) : await drafted(from, options);
  process.exitCode = 0;
  if (file === '-') return void process.stdout.write(text);
  write(file, text, force);
  const name = printable(shellQuote(file.startsWith('-') ? `./${file}` : file));
  process.stdout.write(`${advice(name).join('\n')}\n`);
}

/** Adds `sigspec init`. */
export function register(program: Command): void {
  const oneOf = <T extends string>(name: string, names: readonly T[]): ((text: string) => T) =>
    flag(name, (text) => parseChoice(text, names));
  const port = flag('--port', (text) => parseInteger(text, 1, 65535));
  program
    .command('init')
    .description('write a commented profile, or draft one from a capture')
    .argument('[file]', 'where to write it; - prints it', 'sigspec.yaml')
    .option('--from <capture>', 'draft it from a pcap or pcapng file of the working link; - for standard input')
    .option(
      '--system <which>',
      "which of the capture's systems: its number, ADDRESS or ADDRESS:PORT",
      flag('--system', parseSelector),
    )
    .option(
      '--protocol <name>',
      "m2ua, m3ua or sua (default: the capture's, or m3ua)",
      oneOf('--protocol', PROTOCOL_NAMES),
    )
    .option('--role <role>', "the SUT's role: sgp, asp or ipsp", oneOf('--role', ROLES), 'sgp')
    .option(
      '--transport <kind>',
      "sctp, sctp-udp or tcp (default: the capture's, or tcp)",
      oneOf('--transport', TRANSPORT_KINDS),
    )
    .option('--host <address>', "the SUT's address (default: the capture's, or 127.0.0.1)", flag('--host', parseHost))
    .option('--port <number>', "the listening side's port (default: the capture's, or the protocol's)", port)
    .option('--local-host <address>', "sigspec's address", flag('--local-host', parseHost))
    .option('--force', 'replace the file if it exists')
    .action(run);
}
