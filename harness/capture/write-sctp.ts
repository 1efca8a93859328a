// Synthesises the IPv4 and SCTP packets that could have carried a recorded exchange.
import { padded } from '../codec/table.js';
import { ipv4Checksum, sctpChecksum } from './checksum.js';
import { Chunk, DATA_HEADER, DataFlag, IpProtocol, SCTP_HEADER } from './numbers.js';

const IP_HEADER = 20;
const LARGEST_FRAGMENT = 1500 - IP_HEADER - SCTP_HEADER - DATA_HEADER;
const NOTHING = new Uint8Array(0);
const COOKIE = Buffer.from('sigspec.');
const WINDOW = 0x10_0000;
/** As many as there can be, both ways, so that any recorded stream exists. */
const STREAM_COUNTS = 0xffff_ffff;
/** A parameter's type and length, as one word. */
const STATE_COOKIE = 0x0007_0004 + COOKIE.length;
const HEARTBEAT_INFO = 0x0001_0008;

/** One end of a synthesised association. */
export class SynthesisedEnd {
  private tsn: number = 1;
  private readonly streamSequence = new Map<number, number>();

  constructor(
    private readonly address: number,
    private readonly port: number,
    /** Unique in the file, which is how Wireshark tells apart associations between the same ports. */
    private readonly tag: number,
  ) {}

  handshake(to: SynthesisedEnd): Buffer[] {
    return [
      this.packet(to, Chunk.Init, 0, [this.tag, WINDOW, STREAM_COUNTS, this.tsn]),
      to.packet(this, Chunk.InitAck, 0, [to.tag, WINDOW, STREAM_COUNTS, to.tsn, STATE_COOKIE], COOKIE),
      this.packet(to, Chunk.CookieEcho, 0, [], COOKIE),
      to.packet(this, Chunk.CookieAck, 0, []),
    ];
  }

  /** The packets of one message. SCTP cannot carry an empty one, so a HEARTBEAT marks its place. */
  message(to: SynthesisedEnd, bytes: Uint8Array, stream: number, ppid: number, unordered: boolean): Buffer[] {
    if (bytes.length === 0) return [this.packet(to, Chunk.Heartbeat, 0, [HEARTBEAT_INFO, 0])];
    const sequence = this.streamSequence.get(stream) ?? 0;
    if (!unordered) this.streamSequence.set(stream, (sequence + 1) & 0xffff);
    const packets: Buffer[] = [];
    for (let at = 0; at < bytes.length; at += LARGEST_FRAGMENT) {
      const end = at + LARGEST_FRAGMENT;
      const flags =
        (at === 0 ? DataFlag.Begin : 0) |
        (end >= bytes.length ? DataFlag.End : 0) |
        (unordered ? DataFlag.Unordered : 0);
      const words = [this.tsn++, (stream << 16) | sequence, ppid];
      packets.push(this.packet(to, Chunk.Data, flags, words, bytes.subarray(at, end)));
    }
    return packets;
  }

  abort(to: SynthesisedEnd): Buffer[] {
    return [this.packet(to, Chunk.Abort, 0, [])];
  }

  /** A packet of one chunk, whose value is some 32-bit words and then `tail`. */
  private packet(to: SynthesisedEnd, type: number, flags: number, words: number[], tail: Uint8Array = NOTHING): Buffer {
    const chunkLength = 4 + 4 * words.length + tail.length;
    const packet = Buffer.allocUnsafe(IP_HEADER + SCTP_HEADER + padded(chunkLength)).fill(0);
    const [dontFragment, timeToLive] = [0x4000, 64];
    const ip = [0x4500_0000 | packet.length, dontFragment, (timeToLive << 24) | (IpProtocol.Sctp << 16)];
    const sctp = [(this.port << 16) | to.port, type === Chunk.Init ? 0 : to.tag, 0];
    const chunk = (type << 24) | (flags << 16) | chunkLength;
    let at = 0;
    for (const word of [...ip, this.address, to.address, ...sctp, chunk, ...words]) {
      at = packet.writeUInt32BE(word >>> 0, at);
    }
    packet.set(tail, at);
    packet.writeUInt16BE(ipv4Checksum(packet.subarray(0, IP_HEADER)), 10);
    packet.writeUInt32LE(sctpChecksum(packet, IP_HEADER, packet.length), IP_HEADER + 8);
    return packet;
  }
}
