import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openOutput } from '../../harness/cli/output.js';
import { loadResults } from '../../harness/results/load.js';
import type { Run } from '../../harness/results/results.js';
import { PACKAGE_ROOT } from '../../harness/support/package.js';
import { listFiles, sha256 } from '../../reports/folder/files.js';
import { ResultsFolder } from '../../reports/folder/folder.js';
import { verifyFolder } from '../../reports/folder/verify.js';
import { finding, mixedRun, result, run } from '../results/fixtures.js';
import { captured, produce, put, read, scratch, sigspec } from './commands.js';

const passing = [run([result('a/b')])];
const campaign = (reproducer: string, more: Partial<Run> = {}) =>
  run([result(`fuzz/${more.shards?.[0]?.index ?? 0}`, 'fail', { findings: [finding('x', { reproducer })] })], {
    kind: 'fuzz',
    ...more,
  });
const reproducers = { 'reproducers/a.yaml': 'a', 'reproducers/b.yaml': 'b' };

test('a folder holds the files of the contract and no temporary one', async () => {
  const out = join(scratch(), 'deep/out');
  await produce(out, passing);
  expect(readdirSync(out).sort()).toEqual([
    'allure-results',
    'index.html',
    'junit.xml',
    'manifest.json',
    'requirements.csv',
    'results.json',
    'summary.md',
    'trace.pcapng',
  ]);
});

test("a rerun leaves nothing stale, keeps others' files, and verifies", async () => {
  const [out, fresh] = [scratch(), scratch()];
  await produce(out, [mixedRun()], {}, reproducers);
  const foreign = ['notes.txt', 'allure-results/executor.json', 'reproducers/mine.yaml', 'reproducers/b.yaml'];
  for (const path of foreign) put(join(out, path), 'mine');
  for (const folder of [out, out, fresh]) await produce(folder, passing);
  expect(listFiles(out).sort()).toEqual([...listFiles(fresh), ...foreign].sort());
  expect(foreign.map((path) => read(out, path))).toEqual(foreign.map(() => 'mine'));
  expect(verifyFolder(out).problems).toEqual([]);
});

test.each(['index.html', 'results.json', 'manifest.json', 'junit.xml', 'summary.md', 'trace.pcapng'])(
  "someone else's %s is refused before any work",
  (name) => {
    const out = scratch();
    put(join(out, name), 'mine');
    expect(() => openOutput({ out })).toThrow(`already holds ${name}`);
    expect(readdirSync(out)).toEqual([name]);
  },
);

test('a bad folder, key or baseline is refused at once and leaves the earlier results', async () => {
  const out = scratch();
  await produce(out, passing);
  const file = join(out, 'junit.xml');
  expect(() => openOutput({ out: file })).toThrow(/Cannot write results to/);
  expect(() => openOutput({ out, sign: file })).toThrow(/Ed25519 private key/);
  expect(() => openOutput({ out, baseline: join(out, 'none.yaml') })).toThrow(/no such file/);
  expect(verifyFolder(out).problems).toEqual([]);
});

test('neither an edited manifest nor a link leads sigspec to other files', async () => {
  const root = scratch();
  const out = join(root, 'out');
  await produce(out, passing, {}, reproducers);
  const victims = [put(join(root, 'outside/a.yaml'), 'a'), put(join(out, 'notes.txt'), 'a')];
  symlinkSync(join(root, 'outside'), join(out, 'reproducers/link'));
  const manifest = JSON.parse(read(out, 'manifest.json'));
  for (const path of [
    victims[0],
    '../outside/a.yaml',
    'reproducers/../../outside/a.yaml',
    'reproducers/link/a.yaml',
    'notes.txt',
  ]) {
    manifest.files.push({ path, sha256: sha256('a') });
  }
  put(join(out, 'manifest.json'), JSON.stringify(manifest));
  await produce(out, passing);
  expect(victims.map((path) => read(path))).toEqual(['a', 'a']);
  expect(() => openOutput({ out }).addFile('reproducers/link/new.yaml', '')).toThrow(/Cannot write/);

  rmSync(join(out, 'allure-results'), { recursive: true });
  symlinkSync(join(root, 'outside'), join(out, 'allure-results'));
  expect(() => openOutput({ out })).toThrow(/already holds allure-results/);
});

test("a reproducer whose name a user's file has gets another, and its finding follows", async () => {
  const out = scratch();
  put(join(out, 'reproducers/a.yaml'), 'mine');
  await produce(out, [campaign('reproducers/a.yaml')], {}, reproducers);
  expect(read(out, 'reproducers/a.yaml')).toBe('mine');
  expect(read(out, loadResults(out).results.runs[0]!.cases[0]!.findings[0]!.reproducer!)).toBe('a');
});

test('a killed run leaves its finished cases, marked incomplete, and nothing of the run before', async () => {
  const out = scratch();
  await produce(out, [mixedRun()], {}, reproducers);
  const script = `
    import { openOutput } from './harness/cli/output.ts';
    const output = openOutput({ out: ${JSON.stringify(out)} });
    output.addFile('reproducers/new.yaml', 'new');
    output.checkpoint(${JSON.stringify(passing)});
    process.kill(process.pid, 'SIGKILL');`;
  expect(
    spawnSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], { cwd: PACKAGE_ROOT }).signal,
  ).toBe('SIGKILL');
  expect(loadResults(out).results.runs).toMatchObject([{ complete: false, cases: [{ id: 'a/b' }] }]);
  expect(listFiles(out).sort()).toEqual(['.sigspec-work/journal', 'reproducers/new.yaml', 'results.json']);
  expect(verifyFolder(out).problems).toEqual([expect.stringContaining('missing: manifest.json')]);

  await produce(out, passing);
  expect(existsSync(join(out, 'reproducers'))).toBe(false);
});

