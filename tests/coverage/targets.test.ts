import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pcapSeeds } from '../../generators/coverage/pcap-seeds.js';
import { readScript, writeScript } from '../../generators/coverage/script.js';
import { TARGETS } from '../../generators/coverage/targets.js';
import { CaptureParser } from '../../harness/capture/index.js';
import { sample } from '../sample.js';

test.each(sample(TARGETS, 3))('no seed of $name shows a fault', async (target) => {
  const check = (await import(target.module)).prepare(JSON.parse(JSON.stringify(target.setting())));
  const seeds = await target.seeds();
  expect(seeds.length).toBeGreaterThan(20);
  for (const seed of sample(seeds, 600)) check(new Uint8Array(seed));
});

test('each pcap seed holds its two messages', () => {
  const ignore = () => undefined;
  for (const seed of pcapSeeds()) {
    const parser = new CaptureParser({}, { opened: ignore, message: ignore, gap: ignore, closed: ignore });
    parser.push(seed);
    expect(parser.end()).toMatchObject({ messages: { m3ua: 2 }, gaps: 0 });
  }
});

test('a script reads back, less an action that was touched', () => {
  const steps = [
    { kind: 'open', link: 1, asp: 3 },
    { kind: 'message', link: 1, stream: 2, bytes: Buffer.of(1, 2, 3) },
    { kind: 'wait', ms: 70_000 },
    { kind: 'close', link: 1 },
    { kind: 'action', name: 'block', values: { aspId: '4' } },
  ];
  const bytes = writeScript({ profile: 5, streams: 2, steps });
  expect(readScript(bytes)).toEqual({ profile: 5, streams: 2, steps });
  bytes[bytes.length - 4]++;
  expect(readScript(bytes).steps).toEqual(steps.slice(0, -1));
});

test('any octets are a script', () => {
  const pieces = fc.array(fc.uint8Array().map((piece) => Buffer.of(0xf5, 0xa5, ...piece)));
  fc.assert(
    fc.property(pieces, (all) => readScript(Buffer.concat([Buffer.of(0, 0), ...all])).steps.length <= 2 * all.length),
    { seed: 1 },
  );
});
