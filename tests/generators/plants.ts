// Faults that kill or wedge a SUT, written over raw octets as a vendor's parser would meet them.
import type { Association } from '../../harness/transport/association.js';

interface Seen {
  bytes: Buffer;
  /** Class and type, as in `4.1`. */
  code: string;
  /** The codes of this association's earlier messages, Heartbeats aside. */
  earlier: string[];
  /** What the SUT last acknowledged: `3.4` for ASP Up, `4.3` for ASP Active. */
  acknowledged: string | undefined;
  /** The message before this one, Heartbeats aside. */
  previous: Buffer;
  /** M3UA: the contexts that the SUT has handed out on this association and taken back, as hex. */
  deregistered: Set<string>;
}

export interface Plant {
  does: 'crash' | 'hang' | 'wedge' | 'close' | 'ignore';
  on(seen: Seen): boolean;
  /** The code of an Error that it sends first, if it does. */
  says?(seen: Seen): number;
}

function tlvs(bytes: Buffer, start = 8) {
  const found: { tag: number; length: number; value: Buffer }[] = [];
  for (let at = start; at + 4 <= bytes.length;) {
    const length = bytes.readUInt16BE(at + 2);
    found.push({ tag: bytes.readUInt16BE(at), length, value: bytes.subarray(at + 4, at + length) });
    if (length < 4) break;
    at += (length + 3) & ~3;
  }
  return found;
}

const inside = (bytes: Buffer, outer: number, skip = 0) =>
  tlvs(bytes).flatMap(({ tag, value }) => (tag === outer ? tlvs(value, skip) : []));
const isGarbage = ({ bytes }: Seen) =>
  bytes[0] !== 1 || tlvs(bytes).some(({ length, value }) => length < 4 || value.length < length - 4);
const follows = ({ earlier, code }: Seen, ...codes: string[]) => String([...earlier.slice(-2), code]) === String(codes);

const valuesOf = (bytes: Buffer, tag: number) => tlvs(bytes).flatMap((each) => (each.tag === tag ? each.value : []));
const has = (bytes: Buffer, tag: number, hex: string) =>
  valuesOf(bytes, tag).some((value) => value.toString('hex') === hex);

/** M3UA DATA: how many fields in a row have the one value that matters, of SI, NI, MP and SLS. */
function lockDepth({ bytes, code }: Seen) {
  const [data] = code === '1.1' ? valuesOf(bytes, 0x210) : [];
  return [...[127, 254, 128, 255].map((octet, index) => data?.[8 + index] === octet), false].indexOf(false);
}

