// Changes to any message, valid or not: by field, with the sweep's anomalies, and by octet.
import { readUint16, readUint32 } from '../harness/codec/bits.js';
import {
  HEADER_LENGTH,
  lengthOf,
  padded,
  sizeOf,
  writeFrame,
  type Frame,
  type ParamSpec,
  type Table,
  type Tlv,
} from '../harness/codec/index.js';
import type { ParameterAnomaly, Site } from './anomalies/anomaly.js';
import { PARAMETER_ANOMALIES } from './anomalies/index.js';
import type { InputSet } from './input-set.js';
import type { Dice } from './random.js';
import { typeOf, type Input } from './script.js';

const MAX_DEPTH = 4;
/** Longer inputs cost as much as dozens of others, and the sweep has them. */
const MAX_OCTETS = 4200;
const MAX_SITES = 12;
const MAX_TRIES = 8;
const EDGE_OCTETS = [0, 1, 2, 3, 4, 7, 8, 15, 16, 31, 32, 63, 64, 127, 128, 254, 255];

/** An anomaly that a parser gets past leaves room for the next to matter, so it comes more often. */
const WEIGHTS: Readonly<Record<string, number>> = {
  'boundary value': 8,
  'reserved value': 5,
  'uniform octets': 6,
  'missing parameter': 4,
  'empty value': 4,
  'short value': 3,
  'long value': 4,
  'many entries': 3,
  'repeated parameter': 2,
  'largest value': 0,
};

/** The parameters up to the first whose length cannot be followed, and the octets from there on. */
function readTlvs(table: Table, bytes: Uint8Array, depth: number): { tlvs: Tlv[]; rest: Uint8Array } {
  const tlvs: Tlv[] = [];
  let at = 0;
  while (at + 4 <= bytes.length) {
    const [tag, length] = [readUint16(bytes, at), readUint16(bytes, at + 2)];
    if (length < 4 || at + length > bytes.length) break;
    const value = bytes.subarray(at + 4, at + length);
    const layout = table.byTag.get(tag)?.layout;
    const head = layout?.shape === 'group' && depth < MAX_DEPTH ? sizeOf(layout.fields) : Infinity;
    const inner = head <= value.length ? readTlvs(table, value.subarray(head), depth + 1) : undefined;
    tlvs.push(
      inner?.rest.length === 0 ? { tag, value: value.subarray(0, head), children: inner.tlvs } : { tag, value },
    );
    at += padded(length);
  }
  return { tlvs, rest: bytes.subarray(at) };
}

/** @param bytes at least a header. Its Message Length is not kept. */
function readFrame(table: Table, bytes: Uint8Array): Frame {
  const [version, reserved, messageClass = 0, messageType = 0] = bytes;
  const { tlvs, rest } = readTlvs(table, bytes.subarray(HEADER_LENGTH), 0);
  return { version, reserved, messageClass, messageType, tlvs, trailer: rest };
}

function sitesIn(table: Table, siblings: Tlv[]): Site[] {
  return siblings.flatMap((tlv) => {
    const param = table.byTag.get(tlv.tag);
    return [...(param ? [{ table, param, tlv, siblings }] : []), ...sitesIn(table, tlv.children ?? [])];
  });
}

/** Stops at the limit, since copies of copies can come to gigabytes. */
function fits(tlvs: readonly Tlv[]): boolean {
  let left = MAX_OCTETS;
  const within = ({ value, children = [] }: Tlv): boolean => (left -= 4 + value.length) >= 0 && children.every(within);
  return tlvs.every(within);
}

type Edits = ReturnType<ParameterAnomaly['edits']>;

export class Mutator {
  private readonly table: Table;
  private readonly edits = new Map<ParamSpec, Edits[]>();
  /** By class and type: the parameters of valid messages, to be put into others. */
  private readonly donors = new Map<number, Uint8Array[]>();

  constructor(
    inputSet: InputSet,
    private readonly dice: Dice,
  ) {
    this.table = inputSet.config.table;
    for (const { bytes } of inputSet.valid) {
      const code = readUint16(bytes, 2);
      this.donors.set(code, [...(this.donors.get(code) ?? []), bytes]);
    }
  }

  /** Puts an anomaly into each of `count` parameters, or into the same one again where there are fewer. */
  byField(input: Input, count: number): Input {
    return this.changed(input, (frame) => {
      const sites = sitesIn(this.table, frame.tlvs);
      if (sites.length === 0) return this.graft(frame);
      const left = [...sites];
      for (let done = 0; done < count && fits(frame.tlvs); done++) {
        const [site = this.dice.pick(sites)] = left.splice(this.dice.below(left.length), 1);
        if (site.siblings.includes(site.tlv)) this.dice.pick(this.dice.pick(this.editsOf(site.param)))(site);
      }
    });
  }

