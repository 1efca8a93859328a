// Start-up is much of the time that a short command takes. This joins several hundred modules into a few, in place of
// each entry point, and writes the catalogues into them, so that no YAML is parsed.
import { build } from 'esbuild';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** The source of a module that gives what suites/catalogue.js does. */
async function writtenCatalogues(dist) {
  const load = (path) => import(pathToFileURL(join(dist, path)).href);
  const [{ catalogueOf }, { PROTOCOL_NAMES }] = await Promise.all(
    ['suites/catalogue.js', 'harness/codec/table.js'].map(load),
  );
  const texts = Object.fromEntries(PROTOCOL_NAMES.map((name) => [name, JSON.stringify([...catalogueOf(name)])]));
  return `
    const texts = ${JSON.stringify(texts)};
    const catalogues = {};
    export const catalogueOf = (protocol) => (catalogues[protocol] ??= new Map(JSON.parse(texts[protocol])));`;
}

/** @param dist the folder that tsc has just written */
export async function bundleCommand(dist) {
  const contents = await writtenCatalogues(dist);
  const catalogues = {
    name: 'catalogues',
    setup: ({ onLoad }) => onLoad({ filter: /suites[\\/]catalogue\.js$/ }, () => ({ contents })),
  };
  await build({
    absWorkingDir: dist,
    // A user's own purposes import the library and run in the command, so the two must share their classes.
    entryPoints: ['harness/cli/main.js', 'index.js', 'vitest.js'],
    // Every part lies beside main.js, which harness/sut/own-command.ts finds by a path from its own file.
    outdir: '.',
    outbase: '.',
    chunkNames: 'harness/cli/bundled-[name]-[hash]',
    allowOverwrite: true,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    plugins: [catalogues],
    logLevel: 'error',
  });
}
