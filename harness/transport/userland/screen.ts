import { SctpPacket } from './library.js';

/** Chunk types (RFC 9260, 3.2). */
export const ChunkType = {
  data: 0,
  init: 1,
  initAck: 2,
  sack: 3,
  heartbeat: 4,
  heartbeatAck: 5,
  abort: 6,
  shutdown: 7,
  shutdownAck: 8,
  cookieEcho: 10,
  cookieAck: 11,
  shutdownComplete: 14,
} as const;

const HEARTBEAT_INFO = 1;
const STATE_COOKIE = 7;
const NEW_ENCAPSULATION_PORT = 14;

/** The first parameter or error cause of a type, with its header. */
function findParameter(chunk: Buffer, start: number, type: number): Buffer | undefined {
  for (let offset = start; offset + 4 <= chunk.length;) {
    const length = chunk.readUInt16BE(offset + 2);
    if (length < 4 || offset + length > chunk.length) return undefined;
    if (chunk.readUInt16BE(offset) === type) return chunk.subarray(offset, offset + length);
    offset += (length + 3) & ~3;
  }
  return undefined;
}

/** A copy of a chunk's fixed part and, if a type is given, of that one parameter. */
function trim(chunk: Buffer, fixed: number, parameterType?: number): Buffer | undefined {
  const parameter = parameterType === undefined ? Buffer.alloc(0) : findParameter(chunk, fixed, parameterType);
  if (chunk.length < fixed || !parameter) return undefined;
  const trimmed = Buffer.concat([chunk.subarray(0, fixed), parameter]);
  trimmed.writeUInt16BE(trimmed.length, 2);
  return trimmed;
}

function gapsAscend(sack: Buffer): boolean {
  if (sack.length < 16) return false;
  const end = Math.min(sack.length, 16 + 4 * sack.readUInt16BE(12));
  for (let offset = 18; offset + 2 <= end; offset += 2) {
    if (sack.readUInt16BE(offset) < sack.readUInt16BE(offset - 2)) return false;
  }
  return true;
}

function screenChunk(chunk: Buffer): Buffer | undefined {
  switch (chunk[0]) {
    case ChunkType.data:
    case ChunkType.cookieEcho:
      return trim(chunk, Math.max(4, chunk.length));
    case ChunkType.sack:
      return gapsAscend(chunk) ? chunk : undefined;
    case ChunkType.init:
      return trim(chunk, 20);
    case ChunkType.initAck:
      return trim(chunk, 20, STATE_COOKIE);
    case ChunkType.heartbeat:
      return trim(chunk, 4, HEARTBEAT_INFO);
    case ChunkType.shutdown:
      return trim(chunk, 8);
    case ChunkType.heartbeatAck:
    case ChunkType.abort:
    case ChunkType.shutdownAck:
    case ChunkType.cookieAck:
    case ChunkType.shutdownComplete:
      return trim(chunk, 4);
    default:
      return undefined;
  }
}

export interface Screened {
  packet: SctpPacket;
  /** From an ABORT that refuses a restart from another UDP port: the old and the new port, in either order. */
  encapsulationPorts: number[];
}

/**
 * Reads a packet, keeping only the chunks and parameters that the stack acts on. The library loops for ever on some
 * malformed ones, and does not look at the checksum.
 */
export function screen(bytes: Buffer): Screened | undefined {
  if (bytes.length < 16) return undefined;
  const packet = new SctpPacket(bytes);
  if (packet.checksum_error) return undefined;
  const abort = packet.chunks.find((chunk) => chunk[0] === ChunkType.abort);
  const cause = abort && findParameter(abort, 4, NEW_ENCAPSULATION_PORT);
  packet.chunks = packet.chunks.flatMap((chunk) => screenChunk(chunk) ?? []);
  if (packet.chunks.length === 0) return undefined;
  return { packet, encapsulationPorts: cause?.length === 8 ? [cause.readUInt16BE(4), cause.readUInt16BE(6)] : [] };
}
