import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { readCapture, traceToPcapng } from '../../harness/capture/index.js';
import { PROTOCOL_NAMES } from '../../harness/codec/index.js';
import type { TraceEvent } from '../../harness/results/results.js';
import { blocks, ethernet, fragments, pcap, pcapng, SctpPair } from '../capture/build.js';
import { EXPORTS, LINKS } from '../capture/links.js';
import { beat, Recorder } from '../capture/record.js';
import { caseOf, resultsOf, runOf } from '../capture/results.js';

const folder = mkdtempSync(`${tmpdir()}/sigspec-capture-`);
afterAll(() => rmSync(folder, { recursive: true }));

function tshark(file: string, fields: string[], ...more: string[]): string[][] {
  const columns = fields.flatMap((field) => ['-e', field]);
  const output = execFileSync('tshark', ['-n', '-r', file, '-T', 'fields', ...columns, ...more], { stdio: 'pipe' });
  const lines = output.toString().split('\n');
  return lines.filter(Boolean).map((line) => line.split('\t'));
}

/** Each message as `FRAME PROTOCOL CLASS/TYPE`. */
function theirMessages(file: string, settings: string[]): string[] {
  const fields = PROTOCOL_NAMES.flatMap((name) => [`${name}.message_class`, `${name}.message_type`]);
  return tshark(file, ['frame.number', ...fields], ...settings).flatMap(([frame, ...values]) =>
    PROTOCOL_NAMES.flatMap((name, index) => {
      const [classes, types] = [0, 1].map((column) => values[2 * index + column]!.split(',').filter(Boolean));
      return classes!.map((messageClass, at) => `${frame} ${name} ${messageClass}/${types![at]}`);
    }),
  );
}

async function expectSameAsTshark(file: string, ...settings: string[]): Promise<Recorder> {
  const recorder = new Recorder();
  await readCapture(file, {}, recorder);
  const ours = recorder.messages.map(
    ({ frame, id, bytes }) => `${frame} ${recorder.associations[id - 1]!.protocol} ${bytes[2]}/${bytes[3]}`,
  );
  expect(ours.sort(), file).toEqual(theirMessages(file, settings).sort());
  return recorder;
}

