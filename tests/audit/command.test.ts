import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, it, vi } from 'vitest';
import { register } from '../../harness/cli/commands/check.js';
import { loadResults } from '../../harness/results/load.js';
import { verifyFolder } from '../../reports/folder/verify.js';
import { captureOf, captureOfAll, conversation, ip, pcap, udp } from '../capture/build.js';
import { invoke } from '../cli/commands/invoke.js';
import { ASP, script, SGP } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'sigspec-check-'));
afterAll(() => rmSync(folder, { recursive: true }));

const { active, data } = script('m3ua');
const sound = captureOf([...active, data(ASP), data(SGP)]);
const faulty = captureOf([...active, data(SGP, { stream: 0 })]);
let count = 0;

function file(content: Uint8Array | string, name = `${++count}.pcap`) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function check(...args: string[]) {
  const out = join(folder, `out-${++count}`);
  const { output, status } = await invoke(register, 'check', ...args, '--out', out);
  return { output, status, out, runs: loadResults(out).results.runs };
}

it('passes a sound capture, and writes a whole results folder', async () => {
  const packed = gzipSync(sound);
  const { status, runs, out } = await check(file(packed));
  expect(status).toBe(0);
  const sha256 = createHash('sha256').update(packed).digest('hex');
  expect(runs).toMatchObject([{ kind: 'check', protocol: 'm3ua', messages: { m3ua: 6 }, source: { sha256 } }]);
  expect(new Set(runs[0]!.requirements.flatMap(({ roles }) => roles.join()))).toContain('asp');
  for (const name of ['index.html', 'junit.xml', 'trace.pcapng', 'allure-results'])
    expect(existsSync(join(out, name))).toBe(true);
  expect(verifyFolder(out).problems).toEqual([]);
});

it('fails a faulty one, naming the frame and the end', async () => {
  const { status, output } = await check(file(faulty));
  expect(status).toBe(1);
  expect(output).toMatch(/At fault: 192\.0\.2\.2:2905 \(SGP\)[^]*frame +9\n/);
});

it('takes a baseline', async () => {
  const entry =
    '{ protocol: m3ua, role: sgp, case: transport/streams, requirements: traffic-not-on-stream-0, reason: old }';
  expect((await check(file(faulty), '--baseline', file(`failures: [${entry}]`, 'known.yaml'))).status).toBe(0);
});

it('gives a run for each protocol, with each message counted once', async () => {
  const sua = conversation(script('sua').up, { protocol: 'sua' });
  const { runs } = await check(file(captureOfAll(conversation(active), sua)));
  expect(runs.map(({ messages }) => messages)).toEqual([{ m3ua: 4 }, { sua: 2 }]);
});

it('takes the protocol from the flag where nothing else names it', async () => {
  const unnamed = file(captureOf(active, { transport: 'tcp', ports: [5000, 5001] }));
  await expect(check(unnamed)).rejects.toThrow(/no SIGTRAN traffic/);
  expect((await check(unnamed, '--protocol', 'M3UA')).runs[0]!.messages).toEqual({ m3ua: 4 });
  await expect(check(unnamed, '--protocol', 'm2pa')).rejects.toThrow('--protocol takes m2ua, m3ua or sua');
});

it('gives results up to a cut, and says so', async () => {
  const { status, output, runs } = await check(file(sound.subarray(0, -10)));
  expect([status, runs[0]!.messages]).toEqual([0, { m3ua: 5 }]);
  expect(output).toContain('cut off');
});

it('refuses a file with no SIGTRAN traffic', async () => {
  const other = pcap([ip('192.0.2.1', '192.0.2.2', 17, udp(53, 53, Buffer.alloc(20)))]);
  await expect(check(file(other))).rejects.toThrow(/\.pcap: There is no SIGTRAN traffic .* in its 1 frame\./);
});

it('loses nothing of the other files to a bad one', async () => {
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  try {
    const { status, runs, out } = await check(file('no capture', 'notes.txt'), file(sound), join(folder, 'absent'));
    expect([status, runs.length]).toEqual([2, 1]);
    expect(stderr.mock.calls.join()).toMatch(/notes\.txt[^]*absent: There is no such file/);
    expect(readFileSync(join(out, 'results.json'), 'utf8')).toContain('Another file was not judged');
    expect((await check(join(folder, 'absent'), file(faulty))).status).toBe(1);
  } finally {
    stderr.mockRestore();
  }
});
