import { readUint32 } from '../codec/bits.js';
import { HEADER_LENGTH, PROTOCOL_VERSION } from '../codec/index.js';

const USUAL_OCTETS = 1024;

/** Whether a reader of a byte stream will find the next message where it starts. */
export function keepsFraming(bytes: Uint8Array): boolean {
  return bytes.length >= HEADER_LENGTH && bytes.length % 4 === 0 && readUint32(bytes, 4) === bytes.length;
}

/** Why such a reader may give up on a message, and so lose its place. */
export type Risk = 'header' | 'size';

export function framingRisk(bytes: Uint8Array): Risk | undefined {
  if (!keepsFraming(bytes) || bytes[0] !== PROTOCOL_VERSION) return 'header';
  return bytes.length > USUAL_OCTETS ? 'size' : undefined;
}
