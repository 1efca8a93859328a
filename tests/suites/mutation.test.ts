// Every check can fail: each observable must and should has a faulty implementation, and the suite names it.
import { describe, expect, test } from 'vitest';
import { PROTOCOL_NAMES } from '../../harness/codec/index.js';
import { runSuite } from '../../harness/runner/run.js';
import { writtenSuite as suite } from '../../suites/index.js';
import { profilesOf } from './columns.js';
import { plant, type Fault } from './faults/kit.js';
import {
  casesBearingOn,
  chosenColumns,
  faultsOf,
  isWanted,
  judged,
  names,
  survey,
  written,
  type Survey,
} from './planted.js';

/** The cases that cover the requirement are tried first, as they are few; then those that held it; then the rest. */
async function caught(surveys: Survey[], fault: Fault) {
  for (const circle of ['covering', 'holding', 'others'] as const) {
    for (const each of surveys.filter(({ profile }) => fault.when?.(profile) ?? true)) {
      const purposes = casesBearingOn(each, fault.breaks)[circle];
      if (purposes.length === 0) continue;
      const run = await runSuite(
        plant(each.profile, fault),
        { ...suite, purposes },
        { bail: names(fault), check: false },
      );
      expect(
        run.cases.filter(({ verdict }) => verdict === 'error').map(({ id, reason }) => `${id}: ${reason}`),
      ).toEqual([]);
      if (run.cases.some(names(fault))) return true;
    }
  }
  return false;
}

const columns = await Promise.all(
  chosenColumns.map(async ([protocol, role]) => {
    const surveys: Survey[] = [];
    for (const profile of profilesOf(protocol, role)) surveys.push(await survey(profile));
    return { protocol, role, surveys, faults: faultsOf(protocol, role, surveys) };
  }),
);

describe.each(columns.filter(({ faults }) => faults.some(isWanted)))('$protocol $role', ({ surveys, faults }) => {
  test.for(faults.filter(isWanted).map((fault) => [`${fault.breaks}: ${fault.how}`, fault] as const))(
    'catches %s',
    async ([, fault]) => {
      expect(await caught(surveys, fault)).toBe(true);
    },
  );
});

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
