import { BlockList, isIP } from 'node:net';
import type { TransportSettings } from './profile.js';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

/** Decided by the text alone: a name other than `localhost` is not taken on trust. */
export function isLoopback(host: string): boolean {
  const family = isIP(host);
  return family === 0 ? host.toLowerCase() === 'localhost' : LOOPBACK.check(host, family === 6 ? 'ipv6' : 'ipv4');
}

/** sigspec's own addresses where it listens. Without `localHost`, a SUT on loopback finds it there, and any other at `otherwise`. */
export function testerHosts({ hosts, localHosts }: TransportSettings, otherwise: readonly string[]): readonly string[] {
  if (localHosts.length > 0) return localHosts;
  return hosts.every(isLoopback) ? hosts : otherwise;
}

export function addressText(hosts: readonly string[], port: number): string {
  return `${hosts.map((host) => (isIP(host) === 6 ? `[${host}]` : host)).join(',')}:${port}`;
}
