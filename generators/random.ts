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

/** Seeded choices, one at a time, for generators whose next choice depends on what the SUT did. */
export class Dice {
  constructor(private state: number) {}

  /** From 0 to `count` - 1. */
  below(count: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return Math.floor((((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32) * count);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  /** @param items not empty */
  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }
}