test('a folder in use is refused at once, and is free as soon as its run is killed', async () => {
  const out = join(scratch(), 'out');
  const script = `
    import { ResultsFolder } from './reports/folder/folder.ts';
    new ResultsFolder(${JSON.stringify(out)}).write('reproducers/a.yaml', 'a');
    console.log('locked');
    process.stdin.resume();`;
  const other = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], {
    cwd: PACKAGE_ROOT,
  });
  onTestFinished(() => void other.kill());
  await once(other.stdout, 'data');
  const link = join(scratch(), 'link');
  symlinkSync(out, link);
  for (const name of [out, link]) expect(() => openOutput({ out: name })).toThrow(/another sigspec run is using/);
  expect(read(out, 'reproducers/a.yaml')).toBe('a');

  other.kill('SIGKILL');
  await once(other, 'exit');
  await produce(out, passing);
  expect(verifyFolder(out).problems).toEqual([]);
});

test('of two outputs in one process only the later writes, and an unused folder is not left behind', async () => {
  const root = scratch();
  const out = join(root, 'deep/out');
  new ResultsFolder(out).release();
  expect(readdirSync(root)).toEqual([]);
  const earlier = openOutput({ out });
  await produce(out, passing);
  expect(() => earlier.checkpoint(passing)).toThrow(/another sigspec run/);
  expect(verifyFolder(out).problems).toEqual([]);
});

test('a write that fails half-way leaves the results and no temporary file', () => {
  const out = scratch();
  const folder = new ResultsFolder(out);
  function* tooMuch() {
    yield Buffer.from('half');
    throw new Error('ENOSPC: no space left on device');
  }
  folder.write('results.json', '{}');
  const writing = () =>
    folder.writeAll('allure-results', [['a.json', '{}']], () => {
      folder.write('index.html', 'page');
      folder.write('junit.xml', tooMuch());
    });
  expect(writing).toThrow(/Cannot write results to .*ENOSPC/);
  expect(readdirSync(out)).toEqual(['results.json']);
});

test("a requirements.csv that a user has saved is kept, beside the run's", async () => {
  const out = scratch();
  put(join(out, 'requirements.csv'), 'mine');
  for (let time = 0; time < 2; time++) await produce(out, [mixedRun()]);
  expect(readdirSync(out).filter((name) => name.endsWith('.csv'))).toEqual(['requirements-2.csv', 'requirements.csv']);
  expect(read(out, 'requirements.csv')).toBe('mine');
});

test("replaying into a campaign's folder, twice, keeps its reproducers and results", async () => {
  const out = scratch();
  await produce(out, [campaign('reproducers/a.yaml')], {}, reproducers);
  for (let time = 0; time < 2; time++) await produce(out, [run([result('replay/a')], { kind: 'replay' })]);
  expect(readdirSync(join(out, 'reproducers'))).toEqual(['a.yaml', 'b.yaml']);
  expect(loadResults(join(out, 'earlier-results.json')).results.runs[0]!.kind).toBe('fuzz');
  expect(verifyFolder(out).problems).toEqual([]);
});

test("checking a folder's own trace into that folder keeps the trace", async () => {
  const out = scratch();
  await produce(out, [mixedRun()]);
  const [file, trace] = [join(out, 'trace.pcapng'), read(out, 'trace.pcapng')];
  await captured(() => openOutput({ out }, [file]).finish([run([result('a/b')], { kind: 'check', source: { file } })]));
  expect(read(out, 'earlier-trace.pcapng')).toBe(trace);
});

test("report merges into one of its inputs, carrying each shard's reproducers", async () => {
  const [first, second] = [scratch(), scratch()];
  const path = 'reproducers/a.yaml';
  await produce(first, [campaign(path, { shards: [{ index: 1, count: 2 }] })], {}, { [path]: 'one' });
  await produce(second, [campaign(path, { shards: [{ index: 2, count: 2 }] })], {}, { [path]: 'two' });
  expect((await sigspec('report', first, join(second, 'results.json'), '--out', second)).status).toBe(1);
  const { cases } = loadResults(second).results.runs[0]!;
  expect(cases.map(({ findings }) => read(second, findings[0]!.reproducer!))).toEqual(['one', 'two']);
  expect(verifyFolder(second).problems).toEqual([]);
});

test('report carries no file from outside a results folder', async () => {
  const root = scratch();
  put(join(root, 'private.yaml'), 'private');
  await produce(join(root, 'in'), [campaign('../private.yaml')]);
  const { stdout } = await sigspec('report', join(root, 'in'), '--out', join(root, 'out'));
  expect(stdout).toContain('../private.yaml was not in its results folder');
  expect(existsSync(join(root, 'out/reproducers'))).toBe(false);
});

test('report --compare with the output folder keeps the results it compared with', async () => {
  const [old, current] = [scratch(), scratch()];
  await produce(old, [run([result('a/b', 'fail')])]);
  await produce(current, passing);
  await sigspec('report', current, '--compare', old, '--out', old);
  expect(read(old, 'summary.md')).toContain('0 new, 1 fixed, 0 unchanged');
  expect(loadResults(join(old, 'earlier-results.json')).results.runs[0]!.cases[0]!.verdict).toBe('fail');
});
