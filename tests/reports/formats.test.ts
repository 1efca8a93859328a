import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { convert } from 'xmlbuilder2';
import type { Results, Run } from '../../harness/results/results.js';
import { printable } from '../../harness/support/text.js';
import { buildAllureReport } from '../../reports/allure-report.js';
import { allureFiles } from '../../reports/allure.js';
import { requirementsCsv } from '../../reports/csv.js';
import { htmlPage as packedPage } from '../../reports/html/page.js';
import { junitXml } from '../../reports/junit.js';
import { markdownSummary } from '../../reports/markdown.js';
import { requirementRows } from '../../reports/requirements.js';
import { terminalSummary, wantsColour } from '../../reports/terminal.js';
import {
  finding,
  hexOf,
  HOSTILE,
  hostileRun,
  mixedRun,
  requirement,
  result,
  resultsOf,
  run,
} from '../results/fixtures.js';
import { produce, scratch } from './commands.js';

const htmlPage = (results: Results) =>
  packedPage(results).replace(/(?<=id="parts">)[^<]*/, (parts) => gunzipSync(Buffer.from(parts, 'base64')).toString());
const terminal = (results: Results) => terminalSummary(results, { colour: false });
const allureTests = (results: Results) =>
  [...allureFiles(results)].filter(([name]) => name.endsWith('-result.json')).map(([, text]) => JSON.parse(text));
const allureText = (results: Results) => [...allureFiles(results)].map(([, text]) => text).join('\n');
const FORMATS = { terminal, junitXml, markdownSummary, htmlPage, allureText };

test('counts agree across formats', () => {
  const results = resultsOf(mixedRun(), mixedRun());
  expect(terminal(results)).toContain('26 cases: 10 pass, 2 warn, 4 fail, 2 inconclusive, 6 skipped, 2 error');
  expect(markdownSummary(results)).toContain('| 26 | 10 | 2 | 4 | 2 | 6 | 2 |');
  expect([...htmlPage(results).matchAll(/<b>(\d+)<\/b> <span>/g)].map(([, count]) => Number(count))).toEqual([
    10, 2, 4, 2, 6, 2,
  ]);
  const xml = junitXml(results);
  expect(xml).toContain('<testsuites name="sigspec" tests="26" failures="4" errors="4" skipped="6"');
  expect(['testcase', 'failure', 'error', 'skipped'].map((name) => xml.split(`<${name} `).length - 1)).toEqual([
    26, 4, 4, 6,
  ]);
  const tests = allureTests(results);
  expect(
    ['passed', 'failed', 'broken', 'skipped'].map((status) => tests.filter((test) => test.status === status).length),
  ).toEqual([12, 4, 4, 6]);
  expect(new Set(tests.map(({ historyId }) => historyId)).size).toBe(26);
});

describe.each(Object.entries(FORMATS))('%s', (_, render) => {
  test('lets no control character through', () => {
    const text = render(resultsOf(hostileRun()));
    expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cs}\u202e\uffff]/u);
    expect(text).toContain('x1b');
  });

  test.each<[string, Partial<Run>]>([
    ['INCOMPLETE', { complete: false }],
    ['FILTERED', { only: ['a/b'] }],
    ['FILTERED', { exclude: ['a/c'] }],
    ['PARTLY READ', { unread: { frames: 1, of: 2 } }],
    ['EDITED', { integrity: 'edited' }],
    ['carry no evidence', { noEvidence: true }],
    ['SHARDED', { shards: [{ index: 1, count: 2 }] }],
  ])('marks a run as %s', (mark, more) => {
    expect(render(resultsOf(run([result('a/b')], more)))).toContain(mark);
    expect(render(resultsOf(run([result('a/b')])))).not.toContain(mark);
  });

  test('gives the requirements by level beside the outcome', () => {
    const text = render(resultsOf(mixedRun()));
    expect(text).toContain('must: 2 met, 0 met in part, 2 broken, 1 not established, 3 not tested (1 unobservable)');
    expect(text).toContain('should: 0 met, 0 met in part, 1 not followed, 0 not tested');
  });

  test.each([
    ['keyword', 'MUST'],
    ['statement', 'must (plain statement)'],
  ] as const)('prints a %s as %s, with its page', (basis, level) => {
    const requirements = [requirement('rule', { basis, page: 57, paragraph: 3 })];
    const text = render(resultsOf(run([result('a/b', 'fail', { findings: [finding('rule')] })], { requirements })));
    expect(text).toContain(level);
    expect(text).toContain('page 57, paragraph 3');
    const withoutKey = text.replace(/<div class="key.*?<form>/, '');
    expect(withoutKey.includes('MUST')).toBe(basis === 'keyword');
  });

  test('shows the log of a crash, and both runs of what did not repeat', () => {
    const note = (text: string) => [{ at: 0, kind: 'note' as const, text }];
    const cases = [
      result('a/crash', 'fail', {
        findings: [finding('no-crash', { kind: 'crash', log: 'assertion failed\nSIGABRT' })],
      }),
      result('a/fail', 'fail', {
        findings: [finding('x', { intermittent: true })],
        trace: note('one'),
        secondTrace: note('two'),
      }),
      result('a/doubt', 'inconclusive', { reason: 'Intermittent', trace: note('three'), secondTrace: note('four') }),
    ];
    const text = render(resultsOf(run(cases)));
    for (const part of ['assertion failed', 'SIGABRT', 'intermittent'])
      expect(text.toLowerCase()).toContain(part.toLowerCase());
    for (const part of ['one', 'two', 'three', 'four']) expect(text).toMatch(new RegExp(`(note: |<span>)${part}\\b`));
  });
});