  /** The input with each anomaly of each of its parameters in turn. */
  *withEachAnomaly(input: Input): Generator<Input, void> {
    const { table } = this;
    const sites = input.bytes.length < HEADER_LENGTH ? [] : sitesIn(table, readFrame(table, input.bytes).tlvs);
    for (const [index, { param }] of sites.slice(0, MAX_SITES).entries())
      for (const edit of new Set(this.editsOf(param).flat())) {
        const frame = readFrame(table, input.bytes);
        edit(sitesIn(table, frame.tlvs)[index] as Site);
        const next = this.written(input, frame);
        if (next) yield next;
      }
  }

  /** Gives the message a parameter of a valid one of its type, or now and then the type of another. */
  byGraft(input: Input): Input {
    return this.changed(input, (frame) => {
      if (!this.dice.oneIn(4)) return this.graft(frame);
      const { messageClass, messageType } = this.dice.pick(this.table.messages);
      Object.assign(frame, { messageClass, messageType });
    });
  }

  /** Changes a few octets of one value, and perhaps its size. Now and then it changes any octet instead. */
  byOctet(input: Input): Input {
    const { dice } = this;
    if (dice.oneIn(8)) {
      const bytes = this.scrambled(input.bytes);
      // A wrong Message Length ends the reading, and over TCP the association.
      if (bytes.length >= HEADER_LENGTH) Buffer.from(bytes.buffer).writeUInt32BE(readUint32(input.bytes, 4), 4);
      return this.marked(input, bytes);
    }
    return this.changed(input, (frame) => {
      const leaves = sitesIn(this.table, frame.tlvs).filter(({ tlv }) => tlv.value.length > 0);
      if (leaves.length === 0) return this.graft(frame);
      const { tlv } = dice.pick(leaves);
      const size = !tlv.children && dice.oneIn(4) ? 1 + dice.below(2 * lengthOf(tlv)) : tlv.value.length;
      tlv.value = this.scrambled(Buffer.alloc(size, tlv.value));
    });
  }

  private scrambled(octets: Uint8Array): Uint8Array {
    const { dice } = this;
    const copy = new Uint8Array(octets);
    for (let left = 1 + dice.below(3); left > 0; left--) {
      const at = dice.below(copy.length);
      const old = copy[at] ?? 0;
      copy[at] = dice.pick([
        old ^ (1 << dice.below(8)),
        old + dice.below(9) - 4,
        dice.pick(EDGE_OCTETS),
        dice.below(256),
      ]);
    }
    return copy;
  }

  private graft(frame: Frame): void {
    const { dice } = this;
    const donors =
      this.donors.get(frame.messageClass * 256 + frame.messageType) ?? dice.pick([...this.donors.values()]);
    const { tlvs } = readFrame(this.table, dice.pick(donors));
    if (tlvs.length === 0) return;
    const tlv = dice.pick(tlvs);
    const at = frame.tlvs.findIndex(({ tag }) => tag === tlv.tag);
    if (at >= 0) frame.tlvs[at] = tlv;
    else frame.tlvs.splice(dice.below(frame.tlvs.length + 1), 0, tlv);
  }

  /** The edits of each anomaly that applies, as often as it weighs. */
  private editsOf(param: ParamSpec): Edits[] {
    let all = this.edits.get(param);
    if (all) return all;
    all = PARAMETER_ANOMALIES.flatMap(({ name, edits }) => Array<Edits>(WEIGHTS[name] ?? 1).fill(edits(param, false)));
    this.edits.set(param, (all = all.filter(({ length }) => length > 0)));
    return all;
  }

  /** Gives the input as it was if each change comes out too long. */
  private changed(input: Input, change: (frame: Frame) => void): Input {
    for (let tries = 0; tries < MAX_TRIES && input.bytes.length >= HEADER_LENGTH; tries++) {
      const frame = readFrame(this.table, input.bytes);
      change(frame);
      const next = this.written(input, frame);
      if (next) return next;
    }
    return input;
  }

  private written(from: Input, frame: Frame): Input | undefined {
    const bytes = fits(frame.tlvs) ? writeFrame(frame) : undefined;
    // Over TCP any other length would cost the association.
    return bytes && bytes.length % 4 === 0 ? this.marked(from, new Uint8Array(bytes)) : undefined;
  }

  private marked({ stream, ppid, uses }: Input, bytes: Uint8Array): Input {
    const type = typeOf(this.table, bytes);
    return { bytes, stream, ppid, uses, origin: type && { type, anomaly: 'several' } };
  }
}
