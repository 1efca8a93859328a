import type { Closure, Packet } from '../association.js';
import { ChunkType, DATA_HEADER_OCTETS, reflectsTag } from './chunks.js';
import { Inbound } from './inbound.js';
import { Chunk, LibraryAssociation, SctpPacket } from './library.js';
import type { AssociationOptions, ChunkFields, InitChunk, LibraryEndpoint } from './library.js';
import { FRAGMENT_OCTETS, Outbound } from './outbound.js';
import { encapsulationPortsOf } from './screen.js';
import { TICK_MS, ticksIn, Watchdog } from './watchdog.js';
import type { Path } from './wire.js';

/** The most octets of chunks in one packet. */
const BUNDLE_OCTETS = FRAGMENT_OCTETS + 64;
/**
 * The chunks that are sent again until the state moves on. The library repeats no COOKIE ECHO, and a SHUTDOWN once
 * at most. A peer that misses the COOKIE ACK would keep its first message back for seconds, and one that has it
 * ignores a copy (RFC 9260, 5.2.5).
 */
const REPEATED = new Set(['init', 'cookie_echo', 'cookie_ack', 'shutdown', 'shutdown_ack']);
const REPEAT_TICKS = ticksIn(200);
/** How often a chunk is repeated whose answer the association can do without. */
const FEW_REPEATS = 4;
/** Nothing acknowledges these, and a peer that misses one keeps the association. So they go twice. */
const LAST_WORDS = new Set(['abort', 'shutdown_complete']);

/** The association whose messages wait to share a packet. One at a time, so that all leave in the order of sending. */
let gathering: Tcb | undefined;

function gather(tcb: Tcb): void {
  if (gathering !== tcb) gathering?.flush();
  gathering = tcb;
}

/**
 * The library's association (its Transmission Control Block), which does the handshake and the end of a shutdown.
 * `Inbound`, `Outbound` and `Watchdog` stand in for its transfer of data, and each says why.
 * It calls nobody while it works on a packet: its owner collects messages and the closure in `changed`.
 */
export class Tcb extends LibraryAssociation {
  /** Both halves are made anew once the peer's INIT or INIT ACK is known. */
  inbound: Inbound = new Inbound(0, 0);
  outbound: Outbound = new Outbound(0, 0, 0);
  /** The handshake was completed. */
  established: boolean = false;
  closure: Closure | undefined;
  /** It was ended here without a word, and the peer is not to learn of that. */
  vanished: boolean = false;
  /** What the peer's ABORT said of UDP ports. */
  encapsulationPorts: number[] = [];
  changed: () => void = () => undefined;

  private watchdog: Watchdog = new Watchdog(this.outbound);
  private repeated: { type: string; chunk: Buffer; ticks: number } | undefined;
  private sackDue: boolean = false;
  private flushDue: boolean = false;
  private readonly timer: NodeJS.Timeout = setInterval(() => this.tick(), TICK_MS);

  constructor(
    endpoint: LibraryEndpoint,
    options: AssociationOptions,
    public path: Path,
    private readonly ended: (tcb: Tcb) => void,
  ) {
    super(endpoint, options);
  }

  /** The peer has begun a shutdown, or followed ours. */
  get peerIsLeaving(): boolean {
    return this.state === 'SHUTDOWN-RECEIVED' || this.state === 'SHUTDOWN-ACK-SENT';
  }

  send(packet: Packet): void {
    if (this.state !== 'ESTABLISHED') return;
    gather(this);
    this.outbound.push(packet);
    this.flushSoon();
  }

  shutDown(): void {
    if (this.state === 'ESTABLISHED') this.state = 'SHUTDOWN-PENDING';
    gather(this);
    this.flush();
  }

  /** Ends the association and tells the peer. */
  abort(closure: Closure): void {
    gather(this);
    this.flush();
    if (!this.closure && this.peer_tag !== undefined) this._sendChunk('abort');
    this.end(closure);
  }

  /** Ends the association without a word to the peer. */
  end(closure: Closure): void {
    if (this.closure) return;
    this.closure = closure;
    super._destroy();
    clearInterval(this.timer);
    if (gathering === this) gathering = undefined;
    this.ended(this);
    this.changed();
  }

  /** Whether a packet bears the right Verification Tag (RFC 9260, 8.5 and 8.5.1). */
  owns({ v_tag: tag, chunks }: SctpPacket): boolean {
    return tag === (chunks.some(reflectsTag) ? this.peer_tag : this.my_tag);
  }

  /** Takes a packet that it owns. */
  take({ chunks }: SctpPacket, from: Path): void {
    this.watchdog.heard();
    // The peer's UDP port may change (RFC 6951, 5.4).
    if (from.host === this.path.host) this.path = from;
    const { losses } = this.inbound;
    for (const chunk of chunks) if (!this.closure) this.takeChunk(chunk, from);
    if (this.inbound.overlong) this.abort({ cause: 'framing', bytes: this.inbound.unfinished });
    // The peer counts the SACKs that report a gap. Any other waits for the replies, to share their packet.
    if (this.inbound.losses > losses) this.flush();
    else this.flushSoon();
    this.changed();
  }

  /** The peer held an earlier association and dropped our INIT. It has now been told that that one is over. */
  retryHandshake(): void {
    if (this.repeated) this.transmit([this.repeated.chunk]);
  }

