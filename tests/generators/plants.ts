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
}

export interface Plant {
  does: 'crash' | 'hang' | 'wedge' | 'close' | 'ignore';
  on(seen: Seen): boolean;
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
  /** At an ASP: Notify, ASP Inactive Ack, ASP Up Ack. */
  ackSequence: { does: 'crash', on: (seen) => follows(seen, '0.1', '4.4', '3.4') },
  /** Deregistration, but only by an active ASP. */
  whileActive: { does: 'hang', on: ({ code, acknowledged }) => code === '9.3' && acknowledged === '4.3' },
  /** Valid, but too many for an array. */
  manyKeys: {
    does: 'crash',
    on: ({ bytes, code }) => code === '9.1' && tlvs(bytes).filter(({ tag }) => tag === 0x207).length > 32,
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
      if (!fate.hung?.()) association.send(packet);
    },
    attach: (handlers) =>
      association.attach({
        closed: handlers.closed,
        packet(packet) {
          if (wedged || fate.hung?.()) return;
          const bytes = Buffer.from(packet.bytes);
          const seen = { bytes, code: `${bytes[2]}.${bytes[3]}`, earlier, acknowledged };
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
