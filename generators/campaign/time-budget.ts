// Some sorts of script cost a SUT a thousand times more than others: a timer, or a new association. They get a
// share of the time, so that they cannot starve the rest.

const SLOW_MS = 4;
const SHARES = { wait: 0.07, other: 0.3 };

export class TimeBudget {
  /** By sort: how many more of its scripts were slow than were not. */
  private readonly slowness = new Map<string, number>();
  private readonly spent = { wait: 0, other: 0 };
  private skipped = 0;

  /** @param elapsed the campaign's time so far */
  allows(sort: string, elapsed: number): boolean {
    const pool = sort === 'wait' ? sort : 'other';
    const affordable = (this.slowness.get(sort) ?? 0) <= 0 || this.spent[pool] <= SHARES[pool] * elapsed;
    // Where nearly everything is slow, skipping gains nothing.
    if (affordable || (pool === 'other' && this.skipped > 500)) this.skipped = 0;
    else this.skipped++;
    return this.skipped === 0;
  }

  /** @param ms how long the script kept the campaign idle */
  charge(sort: string, ms: number): void {
    const slow = ms >= SLOW_MS;
    const before = this.slowness.get(sort) ?? 0;
    // One slow script outweighs many quick ones in time, so it does so here.
    this.slowness.set(sort, Math.max(-2, Math.min(24, before + (slow ? 8 : -1))));
    if (slow) this.spent[sort === 'wait' ? sort : 'other'] += ms;
  }
}
