import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { UserError } from '../../support/errors.js';
import type { Transport } from '../association.js';
import { SOCKET_BUFFER } from '../limits.js';
import { bindProblem } from '../problems.js';
import { UserlandTransport } from '../userland/transport.js';
import { bindUdp, connectUdp } from '../userland/udp.js';
import type { Path, Wire, WireEvents, WireRequest } from '../userland/wire.js';
import {
  AF_INET,
  IPPROTO_SCTP,
  libc,
  setOption,
  SOCK_FLAGS,
  SOCK_RAW,
  SocketOption,
  SOL_SOCKET,
  Watcher,
} from './libc.js';
import { toSockaddr } from './sockaddr.js';

const PACKETS_PER_TURN = 64;
const IP_SOURCE_OFFSET = 12;
const SCTP_TUNNELING_PORT = 9899;

function openRawSocket(): number {
  const fd = libc.socket(AF_INET, SOCK_RAW | SOCK_FLAGS, IPPROTO_SCTP);
  if (typeof fd === 'number') return fd;
  throw new UserError(
    `SCTP is not available: the kernel's stack is not loaded, and a raw IP socket was refused (${fd}). ` +
      'Load the stack with "sudo modprobe sctp", or run as root or with CAP_NET_RAW, ' +
      'or set transport.kind to "sctp-udp" or "tcp" if the SUT supports that.',
  );
}

/** The address that the system would send from. */
async function sourceAddress(peer: string): Promise<string> {
  const socket = await bindUdp(undefined, 0);
  await connectUdp(socket, peer, SCTP_TUNNELING_PORT);
  const { address } = socket.address();
  socket.close();
  return address;
}

/** The kernel knows nothing of our ports, so a name that ends with the process keeps two runs apart. */
async function reserve(host: string, port: number): Promise<(() => void) | undefined> {
  const lock = createServer((socket) => socket.destroy()).unref();
  try {
    await once(lock.listen(`\0sigspec-sctp-${host}-${port}`), 'listening');
    return () => void lock.close();
  } catch {
    return undefined;
  }
}

async function openRawWire({ localHost, peer }: WireRequest, events: WireEvents): Promise<Wire> {
  const host = localHost ?? (peer ? await sourceAddress(peer) : '0.0.0.0');
  const fd = openRawSocket();
  const local = toSockaddr(host, 0);
  const bound = libc.bind(fd, local, local.length);
  if (typeof bound === 'string') {
    libc.close(fd);
    throw bindProblem(bound, 'SCTP', [host]);
  }
  setOption(fd, SOL_SOCKET, SocketOption.receiveBuffer, Int32Array.of(SOCKET_BUFFER));
  const watcher = new Watcher(fd);
  watcher.unref();

  const pathTo = (address: string): Path => ({
    host: address,
    send(packet) {
      if (!watcher.open) return;
      const to = toSockaddr(address, 0);
      const sent = libc.sendto(fd, packet, packet.length, 0, to, to.length);
      if (typeof sent === 'string') queueMicrotask(() => events.trouble(sent));
    },
  });

  const buffer = Buffer.alloc(65536);
  watcher.onReady = () => {
    for (let count = 0; count < PACKETS_PER_TURN && watcher.open; count++) {
      const length = libc.recv(fd, buffer, buffer.length, 0);
      if (typeof length === 'string') return;
      const headerOctets = (buffer.readUInt8(0) & 0x0f) * 4;
      const from = buffer.subarray(IP_SOURCE_OFFSET, IP_SOURCE_OFFSET + 4).join('.');
      events.packet(Buffer.from(buffer.subarray(headerOctets, length)), pathTo(from));
    }
  };
  return {
    shared: true,
    path: peer ? pathTo(peer) : undefined,
    reserve: (port) => reserve(host, port),
    close: async () => watcher.close(),
  };
}

/** The userland stack over a raw IP socket, for a kernel without SCTP. It needs root or CAP_NET_RAW. */
export function createRawTransport(): Transport {
  if (existsSync('/proc/net/sctp')) {
    throw new UserError(
      'This kernel has SCTP, and would abort every association of the userland stack. ' +
        'Set transport.stack to "auto" or "kernel".',
    );
  }
  libc.close(openRawSocket());
  return new UserlandTransport('userland SCTP over raw IP', openRawWire);
}
