// The SCTP socket API (RFC 6458) with Linux's numbers and layouts.
import type { Packet, PathState } from '../association.js';
import { OUTBOUND_STREAMS, RTO_MAX_MS, RTO_MIN_MS, SOCKET_BUFFER, streamsToOffer } from '../limits.js';
import { addressOf, IPPROTO_SCTP, libc, setOption, SOCK_FLAGS, SOCK_STREAM, SocketOption, SOL_SOCKET } from './libc.js';
import { errorName, type Result } from './libc.js';
import { fromSockaddr, SOCKADDR_OCTETS, toSockaddr } from './sockaddr.js';

const SctpOption = {
  rtoInfo: 0,
  initMessage: 2,
  noDelay: 3,
  events: 11,
  status: 14,
  delayedSack: 16,
  receiveInfo: 32,
  bindx: 100,
  connectx: 110,
  statistics: 112,
} as const;
const SCTP_SNDINFO = 2;
const SCTP_UNORDERED = 1;
const SCTP_SACK_IMMEDIATELY = 8;
const SCTP_ASSOC_CHANGE = 0x8001;
const ASSOCIATION_STATES = ['up', 'lost', 'restart', 'shut-down', 'failed'] as const;
const MSG_EOR = 0x80;
const MSG_NOSIGNAL = 0x4000;
const MSG_NOTIFICATION = 0x8000;
const CMSG_HEADER_OCTETS = 16;
const SNDINFO_OCTETS = 16;
/** Offsets in `sctp_status`. */
const Status = { unacknowledged: 12, missing: 14, outboundStreams: 18 } as const;
/** Offsets in `sctp_assoc_stats`: retransmitted chunks, TSNs out of sequence, duplicates, and gaps in SACKs. */
const LOSS_COUNTERS = [176, 184, 192, 200];

/** A one-to-one socket that neither delays nor waits. Accepted sockets inherit its options. */
export function openSctpSocket(family: number): Result {
  const fd = libc.socket(family, SOCK_STREAM | SOCK_FLAGS, IPPROTO_SCTP);
  if (typeof fd === 'string') return fd;
  const on = Int32Array.of(1);
  setOption(fd, SOL_SOCKET, SocketOption.reuseAddress, on);
  setOption(fd, SOL_SOCKET, SocketOption.receiveBuffer, Int32Array.of(SOCKET_BUFFER));
  setOption(fd, SOL_SOCKET, SocketOption.sendBuffer, Int32Array.of(SOCKET_BUFFER));
  setOption(fd, IPPROTO_SCTP, SctpOption.rtoInfo, Uint32Array.of(0, RTO_MIN_MS, RTO_MAX_MS, RTO_MIN_MS));
  setOption(fd, IPPROTO_SCTP, SctpOption.delayedSack, Uint32Array.of(0, 0, 1));
  // The second event is SCTP_ASSOC_CHANGE.
  setOption(fd, IPPROTO_SCTP, SctpOption.events, Uint8Array.of(0, 1));
  setOption(fd, IPPROTO_SCTP, SctpOption.noDelay, on);
  setOption(fd, IPPROTO_SCTP, SctpOption.receiveInfo, on);
  return fd;
}

/** Sets the stream counts of the associations that the socket makes from now on. */
export function offerStreams(fd: number, most: number | undefined): void {
  const { outboundStreams, inboundStreams } = streamsToOffer(most);
  setOption(
    fd,
    IPPROTO_SCTP,
    SctpOption.initMessage,
    Uint16Array.of(outboundStreams, inboundStreams, 0xffff, RTO_MAX_MS),
  );
}

export function localPortOf(fd: number): number {
  const sockaddr = Buffer.alloc(SOCKADDR_OCTETS);
  libc.getsockname(fd, sockaddr, Uint32Array.of(sockaddr.length));
  return fromSockaddr(sockaddr).port;
}

const packed = (hosts: readonly string[], port: number): Buffer =>
  Buffer.concat(hosts.map((host) => toSockaddr(host, port)));

/** `sctp_bindx`. The first address is bound alone, so that the rest can share the port that it gets. */
export function bindAll(fd: number, hosts: readonly string[], port: number): Result {
  const first = packed(hosts.slice(0, 1), port);
  const bound = libc.bind(fd, first, first.length);
  if (typeof bound === 'string' || hosts.length === 1) return bound;
  return setOption(fd, IPPROTO_SCTP, SctpOption.bindx, packed(hosts.slice(1), localPortOf(fd)));
}

