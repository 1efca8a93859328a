import { padded } from '../codec/table.js';
import type { Context } from './context.js';
import { otherSide } from './flow.js';
import { Chunk, DATA_HEADER, SCTP_HEADER } from './numbers.js';
import { protocolOfChunk } from './recognise.js';
import { Associations, opposite } from './sctp-associations.js';
import type { SctpDirection } from './sctp-direction.js';
import { reversed, type SctpHeader } from './sctp-handshakes.js';

/** On ABORT and SHUTDOWN COMPLETE: the packet bears the tag of the opposite direction. */
const TAG_REFLECTED = 1;

/** Reads SCTP packets. Checksums are not checked, since offload leaves them wrong on the sending host. */
export class Sctp {
  private readonly associations: Associations;
  private readonly header: SctpHeader = {
    source: '',
    destination: '',
    sourcePort: 0,
    destinationPort: 0,
    udpSourcePort: 0,
    udpDestinationPort: 0,
    tag: 0,
  };

  constructor(private readonly context: Context) {
    this.associations = new Associations(context);
  }

  receive(udpSourcePort: number, udpDestinationPort: number): void {
    const { header } = this;
    const { packet } = this.context;
    if (!packet.has(SCTP_HEADER)) return;
    const { view, start, end } = packet;
    header.source = packet.source;
    header.destination = packet.destination;
    header.sourcePort = view.getUint16(start);
    header.destinationPort = view.getUint16(start + 2);
    header.udpSourcePort = udpSourcePort;
    header.udpDestinationPort = udpDestinationPort;
    header.tag = view.getInt32(start + 4);
    const first = start + SCTP_HEADER;
    const direction = first + 4 <= end ? this.directionOf(first) : this.associations.find(header);
    if (!direction) return;
    direction.flow.sighted(direction.side);
    direction.flow.lastFrame = packet.frame;

    let at = first;
    while (at + 4 <= end) {
      const type = view.getUint8(at);
      const length = view.getUint16(at + 2);
      if (length < 4 || (type === Chunk.Data && (length < DATA_HEADER || at + DATA_HEADER > end))) break;
      if (type === Chunk.Data) this.data(direction, at, at + length);
      else this.control(direction, type, at, Math.min(at + length, end));
      at += padded(length);
    }
    // What could not be read has room for a DATA chunk.
    if (end + packet.missing - at > DATA_HEADER && packet.missing > 0) direction.flow.gap(direction.side);
  }

  finish(): void {
    this.associations.finish();
  }

  /** The direction that the packet belongs to, going by its first chunk. */
  private directionOf(at: number): SctpDirection | undefined {
    const { associations, header } = this;
    const { packet } = this.context;
    const { view, end } = packet;
    const type = view.getUint8(at);
    if (type === Chunk.Init || type === Chunk.InitAck) {
      associations.handshakes.record(header, packet, at, Math.min(end, at + view.getUint16(at + 2)));
      return undefined;
    }
    const isLast = type === Chunk.Abort || type === Chunk.ShutdownComplete;
    if (isLast && view.getUint8(at + 1) & TAG_REFLECTED) {
      const reflected = associations.find(reversed(header));
      return reflected && opposite(reflected);
    }
    const known = associations.find(header);
    // A new handshake may use the tags of an old association again.
    if (known && !known.flow.closed && !(type === Chunk.CookieEcho && known.hasCarriedData)) return known;
    const offered = associations.handshakes.ofReceiver(header) !== undefined;
    if (known && !offered) return known;
    const isCookie = type === Chunk.CookieEcho || type === Chunk.CookieAck;
    if (!offered && type !== Chunk.CookieEcho) {
      const paired = associations.pair(
        header,
        type === Chunk.Sack && at + 8 <= end ? view.getInt32(at + 4) : undefined,
      );
      if (paired) return paired;
      // A stray packet of some earlier association must not end the present one.
      if (!isCookie && !this.hasData(at) && associations.onPath(header)) return undefined;
    }
    return isLast ? undefined : associations.create(header, isCookie);
  }

  private hasData(first: number): boolean {
    const { view, end } = this.context.packet;
    for (let at = first; at + 4 <= end; at += Math.max(4, padded(view.getUint16(at + 2)))) {
      if (view.getUint8(at) === Chunk.Data) return true;
    }
    return false;
  }

  private data(direction: SctpDirection, at: number, chunkEnd: number): void {
    const { packet } = this.context;
    const { view, end, frame, timeMs } = packet;
    const { flow } = direction;
    const bytes = packet.bytes(at + DATA_HEADER, Math.min(chunkEnd, end));
    const ppid = view.getUint32(at + 12);
    if (flow.protocol === undefined) {
      flow.protocol = protocolOfChunk(flow, ppid, bytes);
      if (flow.protocol === undefined) return;
      for (const each of [direction, opposite(direction)])
        if (each.earlyAck !== undefined) each.acknowledge(each.earlyAck);
    }
    const stream = view.getUint16(at + 8);
    const flags = view.getUint8(at + 1);
    const tsn = flow.madeUp ? direction.madeUpTsn++ : view.getInt32(at + 4);
    direction.accept(tsn, 1, { bytes, stream, ppid, frame, timeMs, flags, cut: chunkEnd > end });
  }

  private control(direction: SctpDirection, type: number, at: number, end: number): void {
    const { flow, side } = direction;
    if (type === Chunk.Shutdown) flow.closer ??= side;
    if (type === Chunk.Sack || type === Chunk.NonRenegableSack || type === Chunk.Shutdown) {
      if (at + 8 > end || flow.closed || flow.madeUp) return;
      const due = (this.context.packet.view.getInt32(at + 4) + 1) | 0;
      // Other protocols' holes must not hold up the outbox.
      if (flow.protocol === undefined) opposite(direction).earlyAck = due;
      else opposite(direction).acknowledge(due);
    } else if (type === Chunk.Abort) {
      flow.close({ cause: 'abort', by: side });
    } else if (type === Chunk.ShutdownAck || type === Chunk.ShutdownComplete) {
      flow.close({ cause: 'shutdown', by: flow.closer ?? (type === Chunk.ShutdownAck ? otherSide(side) : side) });
    }
  }
}
