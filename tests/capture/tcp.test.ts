import fc from 'fast-check';
import { expect, it } from 'vitest';
import { join, pcap, TcpPair } from './build.js';
import { beat, parse, story } from './record.js';

const ACK = 16;

it('follows a connection from SYN to FIN, and numbers a message by the frame that completes it', () => {
  const pair = new TcpPair({ protocol: 'sua' });
  const stream = join(beat(1), beat(2));
  const frames = [...pair.handshake(), pair.send(0, stream.subarray(0, 20)), pair.send(0, stream.subarray(20))];
  const read = parse(pcap([...frames, pair.send(1, beat(3)), ...pair.shutdown(1)]));
  expect(read.story).toBe('opened 0>1 0>2 1>3 1>shutdown');
  expect(read.associations).toMatchObject([{ protocol: 'sua', transport: 'tcp', handshake: true, initiator: 0 }]);
  expect(read.messages.map(({ frame }) => frame)).toEqual([4, 5, 6]);
  expect(read.messages[0]!.stream).toBeUndefined();
});

it('gives each message once and in order, however segments are cut, overlapped and shuffled', () => {
  const first = fc.constantFrom(1, 2 ** 31 - 30, 2 ** 32 - 30);
  const sizes = fc.array(fc.nat(100), { minLength: 1, maxLength: 10 });
  const property = fc.property(first, sizes, fc.infiniteStream(fc.nat(60)), (isn, extras, random) => {
    const pair = new TcpPair({ firstNumbers: [isn, 1] });
    const start = pair.handshake();
    const sent = extras.map((extra, n) => beat(n, extra));
    const stream = join(...sent);
    const segments = [];
    for (let at = 0; at < stream.length;) {
      const [back, size] = [Math.min(at, random.next().value), 1 + random.next().value];
      const bytes = pair.segment(0, ACK, stream.subarray(at - back, (at += size)), back);
      segments.push({ bytes, rank: random.next().value }, { bytes, rank: random.next().value });
    }
    const read = parse(pcap([...start, ...segments.sort((a, b) => a.rank - b.rank)]));
    expect(read.messages.map(({ hex }) => hex)).toEqual(sent.map((message) => message.toString('hex')));
    expect(read.summary.gaps).toBe(0);
  });
  fc.assert(property, { seed: 2 });
});

it('finds the next message wherever the capture starts', () => {
  const stream = join(beat(1, 20), beat(2, 20), beat(3));
  for (let start = 1; start <= 36; start++) {
    for (const size of [1, 7, 100]) {
      const pair = new TcpPair();
      const frames = [];
      for (let at = start; at < stream.length; at += size) frames.push(pair.send(0, stream.subarray(at, at + size)));
      expect(story(frames), `from ${start} by ${size}`).toBe('opened 0>2 0>3');
    }
  }
});

it('is not misled by payload that resembles a header', () => {
  const decoys = '01000101 00001000 0210ffff  01000301 00000008 eeee';
  expect(story([new TcpPair().send(0, join(decoys, beat(1)))])).toBe('opened 0>1');
});

it('finds the next message after a lost segment and after a cut one', () => {
  const pair = new TcpPair();
  const start = pair.handshake();
  const stream = join(...[1, 2, 3, 4, 5, 6].map((n) => beat(n, 24)));
  const [a, , c, d] = [0, 60, 120, 180].map((at) => pair.send(0, stream.subarray(at, at + 60)));
  expect(story([...start, a!, c!, d!])).toBe('opened 0>1 0>gap 0>4 0>5 0>6');
  expect(story([...start, { bytes: a!, snap: 90 }, c!, d!])).toBe('opened 0>1 0>gap 0>4 0>5 0>6');
  expect(story([...start, a!])).toBe('opened 0>1 0>gap');
});

it('accepts a length that leaves out the padding, whether the padding is sent or not', () => {
  const pair = new TcpPair();
  const odd = '01000303 00000011 00090009 00000001 ee';
  expect(story([...pair.handshake(), pair.send(0, join(odd, '000000', odd, beat(2)))])).toBe('opened 0>1 0>1 0>2');
});

it('gives a malformed message as it is, and of an impossible length only the header', () => {
  const pair = new TcpPair();
  const frames = [...pair.handshake(), pair.send(0, join('0200030100000008', '01000301ffffffff', beat(1)))];
  expect(story(frames)).toBe('opened 0>0200030100000008 0>01000301ffffffff 0>gap 0>1');
});

it('takes no keep-alive or repeated SYN for anything', () => {
  const pair = new TcpPair();
  const [syn, synAck, ack] = pair.handshake();
  const frames = [syn!, syn!, synAck!, synAck!, ack!, pair.segment(0, ACK, 'ff', 1), pair.send(0, beat(1))];
  expect(story([...frames, pair.segment(0, ACK, '', 1), pair.send(0, beat(2))])).toBe('opened 0>1 0>2');
});

it('tells apart connections between the same ports', () => {
  const [a, b, c] = [1, 9e8, 5e8].map((isn) => new TcpPair({ firstNumbers: [isn, isn] }));
  const frames = [...a!.handshake(), a!.send(0, beat(1)), ...b!.handshake(), b!.send(0, beat(2)), b!.abort(1)];
  expect(story([...frames, c!.send(0, beat(3))])).toBe(
    'opened 0>1 restart #2:opened #2:0>2 #2:1>abort #3:opened #3:0>3',
  );
});

it('reads other ports only when told the protocol, and other protocols never', () => {
  const [odd, web] = [new TcpPair({ ports: [1, 2] }), new TcpPair({ ports: [14_001, 80] })];
  const request = Buffer.from('GET / HTTP/1.1\r\n\r\n');
  const frames = [...web.handshake(), web.send(0, request), ...odd.handshake(), odd.send(0, beat(1))];
  expect(story(frames)).toBe('');
  expect(story(frames, { protocol: 'm2ua' })).toBe('opened 0>1');
});

it('follows many clients that all use the same port', () => {
  const pairs = Array.from(
    { length: 600 },
    (_, n) => new TcpPair({ addresses: [`10.0.${n >> 8}.${n & 255}`, '192.0.2.2'] }),
  );
  const { summary } = parse(pcap([0, 1].flatMap((n) => pairs.map((pair) => pair.send(0, beat(n))))));
  expect(summary).toMatchObject({ associations: 600, messages: { m3ua: 1200 }, notes: [] });
});
