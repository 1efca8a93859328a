import type { Decoded, Params } from '../codec/index.js';
import { sameBytes } from '../support/bytes.js';

/** Parameters that a message has to have, or a test of it. A list matches one that has at least its entries. */
export type Match = Params | ((message: Decoded) => boolean | undefined);

function contains(actual: unknown, wanted: unknown): boolean {
  if (wanted instanceof Uint8Array) return actual instanceof Uint8Array && sameBytes(actual, wanted);
  if (Array.isArray(wanted))
    return Array.isArray(actual) && wanted.every((entry) => actual.some((other) => contains(other, entry)));
  if (typeof wanted !== 'object' || wanted === null) return wanted === undefined || actual === wanted;
  return (
    typeof actual === 'object' &&
    actual !== null &&
    Object.entries(wanted).every(([key, value]) => contains((actual as Record<string, unknown>)[key], value))
  );
}

export function matches(message: Decoded, match: Match | undefined): boolean {
  return typeof match === 'function' ? match(message) === true : contains(message.params, match);
}
