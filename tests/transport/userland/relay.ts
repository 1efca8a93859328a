import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { SctpPacket } from '../../../harness/transport/userland/library.js';
import { createUdpTransport } from '../../../harness/transport/userland/udp.js';
import { fixedPort, rig } from '../rig.js';

export type Side = 'client' | 'listener';

export const typesOf = (packet: Buffer) => new SctpPacket(packet).chunks.map((chunk) => chunk[0]!);

/** A packet with a right checksum and the ports of `model`. */
export function forge(model: Buffer, chunks: Uint8Array[], tag?: number) {
  const packet = new SctpPacket(model);
  packet.chunks = chunks.map((chunk) => Buffer.from(chunk));
  packet.v_tag = tag ?? packet.v_tag;
  return packet.toBuffer();
}

/** Two stacks with a relay between them, which can lose, repeat and delay packets, and add its own. */
export async function relayed(atEnd = onTestFinished) {
  const udpPort = fixedPort();
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  const ports = { client: 0, listener: udpPort };
  let open = true;
  const relay = {
    /** How long each copy of a packet takes, in milliseconds. No copy means that it is lost. */
    delays: (() => [0]) as (packet: Buffer, from: Side) => number[],
    /** What each side has sent, lost or not. */
    sent: { client: [] as Buffer[], listener: [] as Buffer[] },
    to: (side: Side, packet: Uint8Array) => void (open && socket.send(packet, ports[side], '127.0.0.1')),
    /** Loses the next packets from a side that hold a chunk of this type. Gives how many are still to be lost. */
    lose(side: Side, type: number, count = 1) {
      relay.delays = (packet, from) => (from === side && typesOf(packet).includes(type) && count-- > 0 ? [] : [0]);
      return () => Math.max(0, count);
    },
  };
  socket.on('message', (packet, { port }) => {
    // A listener's knock.
    if (packet.length === 0) return;
    const [from, to] = port === udpPort ? (['listener', 'client'] as const) : (['client', 'listener'] as const);
    ports[from] = port;
    relay.sent[from].push(packet);
    for (const delay of relay.delays(packet, from)) {
      if (delay === 0) relay.to(to, packet);
      else setTimeout(relay.to, delay, to, packet);
    }
  });
  const made = await rig(createUdpTransport({ udpPort: socket.address().port }), createUdpTransport({ udpPort }));
  atEnd(async () => {
    await made.close();
    open = false;
    socket.close();
  });
  return { ...made, relay };
}
