// Types for the parts of the `sctp` package that sigspec builds on. The package's stream API hides stream numbers,
// restarts and back-pressure, so sigspec extends the two classes beneath it. The names are the package's.
import { createRequire } from 'node:module';
import type { Path } from './wire.js';

/** A chunk's fields. Which of them it has depends on its type. */
export type ChunkFields = Record<string, unknown>;

/** An INIT or INIT ACK. */
export interface InitChunk extends ChunkFields {
  initiate_tag: number;
  a_rwnd: number;
  outbound_streams: number;
  inbound_streams: number;
  initial_tsn: number;
}

export interface PacketHeader {
  src_port: number;
  dst_port: number;
  v_tag: number;
}

export interface SctpPacket extends PacketHeader {
  /** Those to be sent include their padding. */
  chunks: Buffer[];
  checksum_error?: boolean;
  toBuffer(): Buffer;
}

export interface AssociationOptions {
  remotePort: number;
  OS: number;
  MIS: number;
  my_tag?: number;
}

export interface LibraryAssociation {
  /** As RFC 9260 names them in section 4. */
  state: string;
  readonly localPort: number;
  readonly remotePort: number;
  /** It is the Initial TSN too. */
  readonly my_tag: number;
  peer_tag?: number;
  readonly OS: number;
  readonly MIS: number;
  readonly T1?: NodeJS.Timeout;
  /** Hands a chunk to the method for its type. */
  emit(type: unknown, chunk: ChunkFields, from: Path): void;
  init(): void;
  acceptRemote(init: InitChunk): void;
  onCookieAck(): void;
  onCookieEcho(): void;
  onError(): void;
  onHeartbeat(chunk: ChunkFields, from: Path): void;
  onHeartbeatAck(chunk: { heartbeat_info: Buffer }): void;
  onShutdown(chunk: { c_tsn_ack: number }): void;
  _updatePeer(init: InitChunk): void;
  _up(): void;
  _destroy(): void;
  _sendChunk(type: string, fields?: ChunkFields, path?: Path, sent?: () => void): void;
}

export interface LibraryEndpoint {
  localPort: number;
  MIS: number;
  readonly _cookieInterval: NodeJS.Timeout;
  transport: { sendPacket(from: unknown, to: Path, packet: SctpPacket, sent?: () => void): void };
  onPacket(packet: SctpPacket, from: Path): void;
  onInit(chunk: InitChunk, from: Path, to: unknown, packet: SctpPacket): void;
  onCookieEcho(chunk: { cookie: Buffer }, from: Path, to: unknown, packet: SctpPacket): void;
  validateCookie(cookie: Buffer, packet: SctpPacket): { my_tag: number; initChunk: Buffer } | undefined;
  _getAssociation(): undefined;
  _sendPacket(to: Path, port: number, tag: number, chunks: Buffer[]): void;
}

const load = createRequire(import.meta.url);

export const LibraryAssociation: new (endpoint: LibraryEndpoint, options: AssociationOptions) => LibraryAssociation =
  load('sctp/lib/association.js');

export const LibraryEndpoint: new (options: { localPort: number; a_rwnd: number }) => LibraryEndpoint =
  load('sctp/lib/endpoint.js');

export const Chunk: {
  new (type: string, fields?: ChunkFields): { toBuffer(): Buffer };
  fromBuffer(bytes: Buffer): ChunkFields;
} = load('sctp/lib/chunk.js');

export const SctpPacket: {
  new (bytes: Buffer): SctpPacket;
  new (header: PacketHeader, chunks: Buffer[]): SctpPacket;
} = load('sctp/lib/packet.js');
