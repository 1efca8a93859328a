// The systems in a capture that a profile could describe. One system may have many associations.
import { senderOf } from '../audit/roles.js';
import { addressOf, otherSide } from '../audit/sighting.js';
import type { CaptureAssociation, CaptureEnd } from '../capture/capture.js';
import { synthesisedParty } from '../capture/write-pcapng.js';
import { tables, type ProtocolName } from '../codec/index.js';
import type { Role } from '../profile/profile.js';
import { groupBy, unique } from '../results/group.js';
import type { EndRecord } from './end-record.js';
import type { Link } from './survey.js';
import { Tally } from './tally.js';

/** How well a system fits the role that was asked for, best first. */
export const FITS = ['shown', 'possible', 'unlikely', 'contrary'] as const;
export type Fit = (typeof FITS)[number];

export interface System {
  protocol: ProtocolName;
  transport: CaptureAssociation['transport'];
  addresses: string[];
  /** Whether it accepts its associations, and whether a handshake showed that. */
  listens: boolean;
  handshake: boolean;
  /** That of whichever side listens. */
  port: number;
  /** The capture is a trace that sigspec wrote, whose layers below SIGTRAN are made up. */
  synthesised: boolean;
  fit: Fit;
  links: [Link, ...Link[]];
}

/** Linux starts its ephemeral ports here, and other systems later. */
const FIRST_EPHEMERAL_PORT = 32_768;

export function isEphemeral(port: number): boolean {
  return port >= FIRST_EPHEMERAL_PORT;
}

export function ownEnd({ association, side }: Link): CaptureEnd {
  return association.ends[side];
}

export function peerEnd({ association, side }: Link): CaptureEnd {
  return association.ends[otherSide(side)];
}

export function peerAddress({ association, side }: Link): string {
  return addressOf(association, otherSide(side));
}

/** How strongly an end acted as an ASP. A request that was granted outweighs any stray message. */
function weightAsAsp(end: EndRecord, peer: EndRecord): number {
  const granted = (['ASPUP', 'ASPAC'] as const).some((type) => end.sent.has(type) && peer.sent.has(`${type}_ACK`));
  const hinted =
    [...end.sent.keys()].some((type) => senderOf(type) === 'asp') ||
    [...peer.sent.keys()].some((type) => senderOf(type) === 'sgp');
  return granted ? 10 : Number(hinted);
}

/** Positive if the messages show the link's own end to be the gateway, and negative if they show it to be the ASP. */
function gatewayLead({ own, peer, association }: Link): number {
  return association.madeUp ? 0 : weightAsAsp(peer, own) - weightAsAsp(own, peer);
}

/** Whether the link's own end listens, going by the handshake or else the ports. Undefined if neither tells. */
function listensByWire(link: Link): boolean | undefined {
  const { initiator, protocol } = link.association;
  if (initiator !== undefined) return initiator !== link.side;
  const rank = ({ port }: CaptureEnd): number => (port === tables[protocol].port ? 2 : Number(!isEphemeral(port)));
  const lead = rank(ownEnd(link)) - rank(peerEnd(link));
  return lead === 0 ? undefined : lead > 0;
}

function fitOf(links: readonly Link[], role: Role, synthesised: 'sut' | 'sigspec' | undefined): Fit {
  if (synthesised === 'sigspec') return 'unlikely';
  // A single exchange between IPSPs looks like an ASP and its gateway.
  if (role === 'ipsp') return 'possible';
  const sign = role === 'sgp' ? 1 : -1;
  const lead = sign * links.reduce((sum, link) => sum + gatewayLead(link), 0);
  if (lead !== 0) return lead > 0 ? 'shown' : 'contrary';
  return links.every((link) => listensByWire(link) === (role === 'asp')) ? 'unlikely' : 'possible';
}

/** Names each host by one of its addresses. Ends that share an address are one multi-homed host. */
function hostNamer(links: readonly Link[]): (end: CaptureEnd) => string {
  const parents = new Map<string, string>();
  const rootOf = (address: string): string => {
    let root = address;
    for (let parent = parents.get(root); parent !== undefined; parent = parents.get(root)) root = parent;
    return root;
  };
  for (const link of links) {
    const [first = '', ...others] = usable(ownEnd(link).addresses).map(rootOf);
    for (const other of others) if (other !== first) parents.set(other, first);
  }
  return ({ addresses }) => rootOf(addresses[0] ?? '');
}

function scopeOf(address: string): string {
  const reach = /^(127\.|::1$)/.test(address) ? 'host' : /^(169\.254\.|fe[89ab].:)/.test(address) ? 'link' : 'global';
  return `${reach} ${address.includes(':')}`;
}

/** An end that is bound to every address lists them all. Only those like the one that it used lead to its peer. */
export function usable(addresses: readonly string[]): string[] {
  return addresses.filter((address) => scopeOf(address) === scopeOf(addresses[0] ?? ''));
}

/** Several ASPs on one host differ in their ASP Identifiers, or else in their fixed ports. */
function splitAsps(links: System['links']): System['links'][] {
  const idOfPort = new Map<number, number>();
  for (const link of links) if (link.own.acceptedId !== undefined) idOfPort.set(ownEnd(link).port, link.own.acceptedId);
  const ids = unique(idOfPort.values());
  const groups = groupBy(links, (link) => {
    const { port } = ownEnd(link);
    const id = link.own.acceptedId ?? idOfPort.get(port);
    if (id === undefined && !isEphemeral(port)) return `port ${port}`;
    return `id ${id ?? (ids.length === 1 ? ids[0] : 'none')}`;
  });
  return [...groups.values()];
}

/** Every system that the links show, those that fit `role` best first. */
export function systemsOf(links: readonly Link[], role: Role): System[] {
  const hostOf = hostNamer(links);
  const listens = (link: Link): boolean => (isOwnTrace(link) ? undefined : listensByWire(link)) ?? role !== 'asp';
  const portOf = (link: Link): number =>
    isOwnTrace(link) ? tables[link.association.protocol].port : (listens(link) ? ownEnd(link) : peerEnd(link)).port;
  const groups = groupBy(links, (link) => {
    const { protocol, transport } = link.association;
    // sigspec can listen in the place of only one of the peers that a system connects to.
    const peer = listens(link) ? '' : hostOf(peerEnd(link));
    return [protocol, transport, hostOf(ownEnd(link)), portOf(link), peer].join(' ');
  });
  return [...groups.values()]
    .flatMap((group) => (role === 'asp' && !isOwnTrace(group[0]) ? splitAsps(group) : [group]))
    .map((group): System => {
      const [first] = group;
      const synthesised = isOwnTrace(first);
      return {
        protocol: first.association.protocol,
        transport: first.association.transport,
        addresses: new Tally(group.flatMap((link) => usable(ownEnd(link).addresses))).ranked,
        listens: listens(first),
        handshake: group.some(({ association }) => association.handshake),
        port: portOf(first),
        synthesised,
        fit: fitOf(group, role, synthesised ? partyOf(ownEnd(first)) : undefined),
        links: group,
      };
    })
    .sort((a, b) => FITS.indexOf(a.fit) - FITS.indexOf(b.fit));
}

function partyOf({ addresses }: CaptureEnd): 'sut' | 'sigspec' | undefined {
  return synthesisedParty(addresses[0] ?? '');
}

function isOwnTrace(link: Link): boolean {
  const [own, peer] = [partyOf(ownEnd(link)), partyOf(peerEnd(link))];
  return own !== undefined && peer !== undefined && own !== peer;
}
