import { padded } from '../codec/table.js';
import { ipv4At, ipv6At } from './addresses.js';
import { sctpChecksum } from './checksum.js';
import { IpFragments } from './ip-fragments.js';
import { MAX_TUNNELS } from './limits.js';
import { EtherType, stripGre, stripVxlan } from './link.js';
import { IpProtocol, SCTP_HEADER } from './numbers.js';
import type { Packet } from './packet.js';
import type { Sctp } from './sctp.js';
import type { Tcp } from './tcp.js';

const NOTHING = -1;
const [IPV4_IN_IP, IPV6_IN_IP, GRE] = [4, 41, 47];
const [HOP_BY_HOP, ROUTING, FRAGMENT, AUTHENTICATION, DESTINATION_OPTIONS] = [0, 43, 44, 51, 60];
const [SCTP_UDP_PORT, VXLAN_PORT] = [9899, 4789];

/** IPv4, IPv6, UDP and tunnels: everything between the link and SCTP or TCP. */
export class Network {
  private readonly fragments = new IpFragments();

  constructor(
    private readonly packet: Packet,
    private readonly sctp: Sctp,
    private readonly tcp: Tcp,
  ) {}

  receive(outermost: number): void {
    let etherType = outermost;
    for (let depth = 0; depth <= MAX_TUNNELS; depth++) {
      if (etherType === EtherType.Ipv4) etherType = this.dispatch(this.stripIpv4());
      else if (etherType === EtherType.Ipv6) etherType = this.dispatch(this.stripIpv6());
      else return;
    }
  }

  /** Hands on an IP payload. If it is a tunnel, returns the EtherType inside. */
  private dispatch(protocol: number): number {
    if (protocol === IpProtocol.Sctp) this.sctp.receive(0, 0);
    else if (protocol === IpProtocol.Tcp) this.tcp.receive();
    else if (protocol === IpProtocol.Udp) return this.udp();
    else if (protocol === GRE) return stripGre(this.packet);
    else if (protocol === IPV4_IN_IP) return EtherType.Ipv4;
    else if (protocol === IPV6_IN_IP) return EtherType.Ipv6;
    return EtherType.None;
  }

  private stripIpv4(): number {
    const { packet } = this;
    const { view, start } = packet;
    if (!packet.has(20) || view.getUint8(start) >> 4 !== 4) return NOTHING;
    const headerLength = 4 * (view.getUint8(start) & 0xf);
    const totalLength = view.getUint16(start + 2);
    // Segmentation offload leaves the length at zero.
    if (totalLength > 0) packet.limit(totalLength);
    if (headerLength < 20 || !packet.has(headerLength)) return NOTHING;
    packet.source = ipv4At(view, start + 12);
    packet.destination = ipv4At(view, start + 16);
    packet.start += headerLength;
    const protocol = view.getUint8(start + 9);
    const fragment = view.getUint16(start + 6) & 0x3fff;
    if (fragment !== 0) {
      const id = protocol * 0x10000 + view.getUint16(start + 4);
      if (!this.fragments.add(packet, id, 8 * (fragment & 0x1fff), fragment >= 0x2000)) return NOTHING;
    }
    return protocol === AUTHENTICATION ? this.stripExtensions(protocol) : protocol;
  }

  private stripIpv6(): number {
    const { packet } = this;
    const { view, start } = packet;
    if (!packet.has(40) || view.getUint8(start) >> 4 !== 6) return NOTHING;
    packet.source = ipv6At(view, start + 8);
    packet.destination = ipv6At(view, start + 24);
    packet.start += 40;
    const payloadLength = view.getUint16(start + 4);
    if (payloadLength > 0) packet.limit(payloadLength);
    return this.stripExtensions(view.getUint8(start + 6));
  }

  private stripExtensions(first: number): number {
    const { packet } = this;
    let header = first;
    while (packet.has(8)) {
      const { view, start } = packet;
      if (header === HOP_BY_HOP || header === ROUTING || header === DESTINATION_OPTIONS) {
        packet.start += 8 + 8 * view.getUint8(start + 1);
      } else if (header === AUTHENTICATION) {
        packet.start += 8 + 4 * view.getUint8(start + 1);
      } else if (header === FRAGMENT) {
        const [offset, more] = [view.getUint16(start + 2) & 0xfff8, (view.getUint8(start + 3) & 1) === 1];
        packet.start += 8;
        if ((offset > 0 || more) && !this.fragments.add(packet, view.getUint32(start + 4), offset, more)) break;
      } else {
        return header;
      }
      header = view.getUint8(start);
    }
    return NOTHING;
  }

  private udp(): number {
    const { packet } = this;
    if (!packet.has(8 + SCTP_HEADER + 4)) return EtherType.None;
    const { view, start } = packet;
    const sourcePort = view.getUint16(start);
    const destinationPort = view.getUint16(start + 2);
    const length = view.getUint16(start + 4);
    if (length >= 8) packet.limit(length);
    packet.start += 8;
    if (destinationPort === VXLAN_PORT) return stripVxlan(packet);
    if (sourcePort === SCTP_UDP_PORT || destinationPort === SCTP_UDP_PORT || isSctp(packet)) {
      this.sctp.receive(sourcePort, destinationPort);
    }
    return EtherType.None;
  }
}

/** Whether the payload is SCTP by its checksum, which is only worked out if the chunk lengths add up. */
function isSctp(packet: Packet): boolean {
  const { view, start, end } = packet;
  if (!packet.has(SCTP_HEADER + 4)) return false;
  let at = start + SCTP_HEADER;
  while (at + 4 <= end && view.getUint16(at + 2) >= 4) at += padded(view.getUint16(at + 2));
  if (at !== start + padded(end - start)) return false;
  return view.getUint32(start + 8, true) === sctpChecksum(packet.bytes(start, end), 0, end - start);
}
