// Addresses and address mapping: RFC 3868, sections 1.5.1, 1.5.3 and 3.10.2.
import { RoutingIndicator, type Address, type Params } from '../../codec/index.js';
import { DEFAULT_SSN } from '../common/traffic.js';
import type { Demand } from '../effects.js';
import { destinationState } from '../sgp/destinations.js';
import type { PeerState, ServerState } from '../state.js';
import type { Step } from '../step.js';

/** SSN 0 is "not known", and 1 is SCCP's own management. */
const FIRST_USER_SSN = 2;

/** The AS whose routing key matches an address. */
export function route(step: Step, address: Address | undefined): ServerState | undefined {
  const atPoint = step.state.servers.filter(
    ({ config }) => config.pointCode !== undefined && config.pointCode === address?.pointCode,
  );
  return (
    atPoint.find(({ config }) => config.ssn === address?.ssn) ?? atPoint.find(({ config }) => config.ssn === undefined)
  );
}

/** The AS that a gateway relays a peer's message to. */
export function relayTarget(step: Step, peer: PeerState, { destinationAddress }: Params): ServerState | undefined {
  return step.profile.features.relay && step.profile.role === 'sgp' && !peer.stranger
    ? route(step, destinationAddress)
    : undefined;
}

/** A user's subsystem at a point code: the one form whose routing follows from a profile. */
export function isPlain(address: Address | undefined): address is Address & { pointCode: number; ssn: number } {
  return (
    address?.routingIndicator === RoutingIndicator.SsnAndPointCode &&
    address.pointCode !== undefined &&
    (address.ssn ?? 0) >= FIRST_USER_SSN &&
    !address.globalTitle
  );
}

/** Whether an address is that of one of the peer's ASes. A gateway may screen out any other. */
export function isPeersOwn(step: Step, peer: PeerState, address: Address | undefined): boolean {
  return (
    isPlain(address) &&
    peer.member.some((id) => (step.server(id)?.config.pointCode ?? address.pointCode) === address.pointCode)
  );
}

/** Whether the reference has a user at an address, or a way to it. It translates no titles and resolves no names. */
export function isReachable(step: Step, address: Address | undefined): boolean {
  if (address?.pointCode === undefined) return address?.ssn !== undefined;
  if (route(step, address)) return true;
  const state = destinationState(step, address.pointCode, address.ssn);
  return state === 'unknown' ? step.profile.pointCode === undefined : state !== 'unavailable';
}

/** Whether test traffic goes to this address, so that a SUT which claims a service has to offer it there. */
export function isTestUser(step: Step, peer: PeerState, address: Address | undefined): boolean {
  const { role, destinations, pointCode } = step.profile;
  const own = role === 'asp' ? step.server(step.config.topology.asps[0]?.servers[0] ?? 0)?.config : undefined;
  const point = own?.pointCode ?? destinations.find(({ state }) => state === 'available')?.pointCode ?? pointCode ?? 1;
  return (
    isPlain(address) &&
    address.pointCode === point &&
    address.ssn === (own?.ssn ?? DEFAULT_SSN) &&
    isReachable(step, address) &&
    !relayTarget(step, peer, { destinationAddress: address })
  );
}

/** Whether two addresses can be the same party's. A node may add or drop parts, and may translate a title. */
export function sameParty(seen: Address | undefined, original: Address | undefined): boolean {
  if (!isPlain(original) || seen?.routingIndicator !== original.routingIndicator) return true;
  return seen.ssn === original.ssn && (seen.pointCode ?? original.pointCode) === original.pointCode;
}

/** An SGP tells its ASPs the point code of a sender that is addressed by subsystem. */
export const SOURCE_HAS_POINT_CODE = {
  because: 'source-address-has-point-code',
  key: 'sourceAddress',
  text: 'The Source Address routes on SSN and point code, and has no point code',
  binds: ({ sourceAddress }) => sourceAddress?.routingIndicator === RoutingIndicator.SsnAndPointCode,
  holds: ({ sourceAddress }) =>
    sourceAddress?.routingIndicator !== RoutingIndicator.SsnAndPointCode || sourceAddress.pointCode !== undefined,
} satisfies Demand;
