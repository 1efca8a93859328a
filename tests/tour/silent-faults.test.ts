// A seeded sample by default. SIGSPEC_TOUR_FAULTS=all takes every fault, and a number takes that many of each column.
import { expect, test } from 'vitest';
import { COLUMNS, referenceProfile } from '../../suites/reference-profiles.js';
import { seeded } from '../suites/whimsy.js';
import { silentFaults } from './silent-faults.js';

const { SIGSPEC_TOUR_FAULTS: size = '8', SIGSPEC_COLUMN: column = '' } = process.env;
const wanted = size === 'all' ? Infinity : Number(size);

/** Gaps of the tour with an SUA ASP as the SUT, where the written cases name the fault. Closing one fails its entry. */
const KNOWN_GAPS = [
  'one-asp/active: after Heartbeat of ASP 0, ASP 0 in AS 0 goes inactive',
  'one-asp/active: after Destination Available of ASP 0, ASP 0 in AS 0 goes inactive',
  'one-asp/active: after ASP Inactive Ack of ASP 0, ASP 0 in AS 0 goes active',
];

test.for(COLUMNS.filter((each) => each.join(' ').includes(column)))(
  'the tour catches faults that leave the reply right: %s %s',
  { timeout: 0 },
  async ([protocol, role]) => {
    const faults = silentFaults(referenceProfile(protocol, role));
    const pick = seeded(1);
    const missed: string[] = [];
    const gaps: string[] = [];
    let planted = 0;
    while (planted < wanted && faults.length > 0) {
      const [fault] = faults.splice(pick(faults.length), 1);
      const run = await fault!.run();
      if (!run) continue;
      planted++;
      if (protocol === 'sua' && role === 'asp' && KNOWN_GAPS.includes(fault!.name)) gaps.push(fault!.name);
      if (!run.cases.some(({ findings }) => findings.length > 0)) missed.push(fault!.name);
    }
    expect(planted).toBeGreaterThan(0);
    expect(missed).toEqual(gaps);
  },
);
