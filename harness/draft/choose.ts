// Which of a capture's systems the user means.
import { isIP, SocketAddress } from 'node:net';
import { nameOf } from '../audit/sighting.js';
import type { Role } from '../profile/profile.js';
import { unique } from '../results/group.js';
import { plural } from '../results/outcome.js';
import { UserError } from '../support/errors.js';
import { quoted } from '../support/scalars.js';
import { ownEnd, peerAddress, type System } from './systems.js';

/** `--system`: a number in the list, or an address with or without a port. */
export type Selector = { number: number } | { address: string; port?: number };

const MAX_LISTED = 40;
export const TRANSPORT_NAMES = { sctp: 'SCTP', 'sctp-udp': 'SCTP over UDP', tcp: 'TCP' } as const;

/** An IP address as the capture reader writes it, or undefined if the text is none. */
export function canonical(text: string): string | undefined {
  const address = text.replace(/^\[(.*)\]$/, '$1');
  const version = isIP(address);
  return version === 0 ? undefined : new SocketAddress({ address, family: version === 4 ? 'ipv4' : 'ipv6' }).address;
}

export function parseSelector(written: string): Selector {
  const text = written.trim();
  if (/^\d{1,9}$/.test(text)) return { number: Number(text) };
  const whole = canonical(text);
  if (whole) return { address: whole };
  const [, host = '', port] = /^(.+):(\d{1,5})$/.exec(text) ?? [];
  const address = canonical(host);
  if (!address) throw new UserError(`${quoted(text)} is not a number from the list, an IP address or ADDRESS:PORT`);
  return { address, port: Number(port) };
}

function few(items: readonly string[]): string {
  return items.slice(0, 3).join(', ') + (items.length > 3 ? ` and ${items.length - 3} more` : '');
}

/** "192.0.2.2:2905" */
export function systemName({ links: [{ association, side }] }: System): string {
  return nameOf(association, side);
}

function describe(system: System, role: Role): string {
  const { protocol, transport, links, listens, port, fit } = system;
  const peers = few(unique(links.map((link) => peerAddress(link) + (listens ? '' : `:${port}`))));
  const ids = role === 'asp' ? unique(links.flatMap(({ own }) => own.acceptedId ?? [])) : [];
  const messages = links.reduce((sum, link) => sum + link.messages, 0);
  return [
    `${systemName(system)}  ${protocol.toUpperCase()} on ${TRANSPORT_NAMES[transport]} with ${peers}`,
    ...(ids.length > 0 ? [`ASP Identifier ${few(ids.map(String))}`] : []),
    plural(messages, 'message'),
    ...(fit === 'shown' || role === 'ipsp' ? [] : ['no message shows its role']),
  ].join('; ');
}

function matches(system: System, selector: Selector, number: number): boolean {
  if ('number' in selector) return selector.number === number;
  const { address, port } = selector;
  return system.links.map(ownEnd).some((end) => end.addresses.includes(address) && end.port === (port ?? end.port));
}

/**
 * The one system that is meant, or a UserError that lists those there are.
 * @param host the address that the profile is to give the SUT, which settles a doubt if it is one system's
 */
export function chooseSystem(systems: readonly System[], role: Role, selector?: Selector, host?: string): System {
  const name = role.toUpperCase();
  const able = systems.filter(({ fit }) => fit !== 'contrary');
  const list = (some: readonly System[]): string[] => [
    ...some.slice(0, MAX_LISTED).map((system) => `  ${able.indexOf(system) + 1}  ${describe(system, role)}`),
    ...(some.length > MAX_LISTED ? [`  and ${some.length - MAX_LISTED} more`] : []),
  ];
  const narrowed = (some: System[], keep: (system: System) => boolean): System[] =>
    some.some(keep) ? some.filter(keep) : some;

  let found = selector ? able.filter((system, index) => matches(system, selector, index + 1)) : able;
  const address = canonical(host ?? '');
  if (address) found = narrowed(found, ({ addresses }) => addresses.includes(address));
  found = narrowed(found, ({ fit }) => fit !== 'unlikely');
  const [first, second] = found;
  if (first && !second) return first;
  if (first) {
    const ask = 'Choose one with --system NUMBER or --system ADDRESS:PORT.';
    throw new UserError([`${found.length} systems in it could be the ${name}:`, ...list(found), ask].join('\n'));
  }
  const other = role === 'sgp' ? 'an ASP' : 'an SGP';
  const isContrary = !selector || systems.some((system) => matches(system, selector, NaN));
  const problem = isContrary
    ? `${selector ? 'That system' : 'Each system in it'} acts as ${other}, and --role is ${role}.`
    : '--system names no system in it.';
  throw new UserError([problem, ...(able.length > 0 ? [`These could be the ${name}:`] : []), ...list(able)].join('\n'));
}
