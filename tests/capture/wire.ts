// Headers and file formats, one function each, for tests that need a particular packet. Start with build.ts.
import { ipv4Checksum, sctpChecksum } from '../../harness/capture/checksum.js';

export type Bytes = Uint8Array | string;

export const bytesOf = (bytes: Bytes): Buffer =>
  typeof bytes === 'string' ? Buffer.from(bytes.replace(/\s/g, ''), 'hex') : Buffer.from(bytes);
export const join = (...parts: Bytes[]): Buffer =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? bytesOf(part) : part)));
export const pad = (bytes: Buffer): Buffer => join(bytes, Buffer.alloc(-bytes.length & 3));

export function u16(...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(2 * values.length);
  values.forEach((value, index) => bytes.writeUInt16BE(value & 0xffff, 2 * index));
  return bytes;
}

export function u32(...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(4 * values.length);
  values.forEach((value, index) => bytes.writeUInt32BE(value >>> 0, 4 * index));
  return bytes;
}

export function tlv(tag: number, ...value: Bytes[]): Buffer {
  const bytes = join(...value);
  return pad(join(u16(tag, 4 + bytes.length), bytes));
}

export const chunk = (type: number, flags: number, ...value: Bytes[]): Buffer => tlv(type * 256 + flags, ...value);

export function sctp(sourcePort: number, destinationPort: number, tag: number, ...chunks: Bytes[]): Buffer {
  const packet = join(u16(sourcePort, destinationPort), u32(tag, 0), ...chunks);
  packet.writeUInt32LE(sctpChecksum(packet, 0, packet.length), 8);
  return packet;
}

export const udp = (sourcePort: number, destinationPort: number, payload: Buffer): Buffer =>
  join(u16(sourcePort, destinationPort, 8 + payload.length, 0), payload);

/** IPv4, or IPv6 with at most one `::`. */
export function address(text: string): Buffer {
  if (!text.includes(':')) return Buffer.from(text.split('.').map(Number));
  const [head = [], tail = []] = text.split('::').map((half) => half.split(':').map((group) => parseInt(group, 16)));
  return join(u16(...head), Buffer.alloc(16 - 2 * (head.length + tail.length)), u16(...tail));
}

/** IPv4 or IPv6, as the addresses are. `fragment` is IPv4's identification, flags and offset. */
export function ip(source: string, destination: string, protocol: number, payload: Buffer, fragment = 0): Buffer {
  const addresses = join(address(source), address(destination));
  if (source.includes(':')) return join(u32(6 << 28), u16(payload.length, protocol * 256 + 64), addresses, payload);
  const header = join(u16(0x4500, 20 + payload.length), u32(fragment), u16(0x4000 + protocol, 0), addresses);
  header.writeUInt16BE(ipv4Checksum(header), 10);
  return join(header, payload);
}

/** An IP packet as fragments of `size` octets, a multiple of 8. */
export function fragments(packet: Buffer, size: number, id = 7): Buffer[] {
  const v6 = packet[0]! >> 4 === 6;
  const headerLength = v6 ? 40 : 20;
  const payload = packet.subarray(headerLength);
  return Array.from({ length: Math.ceil(payload.length / size) }, (_, index) => {
    const offset = index * size;
    const part = payload.subarray(offset, offset + size);
    const more = Number(offset + size < payload.length);
    if (!v6) {
      const fields = u16(0x4500, 20 + part.length, id, (more << 13) | (offset / 8));
      return join(fields, packet.subarray(8, 20), part);
    }
    const fields = join(u32(6 << 28), u16(8 + part.length, 44 * 256 + 64), packet.subarray(8, 40));
    return join(fields, u16(packet[6]! * 256, offset | more), u32(id), part);
  });
}

export const etherTypeOf = (packet: Buffer): Buffer => u16(packet[0]! >> 4 === 6 ? 0x86dd : 0x0800);

export function ethernet(packet: Buffer, tags: Bytes = ''): Buffer {
  const frame = join('020000000002 020000000001', tags, etherTypeOf(packet), packet);
  return frame.length < 60 ? join(frame, Buffer.alloc(60 - frame.length)) : frame;
}

/** A frame, with its time in milliseconds since 1970 and how much of it the snap length kept. */
export interface Frame {
  bytes: Buffer;
  timeMs?: number;
  snap?: number;
}

export interface FileOptions {
  /** Raw IP unless given. */
  linkType?: number;
  bigEndian?: boolean;
  nanoseconds?: boolean;
}

/** The time of frame 1. Each later frame is a millisecond on, unless it has a time of its own. */
export const START_MS = Date.UTC(2026, 0, 1);

function framesOf(frames: (Buffer | Frame)[]): { kept: Buffer; length: number; timeMs: number }[] {
  return frames.map((frame, index) => {
    const {
      bytes,
      snap,
      timeMs = START_MS + index,
    } = frame instanceof Uint8Array ? ({ bytes: frame } as Frame) : frame;
    return { kept: bytes.subarray(0, snap), length: bytes.length, timeMs };
  });
}

const inOrder = ({ bigEndian }: FileOptions) => ({
  words: (...values: number[]): Buffer => (bigEndian ? u32(...values) : u32(...values).swap32()),
  halves: (...values: number[]): Buffer => (bigEndian ? u16(...values) : u16(...values).swap16()),
});

export function pcapRecords(frames: (Buffer | Frame)[], options: FileOptions = {}): Buffer {
  const { words } = inOrder(options);
  return Buffer.concat(
    framesOf(frames).flatMap(({ kept, length, timeMs }) => {
      const fraction = Math.round((timeMs % 1000) * (options.nanoseconds ? 1e6 : 1e3));
      return [words(Math.floor(timeMs / 1000), fraction, kept.length, length), kept];
    }),
  );
}

export function pcap(frames: (Buffer | Frame)[], options: FileOptions = {}): Buffer {
  const { words, halves } = inOrder(options);
  const magic = words(options.nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4);
  return join(magic, halves(2, 4), words(0, 0, 262_144, options.linkType ?? 101), pcapRecords(frames, options));
}

/** The blocks of pcapng, in one byte order. */
export function blocks(options: FileOptions = {}) {
  const { words, halves } = inOrder(options);
  const block = (type: number, ...parts: Bytes[]): Buffer => {
    const body = pad(join(...parts));
    return join(words(type, 12 + body.length), body, words(12 + body.length));
  };
  return {
    words,
    halves,
    block,
    section: () => block(0x0a0d0d0a, words(0x1a2b3c4d), halves(1, 0), words(-1, -1)),
    option: (code: number, value: Buffer) => pad(join(halves(code, value.length), value)),
    interface: (linkType: number, ...given: Buffer[]) => block(1, halves(linkType, 0), words(0), ...given),
    packet: (id: number, ticks: bigint, bytes: Buffer, length = bytes.length) =>
      block(6, words(id, Number(ticks >> 32n), Number(ticks & 0xffffffffn), bytes.length, length), bytes),
  };
}

export function pcapng(frames: (Buffer | Frame)[], options: FileOptions = {}): Buffer {
  const make = blocks(options);
  const resolution = options.nanoseconds ? [make.option(9, bytesOf('09'))] : [];
  const packets = framesOf(frames).map(({ kept, length, timeMs }) =>
    make.packet(0, BigInt(Math.round(timeMs * 1000)) * (options.nanoseconds ? 1000n : 1n), kept, length),
  );
  return Buffer.concat([make.section(), make.interface(options.linkType ?? 101, ...resolution), ...packets]);
}
