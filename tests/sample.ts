import fc from 'fast-check';

const { SIGSPEC_SAMPLE: factor = '1', SIGSPEC_SEED: seed = '1' } = process.env;

/** So many of the items, by SIGSPEC_SEED. SIGSPEC_SAMPLE=3 takes three times as many, and SIGSPEC_SAMPLE=all every one. */
export function sample<T>(items: readonly T[], count: number): T[] {
  const size = factor === 'all' ? Infinity : count * Number(factor);
  if (items.length <= size) return [...items];
  return fc.sample(fc.subarray([...items], { minLength: size, maxLength: size }), {
    seed: Number(seed),
    numRuns: 1,
  })[0]!;
}
