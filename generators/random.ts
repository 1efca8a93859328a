import fc from 'fast-check';

/** A seed for one part of a campaign, from the campaign's own. */
export function derivedSeed(seed: number, part: number): number {
  return (Math.imul(seed, 0x9e3779b1) + Math.imul(part, 0x85ebca6b)) | 0;
}

export function shuffled<T>(items: readonly T[], seed: number): T[] {
  const keys = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: items.length });
  return items
    .map((item, index) => ({ item, key: keys[index] ?? 0 }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}
