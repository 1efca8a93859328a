import { createSocket, Socket } from 'node:dgram';
import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fromHex } from '../../../harness/support/bytes.js';
import { MAX_BUFFERED } from '../../../harness/transport/limits.js';
import { ChunkType } from '../../../harness/transport/userland/chunks.js';
import { createUdpTransport } from '../../../harness/transport/userland/udp.js';
import { fixedPort, message, rig, watch } from '../rig.js';
import { forge, relayed, typesOf } from './relay.js';

test('malformed chunks, and a wrong checksum, change nothing', async () => {
  const { pair, relay } = await relayed();
  const { near, far } = await pair();
  const emptyParameter = '00010000';
  relay.to(
    'listener',
    forge(relay.sent.client.at(-1)!, [fromHex(`01000018 00000001 00010000 00010001 00000001 ${emptyParameter}`)], 0),
  );
  for (const type of ['04', '09', '0b', '82'])
    relay.to('listener', forge(relay.sent.client.at(-1)!, [fromHex(`${type}000008 ${emptyParameter}`)]));
  for (const tsn of ['10', '50', '90', 'd0']) {
    relay.to(
      'listener',
      forge(relay.sent.client.at(-1)!, [fromHex(`00030014 ${tsn}000000 00000000 00000000 01020304`)]),
    );
  }
  relay.to('listener', forge(relay.sent.client.at(-1)!, [fromHex('06000004')]).fill(0, 8, 12));
  near.association.send({ bytes: message(8) });
  expect((await far.packets.take()).bytes).toEqual(message(8));
  expect(far.closures).toEqual([]);
});

test('a listener outlives arbitrary packets', async () => {
  const { pair, relay } = await relayed();
  await pair();
  const model = relay.sent.client.at(-1)!;
  // Without the chunks that end an association, so that the rest reach a live one.
  const types = Object.values(ChunkType).filter((type) => type !== ChunkType.abort && type !== ChunkType.shutdown);
  const chunk = fc
    .tuple(
      fc.constantFrom<number>(...types, 0x40, 0xc1),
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
    relay.to('listener', bytes);
    await nextTurn();
  }
  const { near, far } = await pair();
  near.association.send({ bytes: message(8) });
  expect((await far.packets.take()).bytes).toEqual(message(8));
});

test('a peer that acknowledges nothing is cut off', async () => {
  const { pair, relay } = await relayed();
  const { near } = await pair();
  relay.delays = () => [];
  for (let sent = 0; sent <= MAX_BUFFERED; sent += 65536) near.association.send({ bytes: message(65536) });
  expect(await near.closed).toEqual({ cause: 'local', overflow: 'send' });
});

test('a peer that falls silent is lost, and no timer is left', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const { pair, relay, listener } = await relayed();
  const { near, far } = await pair();
  relay.delays = () => [];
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

test('the messages of one turn share a packet, and replies share one with the SACK', async () => {
  const { pair, relay } = await relayed();
  const { near, far } = await pair();
  for (const seed of [1, 2, 3]) near.association.send({ bytes: message(8, seed) });
  far.association.send(await far.packets.take());
  await near.packets.take();
  const { data, sack } = ChunkType;
  expect(relay.sent.client.map(typesOf)).toContainEqual([data, data, data]);
  expect(relay.sent.listener.map(typesOf)).toContainEqual([sack, data]);
});

test('messages on different associations leave in the order of sending', async () => {
  const { pair, relay } = await relayed();
  const [first, second] = [await pair(), await pair()];
  const order = [first, second, first];
  for (const { near } of order) near.association.send({ bytes: message(8) });
  for (const { far } of order) await far.packets.take();
  const data = relay.sent.client.filter((packet) => typesOf(packet).includes(ChunkType.data));
  expect(data.map((packet) => packet.readUInt16BE(0))).toEqual(order.map(({ near }) => near.association.localPort));
});

test('a late COOKIE ECHO neither revives its association nor restarts the next', async () => {
  const { pair, relay, accepted } = await relayed();
  const localPort = fixedPort();
  const old = await pair({ localPort });
  const cookie = relay.sent.client.find((packet) => typesOf(packet).includes(ChunkType.cookieEcho))!;
  await Promise.all([old.near.association.close(), old.far.closed]);
  relay.to('listener', cookie);
  const { near, far } = await pair({ localPort });
  relay.to('listener', cookie);
  near.association.send({ bytes: message(8) });
  await far.packets.take();
  expect([far.closures, accepted.items]).toEqual([[], []]);
});

test.concurrent.for([
  ['listener', 'dies'],
  ['listener', 'restarts'],
  ['client', 'dies'],
  ['client', 'restarts'],
])('an idle association ends when the process of the %s %s', async ([side, fate], { onTestFinished }) => {
  const ports = { udpPort: fixedPort(), localUdpPort: fixedPort() };
  const made = await rig(createUdpTransport(ports), createUdpTransport(ports));
  const successor = createUdpTransport(ports);
  onTestFinished(() => made.close().then(() => successor.close()));
  const { near, far } = await made.pair();
  const [victim, survivor] = side === 'client' ? [near, far] : [far, near];
  await victim.association.vanish!();
  await (side === 'client' ? made.client : made.server).close();
  if (fate === 'restarts') {
    const place = { hosts: made.hosts, port: made.listener.port, timeoutMs: 10_000 };
    await (side === 'client' ? successor.connect(place) : successor.listen(place, watch));
  }
  // Long before the 30 s after which silence alone would end it.
  await vi.waitUntil(() => survivor.closures[0], { timeout: 15_000 });
  expect(survivor.closures).toEqual([{ cause: 'peer' }]);
});

test('a client that is too busy to answer keeps its association, though its socket refuses the knock', async () => {
  const ports = { udpPort: fixedPort(), localUdpPort: fixedPort() };
  const made = await rig(createUdpTransport(ports), createUdpTransport(ports));
  onTestFinished(() => made.close());
  const { far } = await made.pair();
  const { emit } = Socket.prototype;
  let refusals = 0;
  const busy = vi.spyOn(Socket.prototype, 'emit').mockImplementation(function (this: Socket, event, ...rest) {
    if (event === 'error') refusals++;
    return (event === 'message' && this.address().port === ports.localUdpPort) || emit.call(this, event, ...rest);
  });
  onTestFinished(() => busy.mockRestore());
  far.association.send({ bytes: fromHex('01000303 00000008'), stream: 0, ppid: 3 });
  await vi.waitUntil(() => refusals > 1 || far.closures.length > 0, { timeout: 15_000 });
  expect(far.closures).toEqual([]);
});

test('a system that refuses the size of the socket buffer will do', async () => {
  const refusal = vi.spyOn(Socket.prototype, 'setRecvBufferSize').mockImplementation(() => {
    throw new Error('ENOBUFS');
  });
  onTestFinished(() => refusal.mockRestore());
  const { near, far } = await (await relayed()).pair();
  near.association.send({ bytes: message(8) });
  expect((await far.packets.take()).bytes).toEqual(message(8));
  expect(refusal).toHaveBeenCalled();
});
