// The SUT's timers. A value that the profile leaves out, and that the run could not measure, is a guess and proves nothing.
import { timerOrigin } from '../../harness/profile/claims.js';
import type { Timers } from '../../harness/profile/profile.js';
import type { Arrival, Context, Needs } from '../kit.js';

const NAMES: Record<keyof Timers, string> = {
  recovery: 'T(r)',
  ack: 'T(ack)',
  beat: 'T(beat)',
  audit: 'The audit timer',
  ias: 'T(ias)',
  iar: 'T(iar)',
};

/** The case waits for so many periods of a timer, whose value has to be known. */
export function needsTimer(timer: keyof Timers, periods = 1): Needs {
  return {
    waits: ({ timers }) => periods * timers[timer],
    unless: (_, { profile }) => (timerOrigin(profile, timer) === 'default' ? `Needs timers.${timer}` : undefined),
  };
}

/** Checks that a message came one timer's length after another event, and says where that length comes from. */
export function checkExpiry(
  context: Context,
  timer: keyof Timers,
  since: { at: number },
  message: Arrival,
  because?: string,
): void {
  const { profile } = context;
  const stated = timerOrigin(profile, timer) === 'stated';
  if (!stated)
    context.note(`${NAMES[timer]} is held against what this run measured, since timers.${timer} is not given`);
  const name = `${NAMES[timer]} (${stated ? `timers.${timer}` : 'as first measured'})`;
  context.checkTimer(name, profile.timers[timer], since, message, because);
}

/** How long a silence has to last if a timer of the SUT could end it. */
export function pastTimer({ profile: { patience, timers }, latest }: Context, timer: keyof Timers): number {
  return Math.max(patience.silence, Math.min(latest(timers[timer]), patience.longest));
}
