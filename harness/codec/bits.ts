/** Reads `bits` bits, which lie inside one aligned 32-bit word, from `bit` bits after `start`. */
export function readBits(bytes: Uint8Array, start: number, bit: number, bits: number): number {
  const first = start + (bit >> 3);
  const last = start + ((bit + bits - 1) >> 3);
  let word = 0;
  for (let at = first; at <= last; at++) word = (word << 8) | (bytes[at] ?? 0);
  return bits === 32 ? word >>> 0 : (word >>> (-(bit + bits) & 7)) & ((1 << bits) - 1);
}

/** The reverse of `readBits`, into octets that are still zero there. */
export function writeBits(bytes: Uint8Array, start: number, bit: number, bits: number, value: number): void {
  let word = value << (-(bit + bits) & 7);
  for (let at = start + ((bit + bits - 1) >> 3); at >= start + (bit >> 3); at--, word >>>= 8) {
    bytes[at] = (bytes[at] ?? 0) | (word & 0xff);
  }
}

export function readUint16(bytes: Uint8Array, at: number): number {
  return ((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0);
}

export function readUint32(bytes: Uint8Array, at: number): number {
  return readUint16(bytes, at) * 0x10000 + readUint16(bytes, at + 2);
}
