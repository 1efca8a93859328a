import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  ACKNOWLEDGED_REORDER_MESSAGES,
  MAX_FLOWS,
  MAX_MESSAGE,
  REORDER_MESSAGES,
} from '../../harness/capture/limits.js';
import { captureOf, chunk, pcap, SctpPair, START_MS, tlv, type Line, type PairOptions } from './build.js';
import { beat, parse, story } from './record.js';

const sendAll = (pair: SctpPair, count: number) => Array.from({ length: count }, (_, n) => pair.send(0, beat(n)));

describe('an association', () => {
  it('is described, and each bundled message has its stream, identifier, frame and time', () => {
    const pair = new SctpPair();
    const start = pair.handshake([['192.0.2.9', '2001:db8::9'], []]);
    const bundle = [pair.data(0, beat(1, 1).subarray(0, 17), { stream: 4 }), pair.data(0, beat(2), { ppid: 0 })];
    const read = parse(pcap([...start, pair.packet(0, [pair.sack(0), ...bundle]), ...pair.shutdown(1)]));
    expect(read.story).toBe('opened 0>1 0>2 1>shutdown');
    expect(read.associations[0]).toMatchObject({
      protocol: 'm3ua',
      transport: 'sctp',
      ends: [
        { addresses: ['192.0.2.1', '192.0.2.9', '2001:db8::9'], port: 40_000 },
        { addresses: ['192.0.2.2'], port: 2905 },
      ],
      handshake: true,
      initiator: 0,
      streams: [17, 17],
      seen: [true, true],
      madeUp: false,
    });
    expect(read.messages).toMatchObject([
      { stream: 4, ppid: 3, frame: 5, timeMs: START_MS + 4, bytes: { length: 17 } },
      { stream: 0, ppid: 0, frame: 5 },
    ]);
  });

  it.each([0, 1] as const)('is followed when only end %i is in the capture', (only) => {
    const lines: Line[] = [
      [0, beat(0)],
      [1, beat(1)],
      [only, 'shutdown'],
    ];
    const { associations, messages, events } = parse(captureOf(lines, { only }));
    expect(associations).toMatchObject([{ handshake: true, initiator: only, seen: [true, false] }]);
    expect(messages.map(({ hex }) => hex)).toEqual([beat(only).toString('hex')]);
    expect(events.at(-1)).toBe('0>shutdown');
  });

  it('is one across address pairs', () => {
    const pair = new SctpPair();
    const frames = [pair.send(0, beat(1)), pair.send(1, beat(2))];
    pair.addresses = ['2001:db8::1', '2001:db8::2'];
    const read = parse(pcap([...frames, pair.send(1, beat(3)), pair.send(0, beat(4))]));
    expect(read.story).toBe('opened 0>1 1>2 1>3 0>4');
    expect(read.associations[0]).toMatchObject({ handshake: false, initiator: undefined });
    expect(read.associations[0]!.ends[1].addresses).toEqual(['192.0.2.2', '2001:db8::2']);
  });

  it('is one when its directions take different paths, going by what is acknowledged', () => {
    const pair = new SctpPair();
    const first = pair.send(0, beat(1));
    pair.addresses = ['198.51.100.1', '198.51.100.2'];
    expect(story([first, pair.acknowledge(1), pair.send(1, beat(2))])).toBe('opened 0>1 1>2');
  });

  it('is kept apart from others with the same ports, even with the same tags', () => {
    const [a, b] = ['192.0.2.1', '192.0.2.3'].map((host) => new SctpPair({ addresses: [host, '192.0.2.2'] }));
    const frames = [...a!.handshake(), ...b!.handshake(), a!.send(0, beat(1)), b!.send(0, beat(2))];
    expect(story([...frames, a!.send(1, beat(3))])).toBe('opened 0>1 #2:opened #2:0>2 1>3');
  });

  it('comes of crossing INITs once', () => {
    const pair = new SctpPair({ ports: [2905, 2905] });
    const [init, initAck, ...cookies] = pair.handshake();
    const crossing = [pair.init(1, 1), pair.init(0, 2), pair.packet(1, [chunk(10, 0, 'c00c1e00')])];
    const frames = [init!, crossing[0]!, initAck!, crossing[1]!, cookies[0]!, crossing[2]!, cookies[1]!];
    expect(story([...frames, pair.send(0, beat(1)), pair.send(1, beat(2))])).toBe('opened 0>1 1>2');
  });

  it('takes the INIT ACK that the cookie answers', () => {
    const pair = new SctpPair({ tags: [1, 2] });
    const unused = new SctpPair({ tags: [1, 3], firstNumbers: [0, 77] }).init(1, 2);
    const [init, initAck, ...cookies] = pair.handshake();
    expect(story([init!, init!, unused, initAck!, ...cookies, pair.send(1, beat(1))])).toBe('opened 1>1');
  });

  it('restarts at a new handshake, not at a lone INIT or a stray packet', () => {
    const [old, fresh] = [new SctpPair(), new SctpPair({ tags: [5, 6], firstNumbers: [1, 1] })];
    const frames = [...old.handshake(), old.send(0, beat(1)), fresh.init(0, 1), fresh.acknowledge(0)];
    frames.push(old.send(0, beat(2)), ...fresh.handshake(), fresh.send(0, beat(3)));
    expect(story(frames)).toBe('opened 0>1 0>2 restart #2:opened #2:0>3');
  });

  it('restarts from another of its addresses', () => {
    const old = new SctpPair();
    const fresh = new SctpPair({ tags: [5, 6], addresses: ['192.0.2.9', '192.0.2.2'] });
    const frames = [old.send(0, beat(1)), ...fresh.handshake([['192.0.2.1'], []]), fresh.send(0, beat(2))];
    expect(story(frames)).toBe('opened 0>1 restart #2:opened #2:0>2');
  });

  it('restarts when the tags change with no handshake in the capture', () => {
    const [old, fresh] = [new SctpPair(), new SctpPair({ tags: [5, 6] })];
    expect(story([old.send(0, beat(1)), fresh.send(0, beat(2))])).toBe('opened 0>1 restart #2:opened #2:0>2');
  });

  it('can be followed by another with the same ports, tags and TSNs', () => {
    const once = () => {
      const pair = new SctpPair();
      return [...pair.handshake(), pair.send(0, beat(1)), pair.abort(1)];
    };
    expect(story([...once(), ...once()])).toBe('opened 0>1 1>abort #2:opened #2:0>1 #2:1>abort');
  });

  it('ends at an ABORT with a reflected tag; what crossed it is still read, and a repeat is not', () => {
    const pair = new SctpPair({ tags: [1, 2] });
    const [start, first, abort] = [pair.handshake(), pair.send(0, beat(1)), pair.packet(1, [chunk(6, 1)], 2)];
    const read = parse(pcap([...start, first, abort, first, abort, pair.send(0, beat(2))]));
    expect(read.story).toBe('opened 0>1 1>abort #2:opened #2:0>2');
    expect(read.associations.map(({ handshake }) => handshake)).toEqual([true, false]);
  });

  it('gives every chunk when a tool made it up with tag 0 and one TSN', () => {
    const made = (from: 0 | 1, n: number) => new SctpPair({ tags: [0, 0], ports: [2905, 2905] }).send(from, beat(n));
    const read = parse(pcap([made(0, 1), made(1, 2), made(0, 1)]));
    expect(read.story).toBe('opened 0>1 1>2 0>1');
    expect(read.associations[0]!.madeUp).toBe(true);
  });

  it('is evicted, idle ones first, when too many are open', () => {
    const busy = new SctpPair({ ports: [1, 2905] });
    const frames = Array.from({ length: MAX_FLOWS }, (_, n) => [
      busy.send(0, beat(n)),
      new SctpPair({ ports: [3000 + n, 2905] }).send(0, beat(n)),
    ]);
    const { events, summary } = parse(pcap(frames.flat()));
    expect(events).toContain('#2:evicted');
    expect(events).not.toContain('evicted');
    expect(summary.messages).toEqual({ m3ua: 2 * MAX_FLOWS });
    expect(summary.notes).toEqual([expect.stringContaining('too many were open')]);
  });
});

