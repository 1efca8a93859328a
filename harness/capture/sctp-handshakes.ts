import { padded } from '../codec/table.js';
import { ipv4At, ipv6At } from './addresses.js';
import { MAX_ADDRESSES, MAX_FLOWS } from './limits.js';
import { Chunk } from './numbers.js';
import type { Packet } from './packet.js';

const FIXED_PART = 20;
const [IPV4_ADDRESS, IPV6_ADDRESS] = [5, 6];

/** The common header of the current SCTP packet. The UDP ports are 0 when it is not in UDP. */
export interface SctpHeader {
  source: string;
  destination: string;
  sourcePort: number;
  destinationPort: number;
  udpSourcePort: number;
  udpDestinationPort: number;
  tag: number;
}

/** What one end says of itself in an INIT or INIT ACK. */
export interface Offer {
  isInit: boolean;
  /** The tag that it wants on packets sent to it. */
  tag: number;
  /** The other end's tag, once an INIT ACK has linked the two. */
  peerTag: number | undefined;
  tsn: number;
  outboundStreams: number;
  inboundStreams: number;
  addresses: string[];
  path: string;
  /** The file has it after a packet that follows from it. */
  isLate: boolean;
}

export function reversed(header: SctpHeader): SctpHeader {
  return {
    source: header.destination,
    destination: header.source,
    sourcePort: header.destinationPort,
    destinationPort: header.sourcePort,
    udpSourcePort: header.udpDestinationPort,
    udpDestinationPort: header.udpSourcePort,
    tag: header.tag,
  };
}

/** Names one direction between two transport addresses. */
export function pathOf(header: SctpHeader): string {
  const { source, sourcePort, udpSourcePort, destination, destinationPort, udpDestinationPort } = header;
  return [source, sourcePort, udpSourcePort, destination, destinationPort, udpDestinationPort].join(' ');
}

/**
 * The INITs and INIT ACKs that no association has come of yet. As in SCTP itself they change nothing, since they may
 * be repeated, cross or be refused: the tag on the first later packet shows which of them count.
 */
export class Handshakes {
  /** Each under its ports and tag, and under its path. */
  private readonly offers = new Map<string, Offer>();

  record(header: SctpHeader, packet: Packet, at: number, end: number, isLate: boolean): void {
    if (at + FIXED_PART > end) return;
    const { view } = packet;
    const isInit = view.getUint8(at) === Chunk.Init;
    const offer: Offer = {
      isInit,
      tag: view.getInt32(at + 4),
      peerTag: isInit ? undefined : header.tag,
      outboundStreams: view.getUint16(at + 12),
      inboundStreams: view.getUint16(at + 14),
      tsn: view.getInt32(at + 16),
      addresses: [...new Set([header.source, ...addressesIn(view, at + FIXED_PART, end)])].slice(0, MAX_ADDRESSES),
      path: pathOf(header),
      isLate,
    };
    if (isInit && !this.offers.has(keyOf(header.sourcePort, header.destinationPort, offer.tag))) {
      const answer = this.offers.get(pathOf(reversed(header)));
      if (answer?.peerTag === offer.tag) offer.isLate = true;
    }
    const answered = isInit ? undefined : this.ofReceiver(header);
    if (answered) answered.peerTag ??= offer.tag;
    this.offers.set(keyOf(header.sourcePort, header.destinationPort, offer.tag), offer).set(offer.path, offer);
    if (this.offers.size > 2 * MAX_FLOWS) {
      for (const key of [...this.offers.keys()].slice(0, MAX_FLOWS)) this.offers.delete(key);
    }
  }

  /** The offer whose tag this packet bears. */
  ofReceiver({ sourcePort, destinationPort, tag }: SctpHeader): Offer | undefined {
    return this.offers.get(keyOf(destinationPort, sourcePort, tag));
  }

  /** Whether this packet's sender has made an offer, and its receiver's is not known. */
  lacksPeer(header: SctpHeader): boolean {
    return this.offers.has(pathOf(header)) && !this.ofReceiver(header);
  }

  /** Removes and returns what this packet's sender and its receiver offered. */
  take(header: SctpHeader, isCookie: boolean): [Offer | undefined, Offer | undefined] {
    const { sourcePort, destinationPort } = header;
    const receiver = this.ofReceiver(header);
    let sender: Offer | undefined;
    if (receiver?.peerTag !== undefined) sender = this.offers.get(keyOf(sourcePort, destinationPort, receiver.peerTag));
    else {
      // Only one direction of the handshake may be in the capture.
      const latest = this.offers.get(pathOf(header));
      if (latest && (latest.isInit ? isCookie : latest.peerTag === header.tag)) sender = latest;
    }
    if (sender) this.forget(sender, sourcePort, destinationPort);
    if (receiver) this.forget(receiver, destinationPort, sourcePort);
    return [sender, receiver];
  }

  private forget(offer: Offer, port: number, peerPort: number): void {
    this.offers.delete(keyOf(port, peerPort, offer.tag));
    this.offers.delete(offer.path);
  }
}

function keyOf(port: number, peerPort: number, tag: number): string {
  return `${port} ${peerPort} ${tag}`;
}

function* addressesIn(view: DataView, start: number, end: number): Iterable<string> {
  for (let at = start; at + 4 <= end;) {
    const [type, length] = [view.getUint16(at), view.getUint16(at + 2)];
    if (length < 4 || at + length > end) return;
    if (type === IPV4_ADDRESS && length === 8) yield ipv4At(view, at + 4);
    if (type === IPV6_ADDRESS && length === 20) yield ipv6At(view, at + 4);
    at += padded(length);
  }
}
