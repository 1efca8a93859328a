// One mistake at a time in a right profile, for every key that describes the SUT.
import { DEFAULT_TIMERS } from '../../harness/profile/claims.js';
import type { Profile } from '../../harness/profile/profile.js';
import { ActionError, type Actions } from '../../harness/sut/actions.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { Sut } from '../../harness/sut/sut.js';
import { pathText } from '../../harness/support/yaml-input.js';
import { profiles } from '../suites/columns.js';

export interface Mistake {
  /** The key without its indexes, and how it is wrong. */
  kind: string;
  /** The key as a message names it. */
  key: string;
  right: Profile;
  wrong: Profile;
}

/** The reference's profiles, with every timer stated and short enough for `doctor` to wait for. */
export const rightProfiles: Profile[] = profiles.map((profile) => ({
  ...profile,
  timers: { ...profile.timers, beat: 3000, ias: 7000, iar: 15_000 },
  unstatedTimers: {},
}));

/** The reference as `right` has it, reached and judged by `wrong`. */
export function sutFor(right: Profile, wrong: Profile = right, real = inProcessSut(right)): Sut {
  const known = right.applicationServers.flatMap(({ asps }) => asps).map(({ id, localPort }) => `${id} ${localPort}`);
  const run: Actions['run'] = async (name, values) => {
    // A console objects to an ASP that it does not have.
    if (name === 'block' && !known.includes(`${values?.aspId} ${values?.localPort}`))
      throw new ActionError('No such ASP');
    return real.actions.run(name, values);
  };
  return new Sut(wrong, real.transport, real.clock, { ...real.actions, run }, true);
}

const OTHER_MODE = { override: 'loadshare', loadshare: 'broadcast', broadcast: 'override' };
const SUA = ['class1', 'class2', 'class3', 'reassembly', 'messagePriority'];

/** The features that mean something in a protocol and role. */
function featuresOf({ protocol, role }: Profile): string[] {
  return [
    'registration',
    'heartbeat',
    ...(role === 'asp' ? [] : ['aspIdRequired', 'upWhileBlocked']),
    ...(role === 'sgp' ? [] : ['retransmission']),
    ...(role === 'ipsp' ? ['doubleExchange', 'initiates'] : []),
    ...(protocol === 'sua' ? SUA : []),
    ...(protocol === 'm2ua' ? ['ttc'] : []),
    ...{ m2ua: ['liveLink', 'congestionLevels'], m3ua: ['relay'], sua: ['relay', 'labels'] }[protocol].filter(
      () => role === 'sgp',
    ),
    ...(role === 'asp' && protocol !== 'm2ua' ? ['audit', 'severalGateways'] : []),
  ];
}

