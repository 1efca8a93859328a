import type { Closure, Packet } from '../association.js';
import { MAX_MESSAGE, RTO_MAX_MS, RTO_MIN_MS } from '../limits.js';
import { Chunk, LibraryAssociation } from './library.js';
import type { AssociationOptions, ChunkFields, DataChunk, LibraryEndpoint, SackChunk, SentChunk } from './library.js';
import { FRAGMENT_OCTETS, SendQueue } from './send-queue.js';
import type { Path } from './wire.js';

/** The advertised window. A message is reassembled inside it, so it is larger than the longest one. */
export const RECEIVE_WINDOW: number = MAX_MESSAGE + 64 * 1024;
/** Room beyond the advertised window. The library's handling of a full one is faulty, so it never sees one. */
const WINDOW_RESERVE = 128 * 1024;
/** How far ahead a TSN may be. The library's work grows with that distance. */
const TSN_WINDOW = 4096;
const DATA_HEADER_OCTETS = 16;
const PACKET_OCTETS = FRAGMENT_OCTETS + 64;
/** Bursts stay within these, so that they fit the peer's socket buffer. */
const MAX_CWND = 32 * 1024;
const MAX_CHUNKS_IN_FLIGHT = 64;
const HEARTBEAT_MS = 3000;
const MAX_SILENT_HEARTBEATS = 10;
/** The chunks that are sent again until the state moves on. */
const REPEATED = new Set(['init', 'cookie_echo', 'shutdown', 'shutdown_ack']);

/**
 * The library's association (its Transmission Control Block), with what that lacks: a send queue, sending and
 * acknowledging without delay, a shutdown that waits for data, detection of a lost peer, and bounds.
 * It calls nobody while it works on a packet: its owner collects `arrived` and `closure` in `changed`.
 */
export class Tcb extends LibraryAssociation {
  readonly queue: SendQueue = new SendQueue();
  readonly arrived: Packet[] = [];
  established: boolean = false;
  closure: Closure | undefined;
  changed: () => void = () => undefined;
  /** The library reads this during a shutdown, but never sets it. */
  readonly duplicates: number[] = [];

  private sackDue: boolean = false;
  private shutdownWanted: boolean = false;
  private silentHeartbeats: number = 0;
  private heartbeatTimer: NodeJS.Timeout | undefined;
  private repeatTimer: NodeJS.Timeout | undefined;

  constructor(
    endpoint: LibraryEndpoint,
    options: AssociationOptions,
    public path: Path,
  ) {
    super(endpoint, options);
    this.reassembly.rwnd += WINDOW_RESERVE;
    this.RTO = this.rto_min = RTO_MIN_MS;
    this.rto_max = RTO_MAX_MS;
  }

  /** Notes a packet with the right Verification Tag, whose UDP port is the one to use (RFC 6951, 5.4). */
  heardFrom(path: Path): void {
    this.silentHeartbeats = 0;
    if (path.host === this.path.host) this.path = path;
  }

  startShutdown(): void {
    this.shutdownWanted = true;
    this.flush();
  }

  /** Ends the association without a word to the peer. */
  forget(closure: Closure): void {
    this.closure ??= closure;
    this._destroy();
    this.changed();
  }

  /** Sends what is due: a SACK, the data that the windows allow, and the next step of a shutdown. */
  flush(): void {
    if (this.closure || !this.established) return;
    let bundle: Buffer[] = [];
    let octets = 0;
    for (let chunk = this.nextSack() ?? this.nextData(); chunk; chunk = this.nextData()) {
      if (octets > 0 && octets + chunk.length > PACKET_OCTETS) {
        this._sendPacket(bundle, this.path, []);
        [bundle, octets] = [[], 0];
      }
      bundle.push(chunk);
      octets += chunk.length;
    }
    if (octets > 0) this._sendPacket(bundle, this.path, []);
    if (this.flightsize > 0) return this._startT3();
    if (this.state === 'SHUTDOWN-RECEIVED') this.acknowledgeShutdown();
    else if (this.state === 'ESTABLISHED' && this.shutdownWanted) {
      this.state = 'SHUTDOWN-SENT';
      this._sendChunk('shutdown', { c_tsn_ack: this.reassembly.peer_c_tsn.number });
    }
  }

  private nextSack(): Buffer | undefined {
    if (!this.sackDue) return undefined;
    this.sackDue = false;
    const sack = this.reassembly.sackInfo();
    return new Chunk('sack', { ...sack, a_rwnd: Math.max(0, sack.a_rwnd - WINDOW_RESERVE) }).toBuffer();
  }