  /** Sends what is due: a SACK, the data that the windows allow, and the next step of a shutdown. */
  flush(): void {
    if (this.closure || !this.established) return;
    const { sackDue } = this;
    this.sackDue = false;
    let bundle = sackDue ? [this.inbound.sack()] : [];
    let octets = bundle[0]?.length ?? 0;
    for (const chunk of this.outbound.due(this.state !== 'ESTABLISHED')) {
      if (octets + chunk.length > BUNDLE_OCTETS) {
        this.transmit(bundle);
        [bundle, octets] = [[], 0];
      }
      bundle.push(chunk);
      octets += chunk.length;
    }
    if (octets > 0) this.transmit(bundle);
    if (this.outbound.pending) return;
    if (this.state === 'SHUTDOWN-RECEIVED') {
      this.state = 'SHUTDOWN-ACK-SENT';
      this._sendChunk('shutdown_ack');
    } else if (this.state === 'SHUTDOWN-PENDING' || (this.state === 'SHUTDOWN-SENT' && sackDue)) {
      this.state = 'SHUTDOWN-SENT';
      this._sendChunk('shutdown', { c_tsn_ack: this.inbound.cumulativeTsn });
    }
  }

  private flushSoon(): void {
    if (this.flushDue) return;
    this.flushDue = true;
    setImmediate(() => {
      this.flushDue = false;
      this.flush();
    });
  }

  private takeChunk(chunk: Buffer, from: Path): void {
    const type = chunk[0];
    // These show that the peer sent a COOKIE ACK, which may have been lost.
    if (!this.established && (type === ChunkType.data || type === ChunkType.shutdown)) this.onCookieAck();
    if (type === ChunkType.abort) {
      this.encapsulationPorts = encapsulationPortsOf(chunk);
      this.end({ cause: 'peer' });
    } else if (type === ChunkType.data) {
      if (this.established) this.takeData(chunk);
    } else if (type === ChunkType.sack) this.outbound.takeSack(chunk);
    else if (type !== ChunkType.init) {
      const fields = Chunk.fromBuffer(chunk);
      this.emit(fields.chunkType, fields, from);
    }
  }

  private takeData(chunk: Buffer): void {
    if (chunk.length === DATA_HEADER_OCTETS) return this.abort({ cause: 'peer' });
    const stream = chunk.readUInt16BE(8);
    if (stream >= this.inbound.streams) {
      this._sendChunk('error', { error_causes: [{ cause: 'INVALID_STREAM_IDENTIFIER', stream_id: stream }] });
    }
    if (this.repeated?.type === 'cookie_ack') this.repeated = undefined;
    this.sackDue = true;
    this.inbound.take(chunk);
  }

  private tick(): void {
    this.repeat();
    if (!this.established || this.closure) return;
    const { watchdog } = this;
    const due = watchdog.tick();
    if (due === 'give up') return this.abort({ cause: 'peer' });
    if (due === 'heartbeat') {
      if (watchdog.unanswered) this.path.knock?.(() => watchdog.unanswered && this.end({ cause: 'peer' }));
      this._sendChunk('heartbeat', { heartbeat_info: watchdog.ask() });
    }
    if (this.outbound.pending) this.flush();
  }

  private repeat(): void {
    const { repeated } = this;
    if (!repeated || ++repeated.ticks % REPEAT_TICKS !== 0) return;
    const enough = repeated.ticks > FEW_REPEATS * REPEAT_TICKS;
    // Everything has been delivered both ways, and only the peer's last word is missing.
    if (enough && repeated.type === 'shutdown_ack') this.abort({ cause: 'peer' });
    else if (enough && repeated.type === 'cookie_ack') this.repeated = undefined;
    else this.transmit([repeated.chunk]);
  }

  private transmit(chunks: Buffer[], path: Path = this.path): void {
    const header = { src_port: this.localPort, dst_port: this.remotePort, v_tag: this.peer_tag ?? 0 };
    path.send(new SctpPacket(header, chunks).toBuffer());
  }

  override _sendChunk(type: string, fields?: ChunkFields, path?: Path, sent?: () => void): void {
    const chunk = new Chunk(type, fields).toBuffer();
    if (REPEATED.has(type)) this.repeated = { type, chunk, ticks: 0 };
    this.transmit([chunk], path);
    if (LAST_WORDS.has(type)) this.transmit([chunk], path);
    sent?.();
  }

  override init(): void {
    this.peer_tag = undefined;
    super.init();
    clearTimeout(this.T1);
  }

  override _updatePeer(init: InitChunk): void {
    this.peer_tag = init.initiate_tag;
    this.inbound = new Inbound(init.initial_tsn, Math.min(this.MIS, init.outbound_streams));
    this.outbound = new Outbound(this.my_tag, Math.min(this.OS, init.inbound_streams), init.a_rwnd);
    this.watchdog = new Watchdog(this.outbound);
  }

  override _up(): void {
    [this.state, this.established, this.repeated] = ['ESTABLISHED', true, undefined];
  }

  /** A copy of the one that began the association. */
  override onCookieEcho(): void {
    if (this.state === 'ESTABLISHED') this._sendChunk('cookie_ack');
  }

  /** The screen lets only Stale Cookie through, which the library ignores. */
  override onError(): void {
    if (this.state === 'COOKIE-ECHOED') this.init();
  }

  /** The library would answer to the wrong address of a multi-homed peer. */
  override onHeartbeat({ heartbeat_info: info }: ChunkFields, from: Path): void {
    if (this.peer_tag !== undefined) this._sendChunk('heartbeat_ack', { heartbeat_info: info }, from);
  }

  override onHeartbeatAck(chunk: { heartbeat_info: Buffer }): void {
    this.watchdog.answered(chunk.heartbeat_info);
  }

  /** The library would ignore the acknowledgement in it. */
  override onShutdown(chunk: { c_tsn_ack: number }): void {
    if (!this.established) return;
    this.outbound.acknowledge(chunk.c_tsn_ack);
    [this.state, this.repeated] = ['SHUTDOWN-RECEIVED', undefined];
    this.flush();
  }

  override _destroy(): void {
    this.end({ cause: 'peer' });
  }
}
