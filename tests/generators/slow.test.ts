// SUTs whose associations are dear or whose silence says nothing, and campaigns that end too soon.
import { rmSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { createMachine } from '../../harness/reference/machine.js';
import { exitStatus } from '../../harness/results/outcome.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { externalSut } from '../../harness/sut/sut.js';
import { fuzzSection } from '../../reports/html/campaign.js';
import { figuresLine } from '../../reports/wording.js';
import { freePort } from '../cli/cli.js';
import { sample } from '../sample.js';
import { smallAsp, type AspHabits } from './small-asp.js';
import { campaign, plantedSut, replayed, scratch, smallProfile } from './support.js';

const folder = scratch();
afterAll(() => rmSync(folder, { recursive: true }));

describe.concurrent.each(sample([false, true], 1))(
  'with actions.start %s, 1,000 inputs and no false finding for an ASP that',
  (starts) => {
    test.for<[string, Partial<AspHabits>]>([
      ['doubles its delay', {}],
      ['doubles its delay, and closes on garbage', { closesOnGarbage: true }],
      ['doubles its delay, and stays down', { putDown: 'stays down' }],
      ['answers no probe', { answersProbes: false, putDown: 'ignores it' }],
    ])('%s', async ([, habits], { expect }) => {
      const port = await freePort();
      const asp = smallAsp(port, { backOffMs: 500, answersProbes: true, putDown: 'comes back', ...habits });
      const sut = await externalSut(smallProfile('m3ua', 'asp', { transport: { kind: 'tcp', port } }));
      const open = sut.open.bind(sut);
      if (!starts) sut.open = () => open().then(asp.start);
      else
        Object.assign(sut.actions, {
          has: (name) => name === 'start' || name === 'stop',
          run: async (name) => (asp[name](), ''),
          hasExited: () => false,
        });
      const { run, findings } = await campaign(sut, folder, { inputs: 1000, timeMs: 300_000 }).finally(asp.stop);
      expect(findings.filter(({ kind }) => kind !== 'violation')).toEqual([]);
      expect(run).toMatchObject({ complete: true, fuzz: { inputs: 1000 } });
      expect(String(run.notes).includes('answers no probe')).toBe(habits.answersProbes === false);
    });
  },
);

test('a gateway that dies when an association ends gets that finding, and is still fuzzed', async () => {
  const dying = (association, fate) => {
    const attach = association.attach.bind(association);
    association.attach = ({ packet, closed }) =>
      attach({ packet, closed: (closure) => (closed(closure), closure.cause === 'peer' && fate.crash()) });
    return association;
  };
  const sut = () => plantedSut(smallProfile('m3ua', 'sgp'), ['shortContext'], false, dying);
  const { run, ids, findings } = await campaign(sut(), folder, { inputs: 1500, force: false });
  expect(ids).toEqual(['crash/dropped-association', 'crash/routing-context-short-value']);
  expect(run).toMatchObject({ complete: true, fuzz: { inputs: 1500 } });
  for (const { reproducer } of findings) expect(await replayed(sut(), reproducer)).toMatchObject({ verdict: 'fail' });
});

test('a profile that the SUT refuses stops the campaign before any input, unless it is forced', async () => {
  const mistaken = smallProfile('m3ua', 'sgp', { applicationServers: [{ routingContext: 11, asps: [{ id: 1 }] }] });
  const sut = () => inProcessSut(mistaken, { machine: createMachine(smallProfile('m3ua', 'sgp')) });
  const { run, findings } = await campaign(sut(), folder, { inputs: 100, force: false });
  expect(run).toMatchObject({ stopReason: expect.stringContaining('routingContext'), fuzz: { inputs: 0 } });
  expect({ findings, status: exitStatus([run]) }).toEqual({ findings: [], status: 2 });
  expect((await campaign(sut(), folder, { inputs: 100, force: true })).run.fuzz.inputs).toBe(100);
});

test('a campaign of 16 inputs is inconclusive, and says what it missed', async () => {
  const { run } = await campaign(inProcessSut(smallProfile('m3ua', 'sgp')), folder, { inputs: 16 });
  expect(run.cases).toMatchObject([
    { verdict: 'inconclusive', reason: expect.stringMatching(/^With 16 inputs .* the messages .* the anomalies /) },
  ]);
  expect(exitStatus([run])).toBe(2);
  expect(run.requirements.filter(({ standing }) => standing === 'met')).toEqual([]);
});

test('one that touched everything passes, says how much is left, and credits only what it judged', async () => {
  const { run } = await campaign(inProcessSut(smallProfile('m3ua', 'sgp')), folder, { inputs: 300, force: false });
  expect(exitStatus([run])).toBe(0);
  expect(figuresLine(run)).toMatch(/^300 inputs .*; sweep [\d.]+% sent, the rest needs about .*; \d+ kinds of reply$/);
  expect(run.fuzz.timeline.at(-1)).toMatchObject({ inputs: 300, findings: 0, replyKinds: run.fuzz.replyKinds });
  expect(fuzzSection({ runs: [run] }).source).toMatch(
    /<svg[^>]*Findings: none.*<svg[^>]*Kinds of reply: \d+, the last/,
  );
  const met = run.requirements.filter(({ standing }) => standing === 'met').map(({ id }) => id);
  expect(met).toEqual(expect.arrayContaining(['no-crash', 'no-hang', 'error-invalid-version']));
  expect(met.filter((id) => /notif|regist/.test(id))).toEqual([]);
});
