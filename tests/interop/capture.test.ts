import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { readCapture, traceToPcapng } from '../../harness/capture/index.js';
import { PROTOCOL_NAMES } from '../../harness/codec/index.js';
import type { TraceEvent } from '../../harness/results/results.js';
import { ethernet, fragments, pcapng, SctpPair } from '../capture/build.js';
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
function theirMessages(file: string): string[] {
  const fields = PROTOCOL_NAMES.flatMap((name) => [`${name}.message_class`, `${name}.message_type`]);
  return tshark(file, ['frame.number', ...fields]).flatMap(([frame, ...values]) =>
    PROTOCOL_NAMES.flatMap((name, index) => {
      const [classes, types] = [0, 1].map((column) => values[2 * index + column]!.split(',').filter(Boolean));
      return classes!.map((messageClass, at) => `${frame} ${name} ${messageClass}/${types![at]}`);
    }),
  );
}

async function expectSameAsTshark(file: string): Promise<Recorder> {
  const recorder = new Recorder();
  await readCapture(file, {}, recorder);
  const ours = recorder.messages.map(
    ({ frame, id, bytes }) => `${frame} ${recorder.associations[id - 1]!.protocol} ${bytes[2]}/${bytes[3]}`,
  );
  expect(ours.sort(), file).toEqual(theirMessages(file).sort());
  return recorder;
}

describe('trace.pcapng', () => {
  const exchange = (peer: string): TraceEvent[] => [
    { at: 0, kind: 'opened', peer },
    { at: 1, kind: 'sent', peer, hex: '0100030100000008' },
    { at: 2, kind: 'received', peer, hex: '0100030400000008', stream: 0, ppid: 0 },
    { at: 3, kind: 'sent', peer, hex: beat(1, 20_001).toString('hex'), stream: 7 },
    { at: 4, kind: 'sent', peer, hex: '' },
    { at: 5, kind: 'sent', peer, hex: beat(2, 3000).toString('hex'), stream: 7 },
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

// Other people's captures cannot be shipped, so they are compared only where a folder of them is at hand.
const samples = process.env.SIGSPEC_CAPTURES ?? fileURLToPath(new URL('../../../shared/captures', import.meta.url));
for (const name of existsSync(samples) ? readdirSync(samples).filter((file) => /\.p?cap(ng)?$/.test(file)) : []) {
  it(`finds the messages that tshark finds in ${name}`, async () => {
    expect((await expectSameAsTshark(`${samples}/${name}`)).messages).not.toHaveLength(0);
  });
}
