// No legal behaviour fails.
import { describe, expect, test } from 'vitest';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { runSuite } from '../../harness/runner/run.js';
import { casesFor } from '../../harness/runner/select.js';
import { writtenSuite as suite } from '../../suites/index.js';
import { COLUMNS } from '../../suites/reference-profiles.js';
import { sample } from '../sample.js';
import { otherThan, profiles, profilesOf } from './columns.js';
import { whimsicalSut } from './whimsy.js';

const SEEDS = Number(process.env.SIGSPEC_SEEDS ?? 1);

test.each(COLUMNS)('the reference passes every case of %s %s', async (protocol, role) => {
  const passed = new Set<string>();
  for (const profile of profilesOf(protocol, role)) {
    const run = await runSuite(inProcessSut(profile), suite);
    expect(otherThan(run, 'pass', 'skipped')).toEqual([]);
    expect(run.cases.flatMap(({ incidental }) => incidental ?? [])).toEqual([]);
    for (const { id, verdict } of run.cases) if (verdict === 'pass') passed.add(id);
  }
  expect(
    casesFor(suite, protocol, role)
      .map(({ id }) => id)
      .filter((id) => !passed.has(id)),
  ).toEqual([]);
});

test.each(sample(profiles, 4))('$name passes without streams, as over TCP', async (profile) => {
  const overTcp = { ...profile, transport: { ...profile.transport, kind: 'tcp' as const } };
  expect(otherThan(await runSuite(inProcessSut(overTcp, { streams: 0 }), suite), 'pass', 'skipped')).toEqual([]);
});

describe.each(sample(profiles, 8))('$name', (profile) => {
  test.each(Array.from({ length: SEEDS }, (_, seed) => seed + 1))(
    'passes when it picks allowed outcomes at random (seed %i)',
    async (seed) => {
      // With no T(beat) declared, it may send a Heartbeat whenever it likes.
      const varied =
        (seed + profiles.indexOf(profile)) % 2
          ? { ...profile, features: { ...profile.features, heartbeat: undefined } }
          : profile;
      expect(otherThan(await runSuite(whimsicalSut(varied, seed), suite), 'pass', 'skipped')).toEqual([]);
    },
  );
});
