import { padded } from '../codec/table.js';
import type { Context } from './context.js';
import type { Piece } from './direction.js';
import { EarlyPackets } from './early-packets.js';
import { otherSide } from './flow.js';
import { Chunk, DATA_HEADER, DataFlag, I_DATA_HEADER, SCTP_HEADER } from './numbers.js';
import { hasSigtranPort, protocolOfChunk, UNNAMED } from './recognise.js';
import { Associations, opposite } from './sctp-associations.js';
import type { SctpDirection } from './sctp-direction.js';
import { pathOf, reversed, type SctpHeader } from './sctp-handshakes.js';

/** On ABORT and SHUTDOWN COMPLETE: the packet bears the tag of the opposite direction. */
const TAG_REFLECTED = 1;
/** Address and stream reconfiguration, dropped packets, padding and forward TSNs: none holds a new message. */
const EXTENSION_CHUNKS: readonly number[] = [128, 129, 130, 132, 192, 193, 194];
const NO_PPID = -1;
/** Its payload protocol identifier. It is often found on M3UA's port. */
const M2PA = 5;

function isCookie(type: number | undefined): boolean {
  return type === Chunk.CookieEcho || type === Chunk.CookieAck;
}

/** Reads SCTP packets. Checksums are not checked, since offload leaves them wrong on the sending host. */
export class Sctp {
  private readonly associations: Associations;
  private readonly early: EarlyPackets;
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
    this.early = new EarlyPackets(context.packet, (header) => this.read(header));
  }

  receive(udpSourcePort: number, udpDestinationPort: number): void {
    const { header, early } = this;
    const { packet, unread } = this.context;
    if (!packet.has(SCTP_HEADER)) return void unread.broken();
    const { view, start } = packet;
    header.source = packet.source;
    header.destination = packet.destination;
    header.sourcePort = view.getUint16(start);
    header.destinationPort = view.getUint16(start + 2);
    header.udpSourcePort = udpSourcePort;
    header.udpDestinationPort = udpDestinationPort;
    header.tag = view.getInt32(start + 4);
    if (!early.empty) early.expire(packet.timeMs);
    const type = packet.has(SCTP_HEADER + 4) ? packet.octet(SCTP_HEADER) : undefined;
    if (type === Chunk.Init || type === Chunk.InitAck) this.handshake(header);
    else if (!early.empty && early.waitsOn(header)) early.keep(header);
    else if (isCookie(type) && this.associations.handshakes.lacksPeer(header)) early.keep(header);
    else this.read(header);
  }

  /** Takes the rest of the packet as one message, of whose SCTP layer only this much is known. */
  receiveBare(sourcePort: number, destinationPort: number, ppid: number): void {
    const { packet, unread } = this.context;
    const { source, destination, frame, timeMs } = packet;
    const header = {
      source,
      destination,
      sourcePort,
      destinationPort,
      udpSourcePort: 0,
      udpDestinationPort: 0,
      tag: 0,
    };
    if (packet.missing > 0) return void unread.broken();
    const { associations } = this;
    const direction =
      associations.find(header) ?? associations.pair(header, undefined) ?? associations.create(header, false);
    const bytes = packet.bytes(packet.start, packet.end);
    direction.flow.sighted(direction.side);
    direction.flow.lastFrame = frame;
    if (this.recognises(direction, ppid, bytes))
      direction.accept(direction.madeUpTsn++, 1, { bytes, frame, timeMs, flags: DataFlag.Whole, cut: false });
  }

  finish(): void {
    this.early.expire(Infinity);
    this.associations.finish();
  }

  private handshake(header: SctpHeader): void {
    const { early } = this;
    const { packet } = this.context;
    // What waits on this path belongs to an earlier association.
    if (!early.empty) early.release(pathOf(header));
    const at = packet.start + SCTP_HEADER;
    const isLate = !early.empty && early.waitsOn(reversed(header));
    this.associations.handshakes.record(
      header,
      packet,
      at,
      Math.min(packet.end, at + packet.view.getUint16(at + 2)),
      isLate,
    );
    if (isLate) early.release(pathOf(reversed(header)));
  }

  private read(header: SctpHeader): void {
    const { packet, unread } = this.context;
    const { view, start, end } = packet;
    const first = start + SCTP_HEADER;
    const direction = first + 4 <= end ? this.directionOf(header, first) : this.associations.find(header);
    if (!direction) return void (packet.missing > 0 && unread.broken());
    direction.flow.sighted(direction.side);
    direction.flow.lastFrame = packet.frame;

    let at = first;
    while (at + 4 <= end) {
      const type = view.getUint8(at);
      const length = view.getUint16(at + 2);
      const fixed = type === Chunk.Data ? DATA_HEADER : type === Chunk.InterleavedData ? I_DATA_HEADER : 4;
      if (length < fixed || at + fixed > end) break;
      if (fixed > 4) this.data(direction, at, at + fixed, at + length);
      else this.control(direction, type, at, Math.min(at + length, end));
      at += padded(length);
    }
    // What could not be read has room for a DATA chunk.
    if (end + packet.missing - at > DATA_HEADER) {
      unread.broken();
      if (packet.missing > 0) direction.flow.gap(direction.side);
    }
  }

  /** The direction that the packet belongs to, going by its first chunk. */
  private directionOf(header: SctpHeader, at: number): SctpDirection | undefined {
    const { associations } = this;
    const { packet } = this.context;
    const { view, end } = packet;
    const type = view.getUint8(at);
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
    if (!offered && type !== Chunk.CookieEcho) {
      const paired = associations.pair(
        header,
        type === Chunk.Sack && at + 8 <= end ? view.getInt32(at + 4) : undefined,
      );
      if (paired) return paired;
      // A stray packet of some earlier association must not end the present one.
      if (!isCookie(type) && !this.hasData(at) && associations.onPath(header)) return undefined;
    }
    return isLast ? undefined : associations.create(header, isCookie(type));
  }

  private hasData(first: number): boolean {
    const { view, end } = this.context.packet;
    for (let at = first; at + 4 <= end; at += Math.max(4, padded(view.getUint16(at + 2)))) {
      if (view.getUint8(at) === Chunk.Data || view.getUint8(at) === Chunk.InterleavedData) return true;
    }
    return false;
  }

  private data(direction: SctpDirection, at: number, payload: number, chunkEnd: number): void {
    const { packet, unread } = this.context;
    const { view, end, frame, timeMs } = packet;
    const { flow } = direction;
    const bytes = packet.bytes(payload, Math.min(chunkEnd, end));
    const flags = view.getUint8(at + 1);
    let ppid = view.getUint32(payload - 4);
    let fragment: Piece['fragment'];
    if (payload - at === I_DATA_HEADER) {
      // After a message's first fragment, a count stands in place of the identifier.
      fragment = { message: view.getUint32(at + 12), number: flags & DataFlag.Begin ? 0 : ppid };
      if (!(flags & DataFlag.Begin)) ppid = NO_PPID;
    }
    if (flow.protocol === undefined && !this.recognises(direction, ppid, bytes)) return;
    const cut = chunkEnd > end;
    if (cut) unread.broken();
    const tsn = flow.madeUp ? direction.madeUpTsn++ : view.getInt32(at + 4);
    direction.accept(tsn, 1, {
      bytes,
      stream: view.getUint16(at + 8),
      ppid,
      unordered: (flags & DataFlag.Unordered) !== 0,
      position: direction.positionOf(tsn),
      acknowledged: opposite(direction).acknowledged,
      frame,
      timeMs,
      flags,
      cut,
      fragment,
    });
  }

  /** Whether the association carries SIGTRAN, going by this payload if no earlier one has shown it. */
  private recognises(direction: SctpDirection, ppid: number, bytes: Uint8Array): boolean {
    const { flow } = direction;
    const { unread } = this.context;
    if (flow.protocol !== undefined) return true;
    flow.protocol = protocolOfChunk(flow, ppid, bytes);
    if (flow.protocol !== undefined) {
      for (const each of [direction, opposite(direction)])
        if (each.earlyAck !== undefined) each.acknowledge(each.earlyAck);
    } else if (flow.unnamed) unread.doubt(UNNAMED);
    else if (hasSigtranPort(flow) && ppid !== M2PA) unread.doubt('on a SIGTRAN port with no SIGTRAN header');
    else unread.other('SCTP');
    return flow.protocol !== undefined;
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
    } else if (type > Chunk.NonRenegableSack && !EXTENSION_CHUNKS.includes(type)) {
      this.context.unread.doubt(`with an SCTP chunk of the unknown type ${type}`);
    }
  }
}