export const PLANTS = {
  /** A parser that does not advance, in any message. */
  zeroLength: { does: 'hang', on: ({ bytes }) => tlvs(bytes).some(({ length }) => length === 0) },
  /** In any message that has a Routing Context. */
  shortContext: {
    does: 'crash',
    on: ({ bytes }) => tlvs(bytes).some(({ tag, length }) => tag === 6 && length >= 4 && length < 8),
  },
  /** M3UA: an empty Destination Point Code inside a Routing Key. */
  nested: {
    does: 'crash',
    on: ({ bytes, code }) =>
      code === '9.1' && inside(bytes, 0x207).some(({ tag, length }) => tag === 0x20b && length === 4),
  },
  /** SUA: a Global Title in a Destination Address that counts more digits than it has. */
  digitCount: {
    does: 'crash',
    on: ({ bytes, code }) =>
      code === '7.1' &&
      inside(bytes, 0x103, 4).some(({ tag, value }) => tag === 0x8001 && value[4]! > 2 * (value.length - 8)),
  },
  boundary: {
    does: 'crash',
    on: ({ bytes }) => tlvs(bytes).some(({ tag, value }) => tag === 0x11 && value.toString('hex') === 'ffffffff'),
  },
  /** At a gateway: ASP Inactive, Destination State Audit, ASP Active. */
  sequence: { does: 'crash', on: (seen) => follows(seen, '4.2', '2.3', '4.1') },
  /** At an ASP: ASP Inactive Ack, Notify, ASP Up Ack. */
  ackSequence: { does: 'crash', on: (seen) => follows(seen, '4.4', '0.1', '3.4') },
  /** Deregistration, but only by an active ASP. */
  whileActive: { does: 'hang', on: ({ code, acknowledged }) => code === '9.3' && acknowledged === '4.3' },
  /** Valid, but too many for an array. */
  manyKeys: {
    does: 'crash',
    on: ({ bytes, code }) => code === '9.1' && tlvs(bytes).filter(({ tag }) => tag === 0x207).length > 32,
  },
  /** M3UA: an ASP Active for a context that has been deregistered. */
  staleContext: {
    does: 'crash',
    on: ({ bytes, code, deregistered }) => code === '4.1' && [...deregistered].some((hex) => has(bytes, 6, hex)),
  },
  /** SUA: a Reset Request, right after the request for a class 3 connection. */
  classThree: { does: 'crash', on: ({ code, previous }) => code === '8.7' && has(previous, 0x115, '00000003') },
  /** M2UA: an array for 150 Interface Identifiers, behind a reader that takes 2,048 octets. */
  manyInterfaces: {
    does: 'crash',
    on: ({ bytes, code }) => code === '4.1' && bytes.length <= 2048 && valuesOf(bytes, 1).length > 150,
  },
  /** M2UA: the same association falls silent on far fewer. */
  someInterfaces: { does: 'wedge', on: ({ bytes, code }) => code === '4.1' && valuesOf(bytes, 1).length > 30 },
  /** M3UA: an audit whose mask is wider than a point code. */
  overlongMask: { does: 'hang', on: ({ bytes, code }) => code === '2.3' && valuesOf(bytes, 0x12)[0]?.[0] > 24 },
  /** M3UA: an audit of a pair of point codes, which is legal. */
  narrowMask: {
    does: 'crash',
    on: ({ bytes, code, earlier }) => code === '2.3' && valuesOf(bytes, 0x12)[0]?.[0] === 1 && earlier.at(-1) === '4.2',
  },
  /** M3UA: a wide audit does its harm only at the next request. */
  lateMask: {
    does: 'hang',
    on: ({ code, previous }) =>
      /^[34]\.[12]$/.test(code) && previous[2] === 2 && previous[3] === 3 && valuesOf(previous, 0x12)[0]?.[0] > 14,
  },
  /** M3UA: an audit of many destinations that are each as wide as can be. */
  wideAudit: {
    does: 'crash',
    on: ({ bytes, code }) =>
      code === '2.3' &&
      valuesOf(bytes, 0x12).some((list) => list.length > 100 && list.every((octet, at) => at % 4 || octet === 24)),
  },
  twoAnomalies: {
    does: 'crash',
    on: ({ bytes, code }) => code === '4.1' && has(bytes, 0xb, '00000000') && has(bytes, 6, 'ffffffff'),
  },
  acrossMessages: {
    does: 'crash',
    on: ({ bytes, code, previous }) =>
      code === '4.1' &&
      has(previous, 0x11, '00000000') &&
      tlvs(bytes).some(({ tag, length }) => tag === 6 && length === 4),
  },
  /** Four values at once, which chance does not find. Each further one that is right draws another Error. */
  lock: {
    does: 'crash',
    on: (seen) => lockDepth(seen) === 4,
    says: (seen) => [0, 0x0d, 0x14, 0x16][lockDepth(seen)] ?? 0,
  },
  /** One association stops being served. */
  longInfo: { does: 'wedge', on: ({ bytes }) => tlvs(bytes).some(({ tag, value }) => tag === 4 && value.length > 255) },
  hugeHeartbeat: { does: 'wedge', on: ({ bytes, code }) => code === '3.3' && bytes.length > 4096 },
  closesOnGarbage: { does: 'close', on: isGarbage },
  ignoresGarbage: { does: 'ignore', on: isGarbage },
  ignoresEarlyHeartbeats: {
    does: 'ignore',
    on: ({ code, acknowledged = '3.5' }) => code === '3.3' && acknowledged === '3.5',
  },
} satisfies Record<string, Plant>;

export type PlantName = keyof typeof PLANTS;

/** Stands between an association and the reference. `fate` carries out a crash or a hang. */
export function planted(
  association: Association,
  names: readonly PlantName[],
  fate: { crash(): void; hang(): void; hung?(): boolean },
): Association {
  const { streams, localPort, remoteHost, remotePort } = association;
  const earlier: string[] = [];
  let acknowledged: string | undefined;
  let wedged = false;
  let previous = Buffer.alloc(0);
  const deregistered = new Set<string>();
  return {
    streams,
    localPort,
    remoteHost,
    remotePort,
    close: () => association.close(),
    abort: () => association.abort(),
    send(packet) {
      const code = `${packet.bytes[2]}.${packet.bytes[3]}`;
      if (['3.4', '3.5', '4.3', '4.4'].includes(code)) acknowledged = code;
      const results = code === '9.4' ? valuesOf(Buffer.from(packet.bytes), 0x209) : [];
      for (const result of results.filter((each) => each.readUInt32BE(12) === 0))
        deregistered.add(result.toString('hex', 4, 8));
      if (!fate.hung?.()) association.send(packet);
    },
    attach: (handlers) =>
      association.attach({
        closed: handlers.closed,
        packet(packet) {
          if (wedged || fate.hung?.()) return;
          const bytes = Buffer.from(packet.bytes);
          const seen = { bytes, code: `${bytes[2]}.${bytes[3]}`, earlier, acknowledged, previous, deregistered };
          const errorCode = names.map((name) => (PLANTS[name] as Plant).says?.(seen)).find(Boolean);
          if (errorCode) {
            const error = Buffer.from('0100000000000010000c000800000000', 'hex').fill(errorCode, 15);
            association.send({ ...packet, stream: 0, bytes: error });
          }
          if (seen.code !== '3.3' && seen.code !== '3.6') previous = bytes;
          const does = names.map((name): Plant => PLANTS[name]).find((plant) => plant.on(seen))?.does;
          if (seen.code !== '3.3' && seen.code !== '3.6' && earlier.push(seen.code) > 2) earlier.shift();
          if (does === 'crash' || does === 'hang') fate[does]();
          else if (does === 'close') void association.abort();
          else if (does === 'wedge') wedged = true;
          else if (!does) handlers.packet(packet);
        },
      }),
  };
}
