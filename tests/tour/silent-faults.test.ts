// A seeded sample by default. SIGSPEC_TOUR_FAULTS=all takes every fault, and a number takes that many of each column.
import { expect, test } from 'vitest';
import { COLUMNS, referenceProfile } from '../../suites/reference-profiles.js';
import { seeded } from '../suites/whimsy.js';
import { silentFaults } from './silent-faults.js';

const { SIGSPEC_TOUR_FAULTS: size = '5', SIGSPEC_COLUMN: column = '' } = process.env;
const wanted = size === 'all' ? Infinity : Number(size);

test.for(COLUMNS.filter((each) => each.join(' ').includes(column)))(
  'a run catches faults that leave the reply right: %s %s',
  { timeout: 0 },
  async ([protocol, role]) => {
    const faults = silentFaults(referenceProfile(protocol, role));
    const pick = seeded(1);
    const missed: string[] = [];
    let planted = 0;
    while (planted < wanted && faults.length > 0) {
      const [fault] = faults.splice(pick(faults.length), 1);
      const caught = await fault!.caught();
      if (caught !== undefined) planted++;
      if (caught === false) missed.push(fault!.name);
    }
    expect(planted).toBeGreaterThan(0);
    expect(missed).toEqual([]);
  },
);
