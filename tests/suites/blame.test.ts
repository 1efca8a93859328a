// A fault is named under its own requirement only, a freedom under none, and a reason says what was seen.
import { describe, expect, test } from 'vitest';
import { ErrorCode, Status } from '../../harness/codec/index.js';
import { withMeasured } from '../../harness/profile/claims.js';
import { runSuite } from '../../harness/runner/run.js';
import { writtenSuite as suite } from '../../suites/index.js';
import { referenceProfile } from '../../suites/reference-profiles.js';
import { otherThan } from './columns.js';
import { ignore, refusing, rewrite } from './faults/asp-kit.js';
import { isSend, mistime, plant, received, send } from './faults/kit.js';

const run = (profile, change, ...only: string[]) => runSuite(plant(profile, change), suite, { only, check: false });
const named = ({ cases }) =>
  [...new Set(cases.flatMap(({ findings }) => findings.map(({ requirement }) => requirement)))].sort();
const verdicts = ({ cases }) => cases.map(({ verdict }) => verdict);
const held = ({ cases }) => cases.flatMap((each) => Object.keys(each.held ?? {}));
const without = (lost) => ({ effects: (effects) => effects.filter((effect) => !lost(effect)) });

const gateway = referenceProfile('m3ua', 'sgp');
const asp = referenceProfile('m3ua', 'asp');

describe('one fault', () => {
  test('a gateway that refuses every ASP Up breaks no rule on padding, versions or identifiers', async () => {
    const change = {
      input: ignore('ASPUP'),
      effects: refusing(ErrorCode.ProtocolError, ({ decoded }) => decoded.type === 'ASPUP'),
    };
    const result = await run(
      gateway,
      change,
      'format/padding-not-zero',
      'format/foreign-parameter',
      'aspsm/up-*version',
      'aspsm/up-identifier-required',
    );
    expect(named(result)).toEqual(['asp-up-acknowledged']);
    expect(verdicts(result).filter((verdict) => verdict === 'inconclusive')).toHaveLength(4);
  });

  test.each([
    ['any Notify', () => true, ['as-pending-notified', 'as-state-change-notified']],
    ['"AS-Pending"', (status) => status === Status.AsPending, ['as-pending-notified']],
    ['"AS-Inactive"', (status) => status === Status.AsInactive, ['as-state-change-notified']],
  ])('a gateway that never sends %s has the right T(r) and states', async (_, lost, broken) => {
    const change = without((effect) => isSend(effect, 'NTFY') && lost(effect.message.params.status));
    const result = await run(
      gateway,
      change,
      'recovery',
      'association/*-makes-as-pending',
      'aspsm/up-while-active-deactivates',
      'notify/n-plus-k',
    );
    expect(named(result)).toEqual(broken);
  });

  test.each([0, 5])(
    'a long Heartbeat that is refused in pieces, %i ms apart, is only not acknowledged',
    async (gap) => {
      const isLong = (input) => input.decoded?.bytes.length > 2048;
      const change = {
        latency: () => gap,
        effects: (effects, { input }) =>
          isLong(input)
            ? [ErrorCode.ParameterFieldError, ErrorCode.InvalidVersion, ErrorCode.InvalidVersion].map(
                (errorCode, piece) =>
                  send(input.peer, 'ERR', {
                    errorCode,
                    diagnostic: input.decoded.bytes.slice(2048 * piece).slice(0, 40),
                  }),
              )
            : effects,
      };
      expect(named(await run(gateway, change, 'heartbeat/echo-5000-octets'))).toEqual(['heartbeat-acknowledged']);
    },
  );

  test('a request that is ignored is not also a missing Notify', async () => {
    const result = await run(
      gateway,
      { input: ignore('ASPIA') },
      'notify/as-pending*',
      'recovery/expires-after-inactive',
    );
    expect(named(result)).toEqual(['asp-inactive-acknowledged']);
  });

  test('a gateway that ignores ASP Inactive is still tried with a wrong traffic mode', async () => {
    const result = await run(gateway, { input: ignore('ASPIA') }, 'asptm/active-loadshare-in-override-as');
    expect(verdicts(result)[0]).toBe('pass');
  });

  test('the reason of a case that a missing Notify hides names that', async () => {
    const { cases } = await run(
      gateway,
      without((effect) => isSend(effect, 'NTFY')),
      'notify/failure-names-asp',
    );
    expect(cases[0]).toMatchObject({ verdict: 'inconclusive', reason: expect.stringContaining('as-pending-notified') });
  });

  test.each([/_REQ$/, /^(ESTABLISH|RELEASE)_REQ$/])(
    'an M2UA gateway that ignores %s after a list has its links tested by name',
    async (ignored) => {
      const listed = new Set();
      const input = (given) => {
        if (given.kind !== 'received') return given;
        const { type, params } = given.decoded;
        if (type === 'ASPAC') listed[params.interfaceId?.length > 1 ? 'add' : 'delete'](given.peer);
        return ignored.test(type) && listed.has(given.peer) ? undefined : given;
      };
      const result = await run(
        referenceProfile('m2ua', 'sgp'),
        { input },
        'interfaces/list',
        'link/establish',
        'link/release',
      );
      expect(named(result)).toEqual(['integer-identifiers-supported']);
      expect(verdicts(result)).toEqual(['fail', 'pass', 'pass']);
    },
  );
});

