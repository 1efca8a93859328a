// The ASes that the node serves as an ASP, and those in which it is active.
import type { Params } from '../../codec/index.js';
import { DEFAULT_SSN } from '../common/traffic.js';
import { writeKey } from '../registration/keys.js';
import type { Key, PeerState, ServerConfig } from '../state.js';
import type { Config, Step } from '../step.js';

/** The ASes that list the profile's first ASP. */
export function ownServers({ topology }: Config): ServerConfig[] {
  return (topology.asps[0]?.servers ?? []).flatMap((server) => topology.servers[server] ?? []);
}

export function provisionedKeys(config: Config): Key[] {
  return ownServers(config).flatMap(({ keys }) => keys);
}

/** The keys that the node is provisioned with, and those that one gateway, or any, has registered for it. */
export function ownKeys(step: Step, peer?: PeerState): Key[] {
  const registered = (peer ? [peer] : step.state.peers).flatMap(({ own }) => own.registration?.keys ?? []);
  return [...new Set([...provisionedKeys(step.config), ...registered])];
}

/** Where the profile says that the node has no Routing Context: whether it names one that it has not registered. */
export function namesKeyItLacks(step: Step, peer: PeerState, keys: readonly Key[]): boolean | undefined {
  const servers = ownServers(step.config);
  if (servers.length === 0 || !servers.every(({ noRoutingContext }) => noRoutingContext)) return undefined;
  return keys.some((key) => !ownKeys(step, peer).includes(key));
}

/** These keys with the others of their ASes: in M2UA, one Interface Identifier stands for its whole AS. */
export function wholeServers({ config }: Step, named: readonly Key[]): Key[] {
  const servers = ownServers(config).filter(({ keys }) => keys.some((key) => named.includes(key)));
  return [...new Set([...named, ...servers.flatMap(({ keys }) => keys)])];
}

export function isActiveFor({ own }: PeerState, key: Key | undefined): boolean {
  return own.state === 'active' && (key === undefined || (own.active?.includes(key) ?? true));
}

/** The Routing Keys or Link Keys that the node registers: the profile's, or else one for each of its ASes. */
export function keysToRegister({ config, profile }: Step): Params[] {
  const listed = profile.registration.keys.filter(({ is }) => is === 'accepted');
  const derived = ownServers(config).map((server, index) => ({
    ...server,
    pointCode: server.pointCode ?? profile.pointCode,
    ssn: server.ssn ?? DEFAULT_SSN,
    sdt: index + 1,
    sdl: index + 1,
  }));
  return (listed.length > 0 ? listed : derived).map((key, index) => ({
    localKeyId: index + 1,
    ...writeKey(profile, key),
  }));
}
