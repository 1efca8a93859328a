import { MAX_ASSOCIATIONS, streamsToOffer } from '../limits.js';
import { ChunkType } from './chunks.js';
import type { FormerAssociations } from './former.js';
import { RECEIVE_WINDOW } from './inbound.js';
import { Chunk, LibraryEndpoint, type AssociationOptions, type InitChunk, type SctpPacket } from './library.js';
import { Tcb } from './tcb.js';
import type { Path } from './wire.js';

/** What makes a port listen. */
export interface Service {
  accept(tcb: Tcb): void;
  streams?(): number | undefined;
}

/**
 * One local SCTP port. The library answers INITs and out-of-the-blue packets (RFC 9260, 8.4), and makes and checks
 * cookies. It finds an association by address alone and knows no restart, so this class does those.
 */
export class Endpoint extends LibraryEndpoint {
  service: Service | undefined;
  /** Set while the port connects: told of an error that the network reports. */
  trouble: ((code: string) => void) | undefined;
  /** By our tag, since a multi-homed peer sends from several addresses. */
  readonly tcbs: Map<number, Tcb> = new Map();

  constructor(
    localPort: number,
    private readonly former: FormerAssociations,
  ) {
    super({ localPort, a_rwnd: RECEIVE_WINDOW });
    clearInterval(this._cookieInterval);
    this.transport = { sendPacket: (_from, to, packet) => to.send(packet.toBuffer()) };
  }

  /** Makes an association that has not sent anything yet. */
  create(path: Path, remotePort: number, streams: number | undefined): Tcb {
    const { outboundStreams, inboundStreams } = streamsToOffer(streams);
    return this.add(path, { remotePort, OS: outboundStreams, MIS: inboundStreams });
  }

  /** Takes a packet that has passed the screen. */
  take(packet: SctpPacket, from: Path): void {
    const type = packet.chunks[0]?.[0];
    const known = this.find(packet, from);
    if (known && !known.established && type === ChunkType.shutdownAck) {
      // It belongs to the association before this one (RFC 9260, 8.5.1 E), which the library overlooks.
      this.onPacket(packet, from);
      known.retryHandshake();
    } else if (type !== ChunkType.init && known?.owns(packet)) known.take(packet, from);
    else if (!known || type === ChunkType.init || type === ChunkType.cookieEcho) {
      if (!this.former.isSilent(this.localPort, packet.v_tag)) this.onPacket(packet, from);
    }
  }

  private add(path: Path, options: AssociationOptions): Tcb {
    const tcb = new Tcb(this, options, path, ({ my_tag: tag, vanished }) => {
      this.tcbs.delete(tag);
      this.former.add(this.localPort, tag, vanished);
    });
    this.tcbs.set(tcb.my_tag, tcb);
    return tcb;
  }

  private find(packet: SctpPacket, from: Path): Tcb | undefined {
    const tagged = this.tcbs.get(packet.v_tag);
    if (tagged?.remotePort === packet.src_port) return tagged;
    const candidates = [...this.tcbs.values()].filter(({ remotePort }) => remotePort === packet.src_port);
    return candidates.find((tcb) => tcb.owns(packet)) ?? candidates.find(({ path }) => path.host === from.host);
  }

  /** The library is given only the packets that belong to no association. */
  override _getAssociation(): undefined {
    return undefined;
  }

  override onInit(chunk: InitChunk, from: Path, to: unknown, packet: SctpPacket): void {
    const known = this.find(packet, from);
    // A late copy of the INIT that began the association; or a peer that calls us while we call it, and will answer.
    if (known && (known.peer_tag === chunk.initiate_tag || !known.established)) return;
    if (!this.service) return this.refuse(from, packet, chunk);
    const { outboundStreams, inboundStreams } = streamsToOffer(this.service.streams?.());
    // The library offers as many outbound streams as the peer would take. The cookie keeps both counts.
    chunk.inbound_streams = Math.min(chunk.inbound_streams, outboundStreams);
    chunk.outbound_streams = Math.min(chunk.outbound_streams, (this.MIS = inboundStreams));
    super.onInit(chunk, from, to, packet);
  }

  override onCookieEcho(chunk: { cookie: Buffer }, from: Path, _to: unknown, packet: SctpPacket): void {
    const cookie = this.validateCookie(chunk.cookie, packet);
    if (!cookie) return;
    const init = Chunk.fromBuffer(cookie.initChunk) as InitChunk;
    const known = this.find(packet, from);
    // A late cookie is not a restart (RFC 9260, 5.2.4), nor does it revive an association that has ended.
    if (known?.peer_tag === init.initiate_tag) return;
    if (!this.service || this.former.has(this.localPort, cookie.my_tag)) return this.refuse(from, packet, init);
    // A peer that was shutting down has finished, and its SHUTDOWN COMPLETE was lost.
    known?.end({ cause: known.peerIsLeaving ? 'peer' : 'restart' });
    const streams = { OS: init.inbound_streams, MIS: init.outbound_streams };
    const tcb = this.add(from, { remotePort: packet.src_port, my_tag: cookie.my_tag, ...streams });
    tcb.acceptRemote(init);
    if (this.tcbs.size > MAX_ASSOCIATIONS) return tcb.abort({ cause: 'local' });
    this.service.accept(tcb);
    // What came with the cookie.
    packet.chunks.shift();
    tcb.take(packet, from);
  }

  private refuse(from: Path, packet: SctpPacket, init: InitChunk): void {
    this._sendPacket(from, packet.src_port, init.initiate_tag, [new Chunk('abort').toBuffer()]);
  }
}
