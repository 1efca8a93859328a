// What tsc leaves undone.
import { chmodSync, existsSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleCommand } from './bundle-command.js';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Removes whatever has no source any more, so that it is neither run nor packed. */
function prune(folder) {
  const built = join(root, 'dist', folder);
  for (const entry of readdirSync(built, { withFileTypes: true })) {
    const source = entry.name.replace(/\.(d\.ts|js)$/, '.ts');
    if (entry.isDirectory()) prune(join(folder, entry.name));
    else if (source === entry.name || !existsSync(join(root, folder, source))) rmSync(join(built, entry.name));
  }
  if (readdirSync(built).length === 0) rmSync(built, { recursive: true });
}

prune('.');
await bundleCommand(realpathSync(join(root, 'dist')));
// A link to the checkout, as `npm install --global .` makes, needs the executable bit.
chmodSync(join(root, 'dist/harness/cli/main.js'), 0o755);
