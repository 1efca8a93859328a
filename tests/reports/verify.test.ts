import { generateKeyPairSync } from 'node:crypto';
import { appendFileSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sha256 } from '../../reports/folder/files.js';
import type { Manifest } from '../../reports/folder/manifest.js';
import { finding, mixedRun, result, resultsOf, run } from '../results/fixtures.js';
import { produce, put, read, scratch, sigspec } from './commands.js';

function keyFiles() {
  const { privateKey, publicKey } = generateKeyPairSync('ed25519');
  return {
    sign: put(join(scratch(), 'key.pem'), privateKey.export({ type: 'pkcs8', format: 'pem' })),
    key: put(join(scratch(), 'key.pub'), publicKey.export({ type: 'spki', format: 'pem' })),
  };
}

function editManifest(out: string, edit: (manifest: Manifest) => void) {
  const manifest = JSON.parse(read(out, 'manifest.json'));
  edit(manifest);
  put(join(out, 'manifest.json'), JSON.stringify(manifest));
}

test('verify names each changed, missing and added file', async () => {
  const out = scratch();
  await produce(out, [mixedRun()]);
  expect(await sigspec('verify', out)).toEqual({ status: 0, stdout: expect.stringContaining('not signed') });
  appendFileSync(join(out, 'index.html'), ' ');
  rmSync(join(out, 'junit.xml'));
  put(join(out, 'allure-results/.extra'), '');
  const { status, stdout } = await sigspec('verify', out);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^changed: index.html\nmissing: junit.xml\nadded: allure-results\/.extra\nFAILED/);
});

test('with a key, only that key’s signature passes', async () => {
  const [out, { sign, key }] = [scratch(), keyFiles()];
  await produce(out, [mixedRun()], { sign });
  expect((await sigspec('verify', out, '--key', key)).status).toBe(0);
  expect(await sigspec('verify', out, '--key', keyFiles().key)).toEqual({
    status: 1,
    stdout: expect.stringContaining('another key'),
  });
  editManifest(out, (manifest) => delete manifest.signature);
  expect(await sigspec('verify', out, '--key', key)).toEqual({
    status: 1,
    stdout: expect.stringContaining('not signed'),
  });
});

test('a signed manifest cannot be brought into line with a changed file', async () => {
  const out = scratch();
  await produce(out, [mixedRun()], { sign: keyFiles().sign });
  put(join(out, 'junit.xml'), 'all well');
  editManifest(out, ({ files }) => (files.find(({ path }) => path === 'junit.xml')!.sha256 = sha256('all well')));
  expect(await sigspec('verify', out)).toEqual({
    status: 1,
    stdout: expect.stringContaining('signature does not match'),
  });
});

test('a broken manifest fails, and a folder of something else is bad input', async () => {
  const out = scratch();
  await expect(sigspec('verify', out)).rejects.toThrow(/not a results folder/);
  await produce(out, [mixedRun()]);
  put(join(out, 'manifest.json'), '{');
  expect(await sigspec('verify', out)).toEqual({
    status: 1,
    stdout: expect.stringContaining('changed: manifest.json'),
  });
});

const failToPass = (out: string) =>
  put(join(out, 'results.json'), read(out, 'results.json').replaceAll('"fail"', '"pass"'));

test.each<[string, (out: string) => unknown]>([
  ['changed: results.json', failToPass],
  ['changed: reproducers/a.yaml', (out) => put(join(out, 'reproducers/a.yaml'), 'other')],
  ['changed: index.html', (out) => appendFileSync(join(out, 'index.html'), ' ')],
  ['missing: manifest.json', (out) => rmSync(join(out, 'manifest.json'))],
  ['changed: manifest.json', (out) => put(join(out, 'manifest.json'), '{')],
  ['signature does not match', (out) => editManifest(out, ({ files }) => files.pop())],
])('report refuses to sign after %s', async (problem, edit) => {
  const [out, next, { sign }] = [scratch(), join(scratch(), 'next'), keyFiles()];
  const cases = [result('a/b', 'fail', { findings: [finding('x', { reproducer: 'reproducers/a.yaml' })] })];
  await produce(out, [run(cases)], { sign }, { 'reproducers/a.yaml': 'a' });
  edit(out);
  await expect(sigspec('report', out, '--out', next, '--sign', sign)).rejects.toThrow(problem);
  expect(existsSync(next)).toBe(false);
});

test('edited results render with a warning, and rendering them does not make them fit to sign', async () => {
  const [out, { sign }] = [scratch(), keyFiles()];
  await produce(out, [run([result('a/b', 'fail')])]);
  failToPass(out);
  expect((await sigspec('report', out, '--out', out)).stdout).toMatch(/EDITED[^]*WARNING.*changed: results.json/);
  expect((await sigspec('report', out, '--out', out)).stdout).toContain('EDITED');
  await expect(sigspec('report', out, '--out', out, '--sign', sign)).rejects.toThrow(/had been edited/);
});

test('report signs what is untouched, whatever became of a user’s own file, and drops no signature in silence', async () => {
  const [out, { sign, key }] = [scratch(), keyFiles()];
  put(join(out, 'log.txt'), 'so far');
  await produce(out, [run([result('a/b')])]);
  appendFileSync(join(out, 'log.txt'), ', and more');
  for (let time = 0; time < 2; time++)
    expect((await sigspec('report', out, '--out', out, '--sign', sign)).stdout).not.toMatch(/WARNING|NOTE/);
  expect((await sigspec('verify', out, '--key', key)).status).toBe(0);
  expect((await sigspec('report', out, '--out', scratch())).stdout).toMatch(
    /signature does not carry over.*give --sign/,
  );
  expect((await sigspec('report', out, '--out', out)).stdout).toMatch(/had a signature by SHA256.*no longer signed/);
});

test('a results file on its own can be signed, and the report says that it was not checked', async () => {
  const [out, { sign }] = [scratch(), keyFiles()];
  const file = put(join(scratch(), 'results.json'), JSON.stringify(resultsOf(mixedRun())));
  expect((await sigspec('report', file, '--out', out, '--sign', sign)).stdout).toContain('could not be checked');
  expect(read(out, 'index.html')).toContain('had no manifest to check it against');
});
