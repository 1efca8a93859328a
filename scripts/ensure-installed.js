// Lets `npm start`, `npm test` and `npm pack` work on a fresh clone, or after an install that left out the tools.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const has = (path) => existsSync(new URL(path, root));
const { dependencies, devDependencies } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));

if (!Object.keys({ ...dependencies, ...devDependencies }).every((name) => has(`node_modules/${name}/package.json`))) {
  const command = has('node_modules') ? ['install', '--no-save'] : ['ci'];
  // npm hands its own flags down to scripts, and those of the outer command are not meant for this one.
  const flags = ['--include=dev', '--global=false', '--dry-run=false', '--ignore-scripts', '--no-audit', '--no-fund'];
  process.stderr.write('Installing the dependencies of sigspec\n');
  const { status, error } = spawnSync('npm', [...command, ...flags, '--loglevel=error'], {
    cwd: root,
    // Standard output belongs to the outer command: `npm pack` prints a file name there.
    stdio: ['ignore', process.stderr, process.stderr],
    shell: process.platform === 'win32',
  });
  if (error) process.stderr.write(`npm could not be started: ${error.message}\n`);
  process.exit(status ?? 1);
}
