// `sigspec check`, as built and from start to exit, against tshark on the same capture.
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Results } from '../harness/results/results.js';
import { PACKAGE_ROOT } from '../harness/support/package.js';
import { writeCaptureFile, type Shape } from './capture-file.js';
import type { Figure } from './figure.js';

const MESSAGES = 100_000;
const ROUNDS = 5;
const MAIN = process.env.SIGSPEC_MAIN ?? join(PACKAGE_ROOT, 'dist/harness/cli/main.js');
/** Both programs get the same bare environment. NODE_EXTRA_CA_CERTS alone would slow every start of Node. */
const ENVIRONMENT = { PATH: process.env.PATH, HOME: process.env.HOME };
/** Makes the child write its peak resident size, in KiB, to its standard error as it exits. */
const PROBE = "process.on('exit', () => require('node:fs').writeSync(2, `${process.resourceUsage().maxRSS}`));";

interface Sample {
  seconds: number;
  megabytes: number;
}

/** Runs a program with its output in a file, and gives the time that it took and its standard error. */
function timed(folder: string, program: string, argv: string[]): { seconds: number; stderr: string } {
  const output = openSync(join(folder, 'stdout'), 'w');
  const started = performance.now();
  const { error, status, stderr } = spawnSync(program, argv, { env: ENVIRONMENT, stdio: ['ignore', output, 'pipe'] });
  const seconds = (performance.now() - started) / 1000;
  closeSync(output);
  if (error) throw error;
  if (status !== 0) throw new Error(`${program} ended with status ${status}: ${stderr}`);
  return { seconds, stderr: stderr.toString() };
}

function check(folder: string, capture: string, messages: number): Sample {
  const out = join(folder, 'results');
  const argv = ['--require', join(folder, 'probe.cjs'), MAIN, 'check', capture, '--out', out];
  const { seconds, stderr } = timed(folder, process.execPath, argv);
  const counted = (JSON.parse(readFileSync(join(out, 'results.json'), 'utf8')) as Results).runs[0]?.messages?.m3ua;
  if (counted !== messages) throw new Error(`check counted ${counted} of ${messages} messages`);
  return { seconds, megabytes: (Number(stderr) * 1024) / 1e6 };
}

function tshark(folder: string, capture: string): number {
  const fields = ['-T', 'fields', '-e', 'm3ua.message_class', '-e', 'm3ua.message_type'];
  const { seconds } = timed(folder, 'tshark', ['-n', '-r', capture, '--disable-protocol', 'sccp', ...fields]);
  const lines = readFileSync(join(folder, 'stdout'), 'utf8').split('\n');
  const counted = lines.flatMap((line) => line.split('\t')[0]?.split(',').filter(Boolean) ?? []).length;
  if (counted !== MESSAGES) throw new Error(`tshark counted ${counted} of ${MESSAGES} messages`);
  return seconds;
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

function summed(samples: Sample[]): Sample {
  return {
    seconds: median(samples.map(({ seconds }) => seconds)),
    megabytes: Math.max(...samples.map(({ megabytes }) => megabytes)),
  };
}

/** Both programs on one file. They run in turns, so that a busy spell slows both alike. */
function compare(folder: string, shape: Shape, atLeast: number): { ours: Sample; figures: Figure[] } {
  const file = join(folder, 'small.pcap');
  writeCaptureFile(file, MESSAGES, shape);
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: check(folder, file, MESSAGES),
    theirs: tshark(folder, file),
  }));
  const ours = summed(rounds.map((round) => round.ours));
  const theirs = median(rounds.map((round) => round.theirs));
  const figures = [
    { name: `check, 100,000 messages in ${shape}`, value: ours.seconds, unit: 's' },
    { name: 'tshark -T fields, the same file', value: theirs, unit: 's' },
    { name: `check against tshark, ${shape}`, value: theirs / ours.seconds, unit: 'times as fast', atLeast },
    { name: `peak memory, ${shape}`, value: ours.megabytes, unit: 'MB', atMost: 150 },
  ];
  return { ours, figures };
}

export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'sigspec-bench-'));
  try {
    writeFileSync(join(folder, 'probe.cjs'), PROBE);
    const { ours: small, figures } = compare(folder, 'one association', 5);
    const largeFile = join(folder, 'large.pcap');
    writeCaptureFile(largeFile, 10 * MESSAGES);
    const large = summed(Array.from({ length: 3 }, () => check(folder, largeFile, 10 * MESSAGES)));
    return [
      ...figures,
      { name: 'check, 1,000,000 messages', value: large.seconds, unit: 's' },
      { name: 'time at ten times the size', value: large.seconds / small.seconds, unit: 'times', atMost: 11 },
      { name: 'peak memory, 1,000,000 messages', value: large.megabytes, unit: 'MB', atMost: 150 },
      { name: 'memory at ten times the size', value: large.megabytes / small.megabytes, unit: 'times', atMost: 1.25 },
      ...compare(folder, '1,000 associations from mid-way', 3).figures,
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
