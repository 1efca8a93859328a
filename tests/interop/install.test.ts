// sigspec as its users get it: from a tarball and from a git URL, outside the checkout, with no compiler.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../harness/support/package.js';

const NOBODY = 65534;
const manifest = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'));
const folder = mkdtempSync(join(tmpdir(), 'sigspec-install-'));
const repository = join(folder, 'repository');
const bin = join(folder, 'bin');
// A user's shell has none of what npm and vitest hand down to this process.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_registry)|VITEST|NODE_ENV|INIT_CWD)/.test(name)),
);

/** Runs a command that has to succeed, with no compiler on its PATH. */
function sh(cwd: string, command: string, { unprivileged = false, ...more } = {}) {
  const user = unprivileged && process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const { status, stdout, stderr } = spawnSync('/bin/sh', ['-c', command], {
    cwd,
    env: { ...env, PATH: bin, NO_COLOR: '1', npm_config_prefer_offline: 'true', npm_config_audit: 'false', ...more },
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
    ...user,
  });
  expect(status, `${command}\n${stdout.slice(-3000)}\n${stderr.slice(-3000)}`).toBe(0);
  return stdout;
}

function project(name: string) {
  const path = join(folder, name);
  mkdirSync(path);
  chmodSync(path, 0o777);
  writeFileSync(join(path, 'package.json'), '{ "private": true, "type": "module" }');
  return path;
}

let packed;

beforeAll(() => {
  chmodSync(folder, 0o755);
  mkdirSync(bin);
  // A copy, since Node may be installed where only root can reach it.
  cpSync(process.execPath, join(bin, 'node'));
  // The last three are for git's own scripts.
  for (const tool of ['npm', 'git', 'sh', 'sed', 'basename', 'uname'])
    symlinkSync(execFileSync('sh', ['-c', `command -v ${tool}`], { encoding: 'utf8' }).trim(), join(bin, tool));
  // The working tree, so that what is tested need not be committed yet.
  const files = sh(PACKAGE_ROOT, 'git -c safe.directory="$PWD" ls-files -z --cached --others --exclude-standard').split(
    '\0',
  );
  for (const file of files.filter((each) => each && existsSync(join(PACKAGE_ROOT, each))))
    cpSync(join(PACKAGE_ROOT, file), join(repository, file));
  sh(repository, 'git init -q && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm test');

  mkdirSync(join(repository, 'dist/gone'), { recursive: true });
  writeFileSync(join(repository, 'dist/gone/stale.js'), '');
  packed = Object.values(JSON.parse(sh(repository, 'npm pack --json', { NODE_ENV: 'production' })))[0];
}, 900_000);

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('a fresh clone packs what a user needs and nothing else', () => {
  const paths = packed.files.map(({ path }) => path);
  const expected =
    /^(dist\/.*\.(js|d\.ts)|suites\/.*\.yaml|(schemas|test-vectors|docs|examples)\/.*|package\.json|README\.md|LICENSE)$/;
  expect(
    paths.filter(
      (path) => !expected.test(path) || /stale|dist\/(tests|bench|generators\/coverage)|sigspec-results/.test(path),
    ),
  ).toEqual([]);
  expect(paths).toEqual(expect.arrayContaining(['dist/index.d.ts', 'dist/vitest.js', 'schemas/results.schema.json']));
});

test('`npm start` runs the demo, also where NODE_ENV is production', () => {
  expect(sh(repository, 'npm start', { NODE_ENV: 'production' })).toMatch(/^PASS/m);
});

describe.each([
  ['a tarball', () => join(repository, packed.filename)],
  ['a tarball, without scripts', () => `--ignore-scripts ${join(repository, packed.filename)}`],
  ['a git URL', () => `git+file://${repository}`],
])('installed from %s', (name, source) => {
  let cwd: string;
  const asUser = (command: string) => sh(cwd, command, { unprivileged: true });

  beforeAll(() => {
    cwd = project(name.replace(/\W+/g, '-'));
    sh(cwd, `npm install ${source()}`);
    cpSync(join(cwd, 'node_modules/sigspec/examples/library'), join(cwd, 'examples'), { recursive: true });
  }, 900_000);

  test('it brings no development tool along', () => {
    const tools = ['jsfuzz', 'allure-commandline', 'playwright-core', 'vitest', 'typescript', 'esbuild'];
    expect(tools.filter((tool) => existsSync(join(cwd, 'node_modules', tool)))).toEqual([]);
  });

  test('the commands work', () => {
    expect(asUser('node_modules/.bin/sigspec demo')).toMatch(/^PASS/m);
    asUser('node_modules/.bin/sigspec verify sigspec-results');
    expect(asUser('node_modules/.bin/sigspec list')).toContain('heartbeat/before-up');
  });

  test('the library works', () => {
    expect(asUser('node examples/codec.js')).toContain('ASP Active');
    expect(asUser('node examples/reference.js')).toContain('RFC 4666');
    expect(asUser('node examples/generators.js')).toContain('were accepted');
    expect(asUser('node examples/run.js')).toMatch(/^PASS/m);
  });

  test('the native SCTP binding loads', () => {
    expect(asUser(`node -p "require('koffi').load('libc.so.6').func('int abs(int)')(-5)"`).trim()).toBe('5');
  });
});

test('the types hold under a strict compiler, and `sigspec/vitest` runs', () => {
  const cwd = project('typed');
  const compile = (...args: string[]) =>
    sh(
      cwd,
      `node ${join(repository, 'node_modules/typescript/bin/tsc')} --noEmit --strict --module nodenext ${args.join(' ')}`,
    );
  sh(cwd, `npm install ${join(repository, packed.filename)}`);
  writeFileSync(
    join(cwd, 'consumer.ts'),
    `import { decode, encode, m3ua, type Decoded } from 'sigspec';
    export const decoded: Decoded = decode(m3ua, encode(m3ua, { type: 'ASPUP', params: { aspId: 1 } }));
    // @ts-expect-error There is no such message.
    encode(m3ua, { type: 'HELLO', params: {} });`,
  );
  compile('consumer.ts');

  const tools = ['vitest', '@types/node'].map((name) => `'${name}@${manifest.devDependencies[name]}'`);
  sh(cwd, `npm install --ignore-scripts ${tools.join(' ')}`);
  cpSync(join(cwd, 'node_modules/sigspec/examples/library'), join(cwd, 'examples'), { recursive: true });
  compile('--types node --skipLibCheck --checkJs examples/*.js');
  expect(sh(cwd, 'node_modules/.bin/vitest run examples/gateway.test.js')).toMatch(/Tests +\d+ passed/);
});
