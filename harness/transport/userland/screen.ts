import { ChunkType, DATA_HEADER_OCTETS, padded, SACK_OCTETS } from './chunks.js';
import { SctpPacket } from './library.js';

const HEARTBEAT_INFO = 1;
const STATE_COOKIE = 7;
const STALE_COOKIE = 3;
const NEW_ENCAPSULATION_PORT = 14;

/** The first parameter or error cause of a type, with its header. */
function findParameter(chunk: Buffer, start: number, type: number): Buffer | undefined {
  for (let offset = start; offset + 4 <= chunk.length;) {
    const length = chunk.readUInt16BE(offset + 2);
    if (length < 4 || offset + length > chunk.length) return undefined;
    if (chunk.readUInt16BE(offset) === type) return chunk.subarray(offset, offset + length);
    offset += padded(length);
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

function screenChunk(chunk: Buffer): Buffer | undefined {
  switch (chunk[0]) {
    case ChunkType.data:
      return chunk.length >= DATA_HEADER_OCTETS ? chunk : undefined;
    case ChunkType.sack:
      return chunk.length >= SACK_OCTETS ? chunk : undefined;
    case ChunkType.cookieEcho:
      return trim(chunk, Math.max(4, chunk.length));
    case ChunkType.abort:
      return encapsulationPortsOf(chunk).length > 0 ? trim(chunk, 4, NEW_ENCAPSULATION_PORT) : trim(chunk, 4);
    case ChunkType.error:
      return findParameter(chunk, 4, STALE_COOKIE) && trim(chunk, 4);
    case ChunkType.init:
      return trim(chunk, 20);
    case ChunkType.initAck:
      return trim(chunk, 20, STATE_COOKIE);
    case ChunkType.heartbeat:
    case ChunkType.heartbeatAck:
      return trim(chunk, 4, HEARTBEAT_INFO);
    case ChunkType.shutdown:
      return trim(chunk, 8);
    case ChunkType.shutdownAck:
    case ChunkType.cookieAck:
    case ChunkType.shutdownComplete:
      return trim(chunk, 4);
    default:
      return undefined;
  }
}

/** From an ABORT that refuses a restart from another UDP port: the old and the new port, in either order. */
export function encapsulationPortsOf(abort: Buffer): number[] {
  const cause = findParameter(abort, 4, NEW_ENCAPSULATION_PORT);
  return cause?.length === 8 ? [cause.readUInt16BE(4), cause.readUInt16BE(6)] : [];
}

/**
 * Reads a packet, keeping only the chunks and parameters that the stack acts on. The library loops for ever on some
 * malformed ones, and does not look at the checksum.
 */
export function screen(bytes: Buffer): SctpPacket | undefined {
  if (bytes.length < 16) return undefined;
  const packet = new SctpPacket(bytes);
  if (packet.checksum_error) return undefined;
  packet.chunks = packet.chunks.map(screenChunk).filter((chunk) => chunk !== undefined);
  return packet.chunks.length > 0 ? packet : undefined;
}