  private nextData(): Buffer | undefined {
    const fragment = this.queue.first;
    if (!fragment) return undefined;
    const size = fragment.user_data.length + DATA_HEADER_OCTETS;
    const full = this.flightsize >= this.cwnd || this.flightsize + size > this.peer_rwnd;
    // One chunk may always be in flight: it probes a closed window.
    if (this.flightsize > 0 && (full || Object.keys(this.sent).length >= MAX_CHUNKS_IN_FLIGHT)) return undefined;
    this.queue.dropFirst();
    const chunk: SentChunk = { ...fragment, tsn: this.my_next_tsn.number, size, losses: 0 };
    this.rtoPending ||= { tsn: this.my_next_tsn.copy(), sent: new Date() };
    this.my_next_tsn.inc(1);
    this.sent[chunk.tsn] = chunk;
    this.flightsize += size;
    return new Chunk('data', chunk).toBuffer();
  }

  private acknowledgeShutdown(): void {
    this.state = 'SHUTDOWN-ACK-SENT';
    this._sendChunk('shutdown_ack');
  }

  override init(): void {
    super.init();
    clearTimeout(this.T1);
  }

  override _sendChunk(type: string, fields: ChunkFields = {}, path?: Path, sent?: () => void): void {
    if (type === 'data') {
      // Only retransmissions come this way, and they give no round-trip time.
      fields.retransmit = fields.fastRetransmit = this.rtoPending = false;
    }
    const send = (): void => this._sendPacket([new Chunk(type, fields).toBuffer()], path ?? this.path, []);
    if (REPEATED.has(type)) {
      clearInterval(this.repeatTimer);
      this.repeatTimer = setInterval(send, this.RTO);
    }
    send();
    sent?.();
  }

  override onData(chunk: DataChunk): void {
    const { reassembly } = this;
    if (!this.established || this.closure) return;
    this.sackDue = true;
    const ahead = (chunk.tsn - reassembly.peer_min_tsn.number) | 0;
    if (ahead <= 0 || ahead > TSN_WINDOW) return;
    // The library would start a stream at whichever message comes first, and so never deliver a lost first one.
    reassembly.peer_ssn[chunk.stream_id] ??= 0;
    super.onData(chunk);
    const held = RECEIVE_WINDOW + WINDOW_RESERVE - reassembly.rwnd;
    if (held > MAX_MESSAGE && !reassembly.have_gaps) {
      const first = reassembly.mapping_array.find((entry) => typeof entry === 'object');
      this.giveUp({ cause: 'framing', bytes: first?.user_data });
    } else if (reassembly.rwnd <= 0) this.giveUp({ cause: 'local', overflow: 'receive' });
  }

  override _deliver(data: Buffer, stream: number, ppid: number): void {
    if (data.length > MAX_MESSAGE) this.giveUp({ cause: 'framing', bytes: data });
    else if (!this.closure) this.arrived.push({ bytes: new Uint8Array(data), stream, ppid });
  }

  private giveUp(closure: Closure): void {
    this.closure ??= closure;
    this.ABORT();
  }

  override _sack(): void {
    this.sackDue = true;
  }

  override scheduleSack(): void {
    this.sackDue = true;
  }

  override onSack(chunk: SackChunk): void {
    const before = this.flightsize;
    super.onSack(chunk);
    if (this.flightsize >= before) return;
    // Slow start, which the library enters after a loss but hardly ever leaves.
    this.cwnd = Math.min(MAX_CWND, this.cwnd + Math.min(before - this.flightsize, this.PMTU));
    this._retransmit();
  }

  override onShutdown(chunk: SackChunk): void {
    if (this.state === 'SHUTDOWN-SENT') return this.acknowledgeShutdown();
    if (this.state === 'ESTABLISHED') this.state = 'SHUTDOWN-RECEIVED';
    this.onSack({ c_tsn_ack: chunk.c_tsn_ack, a_rwnd: this.peer_rwnd });
  }

  override _up(): void {
    clearInterval(this.repeatTimer);
    this.established = true;
    super._up();
  }

  override _enableHeartbeat(): void {
    this.heartbeatTimer = setInterval(() => {
      if (++this.silentHeartbeats > MAX_SILENT_HEARTBEATS) {
        this.giveUp({ cause: 'peer' });
        this.changed();
      } else if (this.silentHeartbeats > 1) this._sendChunk('heartbeat', { heartbeat_info: Buffer.alloc(8) });
    }, HEARTBEAT_MS);
  }

  override onHeartbeatAck(): void {
    this.silentHeartbeats = 0;
  }

  override _destroy(): void {
    clearInterval(this.heartbeatTimer);
    clearInterval(this.repeatTimer);
    this.closure ??= { cause: 'peer' };
    super._destroy();
  }
}
