import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, it } from 'vitest';
import { readCapture } from '../../harness/capture/index.js';
import { UserError } from '../../harness/support/errors.js';
import { join, pcap, SctpPair } from './build.js';
import { beat, Recorder } from './record.js';

const folder = mkdtempSync(`${tmpdir()}/sigspec-capture-`);
afterAll(() => rmSync(folder, { recursive: true }));

const COUNT = 3000;
const pair = new SctpPair();
const plain = pcap(Array.from({ length: COUNT }, (_, n) => pair.send(0, beat(n, 200))));
const stored = gzipSync(plain, { level: 0 });

function read(content: Buffer, sink = new Recorder()) {
  writeFileSync(`${folder}/capture`, content);
  return readCapture(`${folder}/capture`, {}, sink);
}

it.each([
  ['plain', plain],
  ['gzipped', gzipSync(plain)],
  ['gzipped in two members', join(gzipSync(plain.subarray(0, 999)), gzipSync(plain.subarray(999)))],
  ['gzipped and padded with zeros', join(stored, Buffer.alloc(600_000))],
])('reads and hashes a file that is %s, and leaves delivered bytes alone', async (_, content) => {
  const sink = new Recorder();
  const sha256 = createHash('sha256').update(content).digest('hex');
  expect(await read(content, sink)).toMatchObject({ messages: { m3ua: COUNT }, sha256, notes: [] });
  expect(sink.messages.every(({ bytes }, n) => beat(n, 200).equals(bytes))).toBe(true);
});

it('gives all that comes before a cut in a gzipped file', async () => {
  const summary = await read(stored.subarray(0, stored.length - 100));
  expect(summary.frames).toBe(COUNT - 1);
  expect(summary.damage).toBe(`The compressed file is cut off. The results go up to frame ${COUNT - 1}.`);
});

it('says when a gzipped file is damaged', async () => {
  const summary = await read(join(stored.subarray(0, -8), Buffer.alloc(600_000, 1)));
  expect(summary.frames).toBeGreaterThan(COUNT / 2);
  expect(summary.damage).toContain('compressed file is damaged');
  await expect(read(stored.subarray(0, 5))).rejects.toThrow('capture: The compressed file is cut off.');
});

it('names the file and the cause when it cannot be read', async () => {
  const refusals = [
    [() => readCapture(`${folder}/absent`, {}, new Recorder()), 'absent: There is no such file.'],
    [() => readCapture(folder, {}, new Recorder()), 'This is a folder.'],
    [() => read(Buffer.alloc(0)), 'capture: This is not a pcap or pcapng capture: it is empty.'],
    [() => read(gzipSync('words '.repeat(999))), 'it looks like text'],
  ] as const;
  for (const [attempt, text] of refusals) {
    await expect(attempt()).rejects.toThrow(UserError);
    await expect(attempt()).rejects.toThrow(text);
  }
});

it.each([[plain], [stored]])('passes on what the sink throws (%#)', async (content) => {
  const sink = new Recorder();
  sink.message = () => {
    throw new RangeError('from the sink');
  };
  await expect(read(content, sink)).rejects.toThrow(RangeError);
});

it('reads standard input', () => {
  const script = `const { readCapture } = await import('./harness/capture/index.ts');
    console.log((await readCapture('-', {}, { opened() {}, message() {}, gap() {}, closed() {} })).frames + '');`;
  const child = spawnSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], {
    input: stored,
  });
  expect(child.stdout.toString().trim()).toBe(String(COUNT));
});
