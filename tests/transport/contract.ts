// What every transport promises. It uses no test framework, so that it also runs inside the lab.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../harness/support/errors.js';
import { ConnectError } from '../../harness/transport/association.js';
import { MAX_BUFFERED, MAX_MESSAGE } from '../../harness/transport/limits.js';
import { fixedPort, message, watch, type Rig } from './rig.js';

export interface Traits {
  streams: boolean;
  vanish: boolean;
  /** How an association to a port without a listener fails. */
  absent: 'refused' | 'timeout';
}

const sameOctets = (actual: Uint8Array | undefined, expected: Uint8Array) =>
  assert.ok(
    actual && Buffer.compare(actual, expected) === 0,
    `${actual?.length} octets differ from ${expected.length}`,
  );

export const contract: Record<string, (rig: Rig, traits: Traits) => Promise<void>> = {
  async 'both ends agree on ports and streams'({ pair, listener, hosts }, traits) {
    const localPort = fixedPort();
    const { near, far } = await pair({ localPort, localHosts: hosts });
    assert.deepEqual([near.association.localPort, far.association.remotePort], [localPort, localPort]);
    assert.deepEqual([near.association.remotePort, far.association.localPort], [listener.port, listener.port]);
    for (const { association } of [near, far]) {
      assert.ok(hosts.includes(association.remoteHost), association.remoteHost);
      assert.ok(traits.streams ? association.streams >= 16 : association.streams === 0);
    }
  },

  async 'messages keep their order, stream and payload protocol identifier'({ pair }, traits) {
    const { near, far } = await pair();
    const sent = Array.from({ length: 100 }, (_, index) => ({
      bytes: message(8 + 4 * (index % 40), index),
      ...(traits.streams ? { stream: (index * 5) % 16, ppid: [0, 3, 0xfffffffe][index % 3] } : {}),
    }));
    for (const packet of sent) [near, far].forEach(({ association }) => association.send(packet));
    for (const packet of sent) {
      assert.deepEqual(await far.packets.take(), packet);
      assert.deepEqual(await near.packets.take(), packet);
    }
  },

  async 'the U bit travels with a message, where there are streams'({ pair }, traits) {
    const { near, far } = await pair();
    for (const [from, to] of [
      [near, far],
      [far, near],
    ] as const) {
      for (const [length, unordered] of [
        [8, true],
        [12, false],
        [100_000, true],
        [8, false],
      ] as const) {
        from.association.send({ bytes: message(length), stream: 1, unordered });
        const packet = await to.packets.take();
        sameOctets(packet.bytes, message(length));
        assert.equal(packet.unordered, (traits.streams && unordered) || undefined);
      }
    }
  },

  async 'either side can offer as few as one or two streams'({ pair, offer }, traits) {
    for (const [client, listener] of [[1], [2], [undefined, 1], [undefined, 2], [2, 1], []]) {
      offer.streams = listener;
      // The kernel's listener is told in advance.
      await sleep(30);
      const { near, far } = await pair({ streams: client });
      const expected = traits.streams ? Math.min(client ?? 16, listener ?? 16) : 0;
      for (const [from, to] of [
        [near, far],
        [far, near],
      ] as const) {
        assert.equal(Math.min(from.association.streams, 16), expected);
        from.association.send({ bytes: message(8), stream: Math.max(0, expected - 1) });
        assert.equal((await to.packets.take()).stream, traits.streams ? expected - 1 : undefined);
      }
    }
  },

  async 'a clean path shows no loss, and comes to rest'({ pair }) {
    const { near, far } = await pair();
    for (let round = 0; round < 50; round++) {
      near.association.send({ bytes: message(8, round) });
      far.association.send(await far.packets.take());
      await near.packets.take();
    }
    for (const { association } of [near, far]) {
      while (association.path?.().recovering) await sleep(5);
      assert.equal(association.path?.().losses ?? 0, 0);
    }
  },

  // A burst can overrun a socket buffer, and after a loss SCTP keeps the order only within a stream.
  async 'a burst arrives complete, and in order on each stream'({ pair }, traits) {
    const { near, far } = await pair();
    const sent = Array.from({ length: 3000 }, (_, index) => ({
      bytes: message(8 + 4 * (index % 40), index),
      ...(traits.streams ? { stream: index % 16, ppid: 3 } : {}),
    }));
    for (const packet of sent) [near, far].forEach(({ association }) => association.send(packet));
    const byStream = (a: { stream?: number }, b: { stream?: number }) => (a.stream ?? 0) - (b.stream ?? 0);
    for (const { packets } of [near, far]) {
      const received = await Promise.all(sent.map(() => packets.take()));
      assert.deepEqual(received.toSorted(byStream), sent.toSorted(byStream));
    }
  },

  async 'long messages arrive whole, even when they fill the send buffer'({ pair }) {
    const { near, far } = await pair();
    const sent = [65536, 8, MAX_MESSAGE, 1200, 1204, ...Array(20).fill(MAX_MESSAGE), 8].map(message);
    for (const bytes of sent) near.association.send({ bytes, stream: 1 });
    for (const bytes of sent) sameOctets((await far.packets.take()).bytes, bytes);
  },

  async 'a message past the limit ends the association'({ pair }) {
    const { near, far } = await pair();
    const bytes = message(MAX_MESSAGE + 4);
    near.association.send({ bytes });
    const closure = await far.closed;
    assert.equal(closure.cause, 'framing');
    sameOctets(closure.bytes?.subarray(0, 8), bytes.subarray(0, 8));
    assert.equal((await near.closed).cause, 'peer');
    assert.equal(far.packets.items.length, 0);
  },

  async 'the sender may reuse its buffer'({ pair }) {
    const { near, far } = await pair();
    const bytes = message(16);
    near.association.send({ bytes });
    bytes.fill(0);
    sameOctets((await far.packets.take()).bytes, message(16));
  },

  async 'what came before attach is delivered, but not from inside it'({ connect, accepted }) {
    const near = await connect();
    near.send({ bytes: message(8, 1) });
    near.send({ bytes: message(8, 2) });
    await near.close();
    const far = watch(await accepted.take());
    assert.deepEqual([far.packets.items, far.closures], [[], []]);
    assert.deepEqual(await far.closed, { cause: 'peer' });
    assert.deepEqual(
      far.packets.items.map(({ bytes }) => bytes[3]),
      [1, 2],
    );
  },

  async 'either side can close or abort'({ pair }) {
    for (const ending of ['close', 'abort'] as const) {
      for (const side of [0, 1]) {
        const ends = Object.values(await pair());
        const [ender, other] = [ends[side]!, ends[1 - side]!];
        await ender.association[ending]();
        assert.deepEqual([await ender.closed, await other.closed], [{ cause: 'local' }, { cause: 'peer' }]);
        for (const { association } of ends) {
          association.send({ bytes: message(8) });
          await association.close();
          await association.abort();
        }
      }
    }
  },

  async 'both sides can close at once'({ pair }) {
    const { near, far } = await pair();
    await Promise.all([near.association.close(), far.association.close()]);
    assert.deepEqual([await near.closed, await far.closed], [{ cause: 'local' }, { cause: 'local' }]);
  },

  async 'a local port can be used again at once'({ pair }) {
    const localPort = fixedPort();
    for (let round = 0; round < 300; round++) {
      const { near, far } = await pair({ localPort });
      near.association.send({ bytes: message(8, round) });
      far.association.send(await far.packets.take());
      sameOctets((await near.packets.take()).bytes, message(8, round));
      if (round % 4 === 0) await near.association.abort();
      else if (round % 4 === 1) await Promise.all([far.association.close(), near.closed]);
      else await near.association.close();
    }
  },

  async 'several associations stay apart'({ connect, accepted }) {
    const ends = (await Promise.all(Array.from({ length: 8 }, () => connect()))).map(watch);
    for (let count = 0; count < ends.length; count++) {
      const far = await accepted.take();
      far.send({ bytes: message(8, far.remotePort) });
    }
    for (const near of ends) sameOctets((await near.packets.take()).bytes, message(8, near.association.localPort));
  },

  async 'an association that vanishes is restarted by the next from its port'({ pair, connect, accepted }, traits) {
    const localPort = fixedPort();
    const { near, far } = await pair({ localPort });
    assert.equal(near.association.vanish !== undefined, traits.vanish);
    if (!near.association.vanish) return;
    await near.association.vanish();
    far.association.send({ bytes: message(8, 1) });
    await sleep(20);
    assert.deepEqual([near.closures, far.closures], [[{ cause: 'local' }], []]);
    const closuresAtAccept = accepted.take().then((association) => [association, [...far.closures]] as const);
    const again = watch(await connect({ localPort }));
    const [successor, closures] = await closuresAtAccept;
    assert.deepEqual(closures, [{ cause: 'restart' }]);
    successor.send({ bytes: message(8, 2) });
    sameOctets((await again.packets.take()).bytes, message(8, 2));
  },

  async 'a listener that closes ends its associations and frees its port'(
    { pair, listener, connect, server, hosts },
    traits,
  ) {
    const { near } = await pair();
    await listener.close();
    assert.equal((await near.closed).cause, 'peer');
    await assert.rejects(connect({ timeoutMs: traits.absent === 'timeout' ? 300 : 10_000 }), (error) => {
      return error instanceof ConnectError && error.reason === traits.absent;
    });
    await server.listen({ hosts, port: listener.port }, () => undefined);
    assert.equal((await connect()).remotePort, listener.port);
  },

  async 'a port in use is a user error'({ server, hosts, listener, pair, connect }) {
    const inUse = (error: unknown) => error instanceof UserError && /in use/.test(error.message);
    await assert.rejects(
      server.listen({ hosts, port: listener.port }, () => undefined),
      inUse,
    );
    const localPort = fixedPort();
    await pair({ localPort });
    await assert.rejects(connect({ localPort }), inUse);
  },

  async 'what nobody takes is bounded'({ connect, accepted }) {
    const near = watch(await connect());
    const far = await accepted.take();
    // Slowly enough that it is the receiver who gives up.
    for (let sent = 0; near.closures.length === 0; sent += 65536) {
      assert.ok(sent < 4 * MAX_BUFFERED);
      near.association.send({ bytes: message(65536) });
      await sleep(sent < MAX_BUFFERED ? 5 : 100);
    }
    assert.deepEqual((await watch(far).closed).overflow, 'receive');
  },
};
