// Small pcap files, one for each way in which a message can be wrapped. Checksums are left at 0.
import { encode, m3ua } from '../../harness/codec/index.js';
import { fromHex } from '../../harness/support/bytes.js';
import { minimalMessage } from '../samples.js';

type Part = Uint8Array | string;
/** An IP protocol number, and the payloads that the two ends send in turn. */
type Conversation = [protocol: number, payloads: Buffer[]];

const join = (...parts: Part[]): Buffer =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? fromHex(part) : part)));
const u16 = (...values: number[]): Buffer => Buffer.from(values.flatMap((value) => [value >> 8, value]));
const u32 = (...values: number[]): Buffer => u16(...values.flatMap((value) => [value >>> 16, value & 0xffff]));
const ports = (turn: number, server: number): Buffer => (turn % 2 ? u16(server, 4000) : u16(4000, server));

function conversations(): Conversation[] {
  const [up = '', ack = ''] = (['ASPUP', 'ASPUP_ACK'] as const).map((type) => encode(m3ua, minimalMessage(m3ua, type)));
  const chunk = (head: string, ...value: Part[]): Buffer => join(head, u16(4 + join(...value).length), ...value);
  const data = (flags: string, tsn: number, bytes: Part): Buffer => chunk(`00${flags}`, u32(tsn, 0, m3ua.ppid), bytes);
  const sctp = [
    chunk('0100', u32(1, 0xffff), u16(2, 2), u32(10), '0005 0008 c0000203'),
    chunk('0200', u32(2, 0xffff), u16(2, 2), u32(20)),
    join(chunk('0a00', '00000000'), data('02', 10, up.slice(0, 4)), data('01', 11, up.slice(4))),
    join(chunk('0300', u32(11, 0xffff, 0)), data('03', 20, ack)),
    chunk('0700', u32(20)),
    chunk('0600'),
  ].map((chunks, turn) => join(ports(turn, m3ua.port), u32(turn === 0 ? 0 : 2 - (turn % 2), 0), chunks));
  const segments: [number, number, string, Part][] = [
    [0, 0, '02', ''],
    [0, 1, '12', ''],
    [1, 1, '18', up],
    [1, 9, '18', ack],
    [9, 9, '11', ''],
  ];
  const tcp = segments.map(([seq, acked, flags, bytes], turn) =>
    join(ports(turn, m3ua.port), u32(seq, acked), `50${flags} ffff 0000 0000`, bytes),
  );
  const udp = sctp.map((packet, turn) => join(ports(turn, 9899), u16(8 + packet.length, 0), packet));
  return [
    [132, sctp],
    [6, tcp],
    [17, udp],
  ];
}

/** One payload as one IP packet, or as two fragments. */
function ipPackets(version: number, protocol: number, payload: Buffer, turn: number, fragmented: boolean): Buffer[] {
  const prefix = version === 4 ? 'c00002' : `20010db8${'00'.repeat(11)}`;
  const addresses = turn % 2 ? `${prefix}02${prefix}01` : `${prefix}01${prefix}02`;
  const parts = fragmented ? [payload.subarray(0, 16), payload.subarray(16)] : [payload];
  return parts.map((part, index) => {
    const more = index < parts.length - 1 ? 1 : 0;
    if (version === 4)
      return join('4500', u16(20 + part.length, turn, (more << 13) + 2 * index, 0x4000 + protocol, 0), addresses, part);
    const extension = fragmented ? join(u16(protocol << 8, 16 * index + more), u32(turn)) : join();
    const next = fragmented ? 44 : protocol;
    return join('60000000', u16(extension.length + part.length, (next << 8) + 64), addresses, extension, part);
  });
}

/** By link type: loopback, Ethernet with a VLAN tag, raw IP, and Linux cooked v1 and v2. */
function linkHeaders(version: number): [number, string][] {
  const type = version === 4 ? '0800' : '86dd';
  return [
    [0, version === 4 ? '00000002' : '0000001c'],
    [1, `${'00'.repeat(12)}81000001${type}`],
    [101, ''],
    [113, `${'00'.repeat(14)}${type}`],
    [276, `${type}${'00'.repeat(18)}`],
  ];
}

export function pcapSeeds(): Uint8Array[] {
  return [4, 6].flatMap((version) =>
    conversations().flatMap(([protocol, payloads]) =>
      linkHeaders(version).map(([linkType, header]) => {
        const records = payloads
          .flatMap((payload, turn) => ipPackets(version, protocol, payload, turn, linkType === 101 && turn === 2))
          .map((packet) => join(header, packet))
          .map((frame, index) => join(u32(1, index, frame.length, frame.length), frame));
        return join('a1b2c3d4 0002 0004', u32(0, 0, 0xffff, linkType), ...records);
      }),
    ),
  );
}
