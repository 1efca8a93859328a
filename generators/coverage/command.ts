// `npm run fuzz:coverage`: its arguments and what it prints.
import { Command, CommanderError } from 'commander';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { messageOf, UserError } from '../../harness/support/errors.js';
import { parseDuration } from '../../harness/support/scalars.js';
import { alternatives } from '../../harness/support/spelling.js';
import { printable, shellQuote } from '../../harness/support/text.js';
import { runCampaign } from './campaign.js';
import type { Check, Target } from './target.js';

interface Options {
  time: string;
  hang: string;
  corpus: string;
  target?: string[];
  replay?: string;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

type Print = (text: string) => void;

function select(targets: readonly Target[], names: readonly string[] | undefined): Target[] {
  const named = (wanted: string): Target[] => {
    const found = targets.filter(({ name }) => name === wanted || name.startsWith(`${wanted}-`));
    if (found.length > 0) return found;
    throw new UserError(`--target takes ${alternatives(targets.map(({ name }) => name))}, and not "${wanted}"`);
  };
  return [...new Set(names?.flatMap(named) ?? targets)];
}

function duration(flag: string, text: string): number {
  try {
    const ms = parseDuration(text);
    if (ms > 0) return ms;
    throw new UserError('give more than 0');
  } catch (error) {
    throw new UserError(`${flag}: ${messageOf(error)}`);
  }
}

/** Tries one saved input in this process, where a stack trace names the source and a debugger works. */
async function replay(targets: readonly Target[], file: string, print: Print): Promise<number> {
  const target = targets.find(({ name }) => targets.length === 1 || basename(file).startsWith(`${name}-`));
  if (!target) throw new UserError(`The name of ${file} does not tell its target: add --target`);
  let input: Uint8Array;
  try {
    input = new Uint8Array(readFileSync(file));
  } catch (error) {
    throw new UserError(`--replay: ${messageOf(error)}`);
  }
  const { prepare } = (await import(pathToFileURL(target.module).href)) as { prepare(setting: unknown): Check };
  const check = prepare(target.setting());
  try {
    check(input);
  } catch (error) {
    print(`${target.name}: CRASH\n${inspect(error)}`);
    return 1;
  }
  print(`${target.name}: no fault`);
  return 0;
}

async function fuzz(targets: readonly Target[], options: Options, print: Print, signal: AbortSignal): Promise<number> {
  const limits = { timeMs: duration('--time', options.time), hangMs: duration('--hang', options.hang) };
  let status = 0;
  for (const target of targets) {
    print(`${target.name}: fuzzing for ${options.time}`);
    const { inputs, coverage, corpusSize, added, fault } = await runCampaign(target, {
      ...limits,
      corpus: options.corpus,
      signal,
    });
    print(`${target.name}: ${inputs} inputs, coverage ${coverage}, corpus of ${corpusSize} (${added} new)`);
    if (fault) {
      print(`${target.name}: ${fault.kind.toUpperCase()}\n${fault.detail}`);
      print(`The input is saved. Try it again with: npm run fuzz:coverage -- --replay ${shellQuote(fault.file)}`);
      status = 1;
    }
    if (signal.aborted) return status || 2;
  }
  return status;
}

/** Gives the exit status: 0 for no fault, 1 for a crash or a hang, 2 for bad input or an interruption. */
export async function fuzzCoverage(args: string[], targets: readonly Target[], write: Print): Promise<number> {
  const print: Print = (text) => write(`${text.split('\n').map(printable).join('\n')}\n`);
  try {
    const options = new Command('npm run fuzz:coverage --')
      .description("fuzz sigspec's own codec, reference and capture reader, guided by coverage")
      .option('--time <duration>', 'for each target', '30s')
      .option('--target <name...>', `${alternatives(targets.map(({ name }) => name))}; by default all`)
      .option('--corpus <dir>', 'where inputs are kept from one run to the next', 'corpus')
      .option('--hang <duration>', 'how long one input may take', '10s')
      .option('--replay <file>', 'try one saved input')
      .configureOutput({ writeOut: write, writeErr: write })
      .exitOverride()
      .parse(args, { from: 'user' })
      .opts<Options>();
    const selected = select(targets, options.target);
    if (options.replay !== undefined) return await replay(selected, options.replay, print);
    const stopping = new AbortController();
    const stop = (): void => stopping.abort();
    for (const name of SIGNALS) process.on(name, stop);
    return await fuzz(selected, options, print, stopping.signal).finally(() => {
      for (const name of SIGNALS) process.off(name, stop);
    });
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof UserError)) throw error;
    print(error.message);
    return 2;
  }
}
