import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sctpChecksum } from '../../harness/capture/checksum.js';
import { traceToPcapng } from '../../harness/capture/index.js';
import type { Run, TraceEvent } from '../../harness/results/results.js';
import { START_MS } from './build.js';
import { beat, parse } from './record.js';
import { caseOf, resultsOf, runOf } from './results.js';

const fileOf = (...runs: Run[]) => Buffer.concat([...traceToPcapng(resultsOf(...runs))]);
const opened = (peer = 'A'): TraceEvent => ({ at: 0, kind: 'opened', peer });
const sent = (n: number, more: Partial<TraceEvent> = {}): TraceEvent => ({
  at: 0,
  kind: 'sent',
  peer: 'A',
  hex: beat(n).toString('hex'),
  ...more,
});

it('computes CRC32c', () => {
  // Of 32 zero octets, a common check value.
  expect(sctpChecksum(new Uint8Array(32), 0, 32)).toBe(0x8a9136aa);
});

it('reads back to the same messages, whatever their size, stream and identifier', () => {
  const event = fc.record({
    at: fc.nat(1000),
    kind: fc.constantFrom('sent' as const, 'received' as const),
    hex: fc.integer({ min: 1, max: 5000 }).map((length) => beat(length, length).toString('hex', 0, length)),
    stream: fc.nat(65_535),
    ppid: fc.constantFrom(0, 3, 4, 2 ** 32 - 1),
  });
  const property = fc.property(fc.array(event), (events) => {
    const trace = [opened(), sent(1), ...events.map((each) => ({ ...each, peer: 'A' }))];
    const { messages, summary } = parse(fileOf(runOf([caseOf('t/a', trace)])));
    expect(messages.slice(1)).toMatchObject(
      events.map(({ hex, stream, ppid, kind }) => ({ hex, stream, ppid, from: kind === 'sent' ? 0 : 1 })),
    );
    expect(summary).toMatchObject({ associations: 1, gaps: 0 });
  });
  fc.assert(property, { seed: 4, numRuns: 50 });
});

it('makes an association of each opening, and ends each within its case', () => {
  const closed: TraceEvent = { at: 0, kind: 'closed', peer: 'A', text: 'closed by the SUT' };
  const first = caseOf('t/a', [opened(), sent(1), closed, closed, opened(), sent(2)]);
  const { story, associations } = parse(fileOf(runOf([first, caseOf('t/b', [sent(3, { peer: 'B' }), sent(4)])])));
  expect(story).toBe(
    'opened 0>1 1>abort #2:opened #2:0>2 #2:0>abort #3:opened #3:0>3 #4:opened #4:0>4 #3:0>abort #4:0>abort',
  );
  expect(associations.map(({ handshake }) => handshake)).toEqual([true, true, false, false]);
  expect(associations.map(({ ends }) => ends[0].port)).toEqual([50_001, 50_001, 50_002, 50_001]);
});

it('gives each run its own addresses, and lets an ASP connect', () => {
  const cases = [caseOf('t/a', [opened(), sent(1)])];
  const { associations } = parse(fileOf(runOf(cases), runOf(cases, { protocol: 'sua', role: 'asp' })));
  expect(associations).toMatchObject([
    {
      protocol: 'm3ua',
      initiator: 0,
      ends: [{ addresses: ['198.19.0.1'] }, { addresses: ['198.18.0.1'], port: 2905 }],
    },
    {
      protocol: 'sua',
      initiator: 0,
      ends: [{ addresses: ['198.18.0.2'], port: 14_001 }, { addresses: ['198.19.0.2'] }],
    },
  ]);
});

it('puts traffic from a TCP run on stream 1, and leaves out an empty message', () => {
  const trace = [sent(1), sent(2, { hex: '' }), sent(3, { hex: '0100060100000008' })];
  const file = fileOf(runOf([caseOf('t/a', trace)], { protocol: 'm2ua' }));
  expect(parse(file).messages.map(({ stream, ppid }) => `${stream}/${ppid}`)).toEqual(['0/2', '1/2']);
  expect(file.includes('lab: t/a (stands for an empty message)')).toBe(true);
});

it('never goes back in time, and keeps the intervals within a case', () => {
  const slow = caseOf('t/a', [sent(1, { at: 2000 }), sent(2, { at: 1 })]);
  const undated = caseOf('t/c', [sent(4, { at: 1 })], 'never');
  const { messages } = parse(fileOf(runOf([slow, caseOf('t/b', [sent(3, { at: 500.5 })]), undated])));
  expect(messages.map(({ timeMs }) => timeMs - START_MS)).toEqual([2000, 2000, 2500.5, 2501.5]);
});

it('says that the lower layers are synthesised, and keeps any name as text', () => {
  const file = fileOf(runOf([caseOf('t/a', [sent(1)])], { name: `\x1b[2J${'€'.repeat(70_000)}` }));
  expect(file.includes('The layers below SIGTRAN are synthesised')).toBe(true);
  expect(file.includes('\\x1b[2J€')).toBe(true);
  expect(parse(file).story).toBe('opened 0>1 0>abort');
});