test.each([
  ['an Error', [{ kind: 'received', hex: hexOf('ERR', { errorCode: 6 }) }], /observed {3}the SUT sent Error \[/],
  [
    'only the answer to a probe',
    [
      { kind: 'sent', hex: hexOf('BEAT') },
      { kind: 'received', hex: hexOf('BEAT_ACK') },
    ],
    /observed {3}sigspec also sent Heartbeat, and the SUT sent Heartbeat Ack/,
  ],
  ['a close', [{ kind: 'closed', text: 'closed by the SUT' }], /no message; the association was closed by the SUT/],
  ['nothing', [], /observed {3}no message\n/],
  [
    'another exchange',
    [
      { kind: 'note', text: 'From a/c' },
      { kind: 'received', hex: hexOf('BEAT') },
    ],
    /no message\n/,
  ],
])('a missing reply says what came instead: %s', (_, after, text) => {
  const stimulus = hexOf('ASPUP');
  const trace = [
    { at: 0, kind: 'received', hex: hexOf('ASPDN_ACK') },
    { at: 1, kind: 'sent', hex: stimulus },
    ...after.map((event) => ({ at: 8, ...event })),
  ];
  for (const event of [1, undefined]) {
    const findings = [finding('x', { stimulus, observed: null, event })];
    expect(terminal(resultsOf(run([result('a/b', 'fail', { findings, trace })])))).toMatch(text);
  }
});

test('each fault stands once, worst first, with all its cases', () => {
  const failing = (id: string, ...findings) => result(id, 'fail', { findings });
  const cases = [
    result('a/warn', 'warn'),
    { ...failing('a/known', finding('old')), known: 'ticket 7' },
    failing('a/plain', finding('plain')),
    failing('a/one', finding('capital')),
    failing('a/two', finding('capital', { message: 'In other words' })),
    failing('a/crash', finding('no-crash', { kind: 'crash' })),
  ];
  const requirements = [requirement('plain', { basis: 'statement' }), requirement('capital')];
  const text = terminal(resultsOf(run(cases, { requirements })));
  expect(text.match(/(?<=^ {2}(FAIL|WARN).* )a\/\w+/gm)).toEqual(['a/crash', 'a/one', 'a/plain', 'a/known', 'a/warn']);
  expect(text).toMatch(/also as +In other words\n +in a\/two\n/);
  expect(terminal(resultsOf(run(cases, { kind: 'check' })))).toContain('6 distinct faults');
});

test('JUnit names differ for inputs of one file name, and for one file run twice', () => {
  const from = (file: string) => run([result('a/b')], { source: { file } });
  const xml = junitXml(resultsOf(from('/x/a/sut.yaml'), from('/x/b/sut.yaml'), from('/x/b/sut.yaml')));
  const titles = ['a/sut.yaml', 'b/sut.yaml, run 2', 'b/sut.yaml, run 3'].map(
    (end) => `gateway (M3UA SGP) from ${end}`,
  );
  expect(xml.match(/(?<=<testsuite name=")[^"]*/g)).toEqual(titles);
  expect(xml.match(/(?<=classname=")[^"]*/g)).toEqual(titles);
});

test('the CSV has a row for each requirement, in which text stays text', () => {
  const texts = ['=1+1', ' +A1', '-2', '@SUM(A1)', '\t=1', 'a,"b"\n=c'];
  const requirements = texts.map((text, index) => requirement(`r${index}`, { text, section: '3.10' }));
  const cases = [result('a/b', 'pass', { covers: ['r0'], held: { r0: [2, 5] } })];
  const [, first, ...rest] = requirementsCsv(resultsOf(run(cases, { name: '=cmd', requirements })))
    .trimEnd()
    .split('\r\n');
  expect(first).toBe(
    `"'=cmd (M3UA SGP)","m3ua","sgp","r0",4666,"§3.10",,,"MUST","keyword","met","'=1+1",,"","","a/b (pass)","a/b #2 #5",""`,
  );
  expect(rest.map((line) => /"not tested",(.*),"no case/.exec(line)![1])).toEqual([
    `"'+A1"`,
    `"'-2"`,
    `"'@SUM(A1)"`,
    '"\\x09=1"',
    '"a,""b""\\x0a=c"',
  ]);
});

test('markup stays text', () => {
  const results = resultsOf(hostileRun());
  for (const render of [junitXml, markdownSummary, htmlPage]) expect(render(results)).not.toMatch(/<img/);
  expect(markdownSummary(results)).not.toMatch(/\[a\]\(b\)|`/);
  expect(allureTests(results)[0].descriptionHtml).not.toContain('<img');
  expect(terminal(results)).toContain(printable(HOSTILE));
  const xml = junitXml(results);
  expect(xml).toContain('&amp;lt;&amp;x;]]&gt;');
  expect(convert(xml, { format: 'object' })).toMatchObject({
    testsuites: { testsuite: { testcase: [{ failure: {} }, { skipped: {} }] } },
  });
});

test('the terminal shows a finding once, with its evidence and its rerun command', () => {
  const text = terminal(resultsOf(mixedRun()));
  expect(text).toContain(
    [
      '  FAIL asptm/unknown-context: RFC 4666 §3.8.1 MUST error-names-context',
      '    The SUT broke error-names-context',
      '    stimulus   ASP Active [Routing Context: 999]',
      '    expected   An Error with Routing Context 999',
      '    observed   Error [Error Code: Invalid Routing Context (0x19)]',
      '    also in    asptm/inactive-context',
      '    rerun      sigspec run gateway.yaml --only asptm/unknown-context',
    ].join('\n'),
  );
  expect(text).toContain('SKIPPED 3 cases: needs features.registration');
});

test('the matrix of eight runs fits 100 columns', () => {
  const wide = run([result(`${'long-'.repeat(12)}/a`), result('b/b', 'inconclusive')]);
  const lines = terminal(resultsOf(...Array(8).fill(wide))).split('\n');
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(100);
  expect(lines).toContainEqual(expect.stringMatching(/^b +inconclusive \?( +1){8}$/));
});

test('colour needs a terminal and no NO_COLOR', () => {
  expect([
    wantsColour({ isTTY: true }, {}),
    wantsColour({ isTTY: true }, { NO_COLOR: '1' }),
    wantsColour({}, {}),
  ]).toEqual([true, false, false]);
});

test('a requirement is broken only by a finding that names it, and "not tested" says why', () => {
  const standings = (current: Run) =>
    Object.fromEntries(
      requirementRows(current).map(({ requirement, standing, why }) => [
        requirement.id,
        standing === 'not tested' ? why : standing,
      ]),
    );
  expect(standings(mixedRun())).toEqual({
    'up-is-acked': 'met',
    'error-names-context': 'broken',
    'state-is-kept': 'not established',
    'key-is-registered': '3 cases skipped: needs features.registration',
    'data-avoids-stream-0': 'broken',
    uncovered: 'no case covers it',
    'padding-is-zero': 'met',
    'layer-is-told': 'unobservable: It is inside the SUT.',
    'notify-follows': 'not followed',
  });
  expect(standings(mixedRun({ cases: [], only: ['x'] }))).toMatchObject({
    uncovered: expect.stringMatching(/^not selected/),
    'padding-is-zero': 'no case was judged',
  });
});

test('Allure results have steps, an attachment, RFC links and a history id that outlasts the run', () => {
  const failure = (startedAt: string) =>
    allureTests(resultsOf(mixedRun({ startedAt }))).find(({ name }) => name === 'asptm/unknown-context');
  const [monday, tuesday] = [failure('2025-03-03T00:00:00Z'), failure('2025-03-04T00:00:00Z')];
  expect(tuesday.historyId).toBe(monday.historyId);
  expect(tuesday.uuid).not.toBe(monday.uuid);
  expect(monday).toMatchObject({
    links: [{ url: 'https://www.rfc-editor.org/rfc/rfc4666#section-3.8.1' }],
    attachments: [{ name: 'Exchange' }],
  });
  expect(monday.steps.map(({ status }: { status: string }) => status)).toEqual([...Array(7).fill('passed'), 'failed']);
});

test('building the Allure report says what is missing', async () => {
  const [out, empty] = [scratch(), scratch()];
  await produce(out, [mixedRun()]);
  const bare = { env: { PATH: empty }, projects: [] };
  expect(() => buildAllureReport(out, join(empty, 'report'), bare)).toThrow(
    /allure-commandline is not installed.*\n.*Java was not found/,
  );
  expect(() => buildAllureReport(out, out, bare)).toThrow(/not an earlier Allure report/);
  expect(() => buildAllureReport(empty, empty, bare)).toThrow(/has no allure-results/);
});
