// A SUT that is merely faulty is still judged: the first check neither stops the run nor excuses the fault.
import { expect, test } from 'vitest';
import { firstCheck } from '../../harness/doctor/examine.js';
import { Supervisor } from '../../harness/sut/supervisor.js';
import { suite } from '../../suites/index.js';
import { COLUMNS } from '../../suites/reference-profiles.js';
import { profilesOf } from '../suites/columns.js';
import { derive } from '../suites/faults/derive.js';
import { plant, type Fault } from '../suites/faults/kit.js';
import { sample } from '../sample.js';

const written = Object.values(import.meta.glob<{ faults?: Fault[] }>('../suites/faults/*.ts', { eager: true })).flatMap(
  (module) => module.faults ?? [],
);

/** Faults whose messages are those of a sound SUT under another profile. `--force` has them judged. */
const SAME_AS_A_MISTAKE = [
  'asp-gives-its-identifier (another identifier)',
  'asp-active-describes-its-as (the keys of another AS)',
  'asp-active-describes-its-as (another traffic mode)',
  // Another Network Indicator, which `send` is not told.
  'data-keeps-routing-label (protocolData altered)',
];

async function check(profile, fault) {
  const sut = plant(profile, fault);
  const supervisor = new Supervisor(sut);
  try {
    if (await supervisor.open()) return undefined;
    const { refusal, notes } = await firstCheck(supervisor, { catalogue: suite.catalogue(profile.protocol) });
    const amended =
      JSON.stringify({ ...sut.profile, resent: undefined }) !== JSON.stringify({ ...profile, resent: undefined });
    return refusal ?? (amended ? notes.join('\n') : undefined);
  } finally {
    await sut.close();
  }
}

test.each(COLUMNS)('%s %s', { timeout: 300_000 }, async (protocol, role) => {
  const profiles = profilesOf(protocol, role);
  const derived = new Map<string, Fault>();
  const effects: Fault['effects'] = (given, moment) => {
    for (const fault of derive(given, moment)) derived.set(`${fault.breaks} ${fault.how}`, fault);
    return given;
  };
  expect(await check(profiles[0], { effects })).toBeUndefined();
  const catalogue = suite.catalogue(protocol);
  const faults = [...derived.values(), ...written].filter(
    ({ breaks, protocols, roles }) =>
      catalogue.get(breaks)?.roles.includes(role) &&
      (protocols?.includes(protocol) ?? true) &&
      (roles?.includes(role) ?? true),
  );
  expect(faults.length).toBeGreaterThan(20);
  const stopped: string[] = [];
  for (const fault of sample(
    faults.filter(({ breaks, how }) => !SAME_AS_A_MISTAKE.includes(`${breaks} (${how})`)),
    25,
  )) {
    const profile = profiles.find((each) => fault.when?.(each) ?? true);
    const outcome = profile && (await check(profile, fault));
    if (outcome) stopped.push(`${fault.breaks} (${fault.how}): ${outcome}`);
  }
  expect(stopped).toEqual([]);
});