describe('order and loss', () => {
  it('gives each message once and in order, however chunks are split, repeated and shuffled', () => {
    const first = fc.constantFrom(1, 2 ** 31 - 3, 2 ** 32 - 3);
    const sizes = fc.array(fc.nat(200), { minLength: 1, maxLength: 12 });
    const property = fc.property(first, sizes, fc.infiniteStream(fc.nat(50)), (tsn, extras, random) => {
      const pair = new SctpPair({ firstNumbers: [tsn, 1] });
      const start = pair.handshake();
      const sent = extras.map((extra, n) => beat(n, extra));
      const packets = sent.flatMap((message) => pair.sendInParts(0, message, 64));
      const mixed = [...packets, ...packets, pair.acknowledge(1)].map((bytes) => ({
        bytes,
        rank: random.next().value,
      }));
      const read = parse(pcap([...start, ...mixed.sort((a, b) => a.rank - b.rank)]));
      expect(read.messages.map(({ hex }) => hex)).toEqual(sent.map((message) => message.toString('hex')));
      expect(read.summary.gaps).toBe(0);
    });
    fc.assert(property, { seed: 1 });
  });

  it('does not let a reply overtake a request that waits behind a hole, on any association', () => {
    const [pair, bystander] = [new SctpPair(), new SctpPair({ ports: [40_001, 2905] })];
    const [zero, delayed, request] = sendAll(pair, 3);
    const frames = [zero!, request!, pair.send(1, beat(3)), bystander.send(1, beat(4)), delayed!];
    expect(story(frames)).toBe('opened 0>0 0>1 0>2 1>3 #2:opened #2:0>4');
  });

  it('reports a hole before the message that follows it', () => {
    const pair = new SctpPair();
    const [zero, , two] = sendAll(pair, 3);
    expect(story([zero!, two!, pair.send(1, beat(3)), pair.abort(0)])).toBe('opened 0>0 0>gap 0>2 1>3 0>abort');
  });

  it.each(['sctp', 'sctp-udp', 'tcp'] as const)('reports a missed request before its reply over %s', (transport) => {
    const lines: Line[] = [
      [0, beat(1), { lost: true }],
      [1, beat(2)],
    ];
    expect(parse(captureOf(lines, { transport })).story).toBe('opened 0>gap 1>2');
  });

  it('drops a message that lacks a fragment, or whose end is not in the capture', () => {
    const pair = new SctpPair();
    const start = pair.handshake();
    const [head, , tail] = pair.sendInParts(0, beat(1, 100), 40);
    const frames = [...start, head!, tail!, pair.send(0, beat(2)), pair.sendInParts(0, beat(3, 100), 40)[0]!];
    expect(story(frames)).toBe('opened 0>gap 0>2 0>gap');
  });

  it('sets a message apart with gaps when it comes after the wait for it has ended', () => {
    const [zero, late, ...rest] = sendAll(new SctpPair(), REORDER_MESSAGES + 10);
    const { events } = parse(pcap([zero!, ...rest, late!, late!]));
    expect(events.slice(0, 4)).toEqual(['opened', '0>0', '0>gap', '0>2']);
    expect(events.slice(-4)).toEqual([`0>${REORDER_MESSAGES + 9}`, '0>gap', '0>1', '0>gap']);
  });

  it('waits longer for a retransmission than for what has been acknowledged', () => {
    const pair = new SctpPair();
    const [zero, late, ...rest] = sendAll(pair, ACKNOWLEDGED_REORDER_MESSAGES + 10);
    expect(parse(pcap([zero!, ...rest, late!])).events[2]).toBe('0>1');
    expect(parse(pcap([zero!, ...rest, pair.acknowledge(1), late!])).events[2]).toBe('0>gap');
  });

  it('never gives part of a message that the snap length cut', () => {
    for (let snap = 1; snap < 96; snap++) {
      const pair = new SctpPair();
      const [start, first] = [pair.handshake(), pair.send(0, beat(0))];
      const bytes = pair.packet(0, [pair.data(0, beat(1)), pair.data(0, beat(2))]);
      const told = story([...start, first, { bytes, snap }, pair.send(0, beat(3))]);
      expect(told, `${snap} octets`).toBe(snap < 64 ? 'opened 0>0 0>gap 0>3' : 'opened 0>0 0>1 0>gap 0>3');
    }
  });

  it('passes over a message that is too long to reassemble, and says so', () => {
    const pair = new SctpPair();
    const parts = pair.sendInParts(0, Buffer.alloc(MAX_MESSAGE + 1), 60_000);
    const read = parse(pcap([...parts, pair.send(0, beat(1))]));
    expect(read.story).toBe('opened 0>gap 0>1');
    expect(read.summary.notes).toEqual([expect.stringContaining('reassembly limits: 1')]);
  });

  it('ignores a wrong checksum and chunks of unknown types', () => {
    const pair = new SctpPair();
    const packet = pair.packet(0, [tlv(0x0f00, '0000000100'), pair.data(0, beat(1))]).fill(0, 28, 32);
    expect(story([packet])).toBe('opened 0>1');
  });
});

