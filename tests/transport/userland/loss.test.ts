import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { ChunkType } from '../../../harness/transport/userland/chunks.js';
import { fixedPort, message, watch } from '../rig.js';
import { relayed, typesOf, type Side } from './relay.js';

type End = ReturnType<typeof watch>;
const SIDES = ['client', 'listener'] as const;
const other = (side: Side) => (side === 'client' ? 'listener' : 'client');
const until = (holds: () => unknown) => vi.waitUntil(holds, { timeout: 20_000, interval: 5 });

async function echo({ near, far }: { near: End; far: End }, seed: number) {
  near.association.send({ bytes: message(8, seed) });
  far.association.send(await far.packets.take());
  expect((await near.packets.take()).bytes).toEqual(message(8, seed));
}

const settled = (...ends: End[]) => until(() => ends.every(({ association }) => !association.path!().recovering));

describe.concurrent('the next association on the same ports is sound', () => {
  type Loss = [chunk: keyof typeof ChunkType, from: Side, ender: Side, ending: 'close' | 'abort'];
  const losses: Loss[] = [
    ['init', 'client', 'client', 'close'],
    ['initAck', 'listener', 'client', 'close'],
    ['cookieEcho', 'client', 'client', 'close'],
    ['cookieAck', 'listener', 'client', 'close'],
    ...SIDES.flatMap((side): Loss[] => [
      ['data', side, side, 'close'],
      ['sack', side, side, 'close'],
      ['shutdown', side, side, 'close'],
      ['shutdownAck', other(side), side, 'close'],
      ['shutdownComplete', side, side, 'close'],
      ['abort', side, side, 'abort'],
    ]),
  ];

  // A last chunk goes twice, so only the loss of two leaves the peer with the association.
  for (const count of [1, 2]) {
    test.for(losses)(`after losing ${count} %s of the %s`, async ([chunk, from, ender, ending], context) => {
      const { pair, relay } = await relayed(context.onTestFinished);
      const left = relay.lose(from, ChunkType[chunk], count);
      const localPort = fixedPort();
      for (const round of [1, 2]) {
        const ends = await pair({ localPort });
        await echo(ends, round);
        const end = ender === 'client' ? ends.near : ends.far;
        expect([ends.near.closures, ends.far.closures]).toEqual([[], []]);
        await end.association[ending]();
        await ends.near.closed;
        if (count === 1) expect((await (ender === 'client' ? ends.far : ends.near).closed).cause).toBe('peer');
      }
      expect(left()).toBe(0);
    });
  }
});

describe.concurrent('path', () => {
  test.for(SIDES)('lost data of the %s is awaited and counted', async (side, { onTestFinished }) => {
    const { pair, relay } = await relayed(onTestFinished);
    const { near, far } = await pair();
    const [sender, receiver] = side === 'client' ? [near, far] : [far, near];
    const left = relay.lose(side, ChunkType.data);
    sender.association.send({ bytes: message(8, 1), stream: 1 });
    expect(sender.association.path!()).toEqual({ recovering: true, losses: 0 });
    await until(() => left() === 0);
    // Until the gap has been seen, the first message is lost again.
    relay.delays = (packet) => (packet.includes(Buffer.from(message(8, 1))) ? [] : [0]);
    sender.association.send({ bytes: message(8, 2), stream: 2 });
    await until(() => receiver.association.path!().recovering);
    expect(receiver.packets.items).toEqual([]);
    relay.delays = () => [0];
    for (const seed of [1, 2]) expect((await receiver.packets.take()).bytes).toEqual(message(8, seed));
    await settled(near, far);
    for (const { association } of [near, far]) expect(association.path!().losses).toBeGreaterThan(0);
  });

  test('a lost reply shows at the side that asked', async ({ onTestFinished }) => {
    const { pair, relay } = await relayed(onTestFinished);
    const ends = await pair();
    relay.lose('listener', ChunkType.data);
    ends.near.association.send({ bytes: message(8) });
    ends.far.association.send(await ends.far.packets.take());
    await until(() => relay.sent.listener.some((packet) => typesOf(packet).includes(ChunkType.data)));
    const { recovering, losses } = ends.near.association.path!();
    expect(recovering || losses > 0).toBe(true);
  });

  test('a duplicate is counted, and not delivered', async ({ onTestFinished }) => {
    const { pair, relay } = await relayed(onTestFinished);
    const ends = await pair();
    relay.delays = () => [0, 0];
    for (const seed of [1, 2]) await echo(ends, seed);
    expect(ends.far.association.path!().losses).toBeGreaterThan(0);
  });

  test.for([
    ['delays its SACKs by 200 ms', (packet: Buffer) => [typesOf(packet).includes(ChunkType.sack) ? 200 : 0]],
    ['takes 600 ms over everything', () => [600]],
  ] as const)('a peer that %s has lost nothing', async ([, delays], { onTestFinished }) => {
    const { pair, relay } = await relayed(onTestFinished);
    const { near, far } = await pair();
    relay.delays = (packet, from) => (from === 'listener' ? delays(packet) : [0]);
    for (const seed of [1, 2]) {
      near.association.send({ bytes: message(8, seed) });
      await settled(near);
    }
    for (const end of [near, far]) expect(end.association.path!()).toEqual({ recovering: false, losses: 0 });
  });
});

test('a process that is held up has lost nothing', async () => {
  const { near, far } = await (await relayed()).pair();
  near.association.send({ bytes: message(8) });
  await sleep(0);
  near.association.send({ bytes: message(8) });
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1200);
  await settled(near);
  for (const end of [near, far]) expect(end.association.path!().losses).toBe(0);
});

test.concurrent.for([1, 2, 3, 4])(
  'messages come once and in order through loss, repeats and reordering (seed %i)',
  { timeout: 60_000 },
  async (seed, { onTestFinished }) => {
    const { pair, relay } = await relayed(onTestFinished);
    const dice = fc.sample(fc.noBias(fc.nat(99)), { seed, numRuns: 997 });
    let count = 0;
    relay.delays = () => {
      const die = dice[count++ % dice.length]!;
      return die < 4 ? [] : die < 8 ? [0, die] : die < 14 ? [die] : [0];
    };
    const localPort = fixedPort();
    for (const round of [1, 2, 3]) {
      const { near, far } = await pair({ localPort });
      const sent = Array.from({ length: 60 }, (_, index) => ({
        bytes: message(index % 5 === 0 ? 5000 : 100, index + 60 * round),
        stream: index % 3,
        ppid: 3,
        ...(index % 7 === 0 ? { unordered: true } : {}),
      }));
      for (const packet of sent) for (const { association } of [near, far]) association.send(packet);
      for (const { packets } of [near, far]) {
        const received = await Promise.all(sent.map(() => packets.take()));
        const print = ({ bytes, ...rest }) => ({ ...rest, bytes: Buffer.from(bytes).toString('hex') });
        expect(received.map(print)).toEqual(sent.map(print));
      }
      await near.association.close();
      expect([near.packets.items, far.packets.items]).toEqual([[], []]);
    }
  },
);