export function mistakesIn(right: Profile): Mistake[] {
  const mistakes: Mistake[] = [];
  const make = (path: (string | number)[], value: unknown, how = 'wrong', edit?: (wrong) => void) => {
    const wrong = structuredClone(right);
    if (edit) edit(wrong);
    else path.slice(0, -1).reduce((holder, part) => holder[part], wrong)[path.at(-1)!] = value;
    const key = pathText(path);
    mistakes.push({ kind: `${key.replace(/\[\d+\]/g, '[]')} ${how}`, key, right, wrong });
  };
  const { protocol, role, transport, applicationServers, destinations, features, registration, timers } = right;
  const routed = protocol !== 'm2ua';

  if (routed) make(['protocol'], protocol === 'sua' ? 'm3ua' : 'sua');
  make(['role'], role === 'sgp' ? (routed ? 'ipsp' : 'asp') : 'sgp');
  if (!transport.listen || role === 'asp') make(['transport', 'port'], transport.port + 1);
  // In memory, sigspec and the SUT cannot both listen on one port.
  if (transport.listen) make(['transport', 'listen'], false);
  if (routed) {
    make(['pointCode'], 77);
    make(['networkAppearance'], 9);
    if (right.networkAppearance !== undefined) make(['networkAppearance'], undefined, 'left out');
    make(['networkIndicator'], (right.networkIndicator + 1) % 4);
  }

  applicationServers.forEach((server, index) => {
    const at = (...rest) => ['applicationServers', index, ...rest];
    if (server.routingContext !== undefined) {
      make(at('routingContext'), server.routingContext + 1);
      make(at('routingContext'), undefined, 'none', (wrong) =>
        Object.assign(wrong.applicationServers[index], { routingContext: undefined, noRoutingContext: true }),
      );
    }
    const [first, ...others] = server.interfaceIds;
    if (first !== undefined) {
      const other = typeof first === 'number' ? first + 500 : `${first}x`;
      make(at('interfaceIds'), [other, ...others]);
      make(at('interfaceIds'), [first, ...others, other], 'one too many');
    }
    if (server.trafficMode) make(at('trafficMode'), OTHER_MODE[server.trafficMode]);
    if (server.pointCode !== undefined) make(at('pointCode'), server.pointCode + 50);
    if (server.serviceIndicators) make(at('serviceIndicators'), [9]);
    if (server.originatingPointCodes) make(at('originatingPointCodes'), [applicationServers[2]!.pointCode]);
    if (protocol === 'sua' && server.pointCode !== undefined) make(at('ssn'), 99);
    if (server.minActive > 1) make(at('minActive'), 1, 'too low');
    else if (server.trafficMode !== 'override' && server.asps.length > 1) make(at('minActive'), 2, 'too high');
    server.asps.forEach((asp, place) => {
      if (asp.id !== undefined) make(at('asps', place, 'id'), asp.id + 40);
      if (asp.localPort !== undefined) make(at('asps', place, 'localPort'), asp.localPort + 500);
      if (asp.blocked) make(at('asps', place, 'blocked'), undefined, 'left out');
      else if (place > 0) make(at('asps', place, 'blocked'), true, 'claimed');
    });
  });
  if (right.unassignedAsp) {
    make(
      ['unassignedAsp'],
      undefined,
      'of an AS',
      (wrong) => (wrong.unassignedAsp = wrong.applicationServers[0].asps.pop()),
    );
  }
  destinations.forEach(({ pointCode, ssn, state }, index) => {
    const kind = `${ssn === undefined ? '' : 'subsystem '}${state === 'unavailable' ? state : 'reachable'}`;
    make(
      ['destinations', index],
      undefined,
      `${kind}, wrong pointCode`,
      (wrong) => (wrong.destinations[index].pointCode = pointCode + 60),
    );
    const other = state === 'unavailable' ? 'available' : 'unavailable';
    make(
      ['destinations', index],
      undefined,
      `${kind}, wrong state`,
      (wrong) => (wrong.destinations[index].state = other),
    );
  });

  for (const feature of featuresOf(right)) {
    const has = features[feature] ?? ['liveLink', 'retransmission'].includes(feature);
    make(['features', feature], !has, has ? 'denied' : 'claimed');
  }
  if (features.registration && role !== 'asp') {
    if (registration.dynamic !== undefined) make(['registration', 'dynamic'], !registration.dynamic);
    if (protocol === 'm3ua') make(['registration', 'change'], registration.change === false);
    if (registration.capacity) make(['registration', 'capacity'], registration.capacity - 1);
    if (registration.unsupported.length > 0)
      make(['registration', 'unsupported'], ['serviceIndicators', 'sourceAddress']);
    registration.keys.forEach(({ is }, index) =>
      make(['registration', 'keys', index, 'is'], is === 'accepted' ? 'denied' : 'accepted', `not ${is}`),
    );
    if (registration.dynamic)
      make(
        ['registration', 'keys', registration.keys.length],
        { pointCode: 555, sdt: 55, sdl: 55, is: 'denied' },
        'not denied',
      );
  }

  const running = {
    recovery: role !== 'asp',
    ack: features.retransmission,
    beat: features.heartbeat,
    audit: features.audit,
    ias: features.class2,
    iar: features.class2,
  };
  for (const [name, runs] of Object.entries(running)) {
    if (!runs) continue;
    make(['timers', name], timers[name] / 2);
    // The SUT's value is not the default, and the profile does not say so.
    const provisioned = { ...right, timers: { ...timers, [name]: name === 'beat' ? 2000 : timers[name] * 1.5 } };
    const wrong = {
      ...right,
      timers: { ...timers, [name]: DEFAULT_TIMERS[name] },
      unstatedTimers: { [name]: 'default' },
    };
    mistakes.push({ kind: `timers.${name} left out`, key: `timers.${name}`, right: provisioned, wrong } as Mistake);
  }
  return mistakes;
}
