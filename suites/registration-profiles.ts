// What the reference profiles say of registration.
import type { ProtocolName } from '../harness/codec/index.js';
import type { Role } from '../harness/profile/profile.js';

/** The `registration` key of a reference profile: a key of every kind, so that every status can be had. */
export function registrationSettings(protocol: ProtocolName, role: Role): Record<string, unknown> {
  const key = (number: number, is: string): Record<string, unknown> =>
    protocol === 'm2ua'
      ? { sdt: number, sdl: number, is }
      : { pointCode: number, ...(protocol === 'sua' && { ssn: 8 }), is };
  const refused = ['denied', 'unprovisioned', 'invalid', 'permanent'].map((is, index) => key(300 + index, is));
  const links = [key(310, 'invalid-sdt'), { ...key(311, 'accepted'), interfaceId: 40 }];
  if (role === 'asp') return {};
  return {
    dynamic: true,
    capacity: 4,
    keys: [...refused, ...(protocol === 'm2ua' ? links : [])],
    ...(protocol !== 'm2ua' && { unsupported: [protocol === 'sua' ? 'addressRange' : 'originatingPointCodes'] }),
  };
}

/** A node without registration, with no more ASes than it takes to show that. */
export const WITHOUT_REGISTRATION = {
  name: 'reference (no registration)',
  features: { registration: false },
  registration: {},
  applicationServers: [],
  destinations: [],
  unassignedAsp: undefined,
};

function server(id: number, pointCode: string, more: Record<string, unknown> = {}): Record<string, unknown> {
  return { routingContext: 10 * id, trafficMode: 'override', pointCode, asps: [{ id, localPort: 3000 + id }], ...more };
}

const WITH_BLOCKED_ASP = {
  asps: [
    { id: 2, localPort: 3002 },
    { id: 13, localPort: 3013, blocked: true },
  ],
};

/** An M3UA gateway in an ANSI network, with a Network Appearance and keys finer than a point code. */
export const ANSI_GATEWAY = {
  name: 'reference (M3UA SGP, ANSI)',
  pointCodeFormat: 'ansi',
  pointCode: '229-1-1',
  networkAppearance: 7,
  networkIndicator: 2,
  features: { relay: true, registration: true, upWhileBlocked: true },
  registration: { change: false },
  destinations: [{ pointCode: '230-4-9' }],
  unassignedAsp: undefined,
  applicationServers: [
    server(1, '229-2-1'),
    server(2, '229-2-2', WITH_BLOCKED_ASP),
    server(3, '229-3-1', { serviceIndicators: [3, 13] }),
    server(4, '229-3-1', { serviceIndicators: [5] }),
    server(5, '229-4-1', { originatingPointCodes: ['229-2-1'] }),
    server(6, '229-4-1', { originatingPointCodes: ['229-2-2'] }),
  ],
};

/** A SUA gateway in a network that has message priorities. */
export const ANSI_SUA_GATEWAY = {
  name: 'reference (SUA SGP, ANSI)',
  pointCodeFormat: 'ansi',
  features: { upWhileBlocked: true },
  registration: {},
  destinations: [],
  unassignedAsp: undefined,
  applicationServers: [server(2, '229-2-2', WITH_BLOCKED_ASP)],
};