/** `sctp_connectx`. */
export function connectAll(fd: number, hosts: readonly string[], port: number): Result {
  return setOption(fd, IPPROTO_SCTP, SctpOption.connectx, packed(hosts, port));
}

/** Takes the socket's pending error. */
export function pendingError(fd: number): string | undefined {
  const error = Int32Array.of(0);
  libc.getsockopt(fd, SOL_SOCKET, SocketOption.error, error, Uint32Array.of(error.byteLength));
  return error[0] ? errorName(error[0]) : undefined;
}

/** All zeros if the association has ended. */
function readOption(fd: number, name: number): Buffer {
  const value = Buffer.alloc(256);
  libc.getsockopt(fd, IPPROTO_SCTP, name, value, Uint32Array.of(value.length));
  return value;
}

/** The negotiated count; the usual one if the association has already ended. */
export function outboundStreams(fd: number): number {
  return readOption(fd, SctpOption.status).readUInt16LE(Status.outboundStreams) || OUTBOUND_STREAMS;
}

export function pathState(fd: number): PathState {
  const [status, statistics] = [readOption(fd, SctpOption.status), readOption(fd, SctpOption.statistics)];
  return {
    recovering: status.readUInt16LE(Status.unacknowledged) > 0 || status.readUInt16LE(Status.missing) > 0,
    losses: LOSS_COUNTERS.reduce((sum, offset) => sum + Number(statistics.readBigUInt64LE(offset)), 0),
  };
}

// One `msghdr` serves every call, since the calls are synchronous.
const header = Buffer.alloc(56);
const vector = Buffer.alloc(16);
const control = Buffer.alloc(128);
const incoming = Buffer.alloc(65536);

function describe(data: Uint8Array, controlOctets: number): Buffer {
  vector.writeBigUInt64LE(addressOf(data), 0);
  vector.writeUInt32LE(data.length, 8);
  header.fill(0);
  header.writeBigUInt64LE(addressOf(vector), 16);
  header.writeUInt32LE(1, 24);
  header.writeBigUInt64LE(addressOf(control.fill(0)), 32);
  header.writeUInt32LE(controlOctets, 40);
  return header;
}

export function sendMessage(fd: number, { bytes, stream = 0, ppid = 0, unordered }: Packet): Result {
  const message = describe(bytes, CMSG_HEADER_OCTETS + SNDINFO_OCTETS);
  control.writeUInt32LE(CMSG_HEADER_OCTETS + SNDINFO_OCTETS, 0);
  control.writeUInt32LE(IPPROTO_SCTP, 8);
  control.writeUInt32LE(SCTP_SNDINFO, 12);
  control.writeUInt16LE(stream, CMSG_HEADER_OCTETS);
  // Otherwise a shutdown would wait for the peer's delayed SACK.
  control.writeUInt16LE(SCTP_SACK_IMMEDIATELY | (unordered ? SCTP_UNORDERED : 0), CMSG_HEADER_OCTETS + 2);
  control.writeUInt32BE(ppid >>> 0, CMSG_HEADER_OCTETS + 4);
  return libc.sendmsg(fd, message, MSG_NOSIGNAL);
}

/** A message, or a piece of one. */
export interface Piece extends Packet {
  last: boolean;
}

/** What the socket has next: data, a change of the association, `nothing` yet, or its `end`. */
export function receiveNext(fd: number): Piece | (typeof ASSOCIATION_STATES)[number] | 'nothing' | 'end' {
  const length = libc.recvmsg(fd, describe(incoming, control.length), 0);
  if (length === 'EAGAIN' || length === 'EINTR') return 'nothing';
  if (typeof length === 'string' || length === 0) return 'end';
  const flags = header.readUInt32LE(48);
  if (flags & MSG_NOTIFICATION) {
    return (
      (incoming.readUInt16LE(0) === SCTP_ASSOC_CHANGE && ASSOCIATION_STATES[incoming.readUInt16LE(8)]) || 'nothing'
    );
  }
  return {
    bytes: new Uint8Array(incoming.subarray(0, length)),
    stream: control.readUInt16LE(CMSG_HEADER_OCTETS),
    ppid: control.readUInt32BE(CMSG_HEADER_OCTETS + 8),
    ...(control.readUInt16LE(CMSG_HEADER_OCTETS + 4) & SCTP_UNORDERED ? { unordered: true } : {}),
    last: (flags & MSG_EOR) !== 0,
  };
}
