import { expiryWindow } from '../reference/tolerance.js';
import type { Sut } from '../sut/sut.js';

/** What a run remembers from one case to the next. */
export interface Memory {
  /** By AS: until when an earlier case may have left it pending. */
  pendingUntil: number[];
  /** By name: what has not come, how often in a row, and why. It is then waited for only briefly. */
  failures: Map<string, { count: number; reason: string }>;
  /** By set-up step: why no remedy has made it work. Until a full try is `due` again, it gets a brief one. */
  unreached: Map<string, { reason: string; due: boolean }>;
  /** The requests that an ASP has made without being told to. */
  unprompted: Set<string>;
  /** A SUT that connects cannot be probed before the first case, so that is made up for when it is first silent while down. */
  probeWhileDown?: 'now' | 'done';
  /** What became of the first CLDT that a SUA gateway was to relay. */
  relay?: 'seen' | 'declined' | 'lost';
  /** A packet has been lost on the way to or from the SUT. */
  lossyPath?: boolean;
  /** The SUT flooded the latest case. */
  flooded?: boolean;
}

/** What a run knows before its first case: a real SUT may still be pending from whatever ran before. */
export function freshMemory({ profile, clock, pristine }: Sut): Memory {
  const until = pristine ? 0 : clock.now() + expiryWindow(profile.timers.recovery, profile.patience).latest;
  const pendingUntil = profile.applicationServers.map(() => until);
  return { pendingUntil, failures: new Map(), unreached: new Map(), unprompted: new Set() };
}
