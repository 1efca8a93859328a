import type { Side } from './capture.js';
import type { Context } from './context.js';
import { FlowTable } from './flow-table.js';
import { Flow, otherSide } from './flow.js';
import { MAX_ADDRESSES } from './limits.js';
import { NO_ADDRESS } from './packet.js';
import { SctpDirection } from './sctp-direction.js';
import { Handshakes, pathOf, reversed, type Offer, type SctpHeader } from './sctp-handshakes.js';

type SctpFlow = Flow<SctpDirection>;

/** How many associations with one direction still unseen are tried against an acknowledgement. */
const MAX_UNPAIRED = 64;
/** How close an acknowledgement must be to a direction's TSN to be taken as its own. */
const NEAR_TSNS = 1024;
const MAX_PATHS = 2 * MAX_ADDRESSES;

function keyOf(sourcePort: number, destinationPort: number, tag: number): number {
  return tag ^ Math.imul((sourcePort << 16) | destinationPort, 0x9e3779b1);
}

/** With no addresses and the same port at each end, only tags and TSNs tell one association from another. */
function isPathless({ source, sourcePort, destinationPort }: SctpHeader): boolean {
  return source === NO_ADDRESS && sourcePort === destinationPort;
}

export function opposite(direction: SctpDirection): SctpDirection {
  return (direction.flow as SctpFlow).directions[otherSide(direction.side)];
}

/** Finds the association of a packet. Ports and verification tag identify it, whichever addresses it travels between. */
export class Associations {
  readonly handshakes: Handshakes = new Handshakes();
  private readonly table = new FlowTable<SctpDirection>((flow) => this.forget(flow));
  /** The latest direction on each path that packets were seen on, and on its reverse. */
  private readonly byPath = new Map<string, SctpDirection>();
  private readonly pathsOf = new Map<Flow, string[]>();
  /** Directions whose tag is not known, newest first. */
  private unpaired: SctpDirection[] = [];

  constructor(private readonly context: Context) {}

  /** The direction whose ports and tag the packet bears. */
  find(header: SctpHeader): SctpDirection | undefined {
    const { source, destination, sourcePort, destinationPort, tag } = header;
    let elsewhere: SctpDirection | undefined;
    for (const direction of this.table.under(keyOf(sourcePort, destinationPort, tag))) {
      const from = direction.flow.ends[direction.side];
      const to = direction.flow.ends[otherSide(direction.side)];
      if (direction.tag !== tag || from.port !== sourcePort || to.port !== destinationPort) continue;
      if (from.addresses.includes(source) && to.addresses.includes(destination)) return direction;
      // Tools that make up captures put one tag, often 0, on both directions or on every association.
      const isReply = to.addresses.includes(source) && from.addresses.includes(destination);
      if (tag !== 0 && !isReply) elsewhere ??= direction;
    }
    // Unless a new handshake has just offered this tag, it is another path of a multi-homed association.
    if (!elsewhere || this.handshakes.ofReceiver(header)) return undefined;
    this.addPath(elsewhere, header);
    return elsewhere;
  }

  /** The direction of a live association that last used the packet's path. */
  onPath(header: SctpHeader): SctpDirection | undefined {
    const direction = isPathless(header) ? undefined : this.byPath.get(pathOf(header));
    return direction?.flow.closed ? undefined : direction;
  }

  /** Takes the packet as the first of an association's other direction, if its path or its acknowledgement fits one. */
  pair(header: SctpHeader, ack: number | undefined): SctpDirection | undefined {
    const onPath = this.onPath(header);
    const direction = onPath ?? this.unpaired.find((candidate) => fits(candidate, header, ack));
    if (!direction || direction.tag !== undefined) return undefined;
    this.setTag(direction, header.tag);
    this.addPath(direction, header);
    return direction;
  }

