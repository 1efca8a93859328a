import { describe, expect, it } from 'vitest';
import { FRAGMENT_LIFETIME_MS } from '../../harness/capture/limits.js';
import { fragments, ip, join, pcap, SctpPair, START_MS, TcpPair } from './build.js';
import { LINKS } from './links.js';
import { beat, parse, story } from './record.js';

const FAMILIES: [string, string][] = [
  ['192.0.2.1', '192.0.2.2'],
  ['2001:db8::1', '2001:db8::2'],
];

describe.each(FAMILIES)('from %s', (...addresses) => {
  it.each(LINKS)('reads %s', (_, linkType, wrap) => {
    for (const pair of [new SctpPair({ addresses }), new TcpPair({ addresses })]) {
      const read = parse(pcap([...pair.handshake(), pair.send(0, beat(1))].map(wrap), { linkType }));
      expect(read.story).toBe('opened 0>1');
      expect(read.associations[0]!.ends.map((end) => end.addresses)).toEqual(addresses.map((text) => [text]));
    }
  });

  it('reassembles fragments that are repeated and out of order', () => {
    const [a, b, c] = fragments(new SctpPair({ addresses }).send(0, beat(1, 100)), 56);
    const { messages } = parse(pcap([c!, a!, a!, b!]));
    expect(messages).toMatchObject([{ hex: beat(1, 100).toString('hex'), frame: 4 }]);
  });

  it('has a gap for a datagram with a fragment lost or cut', () => {
    const pair = new SctpPair({ addresses });
    const [first, [a, b, c], last] = [
      pair.send(0, beat(0)),
      fragments(pair.send(0, beat(1, 100)), 56),
      pair.send(0, beat(2)),
    ];
    expect(story([first, a!, c!, last])).toBe('opened 0>0 0>gap 0>2');
    expect(story([first, { bytes: a!, snap: a!.length - 8 }, b!, c!])).toBe('opened 0>0 0>gap');
  });

  it('does not mix datagrams that share an identifier', () => {
    const pair = new SctpPair({ addresses });
    const [old, fresh] = [1, 2].map((n) => fragments(pair.send(0, beat(n, 100)), 80));
    const later = fresh!.toReversed().map((bytes) => ({ bytes, timeMs: START_MS + FRAGMENT_LIFETIME_MS + 1 }));
    expect(story([old![0]!, ...fresh!])).toBe('opened 0>2');
    expect(story([old![0]!, ...later])).toBe('opened 0>2');
  });
});

it('steps over IPv6 extension headers, before and after a fragment header', () => {
  const addresses = FAMILIES[1]!;
  const payload = new SctpPair({ addresses }).send(0, beat(1, 40)).subarray(40);
  const headers = join('2b00 010400000000', '3300 000000000000', '3c01 0000 0000000100000001', '8400 010400000000');
  const packet = ip(...addresses, 0, join(headers, payload));
  expect(story([packet])).toBe('opened 0>1');
  expect(story(fragments(packet, 48))).toBe('opened 0>1');
});

it('steps over IPv4 options, and copes with the zero length that offload leaves', () => {
  const packet = new TcpPair().send(0, beat(1));
  expect(story([join('4600 0000', packet.subarray(4, 20), '01010101', packet.subarray(20))])).toBe('opened 0>1');
});
