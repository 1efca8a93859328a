// What could be added to a profile, in the file's notation. Values that only the user knows are examples.
import { timerOrigin, TIMER_NAMES, DEFAULT_TIMERS } from '../profile/claims.js';
import { resolveProfile } from '../profile/load.js';
import type { ActionName, Features, Profile } from '../profile/profile.js';
import { topologyOf } from '../reference/topology.js';
import type { Chart } from './chart.js';

type Plain = Record<string, unknown>;

export interface Addition {
  /** When it applies, or what it is for. */
  remark: string;
  /** Top-level keys. A mapping adds to the profile's own, and so does a list. */
  keys: Plain;
}

const FEATURES: Partial<Record<keyof Features, string>> = {
  registration: 'if it registers keys dynamically',
  heartbeat: 'if it sends heartbeats',
  retransmission: 'if it repeats its requests; or list some: [up, active]',
  audit: 'if it audits unavailable destinations',
  severalGateways: 'if it keeps two associations',
  aspIdRequired: 'if it insists on an ASP Identifier',
  initiates: 'if it sends ASP Up by itself',
  doubleExchange: 'true for the double exchange, false for the single one',
  class1: 'if it offers protocol class 1',
  class2: 'if it accepts connections',
  class3: 'if it accepts connections with flow control',
  reassembly: 'if it puts segments together',
  labels: 'if it routes by TID and DRN Labels',
  congestionLevels: 'if its SS7 variant has levels of congestion',
};

const ACTIONS: readonly (readonly [remark: string, ...ActionName[]])[] = [
  ['starts the SUT, and again after a crash', 'start'],
  ['makes it send traffic', 'send'],
  ['prints what it has passed on', 'delivered'],
  ['make it come up and go down', 'up', 'down'],
  ['make it go active and inactive', 'active', 'inactive'],
  ['lock an ASP out, and let it in', 'block', 'unblock'],
  ['make it register and deregister', 'register', 'deregister'],
  ['changes the state of an SS7 destination', 'destination'],
  ['makes something happen on a link', 'link'],
  ['acts as the user of a connection', 'connection'],
];

function servers(profile: Profile): Addition[] {
  const { protocol, role, applicationServers, features } = profile;
  const topology = topologyOf(profile);
  const next = (values: unknown[], step: number): number =>
    step * (1 + Math.floor(Math.max(0, ...values.filter((value) => typeof value === 'number')) / step));
  const key = next(
    topology.servers.flatMap(({ keys }) => keys),
    10,
  );
  const id = next(
    topology.asps.map((asp) => asp.id),
    1,
  );
  const pointCode = next([profile.pointCode, ...applicationServers.map((each) => each.pointCode)], 8);
  const server = (trafficMode: string, ids: number[], more: Plain = {}, offset = 0): Plain => ({
    ...(protocol === 'm2ua'
      ? { interfaceIds: [key + 10 * offset] }
      : { routingContext: key + 10 * offset, pointCode: pointCode + 8 * offset }),
    trafficMode,
    ...more,
    asps: ids.map((each) => ({ id: id + each })),
  });
  const add = (remark: string, ...list: Plain[]): Addition => ({ remark, keys: { applicationServers: list } });
  if (role === 'asp') return topology.configured ? [] : [add('the AS that it serves', server('override', [0]))];
  const relays = role === 'sgp' && protocol !== 'm2ua' && features.relay === undefined;
  return [
    add('an override AS of two ASPs', server('override', [0, 1])),
    add('a loadshare AS of two ASPs', server('loadshare', [0, 1])),
    add('a broadcast AS of two ASPs', server('broadcast', [0, 1])),
    add('an AS that needs two active ASPs', server('loadshare', [0, 1, 2], { minActive: 2 })),
    add('an ASP that serves two ASes', server('override', [0]), server('override', [0], {}, 1)),
    add('an ASP that is locked out', { ...server('override', []), asps: [{ id }, { id: id + 1, blocked: true }] }),
    ...(profile.unassignedAsp
      ? []
      : [{ remark: 'an ASP that belongs to no AS', keys: { unassignedAsp: { id: id + 90 } } }]),
    ...(relays ? [{ remark: 'if it routes traffic between its ASes', keys: { features: { relay: true } } }] : []),
  ];
}

