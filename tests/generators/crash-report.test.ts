// What a SUT's own output adds to a finding.
import { rmSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { lastReport } from '../../generators/campaign/crash-report.js';
import { exitStatus } from '../../harness/results/outcome.js';
import { Impostor } from '../../harness/sut/actions.js';
import { campaign, plantedSut, replayed, scratch, smallProfile } from './support.js';

const folder = scratch();
afterAll(() => rmSync(folder, { recursive: true }));

const asan = (place: string, pid = 7) => `=================================================================
==${pid}==ERROR: AddressSanitizer: heap-buffer-overflow on address 0x6020000${pid}0 at pc 0x55d0 bp 0x7ffc sp 0x7ffc
READ of size 4 at 0x6020000${pid}0 thread T0
    #0 0x7f${pid}0 in __interceptor_memcpy ../sanitizer_common_interceptors.inc:827
    #1 0x55${pid}1 in ${place}
    #2 0x55${pid}2 in main gateway.c:90

allocated by thread T0 here:
    #0 0x7f${pid}3 in __interceptor_malloc asan_malloc_linux.cpp:69
SUMMARY: AddressSanitizer: heap-buffer-overflow
`;
const JAVA = `Exception in thread "sctp-1" java.lang.RuntimeException: cannot read
\tat org.example.Reader.run(Reader.java:12)
Caused by: java.lang.ArrayIndexOutOfBoundsException: Index 4 out of bounds for length 0
\tat java.base/java.util.Objects.checkIndex(Objects.java:359)
\tat org.example.Context.decode(Context.java:44)
\t... 1 more
`;
const GO = `panic: runtime error: index out of range [3] with length 0

goroutine 7 [running]:
runtime.goPanicIndex(0x3, 0x0)
\t/usr/lib/go/src/runtime/panic.go:114 +0x7c
example.org/m3ua.(*Param).Context(0xc000012345)
\t/src/param.go:31 +0x1d
`;

describe('the last report in an output', () => {
  test.each([
    [
      asan('context gateway.c:12'),
      'AddressSanitizer: heap-buffer-overflow',
      'context gateway.c:12 < main gateway.c:90',
    ],
    [
      'g.c:5:9: runtime error: shift exponent 255 is too large\n',
      'g.c:5:9: runtime error: shift exponent 255 is too large',
      'g.c:5:9:',
    ],
    [
      "stp: g.c:7: take: Assertion `n < 4' failed.\nAborted\n",
      "g.c:7: take: Assertion `n < 4' failed.",
      expect.stringContaining('g.c:7'),
    ],
    [
      '12:00 \x1b[1;31mAssert failed sls <= 0xf m3ua.c:9\x1b[0m\n',
      'Assert failed sls <= 0xf m3ua.c:9',
      expect.stringContaining('m3ua.c:9'),
    ],
    ['*** stack smashing detected ***: terminated\n', '*** stack smashing detected ***: terminated', undefined],
    [
      GO,
      'panic: runtime error: index out of range [3] with length 0',
      'example.org/m3ua.(*Param).Context /src/param.go:31',
    ],
    [
      JAVA,
      'Exception in thread "sctp-1" java.lang.RuntimeException: cannot read',
      'org.example.Context.decode(Context.java:44)',
    ],
  ])('%# gives its first line and its top frames', (output, headline, signature) => {
    expect(lastReport(`listening\n${output}[actions.start was ended by SIGABRT]`)).toEqual({ headline, signature });
  });

  test.each(['ParseError: bad message\nclosing\n', `${JAVA}${'ASP is up\n'.repeat(9)}`, ''])(
    '%# is none in an ordinary log, or after one that the SUT lived through',
    (output) => expect(lastReport(output)).toBeUndefined(),
  );
});

/** A SUT that prints what `says` gives for a message, and then dies if that is a report of AddressSanitizer. */
function talking(says: (hex: string, pid: number) => string | false) {
  let [output, pid] = ['', 100];
  const sut = plantedSut(smallProfile('m3ua', 'sgp'), [], false, (association, fate) => {
    const attach = association.attach.bind(association);
    association.attach = ({ packet, closed }) =>
      attach({
        closed,
        packet(each) {
          const text = says(Buffer.from(each.bytes.subarray(0, 64)).toString('hex'), pid) || '';
          output += text;
          if (text) sut.actions.onOutput?.(text);
          return text.includes('AddressSanitizer') ? fate.crash() : packet(each);
        },
      });
    return association;
  });
  const { run } = sut.actions;
  sut.actions.run = (name, values) => (name === 'start' && ((output = ''), pid++), run(name, values));
  sut.actions.lastWords = () => ({ output });
  return sut;
}

test('crashes are told apart by their top frames, whatever the inputs have in common', async () => {
  const sut = talking((hex, pid) => {
    if (/^0100(0401|0402).{8}.*00060004/.test(hex)) return asan(`${hex.slice(4, 8)}_context gateway.c:12`, pid);
    return /^0100(0301.{8}.*00110004|0401.{8}000b0004)/.test(hex) && asan('integer gateway.c:3', pid);
  });
  const { findings } = await campaign(sut, folder, { inputs: 4000 });
  expect(findings.map(({ log }) => /#1 \S+ in (\w+)/.exec(log)[1]).sort()).toEqual([
    '0401_context',
    '0402_context',
    'integer',
  ]);
  for (const { message } of findings) expect(message).toMatch(/: AddressSanitizer: heap-buffer-overflow$/);
});

test("a sanitizer's report from a process that lives on is a finding, once, and replays", async () => {
  const sut = () =>
    talking((hex) => /^0100.{12}.*00060004/.test(hex) && 'g.c:5:9: runtime error: load of null pointer\n');
  const noisy = sut();
  const { run, findings } = await campaign(noisy, folder, { inputs: 2500 });
  expect(findings).toMatchObject([{ kind: 'crash', message: expect.stringContaining('g.c:5:9: runtime error') }]);
  expect(findings[0].log).toContain('null pointer');
  expect(run.complete).toBe(true);
  expect(noisy.starts).toBeLessThan(10);
  expect((await replayed(sut(), findings[0].reproducer)).findings).toMatchObject([{ kind: 'crash' }]);
});

test('another process in the place of the SUT ends the campaign without a finding', async () => {
  const sut = plantedSut(smallProfile('m3ua', 'sgp'), ['shortContext', 'zeroLength']);
  const { run: act } = sut.actions;
  let listed = false;
  sut.actions.run = (name, values) =>
    name === 'start' && listed ? Promise.reject(new Impostor('Another process answers')) : act(name, values);
  const { run, findings } = await campaign(sut, folder, {
    inputs: 4000,
    progress: ({ cases }) => (listed = cases.length > 0),
  });
  expect(findings).toEqual([]);
  expect(run.cases).toMatchObject([{ verdict: 'inconclusive', reason: 'Another process answers', held: {} }]);
  expect(exitStatus([run])).toBe(2);
});
