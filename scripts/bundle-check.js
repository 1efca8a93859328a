// Start-up is much of the time that `sigspec check` takes. This joins its hundred-odd modules into one, in place,
// and writes the catalogues into it, so that it parses no YAML. It does the same as the modules that it replaces.
import { build } from 'esbuild';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Left outside: what main.js shares with it, and what it loads only for a baseline. */
const SEPARATE = ['harness/support/errors.js', 'harness/results/baseline-file.js'];

/** @param dist the folder that tsc has just written */
export async function bundleCheck(dist) {
  const folder = join(dist, 'harness/cli/commands');
  const { catalogueOf } = await import(pathToFileURL(join(dist, 'suites/catalogue.js')).href);
  const { PROTOCOL_NAMES } = await import(pathToFileURL(join(dist, 'harness/codec/table.js')).href);
  const texts = Object.fromEntries(PROTOCOL_NAMES.map((name) => [name, JSON.stringify([...catalogueOf(name)])]));
  const catalogues = `
    const texts = ${JSON.stringify(texts)};
    export const catalogueOf = (protocol) => new Map(JSON.parse(texts[protocol]));`;
  const plugin = {
    name: 'check',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
        const file = join(resolveDir, path);
        if (!SEPARATE.some((name) => file === join(dist, name))) return undefined;
        return { path: relative(folder, file).replaceAll('\\', '/'), external: true };
      });
      onLoad({ filter: /suites[\\/]catalogue\.js$/ }, () => ({ contents: catalogues }));
    },
  };
  await build({
    absWorkingDir: dist,
    entryPoints: [join(folder, 'check.js')],
    outfile: join(folder, 'check.js'),
    allowOverwrite: true,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    plugins: [plugin],
    logLevel: 'error',
  });
}
