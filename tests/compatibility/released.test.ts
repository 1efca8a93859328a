// The files in 0.1.0 were written by that release, and are never changed.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadProfile } from '../../harness/profile/load.js';
import { loadResults } from '../../harness/results/load.js';
import { casesFor } from '../../harness/runner/select.js';
import { suite } from '../../suites/index.js';
import { COLUMNS } from '../../suites/reference-profiles.js';
import { plantedSut, replayed } from '../generators/support.js';
import { scratch, sigspec } from '../reports/commands.js';
import { damage, plant } from '../suites/faults/kit.js';

const stored = (name: string) => join(import.meta.dirname, '0.1.0', name);

test('every case and requirement id is still there', () => {
  const present = new Set(
    COLUMNS.flatMap(([protocol, role]) => [
      ...casesFor(suite, protocol, role).map(({ id }) => `${id} ${protocol}-${role}`),
      ...[...suite.catalogue(protocol).keys()].map((id) => `${id} ${protocol}`),
    ]),
  );
  const released = readFileSync(stored('ids.txt'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' '))
    .flatMap(([id, ...places]) => places.map((place) => `${id} ${place}`));
  expect(released.length).toBeGreaterThan(2000);
  expect(released.filter((id) => !present.has(id))).toEqual([]);
});

test('results open whole, and their baseline still excuses them', async () => {
  const file = stored('results.json');
  expect(loadResults(file).results).toMatchObject(JSON.parse(readFileSync(file, 'utf8')));
  const report = async (...flags) => (await sigspec('report', file, '--out', join(scratch(), 'out'), ...flags)).status;
  expect(await report()).toBe(1);
  expect(await report('--baseline', stored('baseline.yaml'))).toBe(0);
});

test('results are credited with nothing, and say why, however often they are rendered', async () => {
  const out = scratch();
  for (const input of [stored('results.json'), out]) {
    expect((await sigspec('report', input, '--out', out)).stdout).toContain('carry no evidence');
    const { results } = loadResults(out);
    expect(results).toMatchObject(JSON.parse(readFileSync(stored('results.json'), 'utf8')));
    const requirements = results.runs.flatMap((run) => run.requirements);
    expect(requirements.filter(({ basis, standing }) => !basis || !standing || standing.startsWith('met'))).toEqual([]);
  }
});

test('reproducers replay with their profile', async () => {
  const profile = loadProfile(stored('profile.yaml'));
  const crash = await replayed(plantedSut(profile, ['sequence']), stored('reproducers/crash-aspia-daud-aspac.yaml'));
  expect(crash.findings).toMatchObject([{ kind: 'crash' }]);
  const damaged = plant(profile, { packet: damage('ASPAC_ACK', (frame) => void (frame.reserved = 1)) });
  const violation = await replayed(damaged, stored('reproducers/violation-reserved-octet-zero.yaml'));
  expect(violation.findings).toMatchObject([{ requirement: 'reserved-octet-zero' }]);
});
