import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { shellQuote } from '../../../harness/support/text.js';

export interface ExecOptions {
  cwd?: string;
  /** Further environment variables. */
  env?: Record<string, string>;
  /** The command is killed after this long, and its status is then 137. */
  timeoutMs?: number;
}

export interface ExecResult {
  status: number;
  stdout: string;
  stderr: string;
}

export interface Guest {
  /** The id of its process group. */
  pid: number;
  booted: Promise<unknown>;
  ended: Promise<unknown>;
  exec(argv: readonly string[], options?: ExecOptions): Promise<ExecResult>;
}

const INIT = fileURLToPath(new URL('guest-init.sh', import.meta.url));

function jobScript(argv: readonly string[], { cwd = process.cwd(), env, timeoutMs }: ExecOptions): string {
  const variables = Object.entries({ HOME: homedir(), PATH: `${process.env.PATH}:/usr/sbin:/sbin`, ...env });
  const limit = timeoutMs ? ['timeout', '--signal=KILL', `${timeoutMs / 1000}`] : [];
  const command = ['env', ...variables.map(([name, value]) => `${name}=${value}`), ...limit, ...argv];
  return `cd ${shellQuote(cwd)} && exec ${command.map(shellQuote).join(' ')}\n`;
}

/** Boots User-Mode Linux on the namespace's tap0. The guest sees this machine's files. */
export function bootGuest(namespace: string, folder: string): Guest {
  const kernel = ['linux.uml', 'mem=1G', 'quiet', `uml_dir=${folder}`, 'rootfstype=hostfs', 'rootflags=/', 'rw'];
  const devices = ['con=null', 'con0=fd:0,fd:1', 'vec0:transport=tap,ifname=tap0'];
  // The guest signals its whole process group when it ends, so it gets a group of its own.
  const child = spawn('ip', ['netns', 'exec', namespace, ...kernel, ...devices, `init=${INIT}`, `LAB=${folder}`], {
    detached: true,
  });
  const waiting = new Map<number, { resolve(status: number): void; reject(error: Error): void }>();
  const output: string[] = [];
  let ended: Error | undefined;
  let jobs = 0;

  const statusOf = (job: number) =>
    new Promise<number>((resolve, reject) => (ended ? reject(ended) : waiting.set(job, { resolve, reject })));

  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on('line', (line) => {
      const report = /@lab (\d+) (\d+)/.exec(line);
      if (report) waiting.get(Number(report[1]))?.resolve(Number(report[2]));
      else output.push(line);
    });
  }
  child.stdin.on('error', () => undefined);
  child.on('close', () => {
    ended = new Error(`The lab's guest has ended. Its last words:\n${output.slice(-20).join('\n')}`);
    for (const { reject } of waiting.values()) reject(ended);
  });

  return {
    pid: child.pid!,
    booted: statusOf(0),
    ended: new Promise((resolve) => child.on('close', resolve)),
    async exec(argv, options = {}) {
      if (ended) throw ended;
      const job = ++jobs;
      const file = (extension: string) => join(folder, `${job}.${extension}`);
      writeFileSync(file('sh'), jobScript(argv, options));
      child.stdin.write(`${job}\n`);
      const status = await statusOf(job);
      return { status, stdout: readFileSync(file('out'), 'utf8'), stderr: readFileSync(file('err'), 'utf8') };
    },
  };
}
