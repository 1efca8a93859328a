// Some findings hold the SUT to the profile's word. A wrong word and a fault then look the same on the wire.
import { timerOrigin } from '../profile/claims.js';
import { keyText } from '../profile/places.js';
import type { AspSettings, Features, Profile, TimerName } from '../profile/profile.js';
import type { CaseResult, Finding } from '../results/results.js';
import { pathText, type Path } from '../support/yaml-input.js';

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
const ofAsps =
  (name: keyof AspSettings): Grounds =>
  ({ applicationServers }) =>
    applicationServers.flatMap(({ asps }, server) =>
      asps.flatMap((asp, index) => (asp[name] ? [['applicationServers', server, 'asps', index, name]] : [])),
    );
/** Where traffic for the SUT is addressed to. */
const address: Grounds = (profile) => {
  if (profile.protocol === 'm2ua') return [];
  if (profile.role !== 'asp') return profile.destinations.length > 0 ? [['destinations']] : [['pointCode']];
  return profile.applicationServers.map((_, server) => ['applicationServers', server, 'pointCode']);
};

/** By the id of a requirement, or of the case that found it broken. */
const GROUNDS: readonly (readonly [RegExp, ...Grounds[]])[] = [
  [/^recovery\//, timer('recovery')],
  [/^ack-timer/, timer('ack'), feature('retransmission')],
  [/^heartbeat-period/, timer('beat'), feature('heartbeat')],
  [/^audit-repeats/, timer('audit'), feature('audit')],
  [/inactivity/, timer('ias'), timer('iar')],
  [/^asp-up-blocked-refused/, ofAsps('blocked'), key('features', 'upWhileBlocked')],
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
  [/^ipsp\/sends-/, key('role')],
  [/^ipsp\/single\/up-suffices/, ofAsps('localPort')],
  [/^traffic\/from-asp-accepted|^segments-reassembled/, address],
  [/^routing\/audit/, feature('relay')],
  [/^registration-unprovisioned/, key('registration', 'dynamic')],
  [
    /^registration-change-answered/,
    ({ registration }) => (registration.change === undefined ? [] : [['registration', 'change']]),
  ],
  [/^registration-exhausted/, key('registration', 'capacity')],
  [/^registration-unsupported-field/, key('registration', 'unsupported')],
];

/** So many keys are named in a finding. The note has them all. */
const MOST_NAMED = 3;
const PLAIN_AUDIT = /^destinations\/audit-(available|unavailable|unknown)$/;

function groundsOf(profile: Profile, id: string, { kind, requirement }: Finding): Path[] {
  const matching = GROUNDS.filter(
    ([pattern]) => kind === 'violation' && (pattern.test(id) || pattern.test(requirement)),
  );
  return matching.flatMap(([, ...grounds]) => grounds.flatMap((each) => each(profile)));
}

/** Has each such finding of a case name the keys that it rests on. */
export function withGrounds(profile: Profile, result: CaseResult): CaseResult {
  const findings = result.findings.map((finding) => {
    const keys = [...new Set(groundsOf(profile, result.id, finding).map(pathText))];
    const named = `${keys.slice(0, MOST_NAMED).join(', ')}${keys.length > MOST_NAMED ? ' and more' : ''}`;
    return named ? { ...finding, message: `${finding.message} (going by the profile's ${named})` } : finding;
  });
  return { ...result, findings };
}

/** An IPSP that is declared as a gateway shows only in that it refuses every audit, with an Error. */
function refusesAudits({ role }: Profile, cases: readonly CaseResult[]): boolean {
  const audits = cases.filter(({ id }) => PLAIN_AUDIT.test(id));
  const refused = audits.some(({ findings }) => findings.some(({ observed }) => observed?.startsWith('0000', 4)));
  return role === 'sgp' && refused && !audits.some(({ verdict }) => verdict === 'pass');
}

/** A note for a run in which such findings were made. */
export function wordNote(profile: Profile, cases: readonly CaseResult[]): string | undefined {
  const paths = cases.flatMap(({ id, findings }) => findings.flatMap((finding) => groundsOf(profile, id, finding)));
  if (refusesAudits(profile, cases)) paths.push(['role']);
  const keys = [...new Set(paths.map((path) => keyText(profile, path)))];
  if (keys.length === 0) return undefined;
  return `Some findings take the profile at its word, and fall if it is wrong. Check ${keys.join('; ')}`;
}
