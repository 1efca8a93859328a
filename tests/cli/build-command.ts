// Builds the command once for all tests, since compiling its source would take seconds in each process that they start.
import { build } from 'esbuild';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { PACKAGE_ROOT } from '../../harness/support/package.js';

export default async function setup(project: TestProject) {
  // Inside the package, where the command finds its catalogues and its dependencies.
  const cache = join(PACKAGE_ROOT, 'node_modules', '.cache');
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'sigspec-'));
  const outfile = join(folder, 'cli', 'main.mjs');
  const entryPoints = [join(PACKAGE_ROOT, 'harness/cli/main.ts')];
  const bundle = () =>
    build({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node', packages: 'external' });
  await bundle();
  project.onTestsRerun(async () => void (await bundle()));
  project.provide('command', outfile);
  return () => rmSync(folder, { recursive: true });
}
