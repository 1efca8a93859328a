import { once } from 'node:events';
import { connect } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { fromHex } from '../../harness/support/bytes.js';
import { MAX_BUFFERED } from '../../harness/transport/limits.js';
import { createTcpTransport } from '../../harness/transport/tcp.js';
import { message, rig, watch } from './rig.js';

/** An association whose peer is a bare socket. */
async function barePeer() {
  const transport = createTcpTransport();
  const { listener, accepted } = await rig(transport, transport);
  const socket = connect({ host: '127.0.0.1', port: listener.port, allowHalfOpen: true }).on('error', () => undefined);
  onTestFinished(() => void socket.destroy());
  onTestFinished(() => transport.close());
  await once(socket, 'connect');
  return { socket, association: await accepted.take() };
}

test('a claim of 4 GB ends the connection, after the messages before it', async () => {
  const { socket, association } = await barePeer();
  const { packets, closed } = watch(association);
  socket.write(Buffer.concat([message(8), fromHex('01000301 ffffffff')]));
  expect(await closed).toEqual({ cause: 'framing', bytes: fromHex('01000301 ffffffff') });
  expect(packets.items).toEqual([{ bytes: message(8) }]);
});

test('a peer that ends in mid-message leaves its octets in the closure', async () => {
  const { socket, association } = await barePeer();
  socket.end(message(24).subarray(0, 11));
  expect(await watch(association).closed).toEqual({ cause: 'peer', bytes: message(24).subarray(0, 11) });
});

test('a peer that does not follow a shutdown is cut off', async () => {
  const { association } = await barePeer();
  const { closed } = watch(association);
  await association.close();
  expect(await closed).toEqual({ cause: 'local' });
});

test('a peer that never reads is cut off', async () => {
  const { association } = await barePeer();
  const { closures } = watch(association);
  for (let sent = 0; sent < 8 * MAX_BUFFERED && closures.length === 0; sent += 65536) {
    association.send({ bytes: message(65536) });
    await nextTurn();
  }
  expect(closures).toEqual([{ cause: 'local', overflow: 'send' }]);
});

test('a flood leaves the event loop its turns', async () => {
  const { socket, association } = await barePeer();
  const total = 200_000;
  let received = 0;
  association.attach({ packet: () => received++, closed: () => undefined });
  socket.write(Buffer.alloc(total * 8, message(8)));
  let mostInOneTurn = 0;
  while (received < total) {
    const before = received;
    await nextTurn();
    mostInOneTurn = Math.max(mostInOneTurn, received - before);
  }
  // Three reads of 64 KiB.
  expect(mostInOneTurn).toBeLessThanOrEqual(3 * 8192);
});