describe('trace.pcapng', () => {
  const exchange = (peer: string): TraceEvent[] => [
    { at: 0, kind: 'opened', peer },
    { at: 1, kind: 'sent', peer, hex: '0100030100000008' },
    { at: 2, kind: 'received', peer, hex: '0100030400000008', stream: 0, ppid: 0 },
    { at: 3, kind: 'sent', peer, hex: beat(1, 20_001).toString('hex'), stream: 7 },
    { at: 4, kind: 'sent', peer, hex: '' },
    { at: 5, kind: 'sent', peer, hex: beat(2, 3000).toString('hex'), stream: 7, unordered: true },
    { at: 6, kind: 'closed', peer, text: 'closed by the SUT' },
  ];
  const trace = [...exchange('A'), ...exchange('A'), ...exchange('B').slice(1, -1)];
  const runs = PROTOCOL_NAMES.flatMap((protocol) =>
    (['sgp', 'asp'] as const).map((role) => runOf([caseOf('t/a', trace), caseOf('t/b', trace)], { protocol, role })),
  );
  const file = `${folder}/trace.pcapng`;
  writeFileSync(file, Buffer.concat([...traceToPcapng(resultsOf(...runs))]));

  it('holds the recorded messages, for tshark with no settings and for our reader', async () => {
    const { messages } = await expectSameAsTshark(file);
    const recorded = runs.flatMap((run) => run.cases.flatMap((each) => each.trace.flatMap(({ hex }) => hex || [])));
    expect(messages.map(({ hex }) => hex)).toEqual(recorded);
  });

  it('sets the U bit where it was recorded', () => {
    const unordered = runs.flatMap((run) => run.cases.flatMap((each) => each.trace.filter((event) => event.unordered)));
    expect(tshark(file, ['frame.number'], '-Y', 'sctp.data_u_bit == 1 && sctp.data_e_bit == 1')).toHaveLength(
      unordered.length,
    );
  });

  it('has good checksums and a comment on each packet, and nothing malformed, retransmitted or out of time', () => {
    const checks = ['-o', 'sctp.checksum:CRC-32C', '-o', 'ip.check_checksum:TRUE'];
    const rows = tshark(file, ['ip.checksum.status', 'sctp.checksum.status', 'frame.comment'], ...checks);
    expect(new Set(rows.map((row) => row.join(' ').replace(/ \(.*/, '')))).toEqual(
      new Set(['1 1 lab: t/a', '1 1 lab: t/b']),
    );
    const faults = '_ws.malformed || sctp.retransmission || _ws.expert.severity >= note || frame.time_delta < 0';
    expect(tshark(file, ['frame.number'], '-Y', faults)).toEqual([]);
  });
});

it('finds the messages that tshark finds in a disorderly capture', async () => {
  const pairs = [
    new SctpPair(),
    new SctpPair({ protocol: 'sua', addresses: ['2001:db8::1', '2001:db8::2'] }),
    new SctpPair({ protocol: 'm2ua', udpPorts: [9899, 9899] }),
  ];
  const packets = pairs.flatMap((pair) => {
    const start = pair.handshake();
    const [a, b, , d] = [1, 2, 3, 4].map((n) => pair.send(0, beat(n)));
    const [x, y, z] = pair.sendInParts(1, beat(5, 200), 80);
    const bundle = pair.packet(0, [pair.sack(0), pair.data(0, beat(6, 90)), pair.data(0, beat(7))]);
    return [...start, b!, a!, b!, d!, x!, z!, y!, ...fragments(bundle, 64).reverse(), ...pair.shutdown(1)];
  });
  const frames = packets.map((packet) => ethernet(packet, '8100 0005'));
  writeFileSync(`${folder}/disorderly.pcapng`, pcapng(frames, { linkType: 1, bigEndian: true, nanoseconds: true }));
  expect((await expectSameAsTshark(`${folder}/disorderly.pcapng`)).messages).toHaveLength(18);
});

it('finds the messages that tshark finds under every link type and tunnel', async () => {
  // tshark has to be told what a pseudowire's label stands for, and takes port 8472 for OTV.
  const settings = ['udp.port==8472,vxlan', 'mpls.label==33,pwethcw', 'mpls.label==34,pwethnocw'].flatMap((rule) => [
    '-d',
    rule,
  ]);
  const make = blocks();
  const wraps = LINKS.map(([, linkType, wrap], index) => ({
    linkType,
    wrap,
    pair: new SctpPair({ ports: [100 + index, 2905] }),
  }));
  const bare = new SctpPair({ protocol: 'sua' });
  const frames = [
    ...wraps.map(({ linkType, wrap, pair }) => [linkType, wrap(pair.send(0, beat(1, 40)))] as const),
    [248, bare.send(0, beat(2)).subarray(20)] as const,
    ...EXPORTS.map(([, wrap]) => [252, wrap(beat(3))] as const),
  ];
  const file = frames.flatMap(([linkType, bytes], id) => [
    make.interface(linkType),
    make.packet(id, BigInt(id), bytes),
  ]);
  writeFileSync(`${folder}/wrapped.pcapng`, Buffer.concat([make.section(), ...file]));
  expect((await expectSameAsTshark(`${folder}/wrapped.pcapng`, ...settings)).messages).toHaveLength(frames.length);
});

it('finds the messages that tshark finds in I-DATA chunks', async () => {
  const pair = new SctpPair();
  const [a, b] = [beat(1, 100), beat(2, 60)];
  const chunks = [
    pair.interleaved(0, a.subarray(0, 40), 1, 0, 0, 2),
    pair.interleaved(0, b.subarray(0, 40), 2, 0, 0, 2),
    pair.interleaved(0, beat(3), 0, 0, 0, 3),
    pair.interleaved(0, a.subarray(40, 80), 1, 0, 1, 0),
    pair.interleaved(0, b.subarray(40), 2, 0, 1, 1),
    pair.interleaved(0, a.subarray(80), 1, 0, 2, 1),
  ];
  writeFileSync(`${folder}/i-data.pcap`, pcap(chunks.map((each) => pair.packet(0, [each]))));
  expect((await expectSameAsTshark(`${folder}/i-data.pcap`)).messages).toHaveLength(3);
});

// Other people's captures cannot be shipped, so they are compared only where a folder of them is at hand.
const samples = process.env.SIGSPEC_CAPTURES ?? fileURLToPath(new URL('../../../shared/captures', import.meta.url));
for (const name of existsSync(samples) ? readdirSync(samples).filter((file) => /\.p?cap(ng)?$/.test(file)) : []) {
  it(`finds the messages that tshark finds in ${name}`, async () => {
    expect((await expectSameAsTshark(`${samples}/${name}`)).messages).not.toHaveLength(0);
  });
}
