import { SocketAddress } from 'node:net';

const SLOT_BITS = 12;

// Caches, so that no string is made for each packet.
const ipv4Words = new Int32Array(1 << SLOT_BITS);
const ipv4Texts = new Array<string>(1 << SLOT_BITS).fill('0.0.0.0');
const ipv6Words = new Int32Array(4 << SLOT_BITS);
const ipv6Texts = new Array<string>(1 << SLOT_BITS).fill('::');

function slotOf(word: number): number {
  return Math.imul(word, 0x9e3779b1) >>> (32 - SLOT_BITS);
}

export function ipv4At(view: DataView, at: number): string {
  const word = view.getInt32(at);
  const slot = slotOf(word);
  if (ipv4Words[slot] !== word) {
    ipv4Words[slot] = word;
    ipv4Texts[slot] = [word >>> 24, (word >>> 16) & 0xff, (word >>> 8) & 0xff, word & 0xff].join('.');
  }
  return ipv4Texts[slot] ?? '';
}

export function ipv6At(view: DataView, at: number): string {
  let hash = 0;
  for (let word = 0; word < 4; word++) hash = (Math.imul(hash, 0x01000193) + view.getInt32(at + 4 * word)) | 0;
  const slot = slotOf(hash);
  let cached = true;
  for (let word = 0; word < 4; word++) {
    const value = view.getInt32(at + 4 * word);
    cached &&= ipv6Words[4 * slot + word] === value;
    ipv6Words[4 * slot + word] = value;
  }
  if (!cached) {
    const groups = Array.from({ length: 8 }, (_, group) => view.getUint16(at + 2 * group).toString(16));
    ipv6Texts[slot] = new SocketAddress({ address: groups.join(':'), family: 'ipv6' }).address;
  }
  return ipv6Texts[slot] ?? '';
}
