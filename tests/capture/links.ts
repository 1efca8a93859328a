// Every way of wrapping a packet that the reader understands. The interop tests hold the same list against tshark.
import { address, ethernet, etherTypeOf, ip, join, sctp, chunk, u16, u32, udp, type Bytes } from './wire.js';

const MACS = '020000000002 020000000001';
const isV6 = (packet: Buffer) => packet[0]! >> 4 === 6;
export const tunnel = (protocol: number, ...parts: Bytes[]) =>
  ip('198.51.100.1', '198.51.100.2', protocol, join(...parts));
export const overUdp = (port: number, ...parts: Bytes[]) => tunnel(17, udp(50_000, port, join(...parts)));
const ppp = (packet: Buffer) => join(isV6(packet) ? '0057' : '0021', packet);
const pppoe = (packet: Buffer) => join('1100 0001', u16(2 + packet.length), ppp(packet));
const erspan3 = (last: string, ...parts: Bytes[]) =>
  tunnel(47, '100022eb 00000001 20000001 00000000 0000', last, ...parts);

export const LINKS: [name: string, linkType: number, wrap: (packet: Buffer) => Buffer][] = [
  ['Ethernet with a check sequence', 1, (packet) => join(ethernet(packet), 'deadbeef')],
  ['a VLAN', 1, (packet) => ethernet(packet, '8100 0005')],
  ['QinQ', 1, (packet) => ethernet(packet, '88a8 0001 8100 0005')],
  ['VN-Tag', 1, (packet) => ethernet(packet, '8926 80010000 8100 0005')],
  ['E-Tag', 1, (packet) => ethernet(packet, '893f 000000010000')],
  ['a backbone bridge', 1, (packet) => join(MACS, '88e7 00000001', ethernet(packet))],
  ['SNAP', 1, (packet) => join(MACS, u16(8 + packet.length), 'aaaa03 000000', etherTypeOf(packet), packet)],
  ['MPLS', 1, (packet) => join(MACS, '8847 00010040 00020140', packet)],
  ['a pseudowire', 1, (packet) => join(MACS, '8847 00021140 00000001', ethernet(packet))],
  ['a pseudowire with no control word', 1, (packet) => join(MACS, '8847 00022140', 'a0', ethernet(packet).subarray(1))],
  ['PPPoE', 1, (packet) => join(MACS, '8100 0005 8864', pppoe(packet))],
  ['bare PPPoE', 51, pppoe],
  ['PPP', 9, (packet) => join('ff03', ppp(packet))],
  ['Cisco HDLC', 104, (packet) => join('0f00', etherTypeOf(packet), packet)],
  ['Linux cooked v1', 113, (packet) => join(Buffer.alloc(14), etherTypeOf(packet), packet)],
  ['Linux cooked v2', 276, (packet) => join(etherTypeOf(packet), Buffer.alloc(18), packet)],
  ['NULL', 0, (packet) => join('02000000', packet)],
  ['LOOP', 108, (packet) => join('00000002', packet)],
  ['raw IP', 101, (packet) => packet],
  ['IP in IP', 228, (packet) => tunnel(isV6(packet) ? 41 : 4, packet)],
  ['EtherIP', 101, (packet) => tunnel(97, '3000', ethernet(packet))],
  ['MPLS in IP', 101, (packet) => tunnel(137, '00020140', packet)],
  ['GRE with a key', 101, (packet) => tunnel(47, '2000', etherTypeOf(packet), '00000001', packet)],
  ['GRE over UDP', 101, (packet) => overUdp(4754, '0000 6558', ethernet(packet))],
  ['ERSPAN I', 101, (packet) => tunnel(47, '000088be', ethernet(packet))],
  ['ERSPAN II', 101, (packet) => tunnel(47, '100088be 00000001 10000000 00000000', ethernet(packet))],
  ['ERSPAN III', 101, (packet) => erspan3('0000', ethernet(packet))],
  ['ERSPAN III with a subheader', 101, (packet) => erspan3('0001', '0c000000 00000000', ethernet(packet))],
  ['VXLAN', 101, (packet) => overUdp(4789, '08000000 00000100', ethernet(packet))],
  ["VXLAN on Linux's port", 101, (packet) => overUdp(8472, '08000000 00000100', ethernet(packet))],
  ['NSH in VXLAN-GPE', 101, (packet) => overUdp(4790, '0c000004 00000100 0fc20203 000001ff', ethernet(packet))],
  ['Geneve', 101, (packet) => overUdp(6081, '00006558 00000100', ethernet(packet))],
  [
    'Geneve with options',
    101,
    (packet) => overUdp(6081, '0200', etherTypeOf(packet), '00000100 01080301 00000007', packet),
  ],
  ['MPLS over UDP', 101, (packet) => overUdp(6635, '00020140', packet)],
  ['TZSP', 101, (packet) => overUdp(37_008, '01000001 00 0a0101 01', ethernet(packet))],
  ['GTP-U', 101, (packet) => overUdp(2152, '34ff', u16(8 + packet.length), '00000001 00000085 01100100', packet)],
];

export function exported(tags: [number, Bytes][], pdu: Buffer): Buffer {
  const written = tags.map(([tag, value]) => join(u16(tag, join(value).length), value));
  return join(...written, '00000000', pdu);
}

const ENDS: [number, Bytes][] = [
  [20, address('192.0.2.7')],
  [21, address('192.0.2.8')],
  [24, u32(1)],
  [25, u32(7000)],
  [26, u32(2905)],
];
const inSctp = (tag: number, message: Buffer) => sctp(7001, 2905, tag, chunk(0, 3, u32(1, 0, 3), message));

/** An M3UA message as link type 252 has it. */
export const EXPORTS: [name: string, wrap: (message: Buffer) => Buffer][] = [
  ['by name', (message) => exported([[12, Buffer.from('m3ua')], ...ENDS], message)],
  ['with no addresses', (message) => exported([[12, Buffer.from('m3ua')]], message)],
  ['by table', (message) => exported([[14, Buffer.from('sctp.ppi')], [32, u32(3)], ...ENDS], message)],
  ['in SCTP', (message) => exported([[12, Buffer.from('sctp')], ...ENDS], inSctp(5, message))],
  ['in IP', (message) => exported([[12, Buffer.from('ip\0\0')]], tunnel(132, inSctp(6, message)))],
];
