import { INBOUND_STREAMS, MAX_ASSOCIATIONS, OUTBOUND_STREAMS } from '../limits.js';
import { Chunk, LibraryEndpoint, type InitChunk, type SctpPacket } from './library.js';
import { ChunkType, type Screened } from './screen.js';
import { RECEIVE_WINDOW, Tcb } from './tcb.js';
import type { Path } from './wire.js';

/** One local SCTP port. The library checks tags and cookies; this adds refusal and restart. */
export class Endpoint extends LibraryEndpoint {
  /** Set while the port listens. */
  accept: ((tcb: Tcb) => void) | undefined;
  /** Set while the port connects: told of an error that the network reports. */
  trouble: ((code: string) => void) | undefined;
  /** What the latest packet said of UDP ports. */
  encapsulationPorts: number[] = [];
  private tcbs: Tcb[] = [];
  /** The association of the packet in hand. */
  private current: Tcb | undefined;

  constructor(localPort: number) {
    super({ localPort, a_rwnd: RECEIVE_WINDOW, MIS: INBOUND_STREAMS });
    clearInterval(this._cookieInterval);
    this.transport = { sendPacket: (_from, to, packet) => to.send(packet.toBuffer()) };
  }

  /** Makes an association that has not sent anything yet. */
  create(path: Path, remotePort: number, tag?: number): Tcb {
    const tcb = new Tcb(this, { remotePort, my_tag: tag, OS: OUTBOUND_STREAMS, MIS: INBOUND_STREAMS }, path);
    this.tcbs = [...this.tcbs.filter(({ closure }) => !closure), tcb];
    return tcb;
  }

  take({ packet, encapsulationPorts }: Screened, from: Path): void {
    const type = packet.chunks[0]?.[0];
    const known = this.find(packet, from);
    const opening = type === ChunkType.init || type === ChunkType.cookieEcho;
    // A peer that calls us while we call it will answer our INIT.
    if (opening && known && !this.accept) return;
    this.current = opening ? undefined : known;
    this.encapsulationPorts = encapsulationPorts;
    if (known?.my_tag === packet.v_tag) known.heardFrom(from);
    try {
      this.onPacket(packet, from);
    } catch {
      // The library throws on chunks that it cannot read. Such a packet counts as lost.
    }
    this.current?.changed();
  }

  /** By its tag first, since a multi-homed peer sends from several addresses. */
  private find(packet: SctpPacket, from: Path): Tcb | undefined {
    const candidates = this.tcbs.filter((tcb) => tcb.remotePort === packet.src_port && !tcb.closure);
    return (
      candidates.find((tcb) => tcb.my_tag === packet.v_tag) ?? candidates.find((tcb) => tcb.path.host === from.host)
    );
  }

  override _getAssociation(): Tcb | undefined {
    return this.current;
  }

  override onInit(chunk: InitChunk, from: Path, to: unknown, packet: SctpPacket): void {
    // The library offers as many outbound streams as the peer would take.
    chunk.inbound_streams = Math.min(chunk.inbound_streams, OUTBOUND_STREAMS);
    if (this.accept) super.onInit(chunk, from, to, packet);
    else this._sendPacket(from, packet.src_port, chunk.initiate_tag, [new Chunk('abort').toBuffer()]);
  }

  override onCookieEcho(chunk: { cookie: Buffer }, from: Path, _to: unknown, packet: SctpPacket): Tcb | undefined {
    const cookie = this.validateCookie(chunk.cookie, packet);
    if (!cookie || !this.accept) return undefined;
    const init = Chunk.fromBuffer(cookie.initChunk) as InitChunk;
    const known = this.find(packet, from);
    if (known?.my_tag === cookie.my_tag) {
      known._sendChunk('cookie_ack');
      return (this.current = known);
    }
    // A late cookie from a repeated INIT is not a restart (RFC 9260, 5.2.4).
    if (known?.peer_tag === init.initiate_tag) return undefined;
    known?.forget({ cause: 'restart' });
    const tcb = this.create(from, packet.src_port, cookie.my_tag);
    tcb.acceptRemote(init);
    if (this.tcbs.length > MAX_ASSOCIATIONS) return void tcb.ABORT();
    this.accept(tcb);
    return (this.current = tcb);
  }
}
