// The faults of a column, and the cases that bear on each: for the tests that plant them one by one.
// To work on a part: SIGSPEC_COLUMN='sua sgp' SIGSPEC_FAULT=regex-of-requirement-ids
import type { Profile } from '../../harness/profile/profile.js';
import type { Run } from '../../harness/results/results.js';
import { runSuite } from '../../harness/runner/run.js';
import { casesFor } from '../../harness/runner/select.js';
import { writtenSuite as suite } from '../../suites/index.js';
import { COLUMNS } from '../../suites/reference-profiles.js';
import { derive, shapeOf } from './faults/derive.js';
import { plant, type Fault } from './faults/kit.js';

const { SIGSPEC_COLUMN: column = '', SIGSPEC_FAULT: wanted = '' } = process.env;

export const chosenColumns = COLUMNS.filter((each) => each.join(' ').includes(column));
export const isWanted = ({ breaks }: Fault) => breaks.match(wanted) !== null;

export const written = Object.values(import.meta.glob<{ faults?: Fault[] }>('./faults/*.ts', { eager: true })).flatMap(
  (module) => module.faults ?? [],
);

export function judged(protocol, role?) {
  return [...suite.catalogue(protocol).values()].filter(
    ({ level, unobservable, roles }) => level !== 'may' && !unobservable && (!role || roles.includes(role)),
  );
}

/** What shows only in passing is reported too, by a case of its own. */
export const names =
  ({ breaks }: Fault) =>
  ({ findings, incidental = [] }) =>
    [...findings, ...incidental].some(({ requirement }) => requirement === breaks);

export interface Survey {
  profile: Profile;
  run: Run;
  derived: Fault[];
}

/** Runs the suite against the sound reference, and derives faults from every kind of step that it takes. */
export async function survey(profile: Profile, sutOf = (fault) => plant(profile, fault)): Promise<Survey> {
  const shapes = new Set<string>();
  const derived: Fault[] = [];
  const watch: Fault['effects'] = (effects, moment) => {
    const shape = shapeOf(effects, moment);
    if (!shapes.has(shape)) derived.push(...derive(effects, moment));
    shapes.add(shape);
    return effects;
  };
  return { profile, run: await runSuite(sutOf({ effects: watch }), suite, { check: false }), derived };
}

export function faultsOf(protocol, role, surveys: Survey[]): Fault[] {
  const derived = new Map(
    surveys.flatMap((each) => each.derived).map((fault) => [`${fault.breaks} ${fault.how}`, fault]),
  );
  const own = written.filter(
    ({ protocols, roles }) => (protocols?.includes(protocol) ?? true) && (roles?.includes(role) ?? true),
  );
  const ids = judged(protocol, role).map(({ id }) => id);
  return [...derived.values(), ...own].filter(({ breaks }) => ids.includes(breaks));
}

/** The cases that cover a requirement, the others that held it against the sound reference, and the rest. */
export function casesBearingOn({ profile, run }: Survey, requirement: string) {
  const holders = new Set(run.cases.filter(({ held }) => held?.[requirement]).map(({ id }) => id));
  const all = casesFor(suite, profile.protocol, profile.role);
  const rest = all.filter(({ covers }) => !covers.includes(requirement));
  return {
    covering: all.filter(({ covers }) => covers.includes(requirement)),
    holding: rest.filter(({ id }) => holders.has(id)),
    others: rest.filter(({ id }) => !holders.has(id)),
  };
}
