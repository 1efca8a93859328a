// The Application Servers and the ASPs that a system's associations show.
import type { CaptureEnd } from '../capture/capture.js';
import type { Role } from '../profile/profile.js';
import type { Key } from '../reference/state.js';
import { groupBy, unique } from '../results/group.js';
import type { EndRecord, KeyOrNone, TrafficKind } from './end-record.js';
import type { Link } from './survey.js';
import { isEphemeral, ownEnd, peerEnd, type System } from './systems.js';
import { Tally } from './tally.js';

export interface SeenAsp {
  id: number | undefined;
  address: string;
  port: number;
  /** The port looks like one that the ASP always uses. */
  fixedPort: boolean;
}

export interface SeenServer {
  /** Empty where messages name none. */
  keys: Key[];
  /** An ASP Active for it is in the capture. */
  activated: boolean;
  trafficMode: number | undefined;
  asps: SeenAsp[];
  /** The traffic that went to it, and that came from it. */
  inbound: TrafficKind[];
  outbound: TrafficKind[];
}

/** What one association shows of one key. */
interface Use {
  key: KeyOrNone;
  activated: boolean;
  trafficMode: number | undefined;
  inbound: TrafficKind[];
  outbound: TrafficKind[];
}

/** A key that an ASP has in fewer of its associations than this was a slip that the gateway let pass. */
const LEAST_SHARE = 0.2;

/** The end that serves the ASes, and the end that knows of them. Of IPSPs, the profile lists what sigspec's end serves. */
function endsOf({ own, peer }: Link, role: Role): [asp: EndRecord, gateway: EndRecord] {
  return role === 'asp' ? [own, peer] : [peer, own];
}

function activationsOf(link: Link, role: Role): EndRecord['granted'] {
  const [asp, gateway] = endsOf(link, role);
  // What the SUT asks for is its own word, as is a request whose answer the capture cannot hold.
  const unanswerable = !link.association.seen.every(Boolean);
  if (role === 'asp' || unanswerable) return new Map([...asp.requested, ...asp.granted]);
  // In a single exchange, either IPSP may ask.
  return role === 'ipsp' && asp.granted.size === 0 ? gateway.granted : asp.granted;
}

function usesOf(link: Link, role: Role): Use[] {
  const [asp, gateway] = endsOf(link, role);
  const activations = activationsOf(link, role);
  const [inbound, outbound] = [[...gateway.traffic.values()], [...asp.traffic.values()]];
  // Traffic is all that a capture from mid-way has. Between IPSPs it may bear the context of the end that receives it.
  const telling = link.association.handshake ? [] : role === 'ipsp' && inbound.length > 0 ? inbound : outbound;
  const named = unique([
    ...activations.keys(),
    ...(role === 'asp' ? [] : asp.standings.keys()),
    ...[...telling, ...(role === 'asp' && link.association.handshake ? outbound : inbound)].map(({ key }) => key),
  ]).filter((key) => {
    const standing = asp.standings.get(key);
    return standing !== 'registered' && (standing !== 'refused' || asp.granted.has(key));
  });
  const registers = asp.shown.has('registration');
  const keys = named.length > 1 || registers ? named.filter((key) => key !== undefined) : named;
  // Traffic need not name the only AS that an ASP has.
  const alone = keys.length === 1 && !registers;
  const [into, from] = [groupBy(inbound, ({ key }) => key), groupBy(outbound, ({ key }) => key)];
  const of = (kinds: typeof into, key: KeyOrNone): TrafficKind[] => [
    ...(kinds.get(key) ?? []),
    ...((alone && key !== undefined && kinds.get(undefined)) || []),
  ];
  return keys.map((key) => ({
    key,
    activated: activations.has(key) || activations.has(undefined),
    trafficMode: activations.get(key) ?? activations.get(undefined),
    inbound: of(into, key),
    outbound: alone && role === 'ipsp' ? outbound : of(from, key),
  }));
}

