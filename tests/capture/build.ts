// Builds captures for tests. The short way:
//
//   captureOf([[0, '01000301 00000008'], [1, '01000304 00000008']], { protocol: 'm3ua' })
//
// End 0 connects to end 1. For more, take packets from an SctpPair or TcpPair and give them to pcap() or pcapng().
import type { Side } from '../../harness/capture/index.js';
import { tables, type ProtocolName } from '../../harness/codec/index.js';
import { address, bytesOf, chunk, ip, join, pcap, sctp, START_MS, tlv, u16, u32, udp } from './wire.js';
import type { Bytes, Frame } from './wire.js';

export * from './wire.js';

export interface PairOptions {
  /** Sets end 1's port and the payload protocol identifier. M3UA unless given. */
  protocol?: ProtocolName;
  addresses?: [string, string];
  ports?: [number, number];
  /** The first TSN or sequence number of each end. */
  firstNumbers?: [number, number];
  /** The verification tag that each end chose. */
  tags?: [number, number];
  /** Carries SCTP in UDP between these ports. */
  udpPorts?: [number, number];
}

export interface DataOptions {
  /** 1 for traffic and 0 for the rest, unless given. */
  stream?: number;
  ppid?: number;
  /** 2 begins a message, 1 ends it and 4 makes it unordered. 3 unless given. */
  flags?: number;
}

const other = (side: Side): Side => (side === 0 ? 1 : 0);

abstract class Pair {
  /** May be changed between packets. */
  addresses: [string, string];
  protected readonly ports: [number, number];
  protected readonly numbers: [number, number];

  constructor(protected readonly options: PairOptions = {}) {
    this.addresses = options.addresses ?? ['192.0.2.1', '192.0.2.2'];
    this.ports = options.ports ?? [40_000, tables[options.protocol ?? 'm3ua'].port];
    this.numbers = [...(options.firstNumbers ?? [100_000, 500_000])];
  }

  protected ip(from: Side, protocol: number, payload: Buffer): Buffer {
    return ip(this.addresses[from], this.addresses[other(from)], protocol, payload);
  }
}

/** The IP packets of one SCTP association. Leave one out to lose it; use one twice to retransmit it. */
export class SctpPair extends Pair {
  private readonly tags = this.options.tags ?? [0x11110000 + this.ports[0], 0x22220000 + this.ports[0]];
  private readonly streamSequence = new Map<number, number>();

  packet(from: Side, chunks: Buffer[], tag = this.tags[other(from)]!): Buffer {
    const packet = sctp(this.ports[from], this.ports[other(from)], tag, ...chunks);
    const { udpPorts } = this.options;
    if (!udpPorts) return this.ip(from, 132, packet);
    return this.ip(from, 17, udp(udpPorts[from], udpPorts[other(from)], packet));
  }

  /** An INIT (type 1) or INIT ACK (type 2), listing further addresses. */
  init(from: Side, type: 1 | 2, listed: string[] = []): Buffer {
    const fixed = join(u32(this.tags[from]!, 65_536), u16(17, 32), u32(this.numbers[from]));
    const parameters = listed.map((text) => tlv(text.includes(':') ? 6 : 5, address(text)));
    if (type === 2) parameters.push(tlv(7, 'c00c1e00'));
    return this.packet(from, [chunk(type, 0, fixed, ...parameters)], type === 1 ? 0 : undefined);
  }

  handshake(listed: [string[], string[]] = [[], []]): Buffer[] {
    const cookies = [this.packet(0, [chunk(10, 0, 'c00c1e00')]), this.packet(1, [chunk(11, 0)])];
    return [this.init(0, 1, listed[0]), this.init(1, 2, listed[1]), ...cookies];
  }

  /** A DATA chunk with the next TSN. */
  data(from: Side, message: Bytes, options: DataOptions = {}): Buffer {
    const bytes = bytesOf(message);
    const { stream = Number([1, 6, 7, 8].includes(bytes[2]!)), flags = 3 } = options;
    const ppid = options.ppid ?? tables[this.options.protocol ?? 'm3ua'].ppid;
    const sequence = this.streamSequence.get(2 * stream + from) ?? 0;
    this.streamSequence.set(2 * stream + from, sequence + (flags & 1));
    return chunk(0, flags, u32(this.numbers[from]++), u16(stream, sequence), u32(ppid), bytes);
  }

  /** An I-DATA chunk with the next TSN. `number` counts the fragments of message `id`. */
  interleaved(from: Side, part: Bytes, stream: number, id: number, number: number, flags: number): Buffer {
    const last = flags & 2 ? tables[this.options.protocol ?? 'm3ua'].ppid : number;
    return chunk(64, flags, u32(this.numbers[from]++), u16(stream, 0), u32(id, last), part);
  }

  /** A SACK chunk for all that the other end has sent. */
  sack(from: Side): Buffer {
    return chunk(3, 0, u32(this.numbers[other(from)] - 1, 65_536, 0));
  }