function others(profile: Profile): Addition[] {
  const { protocol, role, destinations, transport, networkAppearance, registration, features } = profile;
  const routed = protocol !== 'm2ua';
  const states = ['available', 'unavailable', 'restricted', 'congested'].filter(
    (state) => !destinations.some((each) => each.state === state),
  );
  const treatments = ['denied', 'unprovisioned', 'invalid'].filter(
    (is) => !registration.keys.some((key) => key.is === is),
  );
  const keys = treatments.map((is, index) => ({
    ...(routed ? { pointCode: 3000 + index } : { sdt: 300 + index, sdl: 300 + index }),
    is,
  }));
  const unstated = TIMER_NAMES.filter((name) => timerOrigin(profile, name) === 'default');
  const all: (Addition | false)[] = [
    ...states.map(
      (state, index) =>
        routed && {
          remark: `an SS7 destination that is ${state}`,
          keys: { destinations: [{ pointCode: 2000 + destinations.length + index, state }] },
        },
    ),
    // Neither is of much use without the other.
    routed &&
      role === 'sgp' &&
      states.includes('available') &&
      !profile.actions.destination && {
        remark: 'an SS7 destination, and a command that changes its state',
        keys: {
          destinations: [{ pointCode: 2000 + destinations.length, state: 'available' }],
          actions: { destination: './ctl destination' },
        },
      },
    transport.kind === 'tcp' && {
      remark: 'if it also runs over SCTP, whose streams are judged',
      keys: { transport: { kind: 'sctp' } },
    },
    routed && networkAppearance === undefined && { remark: 'if it has one', keys: { networkAppearance: 1 } },
    role !== 'asp' &&
      features.registration === true &&
      keys.length > 0 && { remark: 'keys that it refuses to register', keys: { registration: { keys } } },
    ...unstated.map((name) => ({
      remark: 'as it is provisioned',
      keys: { timers: { [name]: `${DEFAULT_TIMERS[name] / 1000}s` } },
    })),
    { remark: 'lets cases wait for its long timers', keys: { patience: { longest: '30min' } } },
  ];
  return all.filter((each) => each !== false);
}

/** Whatever the profile lacks and the SUT has not been seen to lack. */
export function additionsTo(profile: Profile, chart: Chart): Addition[] {
  const seen = (name: string): unknown =>
    chart.undeclared.find(({ path }) => path[0] === 'features' && path[1] === name)?.value;
  const features = Object.entries(FEATURES)
    .filter(
      ([name]) =>
        profile.features[name as keyof Features] === undefined && !(name === 'retransmission' && profile.resent),
    )
    .map(([name, remark]) => ({ remark, keys: { features: { [name]: seen(name) ?? true } } }));
  const actions = ACTIONS.flatMap(([remark, ...names]) => {
    const missing = names.filter((name) => profile.actions[name] === undefined);
    return missing.length > 0
      ? [{ remark, keys: { actions: Object.fromEntries(missing.map((name) => [name, `./ctl ${name}`])) } }]
      : [];
  });
  return [...features, ...actions, ...servers(profile), ...others(profile)].flatMap((addition: Addition) => {
    const [name] = Object.keys(addition.keys.features ?? {});
    if (name === undefined) return [addition];
    return chart.lacking.has(name as keyof Features)
      ? []
      : [seen(name) ? { ...addition, remark: 'as the SUT showed' } : addition];
  });
}

/** The profile as it would be with the addition. */
export function applied(profile: Profile, { keys }: Addition): Profile {
  const { protocol, role, pointCodeFormat } = profile;
  const read = resolveProfile({ protocol, role, pointCodeFormat, transport: {}, ...keys });
  const picked = <K extends 'transport' | 'timers' | 'patience' | 'registration'>(name: K): Profile[K] => ({
    ...profile[name],
    ...Object.fromEntries(Object.entries(read[name]).filter(([key]) => key in ((keys[name] ?? {}) as Plain))),
  });
  const kept = topologyOf(profile).configured ? profile.applicationServers : [];
  const stated = Object.keys(keys.timers ?? {});
  return {
    ...profile,
    transport: picked('transport'),
    timers: picked('timers'),
    unstatedTimers: Object.fromEntries(
      Object.entries(profile.unstatedTimers ?? {}).filter(([name]) => !stated.includes(name)),
    ),
    patience: picked('patience'),
    registration: { ...profile.registration, keys: [...profile.registration.keys, ...read.registration.keys] },
    features: { ...profile.features, ...read.features },
    resent: read.resent ?? profile.resent,
    actions: { ...profile.actions, ...read.actions },
    applicationServers: keys.applicationServers ? [...kept, ...read.applicationServers] : profile.applicationServers,
    destinations: [...profile.destinations, ...read.destinations],
    unassignedAsp: profile.unassignedAsp ?? read.unassignedAsp,
    networkAppearance: profile.networkAppearance ?? read.networkAppearance,
  };
}
