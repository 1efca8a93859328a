import type { Command } from 'commander';
import { catalogueOf } from '../../../suites/catalogue.js';
import { auditCapture } from '../../audit/audit.js';
import { PROTOCOL_NAMES, type ProtocolName } from '../../codec/table.js';
import type { Run } from '../../results/results.js';
import { UserError } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { addOutputOptions, FolderOutput, type Output, type OutputOptions } from '../folder-output.js';

interface CheckOptions extends OutputOptions {
  protocol?: ProtocolName;
}

function parseProtocol(text: string): ProtocolName {
  const protocol = PROTOCOL_NAMES.find((name) => name === text.trim().toLowerCase());
  if (!protocol) throw new UserError(`--protocol takes m2ua, m3ua or sua, and not "${text}"`);
  return protocol;
}

/** Start-up is much of the time that a check takes, so the YAML parser is loaded only for a baseline. */
async function open(options: OutputOptions, sources: string[]): Promise<Output> {
  const read = sources.filter((source) => source !== '-');
  const file = options.baseline;
  const baseline = file === undefined ? undefined : (await import('../../results/baseline-file.js')).loadBaseline(file);
  return new FolderOutput(options, { read, merged: [] }, baseline);
}

async function check(sources: string[], options: CheckOptions): Promise<void> {
  const output = await open(options, sources);
  const runs: Run[] = [];
  const problems: string[] = [];
  for (const source of new Set(sources)) {
    try {
      runs.push(...(await auditCapture(source, { protocol: options.protocol, catalogueOf })));
    } catch (thrown) {
      if (!(thrown instanceof UserError)) throw thrown;
      problems.push(thrown.message);
    }
  }
  const [first] = runs;
  if (!first) throw new UserError(problems.join('\n'));
  // The results should not look as if they covered every file that was named.
  first.notes = [...(first.notes ?? []), ...problems.map((problem) => `Another file was not judged. ${problem}`)];
  const status = await output.finish(runs);
  for (const problem of problems) process.stderr.write(`sigspec: ${printable(problem)}\n`);
  process.exitCode = status === 0 && problems.length > 0 ? 2 : status;
}

export function register(program: Command): void {
  const command = program
    .command('check')
    .description('audit captures: judge both ends of every association in them')
    .argument('<capture...>', 'pcap or pcapng files, gzipped or not; - for standard input')
    .option('--protocol <name>', 'take all SIGTRAN traffic, on any port, as m2ua, m3ua or sua', parseProtocol);
  addOutputOptions(command).action(check);
}
