// Readers for the values of flags that several commands share.
import type { Shard } from '../results/results.js';
import { UserError } from '../support/errors.js';

export function parseShard(text: string): Shard {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text.trim())?.map(Number) ?? [];
  if (!index || !count || index > count || count > 1000)
    throw new UserError(`--shard takes I/N with I from 1 to N, as in 2/4, and not "${text}"`);
  return { index, count };
}

/** Collects a flag that may be given several times. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
