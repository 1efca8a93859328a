import type { Catalogue } from '../oracle/catalogue.js';
import { timerOrigin } from '../profile/claims.js';
import type { Profile, Timers } from '../profile/profile.js';
import type { Run } from '../results/results.js';
import type { Sut } from '../sut/sut.js';

/** A run with no cases yet. */
export function beginRun(kind: Run['kind'], sut: Sut, catalogue: Catalogue): Run {
  const { name, protocol, role, source, system } = sut.profile;
  const requirements = [...catalogue.values()].filter(({ roles }) => roles.includes(role));
  return {
    name,
    protocol,
    role,
    kind,
    startedAt: new Date().toISOString(),
    durationMs: 0,
    complete: false,
    source,
    system,
    target: sut.target,
    declared: declared(sut.profile),
    requirements,
    cases: [],
  };
}

function declared(profile: Profile): Run['declared'] {
  const { features, timers, patience, actions, resent } = profile;
  const prefixed = (prefix: string, values: object, unit = ''): [string, string | boolean][] =>
    Object.entries(values).flatMap(([key, value]: [string, unknown]) =>
      value === undefined ? [] : [[`${prefix}.${key}`, typeof value === 'boolean' ? value : `${String(value)}${unit}`]],
    );
  const stated = Object.entries(timers).filter(([name]) => timerOrigin(profile, name as keyof Timers) === 'stated');
  const names = Object.keys(actions).join(', ') || 'none';
  return Object.fromEntries([
    ...prefixed('features', { ...features, ...(resent && { retransmission: resent.join(', ') }) }),
    ...prefixed('timers', Object.fromEntries(stated), ' ms'),
    ...prefixed('patience', patience, ' ms'),
    ['actions', names],
  ]);
}

/** What the run has learned of the SUT that its reader should know. */
export function notesOn({ notes, habits }: Sut): string[] {
  const { pause, spoiltByClose, slowToServe } = habits;
  return [
    ...notes,
    ...(pause > 0 ? [`The SUT does not serve an association right after another, so sigspec waited ${pause} ms.`] : []),
    ...(slowToServe ? ['The SUT can take longer than patience.reply to take up a new association.'] : []),
    ...(spoiltByClose ? ['The SUT does not outlive the end of an association, so each case had a new one.'] : []),
  ];
}
