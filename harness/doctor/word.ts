// Some findings hold the SUT to the profile's word. A wrong word and a fault then look the same on the wire.
import { timerOrigin } from '../profile/claims.js';
import { keyText } from '../profile/places.js';
import type { Features, Profile, TimerName } from '../profile/profile.js';
import type { CaseResult } from '../results/results.js';
import type { Path } from '../support/yaml-input.js';

/** The keys of a profile that a finding may rest on. */
type Grounds = (profile: Profile) => Path[];

const feature =
  (name: keyof Features): Grounds =>
  ({ features }) =>
    features[name] === undefined ? [] : [['features', name]];
const timer =
  (name: TimerName): Grounds =>
  (profile) =>
    timerOrigin(profile, name) === 'stated' ? [['timers', name]] : [];
const key =
  (...path: string[]): Grounds =>
  () => [path];
const destinations: Grounds = (profile) => (profile.destinations.length > 0 ? [['destinations']] : []);
const blocked: Grounds = ({ applicationServers }) =>
  applicationServers.flatMap(({ asps }, server) =>
    asps.flatMap((asp, index) => (asp.blocked ? [['applicationServers', server, 'asps', index, 'blocked']] : [])),
  );

/** By the id of a requirement, or of the case that found it broken. */
const GROUNDS: readonly (readonly [RegExp, ...Grounds[]])[] = [
  [/^recovery\//, timer('recovery')],
  [/^ack-timer/, timer('ack'), feature('retransmission')],
  [/^heartbeat-period/, timer('beat'), feature('heartbeat')],
  [/^audit-repeats/, timer('audit'), feature('audit')],
  [/inactivity/, timer('ias'), timer('iar')],
  [/^asp-up-blocked-refused/, blocked, key('features', 'upWhileBlocked')],
  [/^asp-up-identifier-required/, feature('aspIdRequired')],
  [/^audit-answered|^audit-reports|unreachable|pauses-user|point-code-mask/, destinations],
  [/^ipsp-(single|double)-exchange/, feature('doubleExchange')],
  [/^segments-reassembled|^reassembly/, feature('reassembly')],
  [/label(s\b|-routes|-refused)/, feature('labels')],
  [/^ttc-/, feature('ttc')],
  [
    /^deregistration-while-active/,
    ({ registration }) => (registration.keys.length > 0 ? [['registration', 'keys']] : []),
  ],
  [/^priority-included/, feature('messagePriority')],
  [/^ipsp[-/]/, key('role')],
  [/^registration-unprovisioned/, key('registration', 'dynamic')],
  [/^registration-change-answered/, key('registration', 'change')],
  [/^registration-exhausted/, key('registration', 'capacity')],
  [/^registration-unsupported/, key('registration', 'unsupported')],
];

/** A note for a run in which such findings were made. */
export function wordNote(profile: Profile, cases: readonly CaseResult[]): string | undefined {
  const ids = cases.flatMap(({ id, findings }) => findings.flatMap(({ requirement }) => [id, requirement]));
  const grounds = GROUNDS.flatMap(([pattern, ...each]) => (ids.some((id) => pattern.test(id)) ? each : []));
  const keys = grounds.flatMap((each) => each(profile)).map((path) => keyText(profile, path));
  if (keys.length === 0) return undefined;
  return `Some findings take the profile at its word, and fall if it is wrong. Check ${keys.join('; ')}`;
}
