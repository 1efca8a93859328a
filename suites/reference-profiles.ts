// Profiles of the built-in reference, rich enough that every case applies to one of them.
import type { ProtocolName } from '../harness/codec/index.js';
import { resolveProfile } from '../harness/profile/load.js';
import type { Profile, Role } from '../harness/profile/profile.js';
import { aspVariants } from './asp-profiles.js';
import { ANSI_GATEWAY, ANSI_SUA_GATEWAY, registrationSettings, WITHOUT_REGISTRATION } from './registration-profiles.js';

/** The eight columns of the matrix. */
export const COLUMNS: readonly (readonly [ProtocolName, Role])[] = [
  ['m2ua', 'sgp'],
  ['m2ua', 'asp'],
  ['m3ua', 'sgp'],
  ['m3ua', 'asp'],
  ['m3ua', 'ipsp'],
  ['sua', 'sgp'],
  ['sua', 'asp'],
  ['sua', 'ipsp'],
];

type Plain = Record<string, unknown>;

function applicationServers(protocol: ProtocolName, role: Role): Plain[] {
  const server = (number: number, trafficMode: string, ids: number[], more: Plain = {}): Plain => ({
    ...(protocol === 'm2ua'
      ? { interfaceIds: [10 * number, 10 * number + 1] }
      : { routingContext: 10 * number, pointCode: 100 + number }),
    trafficMode,
    asps: ids.map((id) => ({ id, localPort: 3000 + id, ...(id === 13 && { blocked: true }) })),
    ...more,
  });
  if (role === 'asp') return [server(1, 'override', [1])];
  return [
    server(1, 'override', [1, 2]),
    server(2, 'loadshare', [3, 4]),
    server(3, 'broadcast', [5, 6]),
    server(4, 'override', [7]),
    server(5, 'loadshare', [8, 9, 10], { minActive: 2 }),
    server(6, 'override', [11]),
    server(7, 'override', [11]),
    server(8, 'override', [12, 13]),
  ];
}

function features(protocol: ProtocolName, role: Role): Plain {
  return {
    heartbeat: true,
    registration: true,
    ...(protocol === 'm2ua' && role === 'sgp' && { congestionLevels: true }),
    ...(protocol === 'sua' && { class1: true, class2: true, class3: true, reassembly: true, labels: role === 'sgp' }),
    ...(role !== 'asp' && { aspIdRequired: true }),
    ...(role !== 'sgp' && { retransmission: true }),
    ...(role === 'asp' && protocol !== 'm2ua' && { audit: true }),
    ...(role === 'ipsp' && { doubleExchange: false }),
    ...(role === 'sgp' && protocol !== 'm2ua' && { relay: true }),
  };
}

/** The profile as a file would have it. */
export function referenceSettings(protocol: ProtocolName, role: Role): Plain {
  const destinations = ['available', 'unavailable', 'restricted', 'congested'].map((state, index) => ({
    pointCode: 200 + index,
    state,
  }));
  const subsystems = destinations.map(({ state }, index) => ({ pointCode: 200, ssn: 6 + index, state }));
  if (protocol === 'sua') destinations.push(...subsystems);
  return {
    name: `reference (${protocol.toUpperCase()} ${role.toUpperCase()})`,
    protocol,
    role,
    transport: { kind: 'sctp-udp', host: '127.0.0.1' },
    ...(protocol !== 'm2ua' && { pointCode: 1, destinations }),
    applicationServers: applicationServers(protocol, role),
    ...(role !== 'asp' && { unassignedAsp: { id: 99, localPort: 3099 } }),
    features: features(protocol, role),
    registration: registrationSettings(protocol, role),
    timers: { recovery: '2s', ack: '2s', beat: '30s', audit: '2s', ias: '7min', iar: '15min' },
    // Waiting costs nothing on a virtual clock.
    patience: { longest: '120min' },
  };
}

/** @param changes keys that replace the profile's own, as a file would have them */
export function referenceProfile(protocol: ProtocolName, role: Role, changes: Plain = {}): Profile {
  return resolveProfile({ ...referenceSettings(protocol, role), ...changes });
}

/** M2UA with text Interface Identifiers, TTC Protocol Data and a single level of congestion. */
function m2uaWithText(role: Role): Profile {
  const named = (server: Plain): Plain => ({
    ...server,
    interfaceIds: (server.interfaceIds as number[]).map((id) => `e1/${id}`),
  });
  return referenceProfile('m2ua', role, {
    name: `reference (M2UA ${role.toUpperCase()}, text identifiers and TTC)`,
    applicationServers: applicationServers('m2ua', role).map(named),
    features: {
      ...features('m2ua', role),
      ttc: true,
      congestionLevels: false,
      registration: false,
      ...(role === 'sgp' && { upWhileBlocked: true }),
    },
    registration: {},
  });
}

/** An IPSP in another exchange model, or one that starts by itself. Four ASes are enough to show that. */
function ipspVariants(protocol: ProtocolName): (() => Profile)[] {
  const variant = (name: string, claims: Plain, more?: Plain) => (): Profile =>
    referenceProfile(protocol, 'ipsp', {
      name: `reference (${protocol.toUpperCase()} IPSP, ${name})`,
      applicationServers: applicationServers(protocol, 'ipsp').toSpliced(3, 4),
      features: { ...features(protocol, 'ipsp'), ...claims },
      ...more,
    });
  return [
    variant('double exchange', { doubleExchange: true }, { ownRoutingContext: 5, registration: { dynamic: true } }),
    variant(
      'connects and starts',
      { initiates: true, upWhileBlocked: true },
      { transport: { kind: 'sctp-udp', listen: true } },
    ),
  ];
}

/** Further profiles of a column, for options that rule each other out. */
export const REFERENCE_VARIANTS: readonly (() => Profile)[] = [
  () => referenceProfile('m3ua', 'sgp', ANSI_GATEWAY),
  () => referenceProfile('sua', 'sgp', ANSI_SUA_GATEWAY),
  ...COLUMNS.filter(([, role]) => role !== 'asp').map(
    ([protocol, role]) =>
      () =>
        referenceProfile(protocol, role, WITHOUT_REGISTRATION),
  ),
  ...ipspVariants('m3ua'),
  ...ipspVariants('sua'),
  () => m2uaWithText('sgp'),
  () => m2uaWithText('asp'),
  ...COLUMNS.filter(([, role]) => role === 'asp').flatMap(([protocol]) =>
    aspVariants(protocol).map((changes) => () => referenceProfile(protocol, 'asp', changes)),
  ),
];
