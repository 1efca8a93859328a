// The profile keys behind the ASPs and ASes of a topology, and their values in words.
import { TrafficMode } from '../codec/index.js';
import type { Profile, TrafficModeName } from '../profile/profile.js';
import type { Key } from '../reference/state.js';
import type { AspConfig } from '../reference/topology.js';
import type { Path } from '../support/yaml-input.js';

export const MODES = ['override', 'loadshare', 'broadcast'] as const satisfies TrafficModeName[];
const MOST_LISTED = 8;

export function modeName(mode: number | undefined): TrafficModeName | undefined {
  return MODES.find((name) => TrafficMode[name] === mode);
}

export function serverPath(server: number, ...rest: Path): Path {
  return ['applicationServers', server, ...rest];
}

/** The key that names an AS on the wire. */
export function scopePath({ protocol }: Profile, server: number): Path {
  return serverPath(server, protocol === 'm2ua' ? 'interfaceIds' : 'routingContext');
}

/** An ASP's entry in one of its ASes, by default the first. */
export function aspPath({ applicationServers }: Profile, asp: AspConfig, server = asp.servers[0]): Path {
  if (server === undefined) return ['unassignedAsp'];
  const index = applicationServers[server]?.asps.findIndex(
    ({ id, localPort }) => id === asp.id && localPort === asp.localPort,
  );
  return serverPath(server, 'asps', Math.max(0, index ?? 0));
}

export function aspText({ id, localPort }: AspConfig): string {
  if (id === undefined) return localPort === undefined ? 'the ASP' : `the ASP on port ${localPort}`;
  return `ASP ${id}`;
}

export function listText(items: readonly Key[]): string {
  const more = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** What the profile says of an AS's keys: "is 10", "is none". */
export function keysText({ protocol, applicationServers }: Profile, server: number, keys: readonly Key[]): string {
  if (keys.length > 0) return `${protocol === 'm2ua' ? 'lists' : 'is'} ${listText(keys)}`;
  return applicationServers[server]?.noRoutingContext ? 'is none' : 'is left out';
}

/** Keys as the profile would have them. */
export function keysValue({ protocol }: Profile, keys: readonly Key[]): Key | Key[] {
  return protocol === 'm2ua' ? [...keys] : (keys[0] ?? 'none');
}
