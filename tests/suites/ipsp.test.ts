// An IPSP draws no finding for what its profile leaves unsaid.
import { expect, test } from 'vitest';
import { resolveProfile } from '../../harness/profile/load.js';
import { runSuite } from '../../harness/runner/run.js';
import { writtenSuite as suite } from '../../suites/index.js';
import { otherThan } from './columns.js';
import { isSend, plant, received, send, type Fault } from './faults/kit.js';

const only = ['aspsm', 'asptm', 'traffic', 'ipsp', 'connectionless'];

async function run(protocol, features, more: Partial<Fault> = {}, listen = false) {
  const applicationServers = [{ routingContext: 10, trafficMode: 'override', asps: [{ id: 1 }] }];
  const profile = resolveProfile({ protocol, role: 'ipsp', transport: { listen }, applicationServers });
  const ownRoutingContext = features.doubleExchange ? 5 : undefined;
  const sut = plant(profile, { ...more, profile: (stated) => ({ ...stated, features, ownRoutingContext }) });
  const result = await runSuite(sut, suite, { only });
  expect(otherThan(result, 'pass', 'skipped')).toEqual([]);
  expect(result.cases.find(({ id }) => id === 'traffic/from-asp-accepted')?.verdict).toBe('pass');
  return result;
}

test.each([
  ['m3ua', { doubleExchange: false, initiates: true }, false],
  ['m3ua', { doubleExchange: true, initiates: true }, true],
  ['m3ua', { doubleExchange: true, initiates: false }, false],
  ['sua', { doubleExchange: false, initiates: true }, true],
  ['sua', { doubleExchange: true }, false],
])('%s with %j, connecting: %s', async (protocol, features, listen) => {
  await run(protocol, features, {}, listen);
});

test('one that reports congestion and registers a key is answered', async () => {
  const destinations = [{ destinationPointCode: { mask: 0, pointCode: 1 } }];
  const effects: Fault['effects'] = (all, moment) => {
    const peer = received(moment, 'ASPUP')?.peer;
    if (peer === undefined || !all.some((each) => isSend(each, 'ASPUP_ACK'))) return all;
    return [
      ...all,
      send(peer, 'SCON', { affectedPointCode: [{ mask: 0, pointCode: 1 }] }),
      send(peer, 'REG_REQ', { routingKey: [{ localKeyId: 1, destinations }] }),
    ];
  };
  const input: Fault['input'] = (given) =>
    given.kind === 'received' && given.decoded.type === 'REG_RSP' ? undefined : given;
  const { cases } = await run('m3ua', { doubleExchange: true }, { effects, input });
  expect(cases.some(({ trace }) => trace.some(({ kind, hex }) => kind === 'sent' && hex?.startsWith('01000902')))).toBe(
    true,
  );
});
