// The layers below IP. Each function takes a header off the packet, and gives the EtherType of what is left, or DONE.
import type { Context } from './context.js';
import { EtherType, LinkType } from './numbers.js';
import type { Packet } from './packet.js';
import { hex } from './unread.js';

/** Tags, by how many octets lie between their own EtherType and the next: VLAN, VN-Tag and 802.1BR's E-Tag. */
const TAGS: ReadonlyMap<number, number> = new Map([
  [0x8100, 2],
  [0x88a8, 2],
  [0x9100, 2],
  [0x9200, 2],
  [0x8926, 4],
  [0x893f, 6],
]);

/** These carry no IP. */
const OTHER_TYPES: ReadonlyMap<number, string> = new Map([
  [0x0806, 'ARP'],
  [0x8035, 'ARP'],
  [0x88cc, 'LLDP'],
  [0x88f7, 'PTP'],
  // Wake-on-LAN, flow control, LACP, PPPoE discovery, 802.1X, fault management and loopback tests.
  ...[0x0842, 0x8808, 0x8809, 0x8863, 0x888e, 0x8902, 0x9000].map((type) => [type, 'link control'] as const),
]);

const PPP_TYPES: ReadonlyMap<number, number> = new Map([
  [0x0021, EtherType.Ipv4],
  [0x0057, EtherType.Ipv6],
  [0x0281, EtherType.Mpls],
]);

/** The numbers by which VXLAN-GPE and NSH name what follows. */
const NEXT_PROTOCOLS = [undefined, EtherType.Ipv4, EtherType.Ipv6, EtherType.Ethernet, EtherType.Nsh, EtherType.Mpls];

/** Up to here, the type of an Ethernet frame is a length. */
const LONGEST_802_3 = 1500;
const SNAP = 0xaaaa_0300;
/** An Ethernet frame's padding and check sequence, which may follow an IP packet. */
const LONGEST_TRAILER = 32;

/** Undefined for a link type that is not understood. */
export function stripLink(linkType: number, context: Context): number | undefined {
  switch (linkType) {
    case LinkType.Ethernet:
      return stripTyped(context, 12, 14);
    case LinkType.LinuxCooked:
      return stripTyped(context, 14, 16);
    case LinkType.LinuxCooked2:
      return stripTyped(context, 0, 20);
    case LinkType.CiscoHdlc:
      return stripTyped(context, 2, 4);
    case LinkType.Ppp:
    case LinkType.PppHdlc:
      return EtherType.Ppp;
    case LinkType.Pppoe:
      return EtherType.Pppoe;
    case LinkType.Null:
    case LinkType.Loop:
      // The address family's number and byte order depend on the system, so the IP version is the better guide.
      context.packet.start += 4;
      return byIpVersion(context);
    case LinkType.Raw:
    case LinkType.RawBsd:
    case LinkType.RawOpenBsd:
    case LinkType.Ipv4:
    case LinkType.Ipv6:
      return byIpVersion(context);
    default:
      return undefined;
  }
}

/** Takes off whatever has this EtherType, which is not IP's. */
export function stripBelowIp(type: number, context: Context): number {
  const { packet, unread } = context;
  const tag = TAGS.get(type);
  if (tag !== undefined) return stripTyped(context, tag, tag + 2);
  switch (type) {
    case EtherType.Ethernet:
      return stripTyped(context, 12, 14);
    case EtherType.BackboneBridge:
      return stripTyped(context, 16, 18);
    case EtherType.Mpls:
    case EtherType.MplsMulticast:
      return stripMpls(context);
    case EtherType.Pppoe:
      packet.start += 6;
      return EtherType.Ppp;
    case EtherType.Ppp:
      return stripPpp(context);
    case EtherType.Nsh:
      if (!packet.has(8)) return unread.broken();
      return stripNumbered(context, 4 * (packet.octet(1) & 0x3f));
    case EtherType.Macsec:
      return unread.doubt('in MACsec');
  }
  if (type <= LONGEST_802_3) {
    if (!packet.has(8) && packet.missing > 0) return unread.broken();
    const isSnap = packet.has(8) && packet.view.getUint32(packet.start) === SNAP && packet.uint16(4) === 0;
    return isSnap ? stripTyped(context, 6, 8) : unread.other('link control');
  }
  const other = OTHER_TYPES.get(type);
  return other ? unread.other(other) : unread.doubt(`of the unknown EtherType ${hex(type)}`);
}

