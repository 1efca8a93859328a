import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import { UserError } from '../support/errors.js';
import { printable } from '../support/text.js';
import { codeOf } from './problems.js';

async function resolveHost(host: string, preferredFamily: number): Promise<string> {
  if (isIP(host)) return host;
  let cause = 'no address';
  try {
    const found = await lookup(host, { all: true });
    const chosen = found.find(({ family }) => family === preferredFamily) ?? found[0];
    if (chosen) return chosen.address;
  } catch (thrown) {
    cause = codeOf(thrown);
  }
  throw new UserError(`Cannot resolve the host name "${printable(host)}" (${cause}). Correct it, or give an address.`);
}

/** One address for each host. A name with both kinds gets IPv4, unless `beside` is an IPv6 address. */
export function resolveHosts(hosts: readonly string[] = [], beside: string = ''): Promise<string[]> {
  return Promise.all(hosts.map((host) => resolveHost(host, isIP(beside) || 4)));
}

/** The address of a stack that cannot be multi-homed; undefined if `hosts` is empty. */
export async function resolveOnly(
  hosts: readonly string[] | undefined,
  stack: string,
  beside?: string,
): Promise<string | undefined> {
  if (hosts && hosts.length > 1) {
    throw new UserError(
      `${stack} takes one address for each side, not ${hosts.length}. ` +
        'Give one, or use transport.kind "sctp" on a kernel that has SCTP for multi-homing.',
    );
  }
  return (await resolveHosts(hosts, beside))[0];
}