  send(from: Side, message: Bytes, options?: DataOptions): Buffer {
    return this.packet(from, [this.data(from, message, options)]);
  }

  /** One message in chunks of `size` octets, a packet each. */
  sendInParts(from: Side, message: Bytes, size: number): Buffer[] {
    const bytes = bytesOf(message);
    return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) => {
      const flags = (index === 0 ? 2 : 0) | Number((index + 1) * size >= bytes.length);
      return this.send(from, bytes.subarray(index * size, (index + 1) * size), { flags, stream: 0 });
    });
  }

  acknowledge(from: Side): Buffer {
    return this.packet(from, [this.sack(from)]);
  }

  abort(from: Side): Buffer {
    return this.packet(from, [chunk(6, 0)]);
  }

  shutdown(from: Side): Buffer[] {
    const shutdown = this.packet(from, [chunk(7, 0, u32(this.numbers[other(from)] - 1))]);
    return [shutdown, this.packet(other(from), [chunk(8, 0)]), this.packet(from, [chunk(14, 0)])];
  }
}

const [FIN, SYN, RST, ACK] = [1, 2, 4, 16];

/** The IP packets of one TCP connection. */
export class TcpPair extends Pair {
  /** A segment that starts `back` octets before the next new one. */
  segment(from: Side, flags: number, payload: Bytes = '', back = 0): Buffer {
    const bytes = bytesOf(payload);
    const sequence = this.numbers[from] - back;
    const numbers = u32(sequence, flags & ACK ? this.numbers[other(from)] : 0);
    this.numbers[from] = Math.max(this.numbers[from], sequence + bytes.length + Number((flags & (SYN | FIN)) !== 0));
    const ports = u16(this.ports[from], this.ports[other(from)]);
    return this.ip(from, 6, join(ports, numbers, u16(0x5000 | flags, 65_535, 0, 0), bytes));
  }

  handshake(): Buffer[] {
    return [this.segment(0, SYN), this.segment(1, SYN | ACK), this.acknowledge(0)];
  }

  send(from: Side, payload: Bytes): Buffer {
    return this.segment(from, ACK, payload);
  }

  acknowledge(from: Side): Buffer {
    return this.segment(from, ACK);
  }

  abort(from: Side): Buffer {
    return this.segment(from, RST);
  }

  shutdown(from: Side): Buffer[] {
    return [this.segment(from, FIN | ACK), this.segment(other(from), FIN | ACK), this.acknowledge(from)];
  }
}

export interface LineOptions extends DataOptions {
  /** Milliseconds from the start of the capture. A millisecond after the line before, unless given. */
  at?: number;
  /** It was sent, but the capture missed it. */
  lost?: boolean;
}

/** Who sends what. `abort` and `shutdown` end the association. */
export type Line = [from: Side, message: Bytes | 'abort' | 'shutdown', options?: LineOptions];

export interface ConversationOptions extends PairOptions {
  transport?: 'sctp' | 'sctp-udp' | 'tcp';
  /** False for a capture that starts mid-conversation. */
  handshake?: boolean;
  /** Keeps only the packets that this end sent. */
  only?: Side;
}

/** The frames of one association: the handshake, then a frame for each line. Replies acknowledge what came before. */
export function conversation(lines: Line[], options: ConversationOptions = {}): Frame[] {
  const udpPorts: [number, number] | undefined = options.transport === 'sctp-udp' ? [9899, 9899] : undefined;
  const pair = options.transport === 'tcp' ? new TcpPair(options) : new SctpPair({ udpPorts, ...options });
  const frames: Frame[] = [];
  let at = 0;
  const add = (first: Side, packets: Buffer[]) =>
    packets.forEach((bytes, turn) => {
      if ((options.only ?? (first + turn) % 2) === (first + turn) % 2) frames.push({ bytes, timeMs: START_MS + at });
    });
  if (options.handshake !== false) add(0, pair.handshake());
  for (const [from, message, line = {}] of lines) {
    at = line.at ?? at + 1;
    let packets: Buffer[];
    if (message === 'abort') packets = [pair.abort(from)];
    else if (message === 'shutdown') packets = pair.shutdown(from);
    else if (pair instanceof TcpPair) packets = [pair.send(from, message)];
    else packets = [pair.packet(from, [pair.sack(from), pair.data(from, message, line)])];
    if (!line.lost) add(from, packets);
  }
  return frames;
}

/** A pcap file of one conversation. */
export function captureOf(lines: Line[], options: ConversationOptions = {}): Buffer {
  return pcap(conversation(lines, options));
}

/** A pcap file of several conversations, merged by time. Give each its own `ports` or `addresses`. */
export function captureOfAll(...conversations: Frame[][]): Buffer {
  return pcap(conversations.flat().sort((a, b) => a.timeMs! - b.timeMs!));
}
