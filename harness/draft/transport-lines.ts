import { otherSide } from '../audit/sighting.js';
import { NO_ADDRESS } from '../capture/packet.js';
import type { Role, TransportSettings } from '../profile/profile.js';
import { groupBy } from '../results/group.js';
import { given, guessed, seen, text, unseen, type Line } from './lines.js';
import { isEphemeral, peerAddress, peerEnd, usable, type System } from './systems.js';
import { Tally } from './tally.js';

/** What flags put in place of the capture's values, as when the lab is not where the capture was taken. */
export interface TransportChoices {
  kind?: TransportSettings['kind'];
  host?: string;
  port?: number;
  localHost?: string;
}

function hosts(addresses: readonly string[]): string {
  const written = addresses.map((address) => (/^[\d.]+$/.test(address) ? address : text(address)));
  return written.length === 1 ? written.join() : `[${written.join(', ')}]`;
}

/** The addresses of the peer whose place sigspec takes: the one with the most associations. */
export function standInAddresses({ links }: System): string[] {
  const busiest = groupBy(links, peerAddress).get(new Tally(links.map(peerAddress)).top ?? '') ?? [];
  return new Tally(busiest.flatMap((link) => usable(peerEnd(link).addresses))).ranked;
}

function udpLines({ links, listens }: System): Line[] {
  const portsOf = (own: boolean): Tally<number | undefined> =>
    new Tally(links.map(({ association, side }) => association.udpPorts?.[own ? side : otherSide(side)]));
  const [listening, [connecting, another]] = [portsOf(listens).top, portsOf(!listens).ranked];
  const isFixed = connecting !== undefined && another === undefined && !isEphemeral(connecting);
  return [
    listening !== undefined && seen(`  udpPort: ${listening}`),
    isFixed && guessed(`  localUdpPort: ${connecting}`, 'the side that connects used it, and may not have to'),
  ];
}

export function transportLines(system: System, role: Role, choices: TransportChoices): Line[] {
  const { transport, addresses, listens, handshake, port, synthesised, links } = system;
  const madeUp = synthesised || links.some(({ association }) => association.madeUp);
  const line = (key: string, value: string | number, how?: string): string =>
    madeUp
      ? guessed(`  ${key}: ${value}`, `${synthesised ? "sigspec's trace" : 'a tool'} made this up`)
      : seen(`  ${key}: ${value}`, how);
  const addressLine = (key: string, list: readonly string[], whose: string): string =>
    list.includes(NO_ADDRESS) ? unseen(`  ${key}: 127.0.0.1`, whose) : line(key, hosts(list), whose);
  const listener = listens ? 'the SUT' : 'sigspec';
  const { kind = transport, host, localHost } = choices;
  return [
    'transport:',
    choices.kind ? given(`  kind: ${kind}`, '--transport') : line('kind', kind),
    host ? given(`  host: ${hosts([host])}`, '--host') : addressLine('host', addresses, 'the SUT'),
    choices.port
      ? given(`  port: ${choices.port}`, '--port')
      : port > 0 && line('port', port, `where ${listener} is to listen`),
    localHost
      ? given(`  localHost: ${hosts([localHost])}`, '--local-host')
      : // A SUT that has moved is not reached from the old place.
        (!host || addresses.includes(host)) &&
        addressLine('localHost', standInAddresses(system), 'its peer, whose place sigspec takes'),
    handshake
      ? line('listen', String(!listens), `${listens ? 'its peer' : 'the SUT'} opened the association`)
      : guessed(`  listen: ${!listens}`, `no handshake shows who connects to this ${role.toUpperCase()}`),
    ...(kind === 'sctp-udp' ? udpLines(system) : []),
  ];
}
