// What sigspec reads and writes of chunks by itself (RFC 9260, section 3). The library's codec does the rest: it is
// too slow only for DATA and SACK, which every message costs.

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
  error: 9,
  cookieEcho: 10,
  cookieAck: 11,
  shutdownComplete: 14,
} as const;

/** The flags of a DATA chunk. */
export const DataFlag = { end: 1, beginning: 2, unordered: 4, immediate: 8 } as const;

/** The fixed part of a DATA chunk, and of a SACK. */
export const DATA_HEADER_OCTETS: number = 16;
export const SACK_OCTETS: number = 16;

export const padded = (octets: number): number => (octets + 3) & ~3;

/** How far TSN `a` is after `b`; negative if it is before. TSNs wrap (RFC 9260, 1.6). */
export const distance = (a: number, b: number): number => (a - b) | 0;

/** Whether it is an ABORT or SHUTDOWN COMPLETE with the T bit: its packet bears the tag of the one that it answers. */
export function reflectsTag(chunk: Buffer): boolean {
  return (chunk[0] === ChunkType.abort || chunk[0] === ChunkType.shutdownComplete) && (chunk.readUInt8(1) & 1) !== 0;
}
