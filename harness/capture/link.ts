// Each function takes its header off the packet and returns the EtherType of what is left.
import { LinkType } from './numbers.js';
import type { Packet } from './packet.js';

export const EtherType = { None: 0, Ipv4: 0x0800, Ipv6: 0x86dd } as const;
export const UNKNOWN_LINK = -1;

const [VLAN, PROVIDER_VLAN, OLD_PROVIDER_VLAN, MPLS] = [0x8100, 0x88a8, 0x9100, 0x8847];
const [BRIDGED_ETHERNET, ERSPAN] = [0x6558, 0x88be];

export function stripLink(linkType: number, packet: Packet): number {
  switch (linkType) {
    case LinkType.Ethernet:
      return stripEthernet(packet);
    case LinkType.LinuxCooked:
      return stripTyped(packet, 14, 16);
    case LinkType.LinuxCooked2:
      return stripTyped(packet, 0, 20);
    case LinkType.Null:
    case LinkType.Loop:
      // The address family's number and byte order depend on the system, so the IP version is the better guide.
      packet.start += 4;
      return byIpVersion(packet);
    case LinkType.Raw:
    case LinkType.RawBsd:
    case LinkType.RawOpenBsd:
    case LinkType.Ipv4:
    case LinkType.Ipv6:
      return byIpVersion(packet);
    default:
      return UNKNOWN_LINK;
  }
}

/** GRE, with the ERSPAN types I and II in which switches send mirrored traffic. */
export function stripGre(packet: Packet): number {
  if (!packet.has(4)) return EtherType.None;
  const flags = packet.view.getUint8(packet.start);
  const [checksum, key, sequence] = [(flags >> 7) & 1, (flags >> 5) & 1, (flags >> 4) & 1];
  const type = stripTyped(packet, 2, 4 + 4 * (checksum + key + sequence));
  if (type === ERSPAN && sequence) packet.start += 8;
  return type === ERSPAN || type === BRIDGED_ETHERNET ? stripEthernet(packet) : type;
}

export function stripVxlan(packet: Packet): number {
  packet.start += 8;
  return stripEthernet(packet);
}

function stripEthernet(packet: Packet): number {
  return stripTyped(packet, 12, 14);
}

/** A header with an EtherType at `typeAt`, and any VLAN tags and MPLS labels after it. */
function stripTyped(packet: Packet, typeAt: number, length: number): number {
  if (!packet.has(length)) return EtherType.None;
  const { view } = packet;
  let type = view.getUint16(packet.start + typeAt);
  packet.start += length;
  while ((type === VLAN || type === PROVIDER_VLAN || type === OLD_PROVIDER_VLAN) && packet.has(4)) {
    type = view.getUint16(packet.start + 2);
    packet.start += 4;
  }
  while (type === MPLS && packet.has(4)) {
    const bottomOfStack = view.getUint8(packet.start + 2) & 1;
    packet.start += 4;
    if (bottomOfStack) return byIpVersion(packet);
  }
  return type;
}

function byIpVersion(packet: Packet): number {
  const version = packet.has(1) ? packet.view.getUint8(packet.start) >> 4 : 0;
  return version === 4 ? EtherType.Ipv4 : version === 6 ? EtherType.Ipv6 : EtherType.None;
}
