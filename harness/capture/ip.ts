import { padded } from '../codec/table.js';
import { ipv4At, ipv6At } from './addresses.js';
import { sctpChecksum } from './checksum.js';
import type { Context } from './context.js';
import { IpFragments } from './ip-fragments.js';
import { MAX_LAYERS } from './limits.js';
import { stripBelowIp } from './link.js';
import { EtherType, IpProtocol, SCTP_HEADER, SCTP_UDP_PORT } from './numbers.js';
import type { Packet } from './packet.js';
import { isSigtranPort } from './recognise.js';
import type { Sctp } from './sctp.js';
import type { Tcp } from './tcp.js';
import { IP_TUNNELS, OPAQUE_UDP_TUNNELS, UDP_TUNNELS, wrapsSigtran } from './tunnels.js';
import { DONE } from './unread.js';

const [HOP_BY_HOP, ROUTING, FRAGMENT, AUTHENTICATION, NO_NEXT_HEADER, DESTINATION_OPTIONS] = [0, 43, 44, 51, 59, 60];

/** IP protocols that carry no SIGTRAN of their own. An ICMP error only quotes a packet. */
const OTHER_PROTOCOLS: ReadonlyMap<number, string> = new Map([
  [1, 'ICMP'],
  [58, 'ICMP'],
  // IGMP, RSVP, EIGRP, OSPF, PIM and VRRP.
  ...[2, 46, 88, 89, 103, 112, NO_NEXT_HEADER].map((protocol) => [protocol, 'IP control'] as const),
]);

/** IPv4, IPv6, UDP and tunnels: everything between the link and SCTP or TCP. */
export class Network {
  private readonly fragments: IpFragments;

  constructor(
    private readonly context: Context,
    private readonly sctp: Sctp,
    private readonly tcp: Tcp,
  ) {
    this.fragments = new IpFragments(context.unread);
  }

  /** @param outermost an EtherType, or DONE */
  receive(outermost: number): void {
    for (let type = outermost, depth = 0; type !== DONE; depth++) {
      if (depth === MAX_LAYERS) type = this.context.unread.doubt(`under more than ${MAX_LAYERS} headers`);
      else if (type === EtherType.Ipv4) type = this.dispatch(this.stripIpv4());
      else if (type === EtherType.Ipv6) type = this.dispatch(this.stripIpv6());
      else type = stripBelowIp(type, this.context);
    }
  }

  finish(): void {
    this.fragments.finish();
  }

  /** Hands on an IP payload. If it is a tunnel, returns the EtherType inside. */
  private dispatch(protocol: number): number {
    const { context } = this;
    if (protocol === IpProtocol.Sctp) this.sctp.receive(0, 0);
    else if (protocol === IpProtocol.Tcp) this.tcp.receive();
    else if (protocol === IpProtocol.Udp) return this.udp();
    else if (protocol !== DONE) {
      const other = OTHER_PROTOCOLS.get(protocol);
      if (other) return context.unread.other(other);
      return IP_TUNNELS.get(protocol)?.(context) ?? context.unread.doubt(`of the unknown IP protocol ${protocol}`);
    }
    return DONE;
  }

  private stripIpv4(): number {
    const { packet } = this.context;
    const { view, start } = packet;
    if (!packet.has(20) || view.getUint8(start) >> 4 !== 4) return this.context.unread.broken();
    const headerLength = 4 * (view.getUint8(start) & 0xf);
    const totalLength = view.getUint16(start + 2);
    // Segmentation offload leaves the length at zero.
    if (totalLength > 0) packet.limit(totalLength);
    if (headerLength < 20 || !packet.has(headerLength)) return this.context.unread.broken();
    packet.source = ipv4At(view, start + 12);
    packet.destination = ipv4At(view, start + 16);
    packet.start += headerLength;
    const protocol = view.getUint8(start + 9);
    const fragment = view.getUint16(start + 6) & 0x3fff;
    if (fragment !== 0) {
      const id = protocol * 0x10000 + view.getUint16(start + 4);
      if (!this.fragments.add(packet, id, 8 * (fragment & 0x1fff), fragment >= 0x2000)) return DONE;
    }
    return protocol === AUTHENTICATION ? this.stripExtensions(protocol) : protocol;
  }

  private stripIpv6(): number {
    const { packet } = this.context;
    const { view, start } = packet;
    if (!packet.has(40) || view.getUint8(start) >> 4 !== 6) return this.context.unread.broken();
    packet.source = ipv6At(view, start + 8);
    packet.destination = ipv6At(view, start + 24);
    packet.start += 40;
    const payloadLength = view.getUint16(start + 4);
    if (payloadLength > 0) packet.limit(payloadLength);
    return this.stripExtensions(view.getUint8(start + 6));
  }

  private stripExtensions(first: number): number {
    const { packet } = this.context;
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
        if ((offset > 0 || more) && !this.fragments.add(packet, view.getUint32(start + 4), offset, more)) return DONE;
      } else {
        return header;
      }
      header = view.getUint8(start);
    }
    return header === NO_NEXT_HEADER ? header : this.context.unread.broken();
  }

  private udp(): number {
    const { packet, unread } = this.context;
    if (!packet.has(8)) return unread.broken();
    const [sourcePort, destinationPort, length] = [packet.uint16(0), packet.uint16(2), packet.uint16(4)];
    if (length >= 8) packet.limit(length);
    packet.start += 8;
    // A tunnel picks its source port at random, and so does an SCTP end that is answered there.
    const tunnel = UDP_TUNNELS.get(destinationPort);
    const byPort =
      destinationPort === SCTP_UDP_PORT || (sourcePort === SCTP_UDP_PORT && (!tunnel || chunksFit(packet)));
    if (byPort || (chunksFit(packet) && hasSctpChecksum(packet))) {
      this.sctp.receive(sourcePort, destinationPort);
      return DONE;
    }
    if (tunnel) return tunnel(this.context);
    const opaque = OPAQUE_UDP_TUNNELS.get(destinationPort) ?? OPAQUE_UDP_TUNNELS.get(sourcePort);
    if (opaque) return unread.doubt(`in ${opaque}`);
    if (wrapsSigtran(packet)) return unread.doubt(`in an unknown tunnel to UDP port ${destinationPort}`);
    if (chunksFit(packet) && (isSigtranPort(packet.uint16(0)) || isSigtranPort(packet.uint16(2))))
      return unread.doubt('that look like SCTP over UDP, with a wrong checksum');
    return unread.other('UDP');
  }
}

function chunksFit(packet: Packet): boolean {
  const { view, start, end } = packet;
  if (!packet.has(SCTP_HEADER + 4)) return false;
  let at = start + SCTP_HEADER;
  while (at + 4 <= end && view.getUint16(at + 2) >= 4) at += padded(view.getUint16(at + 2));
  return at === start + padded(end - start);
}

function hasSctpChecksum(packet: Packet): boolean {
  const { view, start, end } = packet;
  return view.getUint32(start + 8, true) === sctpChecksum(packet.bytes(start, end), 0, end - start);
}