/** The associations of each ASP. One is known by its port where it keeps to one, and otherwise by its identifier. */
function aspsOf({ links, synthesised }: System, role: Role): [SeenAsp, Link[]][] {
  const endOf = (link: Link): CaptureEnd => (role === 'asp' ? ownEnd(link) : peerEnd(link));
  const idOf = (link: Link): number | undefined => {
    const [asp] = endsOf(link, role);
    return asp.acceptedId ?? (role === 'asp' || !link.association.seen.every(Boolean) ? asp.offeredId : undefined);
  };
  const placeOf = (link: Link): string => `${endOf(link).addresses[0]} ${endOf(link).port}`;
  const places = new Tally(links.map(placeOf));
  // Among many associations, an ephemeral port comes round again by chance.
  const repeats = Math.max(2, links.length / 50);
  const isFixed = (link: Link): boolean =>
    !synthesised &&
    endOf(link).port > 0 &&
    (!isEphemeral(endOf(link).port) || places.countOf(placeOf(link)) >= repeats);
  const nameOf = (link: Link): string => {
    if (role === 'asp') return 'the SUT';
    return isFixed(link) ? placeOf(link) : `${endOf(link).addresses[0]} id ${idOf(link)}`;
  };
  return [...groupBy(links, nameOf).values()].map((group) => {
    const { addresses, port } = endOf(group[0]);
    const id = new Tally(group.flatMap((link) => idOf(link) ?? [])).top;
    return [{ id, address: addresses[0] ?? '', port, fixedPort: group.every(isFixed) }, group];
  });
}

/** The destination point code of an AS's routing key, if its traffic shows one. */
export function pointCodeOf({ inbound, outbound }: Pick<SeenServer, 'inbound' | 'outbound'>): number | undefined {
  return commonest(inbound, 'dpc') ?? commonest(outbound, 'opc');
}

export function tallyOf(kinds: readonly TrafficKind[], field: Exclude<keyof TrafficKind, 'key'>): Tally<number> {
  const tally = new Tally<number>();
  for (const kind of kinds) if (kind[field] !== undefined) tally.add(kind[field], kind.count);
  return tally;
}

function commonest(kinds: readonly TrafficKind[], field: 'opc' | 'dpc'): number | undefined {
  return tallyOf(kinds, field).top;
}

function merge(parts: readonly SeenServer[]): SeenServer {
  return {
    keys: unique(parts.flatMap(({ keys }) => keys)),
    activated: parts.some(({ activated }) => activated),
    trafficMode: new Tally(parts.flatMap(({ trafficMode }) => trafficMode ?? [])).top,
    asps: unique(parts.flatMap(({ asps }) => asps)),
    inbound: parts.flatMap(({ inbound }) => inbound),
    outbound: parts.flatMap(({ outbound }) => outbound),
  };
}

/** What one ASP shows of each of its ASes. */
function serversOfAsp(asp: SeenAsp, links: readonly Link[], role: Role): SeenServer[] {
  const byKey = groupBy(
    links.flatMap((link) => usesOf(link, role)),
    ({ key }) => key,
  );
  if (byKey.size > 1) byKey.delete(undefined);
  const most = [...byKey.values()].reduce((count, uses) => Math.max(count, uses.length), 0);
  return [...byKey]
    .filter(([, uses]) => uses.length >= LEAST_SHARE * most)
    .map(([key, uses]) => merge(uses.map((use) => ({ ...use, keys: key === undefined ? [] : [key], asps: [asp] }))));
}

/** The ASes in the order in which they show, and the ASPs that show none. */
export function serversOf(system: System, role: Role): { servers: SeenServer[]; unplaced: SeenAsp[] } {
  const asps = aspsOf(system, role).map(([asp, links]) => ({ asp, servers: serversOfAsp(asp, links, role) }));
  const parts = asps.flatMap(({ servers }) => servers);
  const known = unique(parts.filter(({ keys }) => keys.length > 0).map(pointCodeOf));
  // Without a key, only the point code tells ASes apart. One that has neither adds nothing to those that have.
  const distinct = (part: SeenServer): boolean =>
    part.keys.length > 0 || known.length === 0 || ![undefined, ...known].includes(pointCodeOf(part));
  const byKey = groupBy(parts.filter(distinct), (part) => JSON.stringify([part.keys[0] ?? [pointCodeOf(part)]]));
  let servers = [...byKey.values()].map(merge);
  if (system.protocol === 'm2ua') {
    // No message says which links make up an AS: those with the same ASPs and the same mode are taken to.
    const likeness = ({ keys, trafficMode, asps }: SeenServer): string =>
      JSON.stringify([typeof keys[0], trafficMode, asps]);
    servers = [...groupBy(servers, likeness).values()].map(merge);
  }
  const placed = new Set(servers.flatMap((server) => server.asps));
  return { servers, unplaced: asps.map(({ asp }) => asp).filter((asp) => !placed.has(asp)) };
}
