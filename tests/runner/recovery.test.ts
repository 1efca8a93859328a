// Habits that are legal, or one fault, cost a run no more than their own cases.
import { describe, expect, test } from 'vitest';
import { runSuite } from '../../harness/runner/run.js';
import { suite } from '../../suites/index.js';
import { referenceProfile } from '../../suites/reference-profiles.js';
import { blamed, caseOf, HABITS, ignores, imperfect, withholds, withVerdict, type Trait } from './imperfect.js';

const asp = referenceProfile('m3ua', 'asp', { features: { retransmission: true } });
const gateway = referenceProfile('m3ua', 'sgp');
const ASP_TOPICS = ['asp-requests', 'asp-setbacks', 'association', 'heartbeat/answered-*'];
const GATEWAY_TOPICS = ['aspsm', 'asptm', 'association', 'errors/error-*'];

async function judge(profile, traits: Trait[], only: string[], actions?: string[]) {
  const sut = imperfect(profile, traits, { actions });
  return Object.assign(await runSuite(sut, suite, { only }), { sut });
}

describe('an ASP', () => {
  test('that stays down after an ASP Down Ack is restarted, and blamed for that alone', async () => {
    const run = await judge(asp, [HABITS.staysDownAfterDownAck], ASP_TOPICS);
    expect(blamed(run)).toEqual(['unasked-down-ack-recovers']);
    expect(withVerdict(run, 'inconclusive', 'error')).toEqual([]);
  });

  test.each([
    ['doublesItsDelay', ['start']],
    ['doublesItsDelay', []],
    ['waitsForUpAfterDown', ['up', 'down']],
    ['exitsWithItsAssociation', ['start']],
    ['activeOnlyAfterNotify', []],
  ])('that %s, with the actions %j, passes', async (habit, actions) => {
    const run = await judge(asp, [HABITS[habit]], ASP_TOPICS, actions);
    expect(withVerdict(run, 'fail', 'warn', 'inconclusive', 'error')).toEqual([]);
    expect(withVerdict(run, 'pass').length).toBeGreaterThan(15);
    expect(run.complete).toBe(true);
  });

  test('that is only slow is not said to end with its association', async () => {
    const run = await judge(asp, [HABITS.doublesItsDelay], ASP_TOPICS);
    expect(run.sut.habits.reconnects).toBe(true);
    expect(caseOf(run, 'association/asp-abort-while-active').verdict).toBe('pass');
  });

  test('whose association outlives the process that sigspec killed is met on its new one', async () => {
    const habits = [HABITS.leavesItsAssociationWhenKilled, HABITS.staysDownAfterDownAck];
    const run = await judge(asp, habits, ['asp-requests', 'asp-setbacks']);
    expect(blamed(run)).toEqual(['unasked-down-ack-recovers']);
    expect(withVerdict(run, 'inconclusive')).toEqual([]);
  });

  test('that answers no probe is judged on what it does answer', async () => {
    const run = await judge(asp, [ignores('BEAT', undefined)], ASP_TOPICS, []);
    expect(blamed(run)).toEqual(['heartbeat-acknowledged']);
    expect(caseOf(run, 'asp-setbacks/gets-aspup').verdict).toBe('pass');
    expect(withVerdict(run, 'inconclusive')).toEqual([]);
  });
});

describe('a gateway', () => {
  test.each([
    ['muteAfterQuickReconnect', ['start']],
    ['muteAfterQuickReconnect', []],
    ['acceptsAndClosesWhileStarting', ['start']],
    ['acceptsAndClosesWhileStarting', []],
  ])('that is %s, with the actions %j, passes', async (habit, actions) => {
    const run = await judge(gateway, [HABITS[habit]], GATEWAY_TOPICS, actions);
    expect(withVerdict(run, 'fail', 'warn', 'inconclusive', 'error')).toEqual([]);
    expect(run.sut.habits.pause > 0).toBe(habit === 'muteAfterQuickReconnect');
  });

  test.each([[['start']], [[]]])('that is slow to take up some associations is waited for (%j)', async (actions) => {
    const run = await judge(gateway, [HABITS.holdsItsAcceptLoop], ['aspsm/up-*', 'asptm/active*'], actions);
    expect(withVerdict(run, 'fail', 'warn', 'inconclusive', 'error')).toEqual([]);
  });

  test('that refuses Heartbeats is not taken to answer an Error with an Error', async () => {
    const run = await judge(gateway, [HABITS.refusesHeartbeats], ['errors/error-*', 'heartbeat/answered-while-active']);
    expect(blamed(run)).toEqual(['heartbeat-acknowledged']);
    expect(withVerdict(run, 'inconclusive')).toEqual([]);
  });

  test('that never acknowledges ASP Active has that named as the reason, and is not waited for each time', async () => {
    const run = await judge(gateway, [withholds(({ type }) => type === 'ASPAC_ACK')], ['traffic']);
    const hidden = withVerdict(run, 'inconclusive');
    expect(hidden.length).toBeGreaterThan(10);
    expect(hidden.filter((line) => !line.includes('(asp-active-acknowledged, RFC 4666 section 4.3.4.3)'))).toEqual([]);
    expect(run.sut.starts).toBeLessThan(hidden.length);
  });

  test('that is out of order for a while has every case judged once it has recovered', async () => {
    const spell: Trait = (process) => ({
      input: (input) => (input.decoded?.type === 'ASPAC' && process.sut.clock.now() < 25_000 ? undefined : input),
    });
    const run = await judge(gateway, [spell], ['traffic'], []);
    expect(run.sut.clock.now()).toBeGreaterThan(25_000);
    expect(withVerdict(run, 'inconclusive', 'fail')).toEqual([]);
  });
});

describe('an IPSP', () => {
  const features = { doubleExchange: false, initiates: true };
  const connecting = referenceProfile('m3ua', 'ipsp', { features, transport: { kind: 'sctp-udp', listen: true } });
  const only = [
    'heartbeat/answered-while-*active',
    'traffic/from-asp-accepted',
    'traffic/reaches-active-asp',
    'aspsm/up',
  ];

  test('that refuses our requests is brought up by acknowledging its own', async () => {
    const run = await judge(connecting, [HABITS.refusesOurRequests], only, ['send', 'delivered']);
    expect(withVerdict(run, 'pass')).toHaveLength(4);
    expect(withVerdict(run, 'fail')).toContain('aspsm/up');
  });

  test('that refuses every ASP Up is not blamed for what a case put into one', async () => {
    const cases = [
      'heartbeat/answered-while-inactive',
      'association/abort-while-active',
      'errors/version-while-inactive',
      'aspsm/up-*',
    ];
    const run = await judge(connecting, [HABITS.refusesOurRequests], ['notify/as-inactive', ...cases], []);
    expect(blamed(run).filter((id) => !/^asp-(up|active)-acknowledged$|version/.test(id))).toEqual([]);
  });

  test('gets the Notify that is due after each acknowledgement', async () => {
    const traits = [HABITS.activeOnlyAfterNotify, HABITS.refusesOurRequests];
    const run = await judge(connecting, traits, ['traffic/reaches-active-asp'], ['send']);
    expect(run.cases[0].verdict).toBe('pass');
  });
});
