// `npm run bench -- [NAME...]`: runs each benchmark in a fresh process, and holds its figures to their targets.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf } from '../harness/support/errors.js';
import { alternatives } from '../harness/support/spelling.js';
import type { Figure } from './figure.js';

type Report = { figures: Figure[] } | { problem: string };
/** A benchmark that got some figures before it had to stop throws them along. */
type Failure = Error & { figures?: Figure[]; code?: string; syscall?: string; path?: string };

const SELF = fileURLToPath(import.meta.url);
const FOLDER = dirname(SELF);
const CHILD = '--measure';

function benchmarks(): string[] {
  return readdirSync(FOLDER)
    .filter(
      (file) =>
        file.endsWith('.ts') &&
        /^export (async )?(function|const) measure\b/m.test(readFileSync(join(FOLDER, file), 'utf8')),
    )
    .map((file) => basename(file, '.ts'))
    .sort();
}

async function measureHere(name: string): Promise<Report[]> {
  try {
    const { measure } = (await import(pathToFileURL(join(FOLDER, `${name}.ts`)).href)) as {
      measure(): Promise<Figure[]>;
    };
    const figures = await measure();
    return [figures.length > 0 ? { figures } : { problem: 'It gave no figure.' }];
  } catch (error) {
    const { figures = [], code, syscall, path } = Object(error) as Failure;
    const absent = code === 'ENOENT' && syscall?.startsWith('spawn');
    return [{ figures }, { problem: absent ? `It needs ${path}, which is not installed.` : messageOf(error) }];
  }
}

async function measureApart(name: string): Promise<Report[]> {
  const child = fork(SELF, [CHILD, name]);
  let reports: Report[] | undefined;
  child.on('message', (message) => (reports = message as Report[]));
  const [status, signal] = (await once(child, 'close')) as [number | null, string | null];
  return reports ?? [{ problem: `Its process ended with ${signal ?? `status ${status}`}.` }];
}

function isMet({ value, atLeast = -Infinity, atMost = Infinity }: Figure): boolean {
  return Number.isFinite(value) && value >= atLeast && value <= atMost;
}

function line(figure: Figure): string {
  const { name, value, unit, atLeast, atMost } = figure;
  const amount = (number: number): string =>
    `${number.toLocaleString('en-US', { maximumFractionDigits: 3 })} ${unit}`.trim();
  const target = [
    ...(atLeast === undefined ? [] : [`at least ${amount(atLeast)}`]),
    ...(atMost === undefined ? [] : [`at most ${amount(atMost)}`]),
  ].join(', ');
  const mark = !isMet(figure) ? 'MISSED' : target ? 'met' : '';
  return `  ${mark.padEnd(7)}${name}: ${amount(value)}${target && ` (target: ${target})`}`;
}

/** Gives the exit status: 1 if a target is missed, or else 2 if something could not be measured. */
async function run(asked: string[]): Promise<number> {
  const all = benchmarks();
  const names = asked.length > 0 ? asked.map((name) => basename(name, '.ts')) : all;
  const unknown = names.find((name) => !all.includes(name));
  if (unknown !== undefined) {
    console.error(`There is no benchmark "${unknown}": give ${alternatives(all)}.`);
    return 2;
  }
  console.log(`Node ${process.versions.node}, ${cpus().length} x ${cpus()[0]?.model ?? 'unknown processor'}`);
  const figures: Figure[] = [];
  const unmeasured: string[] = [];
  for (const name of names) {
    console.log(`\n${name}`);
    for (const report of await measureApart(name)) {
      if ('problem' in report) unmeasured.push(name);
      else figures.push(...report.figures);
      const lines = 'problem' in report ? [`  NOT MEASURED: ${report.problem}`] : report.figures.map(line);
      for (const text of lines) console.log(text);
    }
  }
  const missed = figures.filter((figure) => !isMet(figure)).length;
  const met = figures.filter((figure) => isMet(figure) && (figure.atLeast ?? figure.atMost) !== undefined).length;
  console.log(
    `\nTargets: ${met} met, ${missed} missed.${unmeasured.length > 0 ? ` Not measured in full: ${unmeasured.join(', ')}.` : ''}`,
  );
  return missed > 0 ? 1 : unmeasured.length > 0 ? 2 : 0;
}

const [first, second = ''] = process.argv.slice(2);
if (first === CHILD && process.send) process.send(await measureHere(second), () => process.exit(0));
else process.exitCode = await run(process.argv.slice(2));
