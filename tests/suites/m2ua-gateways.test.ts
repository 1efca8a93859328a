// M2UA gateways that differ from the reference in ways that RFC 3331 allows, judged with a small profile.
import { expect, test } from 'vitest';
import type { Effect } from '../../harness/reference/effects.js';
import { allLinks } from '../../harness/reference/m2ua/link.js';
import { resolveProfile } from '../../harness/profile/load.js';
import { runSuite } from '../../harness/runner/run.js';
import { writtenSuite as suite } from '../../suites/index.js';
import { otherThan } from './columns.js';
import { isSend, plant, received, send, type Fault, type Moment } from './faults/kit.js';

const SMALL = {
  protocol: 'm2ua',
  role: 'sgp',
  transport: { kind: 'sctp-udp', host: '127.0.0.1' },
  applicationServers: [{ interfaceIds: [1, 2], trafficMode: 'override', asps: [{ id: 1 }, { id: 2 }] }],
};

function run(gateway: Partial<Fault>, changes = {}, only: string[] = [], actions: string[] = []) {
  const sut = plant(resolveProfile({ ...SMALL, ...changes }), gateway);
  sut.actions.has = (name) => name === 'start' || actions.includes(name);
  return runSuite(sut, suite, { only });
}

const each = (change: (effect: Effect, moment: Moment) => Effect[]): Partial<Fault> => ({
  effects: (effects, moment) => effects.flatMap((effect) => change(effect, moment)),
});

const linksOf = (moment: Moment) => allLinks(moment as never);

const perLink = each((effect) =>
  isSend(effect) && ['NTFY', 'ASPAC_ACK', 'ASPIA_ACK', 'ERR'].includes(effect.message.type)
    ? (effect.message.params.interfaceId?.map((id) => ({
        ...effect,
        message: { ...effect.message, params: { ...effect.message.params, interfaceId: [id] } },
      })) ?? [effect])
    : [effect],
);

const LEGAL: Record<string, Partial<Fault>> = {
  'answers and notifies for each link separately': perLink,
  'names no link in a Notify or an ASP Inactive Ack': each((effect) => [
    isSend(effect, 'NTFY') || isSend(effect, 'ASPIA_ACK')
      ? { ...effect, message: { ...effect.message, params: { ...effect.message.params, interfaceId: undefined } } }
      : effect,
  ]),
  'follows a Release Confirm with a Release Indication': each((effect) =>
    isSend(effect, 'RELEASE_CFM') ? [effect, send(effect.peer, 'RELEASE_IND', effect.message.params)] : [effect],
  ),
  'aligns a released link again by itself': each((effect, moment) => {
    if (!isSend(effect, 'RELEASE_CFM')) return [effect];
    for (const link of linksOf(moment)) link.service = 'in';
    return [effect, send(effect.peer, 'ESTABLISH_CFM', effect.message.params)];
  }),
  'stops its links when no ASP is active': {
    effects(effects, moment) {
      if (moment.state.peers.every(({ active }) => active.length === 0))
        for (const link of linksOf(moment)) link.service = 'out';
      return effects;
    },
  },
  'tells a new ASP how its links are': each((effect, moment) => {
    if (!isSend(effect, 'ASPAC_ACK')) return [effect];
    const isOut = (id: number) => linksOf(moment).some(({ key, service }) => key === id && service !== 'in');
    const reports = [1, 2].map((id) =>
      send(effect.peer, isOut(id) ? 'RELEASE_IND' : 'ESTABLISH_CFM', { interfaceId: [id] }),
    );
    return [effect, ...reports];
  }),
  'can retrieve nothing': each((effect) => {
    if (isSend(effect, 'RETRIEVAL_IND') || isSend(effect, 'RETRIEVAL_COMPLETE_IND')) return [];
    if (!isSend(effect, 'RETRIEVAL_CFM')) return [effect];
    const params = { ...effect.message.params, retrievalResult: 1, sequence: undefined };
    return [{ ...effect, message: { ...effect.message, params } }];
  }),
  'reads the M2UA header before the message type': each((effect, moment) => {
    const bytes = received(moment)?.decoded.bytes;
    const bare = bytes?.[2] === 6 && bytes.length === 8;
    return [bare && isSend(effect, 'ERR') ? send(effect.peer, 'ERR', { errorCode: 0x16 }) : effect];
  }),
  'has a link that the profile leaves out': {
    profile: (profile) => ({
      ...profile,
      applicationServers: profile.applicationServers.map((server) => ({ ...server, interfaceIds: [1, 2, 3] })),
    }),
  },
};

test.each(Object.entries(LEGAL))('a gateway that %s fails nothing', async (_, gateway) => {
  const result = await run(gateway);
  expect(otherThan(result, 'pass', 'skipped')).toEqual([]);
  expect(result.cases.filter(({ verdict }) => verdict === 'pass').length).toBeGreaterThan(120);
});

test('a gateway that keeps an unnamed ASP in a pool until it goes active has its T(r) timed', async () => {
  const pooling = each((effect) => (isSend(effect, 'NTFY') && effect.need === 'optional' ? [] : [effect]));
  const result = await run(pooling, { applicationServers: [{ interfaceIds: [1] }], timers: { recovery: '2s' } }, [
    'recovery/*',
    'notify/*',
  ]);
  expect(otherThan(result, 'pass', 'skipped')).toEqual([]);
  expect(result.cases.find(({ id }) => id === 'recovery/expires-after-inactive')?.verdict).toBe('pass');
});

const verdicts = ({ cases }) => cases.map(({ verdict }) => verdict);
const named = ({ cases }) => cases.flatMap(({ findings }) => findings.map(({ requirement }) => requirement));

test.each([
  [undefined, 'skipped'],
  [false, 'skipped'],
  [true, 'fail'],
])('congestion that is not reported, with congestionLevels %s: %s', async (congestionLevels, verdict) => {
  const mute = each((effect) => (isSend(effect, 'CONGESTION_IND') ? [] : [effect]));
  const result = await run(mute, { features: { congestionLevels } }, ['link-events/congestion'], ['link']);
  expect(verdicts(result)).toEqual([verdict]);
});

test.each([
  ['a new one each time', (count: number) => count, []],
  ['none', () => undefined, ['broadcast-tags-first-traffic']],
  ['always the same', () => 1, ['correlation-id-unique']],
])('a link that loops back shows the Correlation Ids of a broadcast AS: %s', async (_, tag, broken) => {
  let count = 0;
  const loop: Partial<Fault> = {
    effects(effects, moment) {
      const data = received(moment, 'DATA');
      return data ? [send(data.peer, 'DATA', { ...data.decoded.params, correlationId: tag(++count) })] : effects;
    },
  };
  const applicationServers = [{ interfaceIds: [1, 2], trafficMode: 'broadcast' }];
  const result = await run(loop, { applicationServers }, ['data/broadcast-*', 'data/correlation-*']);
  expect([...new Set(named(result))]).toEqual(broken);
  if (broken.length === 0) expect(verdicts(result)).toEqual(['pass', 'pass']);
});

test.each(['DATA_ACK', 'RELEASE_CFM', 'RETRIEVAL_CFM', 'ESTABLISH_CFM'] as const)(
  'a %s that always names the first link is found',
  async (type) => {
    const astray = each((effect) => [
      isSend(effect, type) ? send(effect.peer, type, { ...effect.message.params, interfaceId: [1] }) : effect,
    ]);
    expect(named(await run(astray, {}, ['link/second-link']))).toEqual(['maup-names-its-link']);
  },
);
