// The options and the timers that a system was seen to use.
import type { Role } from '../profile/profile.js';
import type { EndRecord } from './end-record.js';
import { guessed, seen, type Line } from './lines.js';
import { pointCodeOf, type SeenServer } from './servers.js';
import type { Link } from './survey.js';
import type { System } from './systems.js';
import { Tally } from './tally.js';

/** Heartbeats whose intervals differ by less than this share come from a timer. */
const JITTER = 0.1;
/** Anything quicker is a burst or a repeat, and no period. */
const SHORTEST_PERIOD_MS = 50;

/** Whether an AS was sent traffic that another AS had sent. */
function relays(servers: readonly SeenServer[]): boolean {
  const senders = new Map<string, SeenServer>();
  for (const server of servers) {
    const own = pointCodeOf(server);
    for (const { opc, dpc } of server.outbound) if (opc === own && opc !== dpc) senders.set(`${opc} ${dpc}`, server);
  }
  return servers.some((server) =>
    server.inbound.some(({ opc, dpc }) => (senders.get(`${opc} ${dpc}`) ?? server) !== server),
  );
}

function asksFirst({ own, peer }: Link): boolean {
  return (own.sent.get('ASPUP') ?? Infinity) < (peer.sent.get('ASPUP') ?? Infinity);
}

/** Both IPSPs had an ASP Active acknowledged. One that is only crossed by the other's is not a second exchange. */
function isDouble({ own, peer }: Link): boolean {
  return own.granted.size > 0 && peer.granted.size > 0 && own.sent.has('ASPUP') && peer.sent.has('ASPUP');
}

function exchangeLines(links: readonly Link[]): { top: Line[]; features: Line[] } {
  const started = links.filter(({ own, peer }) => own.granted.size + peer.granted.size > 0);
  if (started.length === 0) return { top: [], features: [] };
  const double = started.filter(isDouble);
  const usuallyDouble = 2 * double.length > started.length;
  const context = new Tally(double.flatMap(({ own }) => [...own.granted.keys()])).top;
  return {
    top: [usuallyDouble && context !== undefined && seen(`ownRoutingContext: ${context}`, "in the SUT's ASP Active")],
    features: [
      usuallyDouble
        ? seen('  doubleExchange: true', 'each end brought itself up and active')
        : double.length === 0 &&
          started.some(({ association }) => association.handshake) &&
          guessed('  doubleExchange: false', 'only one end sent ASP Active'),
      2 * started.filter(asksFirst).length > started.length && guessed('  initiates: true', 'it sent the first ASP Up'),
    ],
  };
}

/** The period of the SUT's heartbeats, to two digits. */
function beatOf(links: readonly Link[]): { period: string; steady: boolean } | undefined {
  const intervals = links
    .flatMap(({ own }) => own.beatIntervals)
    .filter((ms) => ms >= SHORTEST_PERIOD_MS && ms <= 86_400_000)
    .sort((a, b) => a - b);
  const median = intervals[(intervals.length - 1) >> 1];
  if (median === undefined) return undefined;
  const near = intervals.filter((ms) => Math.abs(ms - median) <= JITTER * median);
  const ms = Number(median.toPrecision(median < 100_000 ? 2 : 3));
  return {
    period: ms < 1000 ? `${ms}ms` : `${ms / 1000}s`,
    steady: near.length >= Math.max(2, 0.75 * intervals.length),
  };
}

export function featureLines({ links }: System, role: Role, servers: readonly SeenServer[]): Line[] {
  const shows = (feature: Parameters<EndRecord['shown']['has']>[0]): boolean =>
    links.some(({ own }) => own.shown.has(feature));
  const exchange = role === 'ipsp' ? exchangeLines(links) : { top: [], features: [] };
  const beat = beatOf(links);
  const features = [
    shows('registration') && seen('  registration: true', 'a key was registered'),
    role === 'sgp' && relays(servers) && seen('  relay: true', 'traffic went from one AS to another'),
    role !== 'asp' && shows('aspIdRequired') && seen('  aspIdRequired: true', 'it refused an ASP Up without one'),
    beat !== undefined && seen('  heartbeat: true'),
    shows('class1') && seen('  class1: true', 'it sent traffic of protocol class 1'),
    shows('ttc') && seen('  ttc: true', 'it sent the TTC form of Protocol Data'),
    ...exchange.features,
  ].filter((line) => line !== false);
  const period = beat && `  beat: ${beat.period}`;
  const once = !beat && links.some(({ own }) => own.sent.has('BEAT'));
  return [
    ...exchange.top,
    ...(features.length > 0 ? ['features:', ...features] : []),
    once && '# The SUT sent a heartbeat, but too few to show a period: see features.heartbeat and timers.beat.',
    ...(period
      ? [
          '',
          'timers:',
          beat.steady ? seen(period, 'between its heartbeats') : guessed(period, 'its heartbeats are few or uneven'),
        ]
      : []),
  ];
}
