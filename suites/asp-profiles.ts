// Further profiles of the reference as an ASP.
import type { ProtocolName } from '../harness/codec/index.js';

type Plain = Record<string, unknown>;

/** What differs from the column's own profile. */
export function aspVariants(protocol: ProtocolName): Plain[] {
  const name = (what: string): string => `reference (${protocol.toUpperCase()} ASP, ${what})`;
  const server = (number: number): Plain => ({
    ...(protocol === 'm2ua'
      ? { interfaceIds: [10 * number] }
      : { routingContext: 10 * number, pointCode: 100 + number }),
    trafficMode: 'override',
    asps: [{ id: 1 }],
  });
  const key = (number: number): Plain =>
    protocol === 'm2ua'
      ? { sdt: number, sdl: number }
      : { pointCode: 100 + number, ...(protocol === 'sua' && { ssn: 8 }) };
  return [
    {
      name: name('two ASes and two gateways'),
      transport: { kind: 'sctp-udp', host: '127.0.0.1', listen: false },
      ...(protocol === 'sua' && { pointCodeFormat: 'ansi' }),
      applicationServers: [server(1), server(2)],
      features: { retransmission: false, ...(protocol !== 'm2ua' && { severalGateways: true, audit: true }) },
    },
    {
      name: name('registered keys only'),
      applicationServers: [],
      features: { registration: true },
      registration: { keys: [key(1), key(2)] },
    },
  ];
}
