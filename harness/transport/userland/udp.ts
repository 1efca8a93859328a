import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Transport } from '../association.js';
import { SOCKET_BUFFER } from '../limits.js';
import { bindProblem, codeOf } from '../problems.js';
import { UserlandTransport } from './transport.js';
import type { Path, Wire, WireEvents, WireRequest } from './wire.js';

/** How long a knock waits for the ICMP message. */
const KNOCK_MS = 200;

export interface UdpPorts {
  /** The UDP port of whichever side listens. */
  udpPort: number;
  /** The UDP port of the side that connects; any free one if absent. */
  localUdpPort?: number;
}

/** A bound UDP socket for addresses that are already resolved, so that sending does not wait for a look-up. */
export async function bindUdp(host: string | undefined, port: number): Promise<Socket> {
  const socket = createSocket({ type: 'udp4', lookup: (address, _options, done) => done(null, address, 4) });
  const listening = once(socket, 'listening');
  socket.bind({ address: host ?? '0.0.0.0', port, exclusive: true });
  try {
    await listening;
  } catch (thrown) {
    socket.close();
    throw bindProblem(codeOf(thrown), 'UDP', host ? [host] : [], port);
  }
  return socket;
}

/** Ties a socket to one peer, which sends nothing. Closes the socket if there is no route. */
export async function connectUdp(socket: Socket, host: string, port: number): Promise<void> {
  const connected = once(socket, 'connect');
  socket.connect(port, host);
  await connected.catch((thrown: unknown) => {
    socket.close();
    throw thrown;
  });
}

/** Linux grants what it can, but other systems refuse a size past their limit. The default will do then. */
function enlargeBuffer(socket: Socket): void {
  for (let octets = SOCKET_BUFFER; octets >= SOCKET_BUFFER / 8; octets /= 2) {
    try {
      return socket.setRecvBufferSize(octets);
    } catch {
      continue;
    }
  }
}

/** A connected socket refuses a knock from a stranger as a closed port does. On this machine, binding tells them apart. */
async function isHeld(host: string, port: number): Promise<boolean> {
  const socket = createSocket('udp4');
  const listening = once(socket, 'listening');
  socket.bind({ address: host, port, exclusive: true });
  return listening
    .then(
      () => false,
      (thrown: unknown) => codeOf(thrown) === 'EADDRINUSE',
    )
    .finally(() => socket.close());
}

/** A listener's socket hears of no closed port, so a connected one sends an empty datagram, which SCTP ignores. */
async function knock(localHost: string | undefined, host: string, port: number, closed: () => void): Promise<void> {
  const socket = (await bindUdp(localHost, 0)).unref();
  await connectUdp(socket, host, port);
  socket.on(
    'error',
    (error) => codeOf(error) === 'ECONNREFUSED' && void isHeld(host, port).then((held) => held || closed()),
  );
  socket.send(Buffer.alloc(0));
  await sleep(KNOCK_MS, undefined, { ref: false });
  socket.close();
}

async function openUdpWire(ports: UdpPorts, request: WireRequest, events: WireEvents): Promise<Wire> {
  const { peer, localHost } = request;
  const socket = await bindUdp(localHost, peer ? (request.udpPort ?? ports.localUdpPort ?? 0) : ports.udpPort);
  // Only a connected socket learns that nobody listens.
  if (peer) await connectUdp(socket, peer, ports.udpPort);
  enlargeBuffer(socket);
  socket.unref();

  let open = true;
  const report = (error: Error | null): void => void (error && events.trouble(codeOf(error)));
  const pathTo = (host: string, port: number): Path => ({
    host,
    send(packet) {
      if (open && peer) socket.send(packet, report);
      else if (open && port !== 0) socket.send(packet, port, host, report);
    },
    knock: peer ? undefined : (closed) => void knock(localHost, host, port, closed).catch(() => undefined),
  });
  socket.on('error', report);
  socket.on('message', (bytes, from) => events.packet(bytes, pathTo(from.address, from.port)));
  return {
    shared: false,
    udpPort: socket.address().port,
    path: peer ? pathTo(peer, ports.udpPort) : undefined,
    reserve: async () => () => undefined,
    async close() {
      open = false;
      // Lets the last ABORT leave.
      await nextTurn();
      await new Promise<void>((resolve) => socket.close(resolve));
    },
  };
}

/** SCTP over UDP (RFC 6951). It needs neither privilege nor kernel support. */
export function createUdpTransport(ports: UdpPorts): Transport {
  return new UserlandTransport('SCTP over UDP', (request, events) => openUdpWire(ports, request, events));
}
