import fc from 'fast-check';
import { expect, it } from 'vitest';
import { chunk, ethernet, fragments, join, pcap, SctpPair, TcpPair, type Frame } from './build.js';
import { exported, EXPORTS, LINKS, overUdp, tunnel } from './links.js';
import { beat, parse, story } from './record.js';

const packet = new SctpPair().send(0, beat(1, 60));
const typed = (type: string, rest: Buffer) => join(Buffer.alloc(12), type, rest);
const nested = Array.from({ length: 40 }).reduce<Buffer>((inner) => tunnel(4, inner), packet);

it.each<[string, Buffer | Frame, number?]>([
  ['link type 140', packet, 140],
  ['EtherType 0x1234', typed('1234', packet), 1],
  ['MACsec', typed('88e5', packet), 1],
  ['MPLS', typed('8847 00020140 f0', packet), 1],
  ['IP protocol 200', tunnel(200, packet)],
  ['ESP', tunnel(50, packet)],
  ['WireGuard', overUdp(51_820, Buffer.alloc(80))],
  ['unknown tunnel to UDP port 10800', overUdp(10_800, '08000000 00000100', ethernet(packet))],
  ['more than 32 headers', nested],
  ['lack a fragment', fragments(packet, 56)[0]!],
  ['snap length', { bytes: packet, snap: 24 }],
  ['snap length', { bytes: packet, snap: 60 }],
  ['damaged header', join('15', packet)],
  ['damaged header', new SctpPair().packet(0, [join('00030002', Buffer.alloc(28))])],
  ['unknown type 99', new SctpPair().packet(0, [chunk(99, 0, beat(1))])],
  ['SIGTRAN port with no SIGTRAN header', new SctpPair().send(0, '17fefd00 00000000', { ppid: 47 })],
  ['--protocol', new TcpPair({ ports: [1, 2] }).send(0, beat(1))],
  ['TLS', new TcpPair().send(0, '17030300 20ffffff ffffffff')],
  ['exported as "data"', exported([[12, Buffer.from('data')]], packet), 252],
])('counts a frame that it cannot look into: %s', (reason, frame, linkType = 101) => {
  const { summary } = parse(pcap([frame], { linkType }));
  expect(summary).toMatchObject({ unread: 1, notes: [expect.stringMatching(/^1 of 1 frame .*first in frame 1/)] });
  expect(summary.notes[0]).toContain(reason);
});

it('sets apart what is known to be something else', () => {
  const others = [tunnel(1, packet), overUdp(53, '00'), new TcpPair({ ports: [1, 22] }).send(0, '5353482d')];
  const frames = [...others, new SctpPair({ ports: [9, 3868] }).send(0, '01000014', { ppid: 46 }), packet];
  const { summary } = parse(pcap([typed('0806', packet), ...frames.map((each) => ethernet(each))], { linkType: 1 }));
  expect(summary).toMatchObject({ unread: 0, messages: { m3ua: 1 } });
  expect(summary.notes).toEqual([
    'Passed over as other protocols: 5 of 6 frames (1 ARP, 1 ICMP, 1 UDP, 1 TCP, 1 SCTP).',
  ]);
});

it('accounts for a frame wherever it is cut', () => {
  const wrapped = [
    ...LINKS.map(([, type, wrap]) => [type, wrap(packet)] as const),
    [252, EXPORTS[0]![1](beat(1))] as const,
  ];
  for (const [linkType, bytes] of wrapped) {
    const cuts = Array.from({ length: bytes.length - 5 }, (_, snap) => ({ bytes, snap: snap + 1 }));
    expect(parse(pcap(cuts, { linkType })).summary.unread, bytes.toString('hex')).toBe(cuts.length);
  }
});

it('throws nothing, whatever is wrong with the headers', () => {
  const frames = [
    ...LINKS.map(([, type, wrap]) => [type, wrap(packet)] as const),
    ...EXPORTS.map(([, wrap]) => [252, wrap(beat(1))] as const),
  ];
  const hits = fc.array(fc.tuple(fc.nat(90), fc.constantFrom(0, 1, 4, 8, 0x45, 0x60, 0x81, 0xff)), { maxLength: 4 });
  const property = fc.property(fc.constantFrom(...frames), hits, fc.nat(200), ([linkType, whole], damage, length) => {
    const bytes = Buffer.from(whole.subarray(0, 1 + length));
    for (const [at, octet] of damage) bytes[at % bytes.length] = octet;
    expect(parse(pcap([bytes], { linkType })).summary.frames).toBe(1);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

it.each(EXPORTS)('reads a PDU that was exported %s', (_, wrap) => {
  const { messages, summary } = parse(pcap([wrap(beat(1))], { linkType: 252 }));
  expect([messages.map(({ hex }) => hex), summary.messages]).toEqual([[beat(1).toString('hex')], { m3ua: 1 }]);
});

it('tells associations apart in bare SCTP, with no addresses and one port', () => {
  const [a, b] = [1, 2].map(
    (n) => new SctpPair({ ports: [2905, 2905], tags: [n, 10 + n], firstNumbers: [n * 1e5, n * 1e6] }),
  );
  const frames = [
    a!.send(0, beat(1)),
    b!.send(0, beat(2)),
    a!.acknowledge(1),
    a!.send(1, beat(3)),
    b!.send(0, beat(4)),
  ];
  const bare = frames.map((frame) => frame.subarray(20));
  expect(parse(pcap(bare, { linkType: 248 })).story).toBe('opened 0>1 #2:opened #2:0>2 1>3 #2:0>4');
});

it('puts interleaved I-DATA together, and has a gap for a fragment that is lost', () => {
  const pair = new SctpPair();
  const parts =
    (n: number, stream: number, u = 0) =>
    (number: number) =>
      pair.packet(0, [
        pair.interleaved(0, beat(n, 8).subarray(8 * number, 8 * number + 8), stream, n, number, [2, 0, 1][number]! | u),
      ]);
  const [a, b, c] = [parts(1, 1), parts(2, 1, 4), parts(3, 2)];
  const frames = [a(0), b(0), c(0), b(1), a(1), c(1), c(2), b(2), a(2)];
  const { messages } = parse(pcap(frames));
  expect(messages).toMatchObject(
    [3, 2, 1].map((n) => ({ hex: beat(n, 8).toString('hex'), ppid: 3, unordered: n === 2 })),
  );
  expect(story(frames.toSpliced(3, 1))).toBe('opened 0>gap 0>3 0>gap 0>1');
});
