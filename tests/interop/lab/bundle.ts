import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { PACKAGE_ROOT } from '../../../harness/support/package.js';
import { labFile } from './lab.js';

/** Turns scripts of this folder into plain JavaScript, since compiling them inside the guest is slow. */
export function bundle(...names: string[]) {
  // Inside the package, so that its dependencies are found.
  const cache = join(PACKAGE_ROOT, 'node_modules', '.cache');
  mkdirSync(cache, { recursive: true });
  const outdir = mkdtempSync(join(cache, 'lab-'));
  buildSync({
    entryPoints: names.map((name) => labFile(`${name}.ts`)),
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  return {
    command: (name: string, ...values: string[]) => [process.execPath, join(outdir, `${name}.mjs`), ...values],
    remove: () => rmSync(outdir, { recursive: true }),
  };
}
