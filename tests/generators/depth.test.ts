// Crashes that no single anomaly in a plain state brings about. All in memory.
import { readFileSync, rmSync } from 'node:fs';
import { afterAll, expect, test, vi } from 'vitest';
import { loadReproducer } from '../../generators/campaign/reproducer.js';
import { Reruns } from '../../generators/campaign/reruns.js';
import { sendsOf } from '../../generators/script.js';
import { toHex } from '../../harness/support/bytes.js';
import { referenceProfile } from '../../suites/reference-profiles.js';
import { campaign, plantedSut, replayed, scratch, smallProfile } from './support.js';

const folder = scratch();
afterAll(() => rmSync(folder, { recursive: true }));

/** Finds one fault for each plant. Gives their reproducers by case id, each shown to fail only while the plants are there. */
async function found(profile, names) {
  const { run } = await campaign(plantedSut(profile, names), folder, { inputs: 150_000, enough: names.length });
  const faults = {};
  for (const { id, findings } of run.cases.filter(({ findings }) => findings.length > 0)) {
    const [{ reproducer, message }] = findings;
    expect((await replayed(plantedSut(profile, names), reproducer)).findings).toMatchObject([{ kind: 'crash' }]);
    expect(await replayed(plantedSut(profile, []), reproducer)).toMatchObject({ verdict: 'pass' });
    faults[id] = { message, text: readFileSync(reproducer, 'utf8'), sends: sendsOf(loadReproducer(reproducer).steps) };
  }
  return faults;
}

test('a context that the SUT handed out and took back is named by where it came from', async () => {
  const faults = await found(referenceProfile('m3ua', 'sgp'), ['staleContext']);
  expect(Object.keys(faults)).toEqual(['crash/reg-req-dereg-req-aspac']);
  expect(faults['crash/reg-req-dereg-req-aspac'].text).toMatch(/uses:\s+routingContext: REG_RSP.routingContext/);
});

test('a class 3 connection', async () => {
  expect(Object.keys(await found(referenceProfile('sua', 'sgp'), ['classThree']))).toEqual(['crash/core-resre']);
});

test('valid Interface Identifiers in bulk', async () => {
  const faults = await found(smallProfile('m2ua', 'sgp'), ['manyInterfaces']);
  expect(Object.keys(faults)).toEqual([expect.stringMatching(/^crash\/interface-identifier.*-repeated-parameter$/)]);
});

test.each([
  ['m2ua', 'larger input', ['manyInterfaces', 'someInterfaces']],
  ['m3ua', 'lower value', ['overlongMask', 'narrowMask']],
] as const)('a known %s hang does not hide the crash on a much %s', async (protocol, _, names) => {
  const sut = plantedSut(referenceProfile(protocol, 'sgp'), [...names]);
  const { run } = await campaign(sut, folder, { inputs: 40_000, enough: 2 });
  expect(
    run.cases
      .slice(0, 2)
      .map(({ topic }) => topic)
      .sort(),
  ).toEqual(['crash', 'hang']);
});

test('a hang that comes a message after its cause is shrunk once, and known when it comes again', async () => {
  const shrink = vi.spyOn(Reruns.prototype, 'shrink');
  const { findings } = await campaign(plantedSut(smallProfile('m3ua', 'sgp'), ['lateMask']), folder, { inputs: 5000 });
  expect(findings).toMatchObject([{ kind: 'hang' }]);
  expect(findings[0].count).toBeGreaterThan(1);
  expect(shrink.mock.calls.filter(([, , { kind }]) => kind === 'hang')).toHaveLength(1);
});

test('bulk with a boundary value, anomalies in one message and in two, and a lock that the replies open', async () => {
  const faults = await found(smallProfile('m3ua', 'sgp'), ['wideAudit', 'twoAnomalies', 'acrossMessages', 'lock']);
  const shrunk = Object.values(faults).map(({ sends }) => sends.map(({ bytes }) => toHex(bytes.subarray(2, 4))).join());
  expect(shrunk.sort()).toEqual(['0101', '0203', '0301,0401', '0401']);
  expect(Object.values(faults).map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/Traffic Mode Type, and unusual value in Routing Context/),
  );
});

test('a seed fixes the inputs, the learned ones too', async () => {
  const inputs = async () => {
    const sent: string[] = [];
    const record = (association) => {
      const attach = association.attach.bind(association);
      association.attach = ({ packet, closed }) =>
        attach({ closed, packet: (each) => (sent.push(toHex(each.bytes.subarray(0, 64))), packet(each)) });
      return association;
    };
    const sut = plantedSut(smallProfile('m3ua', 'sgp'), [], false, record);
    await campaign(sut, folder, { inputs: 3000, shard: { index: 1, count: 40 } });
    // Probes and handshakes come as the SUT's pace calls for them.
    return sent.filter((hex) => !/^01000(30|401)/.test(hex));
  };
  const first = await inputs();
  expect(first.length).toBeGreaterThan(1500);
  expect(await inputs()).toEqual(first);
});
