// The planted SUT as a real process on loopback.
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { PACKAGE_ROOT } from '../../harness/support/package.js';
import { shellQuote } from '../../harness/support/text.js';
import type { PlantName } from './plants.js';

/** Compiles it once, since every crash costs a start. */
export function buildPlanted() {
  // Inside the package, so that its dependencies are found.
  const cache = join(PACKAGE_ROOT, 'node_modules', '.cache');
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'planted-'));
  buildSync({
    entryPoints: [fileURLToPath(new URL('planted-process.ts', import.meta.url))],
    outdir: folder,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  const argv = (profile, names: PlantName[]) => [
    join(folder, 'planted-process.mjs'),
    JSON.stringify(profile),
    ...names,
  ];
  return {
    /** For `actions.start`. */
    command: (profile, names: PlantName[]) =>
      `exec ${[process.execPath, ...argv(profile, names)].map(shellQuote).join(' ')}`,
    /** Runs it, and with `supervised` starts it again whenever it ends. Resolves, once it serves, to the way to stop it. */
    async run(profile, names: PlantName[], supervised = false) {
      let child;
      const launch = () => {
        child = spawn(process.execPath, argv(profile, names), { stdio: ['ignore', 'pipe', 'inherit'] });
        child.on('exit', () => supervised && launch());
      };
      launch();
      await once(child.stdout, 'data');
      return () => {
        supervised = false;
        child.kill('SIGKILL');
      };
    },
    remove: () => rmSync(folder, { recursive: true }),
  };
}

export async function freeUdpPort() {
  const socket = createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  const { port } = socket.address();
  await once(socket.close(), 'close');
  return port;
}
