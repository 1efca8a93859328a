import { timerOrigin } from '../profile/claims.js';
import type { Patience, Profile, TimerName } from '../profile/profile.js';

/** The span, from its start, in which a timer of this duration counts as on time. */
export function expiryWindow(duration: number, { tolerance }: Patience): { earliest: number; latest: number } {
  const slack = Math.max(tolerance, duration / 10);
  // Delay on the way makes a timer look late but never early, so a short one needs less slack on that side.
  return { earliest: duration - Math.min(slack, duration / 3), latest: duration + slack };
}

/** The span in which the oracle accepts a timer's expiry. Only the profile's own word is `exact`. */
export function judgedWindow(profile: Profile, name: TimerName): { earliest: number; latest: number; exact: boolean } {
  const origin = timerOrigin(profile, name);
  if (origin === 'default') return { earliest: 0, latest: Infinity, exact: false };
  const { earliest, latest } = expiryWindow(profile.timers[name], profile.patience);
  // One measurement has the noise of the moment in it, so it shows only whether the timer is roughly steady.
  return origin === 'stated'
    ? { earliest, latest, exact: true }
    : { earliest: earliest / 2, latest: 2 * latest, exact: false };
}
