import { generateKeyPairSync } from 'node:crypto';
import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sha256 } from '../../reports/folder/files.js';
import type { Manifest } from '../../reports/folder/manifest.js';
import { mixedRun } from '../results/fixtures.js';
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
