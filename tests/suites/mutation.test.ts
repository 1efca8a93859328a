// Every check can fail: each observable must and should has a faulty implementation, and the suite names it.
import { describe, expect, test } from 'vitest';
import { PROTOCOL_NAMES } from '../../harness/codec/index.js';
import { runSuite } from '../../harness/runner/run.js';
import { casesFor } from '../../harness/runner/select.js';
import { suite } from '../../suites/index.js';
import { COLUMNS } from '../../suites/reference-profiles.js';
import { profilesOf } from './columns.js';
import { derive } from './faults/derive.js';
import { plant, type Fault } from './faults/kit.js';

const written = Object.values(import.meta.glob<{ faults?: Fault[] }>('./faults/*.ts', { eager: true })).flatMap(
  (module) => module.faults ?? [],
);

function judged(protocol, role?) {
  return [...suite.catalogue(protocol).values()].filter(
    ({ level, unobservable, roles }) => level !== 'may' && !unobservable && (!role || roles.includes(role)),
  );
}

/** Runs a column against the sound reference, and derives faults from every step that it takes. */
async function faultsOf(protocol, role): Promise<Fault[]> {
  const found = new Map<string, Fault>();
  for (const profile of profilesOf(protocol, role)) {
    const watch: Fault['effects'] = (effects, moment) => {
      for (const fault of derive(effects, moment)) found.set(`${fault.breaks} ${fault.how}`, fault);
      return effects;
    };
    await runSuite(plant(profile, { effects: watch }), suite);
  }
  const own = written.filter(
    ({ protocols, roles }) => (protocols?.includes(protocol) ?? true) && (roles?.includes(role) ?? true),
  );
  const ids = judged(protocol, role).map(({ id }) => id);
  return [...found.values(), ...own].filter(({ breaks }) => ids.includes(breaks));
}

/** The cases that cover the requirement are tried first, as they are few. */
async function caught(protocol, role, fault: Fault) {
  const covering = casesFor(suite, protocol, role).filter(({ covers }) => covers.includes(fault.breaks));
  const names = ({ findings }) => findings.some(({ requirement }) => requirement === fault.breaks);
  for (const purposes of [covering, suite.purposes]) {
    for (const profile of profilesOf(protocol, role).filter((each) => fault.when?.(each) ?? true)) {
      const run = await runSuite(plant(profile, fault), { ...suite, purposes }, { bail: names });
      expect(
        run.cases.filter(({ verdict }) => verdict === 'error').map(({ id, reason }) => `${id}: ${reason}`),
      ).toEqual([]);
      if (run.cases.some(names)) return true;
    }
  }
  return false;
}

// To work on a part: SIGSPEC_COLUMN='sua sgp' SIGSPEC_FAULT=regex-of-requirement-ids
const { SIGSPEC_COLUMN: column = '', SIGSPEC_FAULT: wanted = '' } = process.env;

const columns = await Promise.all(
  COLUMNS.filter((each) => each.join(' ').includes(column)).map(async ([protocol, role]) => ({
    protocol,
    role,
    faults: await faultsOf(protocol, role),
  })),
);

describe.each(columns.filter(({ faults }) => faults.some(({ breaks }) => breaks.match(wanted))))(
  '$protocol $role',
  ({ protocol, role, faults }) => {
    test.for(
      faults
        .filter(({ breaks }) => breaks.match(wanted))
        .map((fault) => [`${fault.breaks}: ${fault.how}`, fault] as const),
    )('catches %s', async ([, fault]) => {
      expect(await caught(protocol, role, fault)).toBe(true);
    });
  },
);

test.each(PROTOCOL_NAMES)('every observable must and should of %s has a fault', (protocol) => {
  const broken = columns
    .filter((each) => each.protocol === protocol)
    .flatMap(({ faults }) => faults.map(({ breaks }) => breaks));
  const roles = columns.filter((each) => each.protocol === protocol).map(({ role }) => role);
  const unbroken = roles
    .flatMap((role) => judged(protocol, role))
    .map(({ id }) => id)
    .filter((id) => !broken.includes(id));
  expect(unbroken, unbroken.join(' ')).toEqual([]);
});

test('every written fault breaks a requirement that is judged', () => {
  const ids = PROTOCOL_NAMES.flatMap((protocol) => judged(protocol).map(({ id }) => id));
  expect(written.map(({ breaks }) => breaks).filter((id) => !ids.includes(id))).toEqual([]);
});
