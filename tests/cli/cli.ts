// Runs the command line as a process of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inject, onTestFinished } from 'vitest';
import { stringify } from 'yaml';

export const COMMAND: string[] = [inject('command')];

/** The command line as a shell command, for a profile's actions. */
export const SIGSPEC = [process.execPath, ...COMMAND].map((word) => `'${word}'`).join(' ');

export function start(args: string[], cwd?: string) {
  const child = spawn(process.execPath, [...COMMAND, ...args], { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) child[stream].on('data', (chunk) => (output[stream] += chunk));
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  onTestFinished(() => void child.kill('SIGKILL'));
  const printed = async (text: string) => {
    while (!output.stdout.includes(text)) {
      const early = await Promise.race([once(child.stdout, 'data').then(() => undefined), ended]);
      if (early && !output.stdout.includes(text))
        throw new Error(`Ended without printing "${text}": ${early.stdout}${early.stderr}`);
    }
  };
  return { child, ended, printed };
}

export function sigspec(args: string[], cwd?: string) {
  return start(args, cwd).ended;
}

/** A folder that lasts for one test, with a profile in it. */
export function workspace(profile: object) {
  const folder = mkdtempSync(join(tmpdir(), 'sigspec-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, 'sut.yaml'), stringify(profile));
  const results = (out = 'sigspec-results') => JSON.parse(readFileSync(join(folder, out, 'results.json'), 'utf8'));
  return { folder, results };
}

/** A TCP server on loopback that lasts for one test. */
export async function listen(accept: (socket: Socket) => void) {
  const server = createServer((socket) => accept(socket.on('error', () => undefined)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { server, port: (server.address() as AddressInfo).port };
}

export async function freePort() {
  const { server, port } = await listen(() => undefined);
  await once(server.close(), 'close');
  return port;
}
