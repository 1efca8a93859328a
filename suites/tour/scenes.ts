// The casts of the tour: which ASPs and ASes of a profile take part, and the states that have a case each.
import type { TrafficModeName } from '../../harness/profile/profile.js';
import type { Config } from '../../harness/reference/step.js';
import { isAnonymous, type AspConfig } from '../../harness/reference/topology.js';
import { standIn } from '../../harness/tester/far-side.js';
import { aspOfSeveral, NEEDS_ASP_OF_SEVERAL } from '../common/steps.js';
import type { Needs, Purpose } from '../kit.js';
import type { Place } from './model.js';
import type { Actor } from './moves.js';

export interface Scene {
  /** The middle of a case's id. */
  name: string;
  roles?: Purpose['roles'];
  needs: Needs;
  /** The requirement by which its traffic is due at a gateway or an IPSP. */
  due?: string;
  /** By the end of a case's id: the state, and how it completes "where …". */
  places: Record<string, readonly [Place, string]>;
  actors(config: Config, server: number): Actor[];
}

const GATEWAYS: Purpose['roles'] = ['sgp', 'ipsp'];

/** Those that serve no other AS come first. */
function aspsOf({ topology }: Config, server: number): AspConfig[] {
  const usable = topology.asps.filter(({ servers, blocked }) => servers.includes(server) && !blocked);
  return usable.toSorted((a, b) => a.servers.length - b.servers.length);
}

function pair(mode: TrafficModeName, due: string): Scene {
  const states = ['active+active', 'active+inactive', 'active+down', 'inactive+inactive', 'inactive+down'];
  const words = ([first, second]: string[]): string =>
    first === second
      ? `both ASPs of an AS in ${mode} mode are ${first}`
      : `one ASP of an AS in ${mode} mode is ${first} and another is ${second}`;
  const places = states
    .slice(mode === 'override' ? 1 : 0)
    .reverse()
    .map((place) => [place.replace('+', '-'), [place, words(place.split('+'))]]);
  return {
    name: mode,
    roles: GATEWAYS,
    needs: { trafficMode: mode, asps: 2 },
    due,
    places: Object.fromEntries(places) as Scene['places'],
    actors: (config, server) =>
      aspsOf(config, server)
        .slice(0, 2)
        .map((asp) => ({ asp, servers: [server] })),
  };
}

/** The ASP of another AS, which does not stand in for the SS7 side. */
function neighbourOf(config: Config, server: number): Actor | undefined {
  const { servers, asps } = config.topology;
  const far = standIn(config, server);
  for (const asp of asps) {
    const [other = server, ...more] = asp.servers;
    const usable = more.length === 0 && !asp.blocked && !isAnonymous(asp) && servers[other]?.minActive === 1;
    if (usable && other !== server && other !== far) return { asp, servers: [other] };
  }
  return undefined;
}

export const SCENES: readonly Scene[] = [
  {
    name: 'one-asp',
    needs: {
      unless: ({ minActive }) => (minActive > 1 ? 'Needs an AS with applicationServers[].minActive: 1' : undefined),
    },
    places: {
      down: ['down', 'the ASP is down'],
      inactive: ['inactive', 'the ASP is inactive'],
      active: ['active', 'the ASP is active'],
    },
    actors: (config, server) => [
      { asp: config.profile.role === 'asp' ? config.topology.asps[0] : aspsOf(config, server)[0], servers: [server] },
    ],
  },
  pair('override', 'traffic-reaches-active-asp'),
  pair('loadshare', 'loadshare-selects-one-asp'),
  pair('broadcast', 'broadcast-reaches-every-asp'),
  {
    name: 'two-ases',
    roles: GATEWAYS,
    needs: NEEDS_ASP_OF_SEVERAL,
    places: {
      inactive: ['inactive', 'an ASP of two ASes is inactive in both'],
      'active-in-first': ['first', 'an ASP of two ASes is active in the first only'],
      'active-in-second': ['second', 'an ASP of two ASes is active in the second only'],
      active: ['active', 'an ASP of two ASes is active in both'],
    },
    actors(config, server) {
      const asp = aspOfSeveral(config, server);
      return [{ asp, servers: [server, asp?.servers.find((each) => each !== server) ?? server] }];
    },
  },
  {
    name: 'neighbours',
    roles: GATEWAYS,
    needs: {
      configured: true,
      unless: ({ index }, config) =>
        config.profile.transport.listen
          ? 'Needs several associations at once: transport.listen: false'
          : neighbourOf(config, index) && !aspsOf(config, index).some(isAnonymous)
            ? undefined
            : 'Needs a further AS in applicationServers, with an ASP of its own that has an id or a localPort',
    },
    places: {
      'down-active': ['down+active', 'an ASP is down and that of another AS is active'],
      'inactive-active': ['inactive+active', 'an ASP is inactive and that of another AS is active'],
      'active-active': ['active+active', 'an ASP is active and so is that of another AS'],
    },
    actors: (config, server) => [
      { asp: aspsOf(config, server)[0], servers: [server] },
      ...[neighbourOf(config, server) ?? []].flat(),
    ],
  },
];
