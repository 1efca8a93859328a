import { decode, HEADER_LENGTH, padded, sizeOf, type Decoded, type Table } from '../codec/index.js';
import { LONGEST_PDU } from '../reference/m2ua/maup.js';
import { isTraffic } from './sighting.js';

/** A faultless unit of traffic, and the sizes that have been found faultless with all else the same. */
interface Model {
  decoded: Decoded;
  /** What comes before the user's octets. */
  words: Int32Array;
  shortest: number;
  longest: number;
}

const MAX_MODELS = 4096;
const MAX_MODEL_OCTETS = 1024;
const PARAMETER_HEADER = 4;
const MAX_WORDS = 64;
const MIXER = 0x2c1b_3c6d;

function uint16(bytes: Uint8Array, at: number): number {
  return ((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0);
}

/** The offset of the last parameter, if the lengths add up and the final padding is zero; otherwise 0. */
function lastParameter(bytes: Uint8Array): number {
  if (uint16(bytes, 4) !== 0 || uint16(bytes, 6) !== bytes.length) return 0;
  for (let at = HEADER_LENGTH; at < bytes.length;) {
    const length = uint16(bytes, at + 2);
    const next = at + padded(length);
    if (length < PARAMETER_HEADER || next > bytes.length) return 0;
    if (next < bytes.length) at = next;
    else {
      for (let pad = at + length; pad < next; pad++) if (bytes[pad] !== 0) return 0;
      return at;
    }
  }
  return 0;
}

/**
 * Spares decoding most traffic. The user's octets are opaque to these protocols, so a message that differs from a
 * faultless one in nothing else is faultless too, and means the same to the oracle.
 */
export class Likenesses {
  private readonly words = new Int32Array(MAX_WORDS);
  private readonly models = new Map<number, Model>();
  /** By the tag of each parameter that ends in the user's octets: how far into it they begin. */
  private readonly userOffsets = new Map<number, number>();

  /** M3UA's routing label, and so all that comes before the user's octets, ends in the SLS. */
  private readonly endsInSls: boolean;
  /** Past this, the number of the user's octets may be a fault in itself. */
  private readonly longest: number;

  constructor(private readonly table: Table) {
    this.longest = table.name === 'm2ua' ? LONGEST_PDU : Infinity;
    this.endsInSls = table.name === 'm3ua';
    for (const { key, tag, layout } of table.byTag.values()) {
      if (key === 'data' && layout.shape === 'octets') this.userOffsets.set(tag, PARAMETER_HEADER);
      if (layout.shape === 'fields' && layout.tail === 'data')
        this.userOffsets.set(tag, PARAMETER_HEADER + sizeOf(layout.fields));
    }
  }

  /** A faultless unit of traffic like this one but for the user's octets and the SLS; undefined if this is anything else. */
  of(bytes: Uint8Array): Decoded | undefined {
    const last = lastParameter(bytes);
    const userOffset = last > 0 ? this.userOffsets.get(uint16(bytes, last)) : undefined;
    const size = uint16(bytes, last + 2);
    if (userOffset === undefined || last + userOffset > 4 * MAX_WORDS || size > this.longest) return this.decode(bytes);
    const { words } = this;
    const count = Math.ceil((last + userOffset) / 4);
    let hash = 0;
    for (let index = 0, at = 0; index < count; index++, at += 4) {
      // The two lengths that change with the user's octets are left out, and so is the SLS, which may be anything.
      const mask = at === 4 || at === last ? 0 : index === count - 1 && this.endsInSls ? 0xff00 : 0xffff;
      const word = (uint16(bytes, at) << 16) | (uint16(bytes, at + 2) & mask);
      words[index] = word;
      hash = Math.imul(hash ^ (hash >>> 15) ^ word, MIXER);
    }
    hash >>>= 2;

    const model = this.models.get(hash);
    if (model?.words.length !== count) return this.learn(bytes, hash, count, size);
    for (let index = 0; index < count; index++) if (words[index] !== model.words[index]) return this.decode(bytes);
    if (size >= model.shortest && size <= model.longest) return model.decoded;
    if (!this.decode(bytes)) return undefined;
    model.shortest = Math.min(model.shortest, size);
    model.longest = Math.max(model.longest, size);
    return model.decoded;
  }

  private learn(bytes: Uint8Array, hash: number, count: number, size: number): Decoded | undefined {
    if (this.models.size >= MAX_MODELS || bytes.length > MAX_MODEL_OCTETS) return this.decode(bytes);
    const decoded = this.decode(new Uint8Array(bytes));
    if (decoded) this.models.set(hash, { decoded, words: this.words.slice(0, count), shortest: size, longest: size });
    return decoded;
  }

  private decode(bytes: Uint8Array): Decoded | undefined {
    const decoded = decode(this.table, bytes);
    return decoded.defects.length === 0 && isTraffic(decoded) ? decoded : undefined;
  }
}
