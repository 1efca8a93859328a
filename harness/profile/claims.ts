// What a profile says of its SUT, as against what sigspec filled in.
import type { Profile, RequestName, TimerName, Timers } from './profile.js';

/** The values that the RFCs suggest. */
export const DEFAULT_TIMERS: Readonly<Timers> = {
  recovery: 2000,
  ack: 2000,
  beat: 30_000,
  audit: 2000,
  ias: 7 * 60_000,
  iar: 15 * 60_000,
};

export const TIMER_NAMES = Object.keys(DEFAULT_TIMERS) as readonly TimerName[];

/** `stated` is the SUT's word, and it is held to that. A `measured` value serves for waiting, and a `default` is a guess. */
export type TimerOrigin = 'stated' | 'measured' | 'default';

export function timerOrigin({ timers, unstatedTimers }: Profile, name: TimerName): TimerOrigin {
  const origin = unstatedTimers?.[name] ?? 'stated';
  // A program that puts a value of its own into a loaded profile has stated it.
  return origin === 'default' && timers[name] !== DEFAULT_TIMERS[name] ? 'stated' : origin;
}

/** The profile with these timers as they were measured. */
export function withMeasured(profile: Profile, measured: Partial<Timers>): Profile {
  const unstatedTimers = { ...profile.unstatedTimers };
  const timers = { ...profile.timers };
  for (const name of TIMER_NAMES) {
    const value = measured[name];
    if (value !== undefined) [timers[name], unstatedTimers[name]] = [value, 'measured'];
  }
  return { ...profile, timers, unstatedTimers };
}

const REQUEST_OF = { ASPUP: 'up', ASPDN: 'down', ASPAC: 'active', ASPIA: 'inactive' } as const;

/** Whether the SUT sends this request again when T(ack) expires; undefined where the profile does not say. */
export function resends(profile: Profile, request: RequestName | keyof typeof REQUEST_OF): boolean | undefined {
  const name = request in REQUEST_OF ? REQUEST_OF[request as keyof typeof REQUEST_OF] : (request as RequestName);
  return profile.features.retransmission ?? profile.resent?.includes(name);
}
