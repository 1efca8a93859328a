import fc from 'fast-check';

const { SIGSPEC_EVERY: every, SIGSPEC_SEED: seed = '1' } = process.env;

/** So many of the items, by SIGSPEC_SEED; with SIGSPEC_EVERY=1, all of them. */
export function sample<T>(items: T[], count: number): T[] {
  if (every || items.length <= count) return items;
  return fc.sample(fc.subarray(items, { minLength: count, maxLength: count }), { seed: Number(seed), numRuns: 1 })[0]!;
}