describe('a freedom', () => {
  test.each([
    [1, 'pass'],
    [0.5, 'fail'],
  ])('one Heartbeat on each stream, with T(beat) × %d: %s', async (factor, verdict) => {
    const packet = (sent, { type }) => (type === 'BEAT' ? [0, 1, 2].map((stream) => ({ ...sent, stream })) : sent);
    expect(verdicts(await run(gateway, { packet, profile: mistime('beat', factor) }, 'heartbeat/period'))).toEqual([
      verdict,
    ]);
  });

  test('closing a restarted association, and accepting a new one', async () => {
    const restarted = new Set();
    let lostAt;
    const effects = (all, { input, now }) => {
      if (input.kind === 'closed' && !restarted.has(input.peer)) lostAt = now;
      if (input.kind !== 'connected' || lostAt !== now) return all;
      restarted.add(input.peer);
      return [{ kind: 'close', peer: input.peer, because: 'a freedom' }];
    };
    const result = await run(gateway, { effects }, 'association/restart-makes-as-pending');
    expect(verdicts(result)).toEqual(['pass']);
    expect(result.cases[0]!.trace.map(({ text }) => text)).toContain(
      'The SUT closed the restarted association, as it may',
    );
  });

  test('telling the user of a lost gateway only after T(r)', async () => {
    const slow = referenceProfile('m3ua', 'asp', { timers: { recovery: '8s' } });
    let kept = [];
    const effects = (all, { input, state, now }) => {
      if (input.kind === 'timer' && input.name === 'late') return kept;
      if (input.kind !== 'closed') return all;
      kept = all;
      state.timers.push({ name: 'late', subject: 0, due: now + slow.timers.recovery });
      return [];
    };
    expect(verdicts(await run(slow, { effects }, 'asp-destinations/loss-reaches-user'))).toEqual(['pass']);
  });
});

describe('credit', () => {
  test('an ASP that has nothing to send does not pass for stopping', async () => {
    const mute = without((effect) => isSend(effect, 'DATA'));
    const ids = ['asp-notify/displaced-stops-traffic', 'asp-traffic/none-before-*', 'asp-requests/active-awaits-ack'];
    expect(verdicts(await run(asp, mute, ...ids))).not.toContain('pass');
  });

  test('the rules on Error 0x14 are held only when it comes', async () => {
    const rules = ['error-status-unknown-names-destination', 'status-unknown-names-context'];
    const effects = (all, moment) => {
      const audit = received(moment, 'DAUD');
      return audit
        ? [send(audit.peer, 'ERR', { ...audit.decoded.params, errorCode: ErrorCode.DestinationStatusUnknown })]
        : all;
    };
    const [plain, withheld] = [
      await run(gateway, {}, 'destinations/audit-unknown'),
      await run(gateway, { effects }, 'destinations/audit-unknown'),
    ];
    expect(held(plain).filter((id) => rules.includes(id))).toEqual([]);
    expect(verdicts(withheld)).toEqual(['pass']);
    expect(held(withheld)).toEqual(expect.arrayContaining(rules));
    expect(held(withheld)).not.toContain('audit-of-unknown-answered-duna');
  });

  test.each([0.5, 0.05, 0.001])(
    'a request that is resent after T(ack) × %d fails, and is not left open',
    async (factor) => {
      const result = await run(asp, { profile: mistime('ack', factor) }, 'ack-timer/*-not-resent-early');
      expect(verdicts(result)).toEqual(['fail', 'fail', 'fail', 'fail']);
    },
  );
});

describe('what the profile says', () => {
  const untimed = (role) => referenceProfile('m3ua', role, { timers: undefined });

  test('a timer that it leaves out is no ground for blame', async () => {
    const results = [
      await run(untimed('sgp'), { profile: mistime('recovery', 1.5) }, 'recovery/expires-after-inactive'),
      await run(untimed('asp'), { profile: mistime('ack', 0.25) }, 'ack-timer/up-not-resent-early'),
    ];
    expect(results.map(({ cases: [{ reason }] }) => reason)).toEqual(['Needs timers.recovery', 'Needs timers.ack']);
  });

  test('one that was measured is held against that', async () => {
    const measured = withMeasured(untimed('sgp'), { recovery: 3000 });
    expect(otherThan(await run(measured, {}, 'recovery'), 'pass')).toEqual([]);
  });

  test('only the requests that it lists are due again', async () => {
    const some = referenceProfile('m3ua', 'asp', { features: { retransmission: ['up'] } });
    expect(verdicts(await run(some, {}, 'ack-timer/up-resent', 'ack-timer/active-resent'))).toEqual([
      'pass',
      'skipped',
    ]);
  });

  test.each([
    ['ASPAC', 'asp-requests/active', 'asp-active-describes-its-as'],
    ['ASPIA', 'asp-requests/inactive-names-its-as', 'asp-inactive-describes-its-as'],
    ['DATA', 'asp-traffic/well-formed', 'traffic-names-its-as'],
  ] as const)('an ASP that has no Routing Context does not name 0 in %s', async (type, id, requirement) => {
    const applicationServers = [{ routingContext: 'none', pointCode: 101, asps: [{ id: 1 }] }];
    const bare = referenceProfile('m3ua', 'asp', { applicationServers, features: {} });
    expect(verdicts(await run(bare, {}, id))).toEqual(['pass']);
    expect(named(await run(bare, { effects: rewrite(type, () => ({ routingContext: [0] })) }, id))).toEqual([
      requirement,
    ]);
  });
});
