import type { Patience } from '../profile/profile.js';

/** The span, from its start, in which a timer of this duration counts as on time. */
export function expiryWindow(duration: number, { tolerance }: Patience): { earliest: number; latest: number } {
  const slack = Math.max(tolerance, duration / 10);
  // Delay on the way makes a timer look late but never early, so a short one needs less slack on that side.
  return { earliest: duration - Math.min(slack, duration / 3), latest: duration + slack };
}
