import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { fuzzCoverage } from '../../generators/coverage/command.js';
import { TARGETS } from '../../generators/coverage/targets.js';
import { decode, m3ua } from '../../harness/codec/index.js';

const planted = (fault: string) => ({
  name: 'planted',
  module: fileURLToPath(new URL('planted/target.ts', import.meta.url)),
  setting: () => fault,
  folder: 'planted',
  seeds: async () => [Uint8Array.of(0, 0)],
});

let corpus: string;
beforeEach(() => void (corpus = mkdtempSync(join(tmpdir(), 'sigspec-corpus-'))));
afterEach(() => rmSync(corpus, { recursive: true }));

async function fuzz(targets, ...args: string[]) {
  let output = '';
  const status = await fuzzCoverage(['--corpus', corpus, ...args], targets, (text) => (output += text));
  return { status, output };
}

const filesIn = (folder: string) => readdirSync(join(corpus, folder)).map((name) => join(corpus, folder, name));

test('grows a corpus of raw messages that holds every type', async () => {
  const { status, output } = await fuzz(TARGETS, '--target', 'codec-m3ua', '--time', '2s');
  expect(status, output).toBe(0);
  const messages = filesIn('m3ua').map((file) => decode(m3ua, readFileSync(file)));
  expect(m3ua.messages.filter(({ type }) => !messages.some((message) => message.type === type))).toEqual([]);
  // Every seed is valid.
  expect(messages.some(({ defects }) => defects.length > 0)).toBe(true);
  expect(readdirSync(corpus)).toEqual(['m3ua']);
});

test.each([
  ['throw', /CRASH\nError: planted/],
  ['hang', /HANG\nOne input took more than 3 s/],
  ['kill', /CRASH\nThe process ended/],
])('finds a planted %s, and saves its input', async (fault, message) => {
  const { status, output } = await fuzz([planted(fault)], '--time', '100s', '--hang', '3s');
  expect(output).toMatch(message);
  expect(status).toBe(1);
  const [file = ''] = filesIn('crashes');
  expect(output).toContain(`--replay ${file}`);
  expect([...readFileSync(file).subarray(0, 2)].filter((octet) => octet >= 0xc0)).toHaveLength(2);
});

test('replays an input', async () => {
  const file = join(corpus, 'input');
  writeFileSync(file, Uint8Array.of(255, 255));
  expect(await fuzz([planted('throw')], '--replay', file)).toEqual({
    status: 1,
    output: expect.stringMatching(/planted\/target\.ts/),
  });
  expect(await fuzz([planted('none')], '--replay', file)).toEqual({ status: 0, output: 'planted: no fault\n' });
});

test.each([
  [['--target', 'kodec'], /--target takes codec-m2ua/],
  [['--time', 'soon'], /^--time: /],
  [['--replay', 'absent'], /add --target/],
  [['--target', 'capture'], /nested is not a file/],
])('refuses %j', async (args, message) => {
  mkdirSync(join(corpus, 'capture/nested'), { recursive: true });
  expect(await fuzz(TARGETS, ...args)).toEqual({ status: 2, output: expect.stringMatching(message) });
});
