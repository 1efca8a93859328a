import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { suggestionsYaml } from '../../harness/cli/diagnosis.js';
import { decode, tables } from '../../harness/codec/index.js';
import { firstCheck } from '../../harness/doctor/examine.js';
import { resolveProfile } from '../../harness/profile/load.js';
import { doctor } from '../../harness/runner/doctor.js';
import { runSuite } from '../../harness/runner/run.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { Supervisor } from '../../harness/sut/supervisor.js';
import { suite } from '../../suites/index.js';
import { COLUMNS, referenceProfile } from '../../suites/reference-profiles.js';
import { plant } from '../suites/faults/kit.js';
import { sutFor } from './mistakes.js';

const SMALL = { protocol: 'm3ua', role: 'sgp', transport: { kind: 'sctp-udp' } };
const small = (more = {}) => resolveProfile({ ...SMALL, ...more });
const onPorts = (...ports: number[]) =>
  small({
    applicationServers: [
      { routingContext: 10, trafficMode: 'override', asps: ports.map((localPort) => ({ localPort })) },
    ],
  });

test('a T(r) that the profile leaves out is measured, and fails nothing', async () => {
  const applicationServers = [{ routingContext: 10, trafficMode: 'override', asps: [{ id: 1 }, { id: 2 }] }];
  const sut = sutFor(small({ applicationServers, timers: { recovery: '3s' } }), small({ applicationServers }));
  const run = await runSuite(sut, suite, { only: ['recovery'] });
  expect(run.seen).toMatchObject({ 'timers.recovery': '3000 ms' });
  expect(run.cases.flatMap(({ findings }) => findings)).toEqual([]);
  expect(run.cases.map(({ verdict }) => verdict)).toContain('pass');
});

test.each([
  [[3001, 3009], 'asps[1].localPort: is 3009'],
  [[3009, 3002], 'asps[0].localPort: is 3009'],
])('a gateway that knows its ASPs by their ports is not blamed for %j', async (ports, key) => {
  const right = onPorts(3001, 3002);
  const wrap = (association) => {
    if (association.remotePort === 3009) void association.abort();
    return association;
  };
  const run = await runSuite(sutFor(right, onPorts(...ports), inProcessSut(right, { wrap })), suite, {
    only: ['aspsm'],
  });
  expect(run.stopReason).toContain(key);
  expect(run.cases.flatMap(({ findings, incidental = [] }) => [...findings, ...incidental])).toEqual([]);
});

test('context 0 in place of none is judged, and stops nothing', async () => {
  const asp = (routingContext) => small({ role: 'asp', applicationServers: [{ routingContext, asps: [{ id: 1 }] }] });
  const run = await runSuite(sutFor(asp(0), asp('none')), suite, { only: ['asp-requests'] });
  expect(run.stopReason).toBeUndefined();
  expect(run.cases.map(({ verdict }) => verdict)).toContain('fail');
});

test.each(COLUMNS.filter(([, role]) => role !== 'ipsp'))(
  'the first check of a sound %s %s waits for nothing',
  async (protocol, role) => {
    const sut = inProcessSut(referenceProfile(protocol, role));
    const supervisor = new Supervisor(sut);
    await supervisor.open();
    const began = sut.clock.now();
    const { refusal, notes } = await firstCheck(supervisor, { catalogue: suite.catalogue(protocol) });
    const took = sut.clock.now() - began;
    await sut.close();
    expect({ refusal, notes }).toEqual({ refusal: undefined, notes: [] });
    expect(took).toBeLessThanOrEqual(sut.profile.patience.silence);
  },
);

test.each(['sgp', 'asp'] as const)(
  'doctor sends only sound messages, even to an %s that answers no Heartbeat',
  async (role) => {
    const sent: string[] = [];
    const deaf = ({ bytes }) => {
      const { type, defects } = decode(tables.sua, bytes);
      sent.push(type && defects.length === 0 ? 'sound' : Buffer.from(bytes).toString('hex'));
      return type === 'BEAT';
    };
    await doctor(plant(referenceProfile('sua', role), { deaf }), suite);
    expect([...new Set(sent)]).toEqual(['sound']);
  },
);

test('the suggestions, pasted into the smallest profile, load and bring in what they promise', async () => {
  const examine = (profile) => {
    const sut = sutFor(profile);
    sut.actions.has = (name) => name === 'start' || name in profile.actions;
    return doctor(sut, suite);
  };
  const before = await examine(small());
  const after = await examine(small(parse(suggestionsYaml(before.suggestions).join('\n'))));
  expect(before.suggestions).toHaveLength(5);
  const promised = before.suggestions.reduce((sum, { gain }) => sum + gain, 0);
  expect(after.requirements.covered).toBeGreaterThanOrEqual(before.requirements.covered + promised);
});
