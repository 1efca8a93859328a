// Runs programs that import 'sigspec', which here means the source, so that no build is needed.
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll } from 'vitest';
import { PACKAGE_ROOT } from '../../harness/support/package.js';

export const at = (path: string) => join(PACKAGE_ROOT, path);

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'sigspec-library-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function node(args: string[], cwd: string) {
  const env = { ...process.env, TSX_TSCONFIG_PATH: at('tests/library/tsconfig.json'), NO_COLOR: '1' };
  return new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) =>
    execFile(process.execPath, args, { cwd, env }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    ),
  );
}

export const fromSource = (args: string[], cwd: string) =>
  node(['--import', pathToFileURL(at('node_modules/tsx/dist/loader.mjs')).href, ...args], cwd);

/** The examples' profile, moved to a port that is free. */
export async function exampleProfile(folder: string) {
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  const file = join(folder, `gateway-${port}.yaml`);
  writeFileSync(file, readFileSync(at('examples/library/gateway.yaml'), 'utf8').replace(/port: \d+/, `port: ${port}`));
  return file;
}
