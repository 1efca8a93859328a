import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fromHex } from '../../../harness/support/bytes.js';
import { MAX_BUFFERED } from '../../../harness/transport/limits.js';
import { SctpPacket } from '../../../harness/transport/userland/library.js';
import { ChunkType } from '../../../harness/transport/userland/screen.js';
import { createUdpTransport } from '../../../harness/transport/userland/udp.js';
import { fixedPort, message, rig } from '../rig.js';

/** Two stacks with a relay between them, which can lose packets and add its own. */
async function relayed() {
  const udpPort = fixedPort();
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  let clientPort = 0;
  const relay = {
    passes: (() => true) as (packet: Buffer) => boolean,
    /** The latest packet to the listener. */
    latest: Buffer.alloc(0) as Buffer,
    toListener: (packet: Uint8Array) => socket.send(packet, udpPort, '127.0.0.1'),
  };
  socket.on('message', (packet, { port }) => {
    if (port !== udpPort) [clientPort, relay.latest] = [port, packet];
    if (relay.passes(packet)) socket.send(packet, port === udpPort ? clientPort : udpPort, '127.0.0.1');
  });
  const made = await rig(createUdpTransport({ udpPort: socket.address().port }), createUdpTransport({ udpPort }));
  onTestFinished(() => made.close().then(() => void socket.close()));
  return { ...made, relay };
}

/** A packet with a right checksum and the ports of `model`. */
function forge(model: Buffer, chunks: Uint8Array[], tag?: number) {
  const packet = new SctpPacket(model);
  packet.chunks = chunks.map((chunk) => Buffer.from(chunk));
  packet.v_tag = tag ?? packet.v_tag;
  return packet.toBuffer();
}

test('recovers from the loss of the first packet of each kind', async () => {
  const { pair, relay } = await relayed();
  const seen = new Set<number | undefined>();
  relay.passes = (packet) => seen.has(packet[12]) || !seen.add(packet[12]);
  const { near, far } = await pair();
  for (const seed of [1, 2]) near.association.send({ bytes: message(8, seed) });
  for (const seed of [1, 2]) expect((await far.packets.take()).bytes).toEqual(message(8, seed));
  await near.association.close();
  expect(await far.closed).toEqual({ cause: 'peer' });
});

test('keeps each stream whole and in order on a path that loses packets', async () => {
  const { pair, relay } = await relayed();
  const { near, far } = await pair();
  const losses = fc.sample(fc.nat(), { seed: 1, numRuns: 997 });
  let count = 0;
  relay.passes = () => losses[count++ % losses.length]! % 25 !== 1;
  const sent = Array.from({ length: 150 }, (_, index) => ({
    bytes: message(index % 5 === 0 ? 9000 : 100, index),
    stream: index % 3,
    ppid: 3,
  }));
  for (const packet of sent) near.association.send(packet);
  const received = await Promise.all(sent.map(() => far.packets.take()));
  const byStream = (a: { stream?: number }, b: { stream?: number }) => a.stream! - b.stream!;
  expect(received.toSorted(byStream)).toEqual(sent.toSorted(byStream));
});

test('chunks that would hang the library, and a wrong checksum, change nothing', async () => {
  const { pair, relay } = await relayed();
  const { near, far } = await pair();
  const emptyParameter = '00010000';
  relay.toListener(forge(relay.latest, [fromHex(`01000018 00000001 00010000 00010001 00000001 ${emptyParameter}`)], 0));
  for (const type of ['04', '09', '0b', '82'])
    relay.toListener(forge(relay.latest, [fromHex(`${type}000008 ${emptyParameter}`)]));
  for (const tsn of ['10', '50', '90', 'd0']) {
    relay.toListener(forge(relay.latest, [fromHex(`00030014 ${tsn}000000 00000000 00000000 01020304`)]));
  }
  relay.toListener(forge(relay.latest, [fromHex('06000004')]).fill(0, 8, 12));
  near.association.send({ bytes: message(8) });
  expect((await far.packets.take()).bytes).toEqual(message(8));
  expect(far.closures).toEqual([]);
});

test('a listener outlives arbitrary packets', async () => {
  const { pair, relay } = await relayed();
  await pair();
  const model = relay.latest;
  // Without the chunks that end an association, so that the rest reach a live one.
  const types = Object.values(ChunkType).filter((type) => type !== ChunkType.abort && type !== ChunkType.shutdown);
  const chunk = fc
    .tuple(
      fc.constantFrom<number>(...types, 9, 0x40, 0xc1),
      fc.nat(255),
      fc.uint8Array({ minLength: 40, maxLength: 40 }),
      fc.nat(10),
    )
    .map(([type, flags, body, words]) => Uint8Array.of(type, flags, 0, 4 + 4 * words, ...body.subarray(0, 4 * words)));
  const packet = fc.oneof(
    fc.uint8Array({ maxLength: 40 }),
    fc
      .tuple(fc.array(chunk, { maxLength: 3 }), fc.constantFrom(0, undefined))
      .map(([chunks, tag]) => forge(model, chunks, tag)),
  );
  for (const bytes of fc.sample(packet, { seed: 1, numRuns: 3000 })) {
    relay.toListener(bytes);
    await nextTurn();
  }
  const { near, far } = await pair();
  near.association.send({ bytes: message(8) });
  expect((await far.packets.take()).bytes).toEqual(message(8));
});

test('a peer that acknowledges nothing is cut off', async () => {
  const { pair, relay } = await relayed();
  const { near } = await pair();
  relay.passes = () => false;
  for (let sent = 0; sent <= MAX_BUFFERED; sent += 65536) near.association.send({ bytes: message(65536) });
  expect(await near.closed).toEqual({ cause: 'local', overflow: 'send' });
});

test('a peer that falls silent is lost, and no timer is left', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const { pair, relay, listener } = await relayed();
  const { near, far } = await pair();
  relay.passes = () => false;
  near.association.send({ bytes: message(8) });
  await vi.advanceTimersByTimeAsync(40_000);
  expect([near.closures, far.closures]).toEqual([[{ cause: 'peer' }], [{ cause: 'peer' }]]);
  await listener.close();
  expect(vi.getTimerCount()).toBe(0);
});

test('an SCTP port without a listener refuses', async () => {
  const { connect, listener } = await relayed();
  await expect(connect({ port: listener.port - 1 })).rejects.toMatchObject({ reason: 'refused' });
});

test('localUdpPort is the source port, and a mute peer times out', async () => {
  const mute = createSocket('udp4').bind(0, '127.0.0.1');
  await once(mute, 'listening');
  const localUdpPort = fixedPort();
  const transport = createUdpTransport({ udpPort: mute.address().port, localUdpPort });
  onTestFinished(() => transport.close().then(() => void mute.close()));
  const heard = once(mute, 'message');
  const connecting = transport.connect({ hosts: ['127.0.0.1'], port: 2905, timeoutMs: 50 });
  await expect(connecting).rejects.toMatchObject({ reason: 'timeout' });
  expect((await heard)[1].port).toBe(localUdpPort);
});