  /** Starts an association with this packet, in place of any between the same ends. */
  create(header: SctpHeader, isCookie: boolean): SctpDirection {
    const offers = this.handshakes.take(header, isCookie);
    const [sender, receiver] = offers;
    const sources = sender?.addresses ?? [header.source];
    const destinations = receiver?.addresses ?? [header.destination];
    this.onPath(header)?.flow.close({ cause: 'restart' });
    for (const source of sources) {
      for (const destination of destinations) {
        this.onPath({ ...header, source, destination })?.flow.close({ cause: 'restart' });
      }
    }
    const ends = [
      { addresses: sources, port: header.sourcePort },
      { addresses: destinations, port: header.destinationPort },
    ] as const;
    const transport = header.udpDestinationPort === 0 ? 'sctp' : 'sctp-udp';
    const flow: SctpFlow = new Flow(this.context, transport, ends, SctpDirection);
    if (transport === 'sctp-udp') flow.udpPorts = [header.udpSourcePort, header.udpDestinationPort];
    flow.madeUp = header.tag === 0;
    this.table.add(flow);
    applyHandshake(flow, offers);
    const [forward, backward] = flow.directions;
    this.setTag(forward, header.tag);
    const backwardTag = sender?.tag ?? receiver?.peerTag;
    if (backwardTag !== undefined) this.setTag(backward, backwardTag);
    else this.unpaired = [backward, ...this.unpaired.slice(0, MAX_UNPAIRED - 1)];
    this.addPath(forward, header);
    return forward;
  }

  finish(): void {
    this.table.finish();
  }

  private setTag(direction: SctpDirection, tag: number): void {
    const flow = direction.flow as SctpFlow;
    direction.tag = tag;
    this.table.file(
      flow,
      direction,
      keyOf(flow.ends[direction.side].port, flow.ends[otherSide(direction.side)].port, tag),
    );
  }

  private addPath(direction: SctpDirection, header: SctpHeader): void {
    const paths = this.pathsOf.get(direction.flow) ?? [];
    this.pathsOf.set(direction.flow, paths);
    const add = (sender: SctpDirection, sent: SctpHeader): void => {
      const { addresses } = sender.flow.ends[sender.side];
      if (addresses.length < MAX_ADDRESSES && !addresses.includes(sent.source)) addresses.push(sent.source);
      if (paths.length >= MAX_PATHS) return;
      const path = pathOf(sent);
      if (!paths.includes(path)) paths.push(path);
      this.byPath.set(path, sender);
    };
    add(direction, header);
    add(opposite(direction), reversed(header));
  }

  private forget(flow: SctpFlow): void {
    for (const path of this.pathsOf.get(flow) ?? []) {
      if (this.byPath.get(path)?.flow === flow) this.byPath.delete(path);
    }
    this.pathsOf.delete(flow);
    this.unpaired = this.unpaired.filter((direction) => direction.flow !== flow);
  }
}

/** Whether a packet on a new path belongs to this direction: by the addresses of the handshake, or by what it acknowledges. */
function fits(direction: SctpDirection, header: SctpHeader, ack: number | undefined): boolean {
  const { flow, side } = direction;
  const [from, to] = [flow.ends[side], flow.ends[otherSide(side)]];
  if (flow.closed || direction.tag !== undefined) return false;
  if (from.port !== header.sourcePort || to.port !== header.destinationPort) return false;
  if (!isPathless(header) && from.addresses.includes(header.source) && to.addresses.includes(header.destination))
    return true;
  const distance = ack === undefined ? undefined : opposite(direction).distanceTo(ack);
  return distance !== undefined && Math.abs(distance) <= NEAR_TSNS;
}

function applyHandshake(flow: SctpFlow, offers: readonly [Offer | undefined, Offer | undefined]): void {
  for (const side of [1, 0] satisfies Side[]) {
    const offer = offers[side];
    if (!offer) continue;
    flow.sighted(side);
    flow.ahead[otherSide(side)] = offer.isLate;
    flow.initiator = offer.isInit ? side : otherSide(side);
    flow.directions[side].startAt(flow.madeUp ? 0 : offer.tsn);
  }
  const [a, b] = offers;
  if (a && b)
    flow.streams = [Math.min(a.outboundStreams, b.inboundStreams), Math.min(b.outboundStreams, a.inboundStreams)];
}
