// Runs jsfuzz on one target, and adds what jsfuzz lacks: a time limit, a watchdog, and an end to its processes.
import { build } from 'esbuild';
import { fork, type ChildProcess } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { messageOf, UserError } from '../../harness/support/errors.js';
import { formatDuration } from '../../harness/support/text.js';
import { readLogbook } from './logbook.js';
import type { Target } from './target.js';

export interface CampaignOptions {
  corpus: string;
  /** From the first input on. */
  timeMs: number;
  /** One input that takes this long is a hang. */
  hangMs: number;
  signal?: AbortSignal;
}

export interface CampaignResult {
  inputs: number;
  /** Statements, functions and branches reached, as jsfuzz counts them. */
  coverage: number;
  corpusSize: number;
  /** How many of the corpus's files this campaign added, seeds that are always kept aside. */
  added: number;
  fault?: { kind: 'crash' | 'hang'; file: string; detail: string };
}

const POLL_MS = 100;
/** Instrumenting a bundle takes seconds. */
const STARTUP_MS = 180_000;
const KEPT_OUTPUT = 4000;
/** Ends jsfuzz and its worker if this process is killed outright. */
const TETHER = "process.on('disconnect', () => process.kill(-process.pid, 'SIGKILL')); process.channel.unref();";

/** Saves an input under the name that jsfuzz would give it. */
function save(folder: string, input: Uint8Array, prefix = ''): string {
  const file = join(folder, prefix + createHash('sha256').update(input).digest('hex'));
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, input);
  return file;
}

function openCorpus(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new UserError(`The corpus cannot be kept in ${folder}: ${messageOf(error)}`);
  }
  const odd = readdirSync(folder).find((name) => !statSync(join(folder, name), { throwIfNoEntry: false })?.isFile());
  if (odd) throw new UserError(`${join(folder, odd)} is not a file, and a corpus holds one input in each file`);
}

/** jsfuzz instruments only CommonJS, with a parser that knows nothing after ES2018. */
async function bundle(target: Target, work: string): Promise<void> {
  const quoted = JSON.stringify;
  writeFileSync(join(work, 'setting.json'), quoted(target.setting()));
  const contents = `
    import { readFileSync } from 'node:fs';
    import { logged } from ${quoted(fileURLToPath(new URL('logbook.ts', import.meta.url)))};
    import { prepare } from ${quoted(target.module)};
    export const fuzz = logged(prepare(JSON.parse(readFileSync('setting.json', 'utf8'))), 'logbook');`;
  await build({
    stdin: { contents, resolveDir: work },
    outfile: join(work, 'target.js'),
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'es2018',
    logLevel: 'silent',
  });
  writeFileSync(join(work, 'package.json'), quoted({ type: 'commonjs' }));
  writeFileSync(join(work, 'tether.js'), TETHER);
}

/** Waits for the time to run out, for jsfuzz to end, or for an input that does not. */
async function watch(
  jsfuzz: ChildProcess,
  logbook: string,
  { timeMs, hangMs, signal }: CampaignOptions,
): Promise<'done' | 'crash' | 'hang'> {
  let count = 0;
  let deadline: number | undefined;
  // Counted in polls, so that a machine that was suspended shows no hang.
  let stillMs = 0;
  while (!signal?.aborted) {
    if (jsfuzz.exitCode !== null || jsfuzz.signalCode !== null) return 'crash';
    const entry = readLogbook(logbook);
    if (entry?.thrown !== undefined) return 'crash';
    if (entry && entry.count !== count) {
      // The time ends only on progress: an input that is stuck then gets the rest of its time to show as a hang.
      if (performance.now() >= (deadline ??= performance.now() + timeMs)) break;
      count = entry.count;
      stillMs = 0;
    } else if ((stillMs += POLL_MS) >= (entry ? hangMs : STARTUP_MS)) return 'hang';
    await sleep(POLL_MS);
  }
  return 'done';
}

async function supervise(
  work: string,
  folder: string,
  options: CampaignOptions,
): Promise<{ ending: 'done' | 'crash' | 'hang'; coverage: number; output: string }> {
  const jsfuzz = fork(
    createRequire(import.meta.url).resolve('jsfuzz/build/src/index.js'),
    // The versifier is for text, and runs out of heap. Hangs are for `watch` to find.
    ['target.js', resolve(folder), 'seeds', '--versifier=false', '--timeout=86400'],
    {
      cwd: work,
      execArgv: ['--require', './tether.js'],
      env: { ...process.env, NODE_OPTIONS: '' },
      detached: true,
      silent: true,
    },
  );
  const closed = once(jsfuzz, 'close');
  let output = '';
  let coverage = 0;
  for (const stream of [jsfuzz.stdout, jsfuzz.stderr])
    stream?.on('data', (chunk: Buffer) => {
      output = (output + chunk.toString()).slice(-KEPT_OUTPUT);
      coverage = Number([...output.matchAll(/cov: (\d+) /g)].at(-1)?.[1] ?? coverage);
    });
  const ending = await watch(jsfuzz, join(work, 'logbook'), options).finally(async () => {
    try {
      if (jsfuzz.pid) process.kill(-jsfuzz.pid, 'SIGKILL');
    } catch {
      // The whole group has ended by itself.
    }
    await closed;
  });
  return { ending, coverage, output: output.replace(/^#\d+ .*\n/gm, '') };
}

/** Fuzzes one target until the time is up or it shows a fault. No process outlives it. */
export async function runCampaign(target: Target, options: CampaignOptions): Promise<CampaignResult> {
  const folder = join(options.corpus, target.folder);
  openCorpus(folder);
  const work = mkdtempSync(join(tmpdir(), 'sigspec-coverage-'));
  try {
    for (const seed of await target.seeds()) save(target.keepsSeeds ? folder : join(work, 'seeds'), seed);
    const before = new Set(readdirSync(folder));
    await bundle(target, work);
    const { ending, coverage, output } = await supervise(work, folder, options);
    // No transport can send an empty message.
    for (const name of readdirSync(folder))
      if (!before.has(name) && statSync(join(folder, name)).size === 0) rmSync(join(folder, name));

    const entry = readLogbook(join(work, 'logbook'));
    const corpusSize = readdirSync(folder).length;
    const result = { inputs: entry?.count ?? 0, coverage, corpusSize, added: corpusSize - before.size };
    if (ending === 'done' && entry?.thrown === undefined) return result;
    if (!entry) throw new UserError(`jsfuzz could not start on ${target.name}:\n${output}`);
    const kind = ending === 'hang' ? 'hang' : 'crash';
    const file = save(join(options.corpus, 'crashes'), entry.input, `${target.name}-${kind}-`);
    const detail =
      kind === 'hang'
        ? `One input took more than ${formatDuration(options.hangMs)}`
        : entry.thrown || `The process ended:\n${output}`;
    return { ...result, fault: { kind, file, detail } };
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
