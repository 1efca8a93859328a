// Destination state at an M3UA or SUA ASP: sections 3.4, 4.5.2, 4.5.3 and 4.6.
import { ErrorCode, type MaskedPointCode, type MessageType, type Params } from '../../codec/index.js';
import { isError, tolerateError, tolerateErrorOnContent, unexpected } from '../common/errors.js';
import type { Seen } from '../effects.js';
import type { Received } from '../procedure.js';
import { coversPointCode } from '../sgp/destinations.js';
import { slice, type Key, type PeerId, type PeerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { ownKeys } from './own-keys.js';
import { activeGateways, admitsKeys, ruleOnOwnTraffic } from './traffic.js';

/** A point code or, in SUA, a subsystem at one. */
export interface Destination {
  dpc: number;
  ssn?: number;
}

/** What one gateway last said of a range of point codes. */
interface Route {
  /** The subject of its audit timer. */
  id: number;
  peer: PeerId;
  range: MaskedPointCode;
  ssn?: number;
  is: 'available' | 'restricted' | 'unavailable';
}

/** Past this many routes, or destinations that the user takes as paused, the oldest are forgotten. */
const MAX_ROUTES = 256;

/** Routes are kept newest first. Only a live node keeps them: its traffic and its audits are judged as they come. */
const table = slice('routes', () => ({ last: 0, routes: [] as Route[], paused: [] as Destination[] }));

function routeState(step: Step, peer: PeerState, { dpc, ssn }: Destination): Route['is'] {
  const routes = table(step.state).routes.filter(
    (route) => route.peer === peer.id && coversPointCode(route.range, dpc),
  );
  const point = routes.find((route) => route.ssn === undefined)?.is ?? 'available';
  return ssn !== undefined && routes.find((route) => route.ssn === ssn)?.is === 'unavailable' ? 'unavailable' : point;
}

/** The active gateways with the best route to a destination. */
export function gatewaysTo(step: Step, destination: Destination, key?: Key): PeerState[] {
  const via = (is: Route['is']): PeerState[] =>
    activeGateways(step, key).filter((peer) => routeState(step, peer, destination) === is);
  return via('available').length > 0 ? via('available') : via('restricted');
}

function valuesOf({ dpc, ssn }: Destination): Record<string, number> {
  return ssn === undefined ? { dpc } : { dpc, ssn };
}

/** Tells the user of each of these destinations whose state, over all gateways, has changed. */
function tellUser(step: Step, destinations: readonly Destination[], because: string): void {
  const { paused } = table(step.state);
  for (const destination of destinations) {
    const index = paused.findIndex(({ dpc, ssn }) => dpc === destination.dpc && ssn === destination.ssn);
    const reachable = gatewaysTo(step, destination).length > 0;
    if (reachable === index < 0) continue;
    if (reachable) paused.splice(index, 1);
    else if (paused.push(destination) > MAX_ROUTES) paused.shift();
    step.deliver(reachable ? 'resume' : 'pause', valuesOf(destination), because);
  }
}

/** The point codes that the user cares about: the profile's, and those that it has been told are paused. */
function knownPoints(step: Step): number[] {
  const paused = table(step.state).paused.map(({ dpc }) => dpc);
  return [...new Set([...step.profile.destinations.map(({ pointCode }) => pointCode), ...paused])];
}

function tellOfAll(step: Step, because: string): void {
  tellUser(
    step,
    knownPoints(step).map((dpc) => ({ dpc })),
    because,
  );
}

function affected(step: Step, { affectedPointCode: ranges = [], ssn }: Params): Destination[] {
  const covered = knownPoints(step).filter((dpc) => ranges.some((range) => coversPointCode(range, dpc)));
  const named = ranges.slice(0, MAX_ROUTES).flatMap(({ mask, pointCode }) => (mask === 0 ? pointCode : []));
  return [...new Set([...covered, ...named])].map((dpc) => ({ dpc, ssn }));
}

/** Replaces what this gateway has said of these ranges, and starts or stops their audits. */
function updateRoutes(step: Step, peer: PeerState, params: Params, is: Route['is'] | undefined, audit: boolean): void {
  const all = table(step.state);
  const { affectedPointCode: ranges = [], ssn } = params;
  for (const range of ranges.slice(0, MAX_ROUTES)) {
    const state = is ?? routeState(step, peer, { dpc: range.pointCode, ssn });
    const route = { id: ++all.last, peer: peer.id, range, ssn, is: state };
    const replaced = (old: Route, index: number): boolean =>
      index >= MAX_ROUTES ||
      (old.peer === peer.id &&
        old.ssn === ssn &&
        old.range.mask <= range.mask &&
        coversPointCode(range, old.range.pointCode));
    forget(step, replaced);
    all.routes.unshift(route);
    if (step.profile.features.audit && (audit || state !== 'available'))
      step.startTimer('audit', route.id, step.profile.timers.audit);
  }
}

function forget(step: Step, which: (route: Route, index: number) => boolean): void {
  const all = table(step.state);
  for (const { id } of all.routes.filter(which)) step.stopTimer('audit', id);
  all.routes = all.routes.filter((route, index) => !which(route, index));
}

/** A judge allows an Error about a destination that the ASP may not know, but not one about the message as such. */
function allowErrors(step: Step, peer: PeerState, message: Received): void {
  const { type, params } = message;
  const { InvalidParameterValue, DestinationStatusUnknown, SubsystemStatusUnknown, ProtocolError } = ErrorCode;
  const codes: number[] = [InvalidParameterValue, DestinationStatusUnknown, SubsystemStatusUnknown, ProtocolError];
  const listed = ({ mask, pointCode }: MaskedPointCode): boolean =>
    mask === 0 && step.profile.destinations.some((each) => each.pointCode === pointCode && each.ssn === params.ssn);
  // An ASP that is not active need not expect any of these, and none has to act on DRST.
  const free = peer.own.state !== 'active' || peer.own.pending !== undefined;
  if (type === 'DRST' && !free) tolerateErrorOnContent(step, peer, message, 'restriction-report-accepted');
  else if (free || params.networkAppearance !== step.profile.networkAppearance) tolerateError(step, peer);
  else if (!params.affectedPointCode?.every(listed))
    step.send(peer, 'ERR', { errorCode: ProtocolError }, 'error-protocol-error', {
      need: 'tolerated',
      accepts: (seen) => isError(seen) && codes.includes(seen.params.errorCode ?? 0),
    });
}

function onReport(act: (step: Step, peer: PeerState, params: Params) => void) {
  return (step: Step, peer: PeerState, message: Received): void => {
    if (peer.own.state === 'down') return unexpected(step, peer, message);
    // Reports may come ahead of the ASP Active Ack, for ASes that a judge does not know of yet.
    if (peer.own.state === 'active' && !admitsKeys(step, peer, message)) return;
    if (step.judging) allowErrors(step, peer, message);
    else act(step, peer, message.params);
  };
}

function becomes(is: Route['is'], because: string): ReturnType<typeof onReport> {
  return onReport((step, peer, params) => {
    // In SUA, a DRST for a subsystem is about coordinated withdrawal and says nothing of routes.
    if (is === 'restricted' && params.ssn !== undefined) return;
    updateRoutes(step, peer, params, is, false);
    tellUser(step, affected(step, params), because);
  });
}

/** SUA lets an ASP report on its own subsystems; M3UA only on its congestion. */
function ruleOnSuaReport(step: Step, peer: PeerState, message: Seen): void {
  if (step.protocol === 'sua') ruleOnOwnTraffic(step, peer, message);
}

const GATEWAY_REPORTS: readonly MessageType[] = ['DUNA', 'DAVA', 'DRST', 'DUPU'];

export const destinationsAtAsp: Procedure = {
  receives: {
    DUNA: becomes('unavailable', 'ssnm-reaches-user'),
    DAVA: becomes('available', 'ssnm-reaches-user'),
    DRST: becomes('restricted', 'restriction-acted-on'),
    SCON: onReport((step, peer, params) => {
      const level = params.congestionLevel ?? 0;
      if (level > 0) updateRoutes(step, peer, params, undefined, true);
      for (const destination of affected(step, params))
        step.deliver('congestion', { ...valuesOf(destination), level }, 'ssnm-reaches-user');
    }),
    DUPU: onReport((step, _peer, params) => {
      for (const destination of affected(step, params))
        step.deliver('user-unavailable', { ...valuesOf(destination), ...params.userCause }, 'ssnm-reaches-user');
    }),
  },
  unasked: {
    DAUD: ruleOnOwnTraffic,
    SCON: ruleOnOwnTraffic,
    ...Object.fromEntries(GATEWAY_REPORTS.map((type) => [type, ruleOnSuaReport])),
  },
  ownChanged(step, peer) {
    if (step.judging) return;
    if (peer.own.state === 'down') forget(step, (route) => route.peer === peer.id);
    if (step.peer(peer.id)) tellOfAll(step, 'ssnm-reaches-user');
    // An ASP may give a lost gateway T(r) to come back.
    else if (step.choose('at once', 'after T(r)') === 'at once') tellOfAll(step, 'lost-gateway-pauses-user');
    else step.startTimer('gateway-lost', 0, step.profile.timers.recovery);
  },
  timers: {
    'gateway-lost': (step) => tellOfAll(step, 'lost-gateway-pauses-user'),
    audit(step, id) {
      const route = table(step.state).routes.find((each) => each.id === id);
      const peer = route && step.peer(route.peer);
      if (!route || !peer) return;
      step.startTimer('audit', id, step.profile.timers.audit);
      if (peer.own.state !== 'active') return;
      const networkAppearance = step.protocol === 'm3ua' ? step.profile.networkAppearance : undefined;
      const named = step.scope.write(peer.own.active ?? ownKeys(step, peer));
      const params = { networkAppearance, ...named, affectedPointCode: [route.range], ssn: route.ssn };
      step.send(peer, 'DAUD', params, 'audit-repeats', { need: 'voluntary' });
    },
  },
};
