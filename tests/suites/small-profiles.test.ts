// A profile that says next to nothing of a gateway still gets right verdicts on registration, both ways.
import { describe, expect, test } from 'vitest';
import { PROTOCOL_NAMES } from '../../harness/codec/index.js';
import { resolveProfile } from '../../harness/profile/load.js';
import { runSuite } from '../../harness/runner/run.js';
import { writtenSuite as suite } from '../../suites/index.js';
import { otherThan } from './columns.js';
import { isSend, plant } from './faults/kit.js';
import { faults } from './faults/registration.js';
import { whimsicalSut } from './whimsy.js';

const only = ['registration', 'deregistration'];
const NEED_TWO_ASPS = ['deregistration-keeps-shared-key'];

describe.each(PROTOCOL_NAMES)('%s', (protocol) => {
  const profile = resolveProfile({
    protocol,
    role: 'sgp',
    transport: { kind: 'sctp-udp', host: '127.0.0.1' },
    features: { registration: true },
  });

  test.each([1, 2])('no legal behaviour fails (seed %i)', async (seed) => {
    const run = await runSuite(whimsicalSut(profile, seed), suite, { only });
    expect(otherThan(run, 'pass', 'skipped')).toEqual([]);
    expect(run.cases.filter(({ verdict }) => verdict === 'pass').length).toBeGreaterThan(15);
  });

  test('an AS that comes into being only with its first active ASP need not be reported as inactive', async () => {
    const sut = plant(profile, {
      effects: (effects) => effects.filter((effect) => !(effect.kind === 'send' && effect.need === 'optional')),
    });
    const run = await runSuite(sut, suite, { only: ['registration/as-states-notified'] });
    expect(run.cases.map(({ verdict }) => verdict)).toEqual(['pass']);
  });

  test.for(
    faults
      .filter(
        ({ breaks, protocols }) => suite.catalogue(protocol).has(breaks) && (protocols?.includes(protocol) ?? true),
      )
      .filter(({ breaks }) => !NEED_TWO_ASPS.includes(breaks))
      .map((fault) => [`${fault.breaks}: ${fault.how}`, fault] as const),
  )('catches %s', async ([, fault]) => {
    const names = ({ findings }) => findings.some(({ requirement }) => requirement === fault.breaks);
    const run = await runSuite(plant(profile, fault), suite, { only, bail: names });
    expect(run.cases.some(names)).toBe(true);
  });
});

describe('an M3UA gateway', () => {
  const gateway = (settings) =>
    resolveProfile({
      protocol: 'm3ua',
      role: 'sgp',
      transport: { kind: 'sctp-udp', host: '127.0.0.1' },
      features: { registration: true, relay: true },
      ...settings,
    });
  const server = (id, more = {}) => ({ routingContext: id, pointCode: id, asps: [{ id }], ...more });
  const twoAses = { applicationServers: [server(1), server(2)] };

  test.each([
    ['two ASes of one ASP each', twoAses],
    ['an AS at its own point code', { ...twoAses, pointCode: 1 }],
    ['an AS whose ASP has no name', { applicationServers: [{ routingContext: 1, pointCode: 1 }] }],
  ])('with %s fails nothing', async (_, settings) => {
    const topics = [...only, 'routing', 'destinations', 'transfer'];
    const run = await runSuite(whimsicalSut(gateway(settings), 1), suite, { only: topics });
    expect(otherThan(run, 'pass', 'skipped')).toEqual([]);
  });

  test('with two ASes of one ASP each is caught deleting a shared key', async () => {
    const fault = faults.find(({ breaks }) => breaks === NEED_TWO_ASPS[0])!;
    const run = await runSuite(plant(gateway(twoAses), fault), suite, { only: ['deregistration/shared-key-kept'] });
    expect(run.cases[0]!.findings.map(({ requirement }) => requirement)).toContain(fault.breaks);
  });

  test('that answers DAVA for an AS that is down is told what it sent', async () => {
    const sut = plant(gateway(twoAses), {
      effects: (effects) =>
        effects.map((effect) =>
          isSend(effect, 'DUNA') ? { ...effect, message: { ...effect.message, type: 'DAVA' } } : effect,
        ),
    });
    const run = await runSuite(sut, suite, { only: ['destinations/audit-down-as'] });
    expect(run.cases[0]!.findings.map(({ message }) => message)).toEqual([
      'The SUT sent Destination Available, and not the Destination Unavailable that was due',
    ]);
  });
});