/** A header with an EtherType at `typeAt`. */
export function stripTyped({ packet, unread }: Context, typeAt: number, length: number): number {
  if (!packet.has(length)) return unread.broken();
  const type = packet.uint16(typeAt);
  packet.start += length;
  return type;
}

/** A header whose fourth octet is one of `NEXT_PROTOCOLS`. */
export function stripNumbered({ packet, unread }: Context, length: number): number {
  if (length < 4 || !packet.has(length)) return unread.broken();
  const next = packet.octet(3);
  packet.start += length;
  return NEXT_PROTOCOLS[next] ?? unread.doubt(`in VXLAN-GPE or NSH, with the unknown next protocol ${next}`);
}

export function byIpVersion({ packet, unread }: Context): number {
  const version = packet.has(1) ? packet.octet(0) >> 4 : 0;
  return version === 4 ? EtherType.Ipv4 : version === 6 ? EtherType.Ipv6 : unread.broken();
}

/** The length of the IP header at `offset`, if there is one whose length fits the rest of the packet; otherwise 0. */
export function ipHeaderAt(packet: Packet, offset: number): number {
  if (!packet.has(offset + 20)) return 0;
  const first = packet.octet(offset);
  const header = first >> 4 === 6 ? 40 : first >= 0x45 && first <= 0x4f ? 4 * (first & 0xf) : 0;
  if (header === 0) return 0;
  const length = first >> 4 === 6 ? 40 + packet.uint16(offset + 4) : packet.uint16(offset + 2);
  const trailer = packet.end + packet.missing - packet.start - offset - length;
  return length > header && trailer >= 0 && trailer <= LONGEST_TRAILER ? header : 0;
}

/** Whether an Ethernet header that makes sense is at `offset`. */
function isEthernetAt(packet: Packet, offset: number): boolean {
  if (!packet.has(offset + 14)) return false;
  const type = packet.uint16(offset + 12);
  if (type === EtherType.Ipv4 || type === EtherType.Ipv6) return ipHeaderAt(packet, offset + 14) > 0;
  return TAGS.has(type) || OTHER_TYPES.has(type) || type === EtherType.Mpls || type === EtherType.Pppoe;
}

/** No label says what it carries: IP, or an Ethernet pseudowire with or without a control word (RFC 4448). */
function stripMpls(context: Context): number {
  const { packet, unread } = context;
  for (let bottom = 0; !bottom; packet.start += 4) {
    if (!packet.has(5)) return unread.broken();
    bottom = packet.octet(2) & 1;
  }
  const nibble = packet.octet(0) >> 4;
  if (ipHeaderAt(packet, 0) > 0) return byIpVersion(context);
  if (nibble === 0 && isEthernetAt(packet, 4)) return stripTyped(context, 16, 18);
  if (isEthernetAt(packet, 0)) return EtherType.Ethernet;
  if (nibble === 4 || nibble === 6) return byIpVersion(context);
  return nibble === 1 ? unread.other('link control') : unread.doubt('in MPLS, with a payload of an unknown kind');
}

function stripPpp({ packet, unread }: Context): number {
  // The address and control octets may be left out, and so may a protocol number's leading zero.
  if (packet.has(2) && packet.uint16(0) === 0xff03) packet.start += 2;
  if (!packet.has(2)) return unread.broken();
  const isShort = packet.octet(0) & 1;
  const protocol = isShort ? packet.octet(0) : packet.uint16(0);
  packet.start += isShort ? 1 : 2;
  if (protocol >= 0x8000) return unread.other('link control');
  return PPP_TYPES.get(protocol) ?? unread.doubt(`of the unknown PPP protocol ${hex(protocol)}`);
}
