// Finds the messages in pasted octets. tcpdump and Wireshark give whole packets, so lower layers are taken off.
// Each packet stands alone here: putting fragments together is the work of `sigspec check`.
import { Chunk, DATA_HEADER, DataFlag, IpProtocol, SCTP_HEADER } from '../capture/numbers.js';
import { HEADER_LENGTH, padded, PROTOCOL_VERSION, tables, type ProtocolName } from '../codec/index.js';
import { asBuffer } from '../support/bytes.js';
import { UserError } from '../support/errors.js';

export interface PastedMessage {
  bytes: Uint8Array;
  /** What the packet around it says, by payload protocol identifier or else by port. */
  protocol?: ProtocolName | undefined;
}

// Raw IP, loopback, Ethernet, Linux cooked v1, one VLAN tag, Linux cooked v2, two VLAN tags.
const LINK_HEADERS = [0, 4, 14, 16, 18, 20, 22];
const USE_CHECK = 'Give the whole capture to "sigspec check".';

function startsMessage(bytes: Buffer): boolean {
  if (bytes.length < HEADER_LENGTH) return false;
  const length = bytes.readUint32BE(4);
  const usual = bytes[0] === PROTOCOL_VERSION && bytes[1] === 0 && length >= HEADER_LENGTH && length < 0x20000;
  return usual || length === bytes.length;
}

/** Cuts only where another header follows, so that a wrong Message Length shows as one message's defect. */
function split(bytes: Buffer, protocol?: ProtocolName): PastedMessage[] {
  const messages: PastedMessage[] = [];
  for (let rest = bytes; rest.length > 0;) {
    const length = rest.length >= HEADER_LENGTH ? rest.readUint32BE(4) : 0;
    const cuts = length >= HEADER_LENGTH ? [padded(length), length] : [];
    const end = cuts.find((cut) => startsMessage(rest.subarray(cut))) ?? rest.length;
    messages.push({ bytes: rest.subarray(0, end), protocol });
    rest = rest.subarray(end);
  }
  return messages;
}

function byPort(segment: Buffer): ProtocolName | undefined {
  return Object.values(tables).find(({ port }) => [0, 2].some((at) => segment.readUint16BE(at) === port))?.name;
}

/** Undefined unless chunks fill the packet. */
function fromSctp(packet: Buffer): PastedMessage[] | undefined {
  const data: Buffer[] = [];
  if (packet.length < SCTP_HEADER + 4) return undefined;
  for (let at = SCTP_HEADER; at < packet.length;) {
    const length = at + 4 <= packet.length ? packet.readUint16BE(at + 2) : 0;
    if (length < 4 || at + length > packet.length) return undefined;
    if (packet[at] === Chunk.Data && length > DATA_HEADER) data.push(packet.subarray(at, at + length));
    at += padded(length);
  }
  return data.map((chunk) => {
    if ((chunk.readUint8(1) & DataFlag.Whole) !== DataFlag.Whole) {
      throw new UserError(`A packet holds only a fragment of a message. ${USE_CHECK}`);
    }
    const named = Object.values(tables).find(({ ppid }) => ppid === chunk.readUint32BE(12));
    return { bytes: chunk.subarray(DATA_HEADER), protocol: named?.name ?? byPort(packet) };
  });
}

function fromIp(packet: Buffer): PastedMessage[] | undefined {
  if (packet.length < 32) return undefined;
  const version = packet.readUint8(0) >> 4;
  const header = version === 4 ? (packet.readUint8(0) & 15) * 4 : 40;
  const total = version === 4 ? packet.readUint16BE(2) : packet.readUint16BE(4) + 40;
  const next = packet.readUint8(version === 4 ? 9 : 6);
  const known = (Object.values(IpProtocol) as number[]).includes(next);
  if ((version !== 4 && version !== 6) || !known || header < 20 || total < header + 12) return undefined;
  // An address in a link header can look like the start of IP, but hardly with a length that fits too.
  if (total > packet.length || total < packet.length - 24) return undefined;
  if (version === 4 && packet.readUint16BE(6) & 0x3fff) throw new UserError(`A packet is an IP fragment. ${USE_CHECK}`);
  const segment = packet.subarray(header, total);
  if (next !== IpProtocol.Tcp) return fromSctp(next === IpProtocol.Udp ? segment.subarray(8) : segment) ?? [];
  return split(segment.subarray(((segment[12] ?? 0) >> 4) * 4), byPort(segment));
}

/** The messages of a packet, which may be none, or of octets that are messages back to back. */
export function findMessages(octets: Uint8Array): PastedMessage[] {
  const bytes = asBuffer(octets);
  if (startsMessage(bytes)) return split(bytes);
  for (const size of LINK_HEADERS) {
    const messages = fromIp(bytes.subarray(size));
    if (messages) return messages;
  }
  const bare = fromSctp(bytes);
  return bare?.[0]?.protocol ? bare : split(bytes);
}
