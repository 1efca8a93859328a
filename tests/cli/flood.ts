// Peers on loopback that send as fast as the other end takes it.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { setImmediate as nextTurn, setTimeout as pause } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { fromHex } from '../../harness/support/bytes.js';
import type { Association } from '../../harness/transport/association.js';
import type { BaseAssociation } from '../../harness/transport/base.js';
import { createTcpTransport } from '../../harness/transport/tcp.js';
import { createUdpTransport } from '../../harness/transport/userland/udp.js';

/** A valid M3UA message with one parameter of `octets` zeros. */
function long(header: string, tag: number, octets: number) {
  const bytes = Buffer.alloc(12 + octets);
  bytes.set(fromHex(header));
  bytes.writeUInt32BE(bytes.length, 4);
  bytes.writeUInt16BE(tag, 8);
  bytes.writeUInt16BE(4 + octets, 10);
  return bytes;
}

export const FLOODS = {
  heartbeats: long('01000303', 9, 4),
  'long heartbeats': long('01000303', 9, 60_000),
  Notifies: fromHex('0100000100000010000d000800010002'),
  'long DUNAs': long('01000201', 0x12, 60_000),
  garbage: fromHex('07007f7f00000010ffffffffffffffff'),
  '4 GB': fromHex('01000304fffffff000090008'),
};

async function freeUdpPort() {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  const { port } = socket.address();
  await once(socket.close(), 'close');
  return port;
}

/** A transport that lasts for one test, and the profile's words for it. */
export async function transportOf(kind: string) {
  const udpPort = kind === 'tcp' ? undefined : await freeUdpPort();
  const transport = udpPort ? createUdpTransport({ udpPort }) : createTcpTransport();
  onTestFinished(() => transport.close());
  return { transport, settings: { kind, host: '127.0.0.1', udpPort } };
}

/** Sends one message again and again. Gives how many went out before the association closed or `most` was reached. */
export async function flood(association: Association, bytes: Uint8Array, most = Infinity) {
  let [open, sent] = [true, 0];
  association.attach({ packet: () => undefined, closed: () => (open = false) });
  while (open && sent < most) {
    if ((association as BaseAssociation).backlog > 65_536) await pause(1);
    else {
      for (let octets = 0; octets < 2048; octets += bytes.length, sent++) association.send({ bytes, ppid: 3 });
      await nextTurn();
    }
  }
  return sent;
}
