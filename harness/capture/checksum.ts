const CASTAGNOLI = Int32Array.from({ length: 256 }, (_, octet) => {
  let crc = octet;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0x82f63b78 : crc >>> 1;
  return crc;
});

/** The CRC32c of the SCTP packet in `start..end`, its checksum field taken as zero. It is stored little-endian. */
export function sctpChecksum(bytes: Uint8Array, start: number, end: number): number {
  let crc = -1;
  for (let at = start; at < end; at++) {
    const octet = (at - start) >> 2 === 2 ? 0 : (bytes[at] ?? 0);
    crc = (CASTAGNOLI[(crc ^ octet) & 0xff] ?? 0) ^ (crc >>> 8);
  }
  return ~crc >>> 0;
}

/** The checksum of an IPv4 header whose checksum field is zero. */
export function ipv4Checksum(header: Buffer): number {
  let sum = 0;
  for (let at = 0; at < header.length; at += 2) sum += header.readUInt16BE(at);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return sum ^ 0xffff;
}
