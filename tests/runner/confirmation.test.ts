// A failure stands only if it repeats, and a fault costs only the cases about it.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ErrorCode, Status } from '../../harness/codec/index.js';
import { runSuite } from '../../harness/runner/run.js';
import { redirected } from '../../harness/sut/callers.js';
import { suite } from '../../suites/index.js';
import { referenceProfile } from '../../suites/reference-profiles.js';
import { rewrite } from '../suites/faults/asp-kit.js';
import { damage, isSend } from '../suites/faults/kit.js';
import { blamed, caseOf, HABITS, ignores, imperfect, on, withholds, withVerdict, type Trait } from './imperfect.js';

const gateway = referenceProfile('m3ua', 'sgp');
const INACTIVE = 'asptm/inactive';

/** Leaves the ASP Inactives unanswered whose numbers, counted from 1, are among these. */
const missesTimes = (...times: number[]): Trait => {
  let count = 0;
  return withholds(({ type }) => type === 'ASPIA_ACK' && times.includes(++count));
};

/** The SUT answers Heartbeats in every state, so sigspec sends it no ASP Inactive of its own accord. */
async function once(traits: Trait[], sut = imperfect(gateway, traits)) {
  return (await runSuite(sut, suite, { only: [INACTIVE], check: false })).cases[0]!;
}

test('a failure that repeats stands', async () => {
  const result = await once([missesTimes(1, 2)]);
  expect(result).toMatchObject({ verdict: 'fail', findings: [{ requirement: 'asp-inactive-acknowledged' }] });
  expect(result.findings[0].intermittent).toBeUndefined();
  expect(result.findings[0].message).toContain('2 s (patience.reply)');
});

test('a reply that never comes is waited for in full only once', async () => {
  const sut = imperfect(gateway, [missesTimes(1, 2)]);
  expect((await once([], sut)).verdict).toBe('fail');
  expect(sut.clock.now()).toBeLessThan(1.5 * gateway.patience.reply);
});

test('one that comes and goes stands as intermittent, with both traces', async () => {
  const result = await once([missesTimes(1, 3)]);
  expect(result).toMatchObject({ verdict: 'fail', findings: [{ intermittent: true }] });
  expect(result.secondTrace!.some(({ hex }) => hex?.startsWith('01000404'))).toBe(true);
});

test('one that never shows again blames nothing, and is no pass', async () => {
  expect(await once([missesTimes(1)])).toMatchObject({
    verdict: 'inconclusive',
    reason: expect.stringMatching(/^Intermittent: .*asp-inactive-acknowledged/),
    findings: [],
    secondTrace: expect.any(Array),
  });
});

test('a malformed message is a fault even if it comes only once', async () => {
  let count = 0;
  const garbled = () => ({ packet: damage('ASPIA_ACK', (frame) => void (frame.reserved = Number(++count === 1))) });
  expect(await once([garbled])).toMatchObject({
    verdict: 'warn',
    findings: [{ requirement: 'reserved-octet-zero', intermittent: true }],
  });
});

test('a reply that was missing while a packet was lost is forgotten', async () => {
  let [count, losses] = [0, 0];
  const sut = imperfect(gateway, [withholds(({ type }) => type === 'ASPIA_ACK' && ++count === 1 && ++losses > 0)]);
  const connect = sut.transport.connect.bind(sut.transport);
  sut.transport.connect = async (options) => {
    const [association, before] = [await connect(options), losses];
    const path = () => ({ recovering: false, losses: losses - before });
    return { ...redirected(association, (handlers) => association.attach(handlers)), path };
  };
  expect(await once([], sut)).toMatchObject({ verdict: 'pass' });
});

test('on a path that has lost packets, a reply that comes a retransmission late is none missing', async () => {
  let late = false;
  const delayed = () => ({
    effects: (all) => ((late = all.some((each) => isSend(each, 'ASPIA_ACK'))), all),
    latency: () => (late ? ((late = false), gateway.patience.reply + 1000) : 0),
  });
  const sut = imperfect(gateway, [delayed]);
  const connect = sut.transport.connect.bind(sut.transport);
  let losses = 1;
  sut.transport.connect = async (options) => {
    const [association, own] = [await connect(options), losses];
    const path = () => ({ recovering: false, losses: own });
    return { ...redirected(association, (handlers) => association.attach(handlers)), path };
  };
  const progress = (_, latest) => void (latest && (losses = 0));
  const run = await runSuite(sut, suite, { only: ['aspsm/up', INACTIVE], check: false, progress });
  expect(run.cases.map(({ verdict }) => verdict)).toEqual(['pass', 'pass']);
});

test('what an earlier case left behind fails no later one, and is noted', async () => {
  const spoilt: Trait = (process) => ({
    effects(all, { input }) {
      process.state.spoilt ||= input.decoded?.version === 2;
      return all.filter((each) => !(process.state.spoilt && isSend(each, 'ASPIA_ACK')));
    },
  });
  const run = await runSuite(imperfect(gateway, [spoilt]), suite, { only: ['aspsm/up-wrong-version', INACTIVE] });
  expect(run.cases.map(({ verdict }) => verdict)).toEqual(['pass', 'pass']);
  expect(run.notes).toEqual([expect.stringContaining('right after aspsm/up-wrong-version')]);
});

const withoutMode: Trait = () => ({ effects: rewrite('ASPAC_ACK', () => ({ trafficMode: undefined })) });

test('an ASP Active Ack without the Traffic Mode Type fails only the cases about that', async () => {
  const run = await runSuite(imperfect(gateway, [withoutMode]), suite, { only: ['asptm', 'notify', 'traffic'] });
  const failed = run.cases.filter(({ verdict }) => verdict !== 'pass' && verdict !== 'skipped');
  expect(failed.length).toBeGreaterThan(0);
  expect(failed.filter(({ covers }) => !covers.includes('asp-active-ack-reflects-mode'))).toEqual([]);
  expect(caseOf(run, 'setup/faults-in-passing')).toBeUndefined();
});

const FAULTS: [string, Trait][] = [
  ['asp-active-ack-reflects-mode', withoutMode],
  ['heartbeat-acknowledged', ignores('BEAT')],
  ['as-pending-notified', withholds(({ params }) => params.status === Status.AsPending)],
  ['reserved-octet-zero', () => ({ packet: damage('ASPDN_ACK', (frame) => void (frame.reserved = 1)) })],
  ['error-unsupported-type', withholds(({ params }) => params.errorCode === ErrorCode.UnsupportedMessageType)],
  ['no-crash', on(({ version }) => version !== 1, 'crash')],
  ['no-hang', on(({ type, params }) => type === 'ASPAC' && params.routingContext?.includes(999), 'hang')],
];

test('with several faults and habits at once, each fault is named and nothing else is', async () => {
  const habits = fc.subarray([HABITS.muteAfterQuickReconnect, HABITS.acceptsAndClosesWhileStarting]);
  const only = ['aspsm', 'asptm', 'notify', 'recovery', 'heartbeat/answered-*', 'errors/type-*', 'errors/error-*'];
  await fc.assert(
    fc.asyncProperty(fc.subarray(FAULTS, { minLength: 3 }), habits, async (faults, more) => {
      const run = await runSuite(imperfect(gateway, [...faults.map(([, fault]) => fault), ...more]), suite, { only });
      expect(blamed(run)).toEqual(faults.map(([id]) => id).sort());
      expect(withVerdict(run, 'error')).toEqual([]);
      expect(withVerdict(run, 'inconclusive').filter((line) => !/Notify|notified/.test(line))).toEqual([]);
    }),
    { seed: 10, numRuns: 6, endOnFailure: true },
  );
});