describe('recognition', () => {
  const m2pa = '01000b0200000008';
  it.each([
    ['the identifier before the port', 2905, 4, beat(1), undefined, 'sua'],
    ['the identifier on any port', 7, 2, 'ff', undefined, 'm2ua'],
    ['the port when the identifier is 0', 14_001, 0, 'ff', undefined, 'sua'],
    ['the port when the identifier is wrong', 2904, 0x02000000, beat(1), undefined, 'm2ua'],
    ['nothing for M2PA on a SIGTRAN port', 2905, 5, m2pa, undefined, undefined],
    ['nothing on another port', 7, 0, beat(1), undefined, undefined],
    ['the override on any port', 7, 0, beat(1), 'sua', 'sua'],
    ['the override before the identifier', 2905, 3, beat(1), 'm2ua', 'm2ua'],
    ['nothing for Diameter, override or not', 3868, 46, '0100001480000118', 'm3ua', undefined],
  ] as const)('takes %s', (_, port, ppid, message, protocol, expected) => {
    for (const from of [0, 1] as const) {
      const packet = new SctpPair({ ports: [40_000, port] }).send(from, message, { ppid });
      expect(parse(pcap([packet]), { protocol }).associations[0]?.protocol).toBe(expected);
    }
  });

  it('remembers the protocol for the association', () => {
    const pair = new SctpPair({ ports: [1, 2] });
    const { summary } = parse(pcap([pair.send(0, beat(1)), pair.send(1, 'ff', { ppid: 4 })]));
    expect(summary.messages).toEqual({ m3ua: 2 });
  });

  it('points to the override when it finds SIGTRAN that names no protocol', () => {
    const pair = new SctpPair({ ports: [1, 2] });
    const { summary } = parse(pcap([1, 2].map((n) => pair.send(0, beat(n), { ppid: 0 }))));
    expect(summary.notes).toEqual([expect.stringMatching(/^2 of 2 frames .*--protocol/)]);
  });

  it('finds SCTP in UDP by port 9899 or by its checksum', () => {
    const transportOf = (udpPorts: PairOptions['udpPorts'], spoil: boolean) => {
      const packet = new SctpPair({ udpPorts }).send(0, beat(1));
      return parse(pcap([spoil ? packet.fill(0, 36, 40) : packet])).associations[0]?.transport;
    };
    expect(transportOf([9899, 5], true)).toBe('sctp-udp');
    expect(transportOf([5, 9899], true)).toBe('sctp-udp');
    expect(transportOf([5, 6], false)).toBe('sctp-udp');
    expect(transportOf([5, 6], true)).toBeUndefined();
  });
});
