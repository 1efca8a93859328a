import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { UserError } from '../../harness/support/errors.js';
import { blocks, bytesOf, ethernet, fragments, join, pcap, pcapng, SctpPair, START_MS, TcpPair } from './build.js';
import { beat, parse } from './record.js';

function packets(count: number): Buffer[] {
  const pair = new SctpPair();
  return Array.from({ length: count }, (_, n) => pair.send(0, beat(n)));
}

describe.each([
  ['pcap', pcap],
  ['pcapng', pcapng],
])('%s', (_, format) => {
  it.each([{}, { bigEndian: true }, { nanoseconds: true }, { bigEndian: true, nanoseconds: true }])(
    'is read with %o, in pieces of any size',
    (options) => {
      const frames = packets(3).map((bytes, n) => ({ bytes, timeMs: START_MS + 2.25 * n }));
      for (const size of [1, 2, 3, 13, 64, 1000]) {
        const { story, summary } = parse(format(frames, options), {}, size);
        expect(story).toBe('opened 0>0 0>1 0>2');
        expect(summary).toMatchObject({ frames: 3, messages: { m3ua: 3 }, associations: 1, notes: [] });
        expect(summary.firstTimeMs).toBeCloseTo(START_MS, 2);
        expect(summary.lastTimeMs).toBeCloseTo(START_MS + 4.5, 2);
      }
    },
  );

  it('gives what comes before a cut, and says so', () => {
    const whole = format(packets(3));
    for (let length = format(packets(2)).length + 1; length < whole.length; length++) {
      const { story, summary } = parse(whole.subarray(0, length));
      expect(story).toBe('opened 0>0 0>1');
      expect(summary.damage).toMatch(/cut off.*up to frame 2\./);
      expect(summary.notes).toEqual([summary.damage]);
    }
    expect(parse(whole.subarray(0, 10)).summary.damage).toContain('No frame could be read');
  });

  it.each([0x00, 0xff])('gives what comes before a run of octet %i, and says where that is', (octet) => {
    const good = format(packets(2));
    const { story, summary } = parse(join(good, Buffer.alloc(100, octet)), {}, 7);
    expect(story).toBe('opened 0>0 0>1');
    expect(summary.damage).toContain(`damaged at octet ${good.length}:`);
  });

  it('has no times when it has no frames', () => {
    const nothing = { frames: 0, messages: {}, associations: 0, gaps: 0, unread: 0, notes: [] };
    expect(parse(format([])).summary).toEqual(nothing);
  });

  it('is survived with any octets changed', () => {
    const sctp = new SctpPair({ addresses: ['2001:db8::1', '2001:db8::2'] });
    const [udp, tcp] = [new SctpPair({ udpPorts: [5, 9899] }), new TcpPair()];
    const frames = [sctp, udp, tcp].flatMap((pair) => [
      ...pair.handshake(),
      ...fragments(pair.send(0, beat(1, 30)), 40),
      ...(pair instanceof SctpPair ? pair.sendInParts(1, beat(2), 8) : [pair.send(1, join(beat(2), beat(3)))]),
      pair.acknowledge(0),
      ...pair.shutdown(0),
    ]);
    const edits = fc.array(fc.tuple(fc.nat(frames.length - 1), fc.nat(99), fc.nat(255), fc.nat(9)), { maxLength: 30 });
    const property = fc.property(edits, fc.nat(), fc.nat(255), (changes, place, value) => {
      const changed = frames.map((packet) => ({ bytes: ethernet(packet), snap: Infinity }));
      for (const [index, at, octet, kind] of changes) {
        if (kind === 0) changed[index]!.snap = at;
        else if (kind === 1) changed.push(changed[index]!);
        else changed[index]!.bytes[at] = octet;
      }
      const file = format(changed, { linkType: 1 });
      file[4 + (place % (file.length - 4))] = value;
      const { summary, messages } = parse(file, { protocol: 'm3ua' }, 333);
      expect(summary.messages.m3ua ?? 0).toBe(messages.length);
    });
    fc.assert(property, { seed: 3, numRuns: 1000, unbiased: true });
  });
});

describe('pcapng', () => {
  it('keeps sections and interfaces apart, and numbers frames as Wireshark does', () => {
    const [a, b, c, d] = packets(4) as [Buffer, Buffer, Buffer, Buffer];
    const [little, big] = [blocks(), blocks({ bigEndian: true })];
    const file = join(
      little.section(),
      little.interface(1),
      little.interface(101, little.option(9, bytesOf('8a')), little.option(14, little.words(100, 0))),
      little.packet(1, 512n, a),
      little.block(5, little.words(0, 0, 0)),
      little.block(3, little.words(ethernet(b).length), ethernet(b)),
      little.block(0xbad, little.words(32_473)),
      big.section(),
      big.interface(101, big.option(9, bytesOf('03'))),
      big.block(2, big.halves(0, 9), big.words(0, 7, c.length, c.length), c),
      big.packet(0, 2n ** 63n, d),
    );
    const { messages, summary } = parse(file);
    expect(messages.map(({ frame, timeMs }) => `${frame}@${timeMs}`)).toEqual(['1@100500', '2@100500', '4@7', '5@7']);
    expect(summary).toMatchObject({ firstTimeMs: 7, lastTimeMs: 100_500, notes: [] });
  });

  const { block, packet, words } = blocks();
  it.each([
    ['interface 3', packet(3, 0n, beat(1))],
    ['longer than its block', block(6, words(0, 0, 0, 99, 99))],
    ['longer than its block', block(6)],
    ['too short', block(1)],
    ['two lengths differ', words(6, 12, 16)],
    ['byte-order mark', block(0x0a0d0d0a, words(1))],
  ])('names damage: %s', (text, bad) => {
    expect(parse(join(pcapng(packets(1)), bad)).summary.damage).toContain(text);
  });
});

it.each([
  ['', 'it is empty'],
  ['PK\x03\x04', 'zip archive'],
  ['\x28\xb5\x2f\xfd', 'Zstandard'],
  ['snoop\0\0\0', 'editcap'],
  ['\xff\xfe\xd4\0', 'UTF-16'],
  ['{ "version": 1 }', 'JSON'],
  ['<!doctype html>', 'HTML'],
  ['0000  01 00 03 01 00 00 00 08', 'hex dump'],
  ['version https://git-lfs.example/spec', 'Git LFS'],
  ['protocol: m3ua\n'.repeat(99), 'looks like text'],
  ['\0\x01\x1b', 'starts with 00011b'],
])('says what a file that is no capture looks like (%#)', (content, text) => {
  const read = () => parse(Buffer.from(content, 'latin1'), {}, 3);
  expect(read).toThrow(UserError);
  expect(read).toThrow(text);
});
