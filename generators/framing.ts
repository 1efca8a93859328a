import { readUint32 } from '../harness/codec/bits.js';
import { HEADER_LENGTH, PROTOCOL_VERSION } from '../harness/codec/index.js';

const USUAL_OCTETS = 1024;

/** Whether a reader of a byte stream will find the next message where it starts. */
export function keepsFraming(bytes: Uint8Array): boolean {
  return bytes.length >= HEADER_LENGTH && bytes.length % 4 === 0 && readUint32(bytes, 4) === bytes.length;
}

/** Whether such a reader may also give up on the message, and so lose its place. */
export function mayLoseFraming(bytes: Uint8Array): boolean {
  return !keepsFraming(bytes) || bytes.length > USUAL_OCTETS || bytes[0] !== PROTOCOL_VERSION;
}
