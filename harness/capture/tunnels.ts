// What taps, switches and clouds wrap traffic in. Each function gives the EtherType of what is inside, or DONE.
import type { Context } from './context.js';
import { byIpVersion, ipHeaderAt, stripNumbered, stripTyped } from './link.js';
import { EtherType, IpProtocol, SCTP_UDP_PORT } from './numbers.js';
import type { Packet } from './packet.js';
import { isSigtranPort } from './recognise.js';

type Tunnel = (context: Context) => number;

const [ERSPAN, ERSPAN_III] = [0x88be, 0x22eb];
/** How far into a datagram the IP packet of an unknown tunnel is looked for. */
const LONGEST_WRAPPING = 128;

function skip(octets: number, inner: number): Tunnel {
  return ({ packet }) => {
    packet.start += octets;
    return inner;
  };
}

function opaque(name: string): Tunnel {
  return ({ unread }) => unread.doubt(`in ${name}`);
}

function stripGre(context: Context): number {
  const { packet, unread } = context;
  if (!packet.has(4)) return unread.broken();
  const flags = packet.uint16(0);
  if (flags & 0x4000) return unread.doubt('in GRE with source routing');
  // A checksum, a key, a sequence number, and PPTP's acknowledgement.
  const words = [0x8000, 0x2000, 0x1000, 0x0080].filter((flag) => flags & flag).length;
  const type = stripTyped(context, 2, 4 + 4 * words);
  if (type === ERSPAN_III) return stripErspan3(context);
  if (type === 0) return unread.other('link control');
  // Type I has neither a sequence number nor a header of its own.
  if (type === ERSPAN && flags & 0x1000) packet.start += 8;
  return type === ERSPAN ? EtherType.Ethernet : type;
}

function stripErspan3(context: Context): number {
  const { packet, unread } = context;
  if (!packet.has(12)) return unread.broken();
  const last = packet.uint16(10);
  const [frameType, hasSubheader] = [(last >> 10) & 0x1f, last & 1];
  packet.start += hasSubheader ? 20 : 12;
  if (frameType === 0) return EtherType.Ethernet;
  return frameType === 2 ? byIpVersion(context) : unread.doubt(`in ERSPAN III, of the unknown frame type ${frameType}`);
}

function stripGeneve(context: Context): number {
  const { packet, unread } = context;
  return packet.has(8) ? stripTyped(context, 2, 8 + 4 * (packet.octet(0) & 0x3f)) : unread.broken();
}

function stripVxlanGpe(context: Context): number {
  const { packet } = context;
  const namesNext = packet.has(1) && packet.octet(0) & 0x04;
  return namesNext ? stripNumbered(context, 8) : skip(8, EtherType.Ethernet)(context);
}

/** Its port is among the ephemeral ones, so what does not start like TZSP is just UDP. */
function stripTzsp(context: Context): number {
  const { packet, unread } = context;
  const [PADDING, END, ETHERNET] = [0, 1, 1];
  if (!packet.has(5) && packet.missing > 0) return unread.broken();
  if (!packet.has(5) || packet.octet(0) !== 1 || packet.octet(1) > 1) return unread.other('UDP');
  const encapsulation = packet.uint16(2);
  packet.start += 4;
  while (packet.has(2) && packet.octet(0) !== END)
    packet.start += packet.octet(0) === PADDING ? 1 : 2 + packet.octet(1);
  packet.start++;
  return encapsulation === ETHERNET ? EtherType.Ethernet : unread.doubt(`in TZSP, of encapsulation ${encapsulation}`);
}

function stripGtp(context: Context): number {
  const { packet, unread } = context;
  const [G_PDU, HAS_OPTIONS, HAS_EXTENSION] = [0xff, 0x07, 0x04];
  if (!packet.has(12) && packet.missing > 0) return unread.broken();
  if (!packet.has(12) || packet.octet(1) !== G_PDU) return unread.other('UDP');
  const flags = packet.octet(0);
  packet.start += flags & HAS_OPTIONS ? 12 : 8;
  // Each extension ends with the type of the next.
  while (flags & HAS_EXTENSION && packet.has(1) && packet.octet(-1) !== 0 && packet.octet(0) > 0)
    packet.start += 4 * packet.octet(0);
  return byIpVersion(context);
}

/** By IP protocol. */
export const IP_TUNNELS: ReadonlyMap<number, Tunnel> = new Map([
  [4, skip(0, EtherType.Ipv4)],
  [41, skip(0, EtherType.Ipv6)],
  [47, stripGre],
  [50, opaque('IPsec ESP')],
  [97, skip(2, EtherType.Ethernet)],
  [115, opaque('L2TP')],
  [137, skip(0, EtherType.Mpls)],
  [143, skip(0, EtherType.Ethernet)],
]);

/** By UDP destination port. */
export const UDP_TUNNELS: ReadonlyMap<number, Tunnel> = new Map([
  [2152, stripGtp],
  [4754, stripGre],
  [4789, skip(8, EtherType.Ethernet)],
  [4790, stripVxlanGpe],
  [6081, stripGeneve],
  [6635, skip(0, EtherType.Mpls)],
  [8472, skip(8, EtherType.Ethernet)],
  [37_008, stripTzsp],
]);

/** By the UDP port of either end: tunnels that cannot be looked into. */
export const OPAQUE_UDP_TUNNELS: ReadonlyMap<number, string> = new Map([
  [1194, 'OpenVPN'],
  [1701, 'L2TP'],
  [4500, 'IPsec ESP'],
  [51_820, 'WireGuard'],
]);

/** Whether a datagram ends in an IP packet of SCTP, or of a port that SIGTRAN uses. */
export function wrapsSigtran(packet: Packet): boolean {
  for (let offset = 0; offset <= LONGEST_WRAPPING && packet.has(offset + 32); offset++) {
    const header = ipHeaderAt(packet, offset);
    if (header === 0 || !packet.has(offset + header + 4)) continue;
    const protocol = packet.octet(offset + (packet.octet(offset) >> 4 === 6 ? 6 : 9));
    const ports = [packet.uint16(offset + header), packet.uint16(offset + header + 2)];
    if (protocol === IpProtocol.Sctp || (protocol === IpProtocol.Tcp && ports.some(isSigtranPort))) return true;
    if (protocol === IpProtocol.Udp && ports.includes(SCTP_UDP_PORT)) return true;
  }
  return false;
}
