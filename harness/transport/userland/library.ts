// Types for the parts of the `sctp` package that sigspec builds on. The package's stream API hides stream numbers,
// restarts and back-pressure, so sigspec extends the two classes beneath it. The names are the package's.
import { createRequire } from 'node:module';
import type { Path } from './wire.js';

/** A chunk's fields. Which of them it has depends on its type. */
export type ChunkFields = Record<string, unknown>;

export interface DataChunk extends ChunkFields {
  tsn: number;
  stream_id: number;
  user_data: Buffer;
}

/** A DATA chunk that waits for its SACK. */
export interface SentChunk extends DataChunk {
  size: number;
  losses: number;
  retransmit?: boolean;
  fastRetransmit?: boolean;
}

export interface SackChunk extends ChunkFields {
  c_tsn_ack: number;
  a_rwnd: number;
}

export interface InitChunk extends ChunkFields {
  initiate_tag: number;
  inbound_streams: number;
}

export interface SctpPacket {
  src_port: number;
  dst_port: number;
  v_tag: number;
  chunks: Buffer[];
  checksum_error?: boolean;
  toBuffer(): Buffer;
}

interface SerialNumber {
  number: number;
  copy(): SerialNumber;
  inc(by: number): SerialNumber;
}

interface Reassembly {
  rwnd: number;
  have_gaps: boolean;
  peer_c_tsn: SerialNumber;
  peer_min_tsn: SerialNumber;
  peer_ssn: number[];
  mapping_array: (DataChunk | boolean | undefined)[];
  sackInfo(): SackChunk;
}

export interface AssociationOptions {
  remotePort: number;
  OS: number;
  MIS: number;
  my_tag?: number;
}

export interface LibraryAssociation {
  state: string;
  mute: boolean;
  readonly localPort: number;
  readonly remotePort: number;
  readonly my_tag: number;
  readonly peer_tag?: number;
  readonly OS: number;
  readonly PMTU: number;
  readonly reassembly: Reassembly;
  readonly my_next_tsn: SerialNumber;
  readonly sent: Record<number, SentChunk>;
  readonly T1?: NodeJS.Timeout;
  flightsize: number;
  cwnd: number;
  peer_rwnd: number;
  RTO: number;
  rto_min: number;
  rto_max: number;
  rtoPending: false | { tsn: SerialNumber; sent: Date };
  init(): void;
  acceptRemote(init: InitChunk): void;
  ABORT(): void;
  onData(chunk: DataChunk): void;
  onSack(chunk: SackChunk): void;
  onShutdown(chunk: SackChunk): void;
  onHeartbeatAck(): void;
  scheduleSack(): void;
  _sack(): void;
  _up(): void;
  _destroy(): void;
  _enableHeartbeat(): void;
  _deliver(data: Buffer, stream: number, ppid: number): void;
  _retransmit(): void;
  _startT3(): void;
  _sendChunk(type: string, fields?: ChunkFields, path?: Path, sent?: () => void): void;
  _sendPacket(chunks: Buffer[], path: Path, callbacks: (() => void)[]): void;
}

export interface LibraryEndpoint {
  readonly localPort: number;
  readonly _cookieInterval: NodeJS.Timeout;
  /** Whether packets of no association go unanswered. */
  ootb: boolean;
  transport: { sendPacket(from: unknown, to: Path, packet: SctpPacket, sent?: () => void): void };
  onPacket(packet: SctpPacket, from: Path): void;
  onInit(chunk: InitChunk, from: Path, to: unknown, packet: SctpPacket): void;
  onCookieEcho(chunk: { cookie: Buffer }, from: Path, to: unknown, packet: SctpPacket): LibraryAssociation | undefined;
  validateCookie(cookie: Buffer, packet: SctpPacket): { my_tag: number; initChunk: Buffer } | undefined;
  _getAssociation(): LibraryAssociation | undefined;
  _sendPacket(to: Path, port: number, tag: number, chunks: Buffer[]): void;
}

const load = createRequire(import.meta.url);

export const LibraryAssociation: new (endpoint: LibraryEndpoint, options: AssociationOptions) => LibraryAssociation =
  load('sctp/lib/association.js');

export const LibraryEndpoint: new (options: { localPort: number; a_rwnd: number; MIS: number }) => LibraryEndpoint =
  load('sctp/lib/endpoint.js');

export const Chunk: {
  new (type: string, fields?: ChunkFields): { toBuffer(): Buffer };
  fromBuffer(bytes: Buffer): ChunkFields;
} = load('sctp/lib/chunk.js');

export const SctpPacket: new (bytes: Buffer) => SctpPacket = load('sctp/lib/packet.js');
