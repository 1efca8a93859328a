// Credit needs evidence: the requirement that a planted fault breaks is never met, however little a run can do.
// By default a seeded sample of the settings is tried. SIGSPEC_ALL=1 tries them all, and SIGSPEC_SEED another sample.
import { expect, test } from 'vitest';
import { resolveProfile } from '../../harness/profile/load.js';
import { withStandings } from '../../harness/results/standing.js';
import { runSuite } from '../../harness/runner/run.js';
import { writtenSuite as suite } from '../../suites/index.js';
import { COLUMNS, referenceProfile } from '../../suites/reference-profiles.js';
import { plant, type Fault } from './faults/kit.js';
import { casesBearingOn, chosenColumns, faultsOf, isWanted, names, survey } from './planted.js';
import { seeded } from './whimsy.js';

const KINDS = ['sctp', 'tcp'];
const SETTINGS = chosenColumns.flatMap(([protocol, role]) =>
  ['smallest', 'fullest'].flatMap((size) => KINDS.map((kind) => ({ protocol, role, size, kind }))),
);

/** The smallest profile of each column over one transport, and one of the fullest, which take ten times as long. */
function sample(seed: number) {
  const pick = seeded(seed);
  const kinds = new Map(COLUMNS.map((column) => [column.join(), KINDS[pick(KINDS.length)]]));
  const fullest = SETTINGS.filter(({ size }) => size === 'fullest');
  return [
    ...SETTINGS.filter(
      ({ protocol, role, size, kind }) => size === 'smallest' && kind === kinds.get(`${protocol},${role}`),
    ),
    fullest[pick(fullest.length)]!,
  ];
}

const tried = process.env.SIGSPEC_ALL ? SETTINGS : sample(Number(process.env.SIGSPEC_SEED ?? 1));

function isMet(run, requirement: string) {
  return withStandings(run).requirements.some(({ id, standing }) => id === requirement && standing === 'met');
}

test.for(tried)(
  '$protocol $role with the $size profile over $kind',
  async ({ protocol, role, size, kind }) => {
    const transport = { kind, host: '127.0.0.1' };
    const profile =
      size === 'fullest'
        ? referenceProfile(protocol, role, { transport })
        : resolveProfile({ protocol, role, transport });
    const sutOf = (fault) => {
      const sut = plant(profile, fault, undefined, kind === 'tcp' ? 0 : undefined);
      if (size === 'smallest') sut.actions.has = (name) => name === 'start' || name === 'stop';
      return sut;
    };
    const sound = await survey(profile, sutOf);
    // What the sound reference does not meet, a faulty one cannot.
    const met = new Set(
      withStandings(sound.run).requirements.flatMap(({ id, standing }) => (standing === 'met' ? id : [])),
    );
    const isFault = ({ when }: Fault) => size === 'smallest' || (when?.(profile) ?? true);
    const faults = faultsOf(protocol, role, [sound]).filter(
      (fault) => isWanted(fault) && isFault(fault) && met.has(fault.breaks),
    );

    const passesForMet = async (fault: Fault) => {
      const { covering, holding, others } = casesBearingOn(sound, fault.breaks);
      // Further cases can only lower a standing, so they are run only while it is `met`.
      for (const purposes of [covering, [...covering, ...holding, ...others]].filter(({ length }) => length > 0)) {
        const run = await runSuite(sutOf(fault), { ...suite, purposes }, { bail: names(fault), check: false });
        const heldElsewhere = purposes === covering && !run.cases.some(({ held }) => held?.[fault.breaks]);
        if (run.cases.some(names(fault)) || (!isMet(run, fault.breaks) && !heldElsewhere)) return false;
      }
      return true;
    };
    const wronglyMet: string[] = [];
    for (const fault of faults) if (await passesForMet(fault)) wronglyMet.push(`${fault.breaks}: ${fault.how}`);
    expect(faults.length).toBeGreaterThan(0);
    expect(wronglyMet).toEqual([]);
  },
  900_000,
);
