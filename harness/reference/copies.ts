// Copies and compares states, which is much of the oracle's work. Members are spelt out, since generic code takes
// several times as long; `satisfies` holds each copy to its type.
import {
  copy,
  type Crossing,
  type NodeState,
  type OwnState,
  type PeerState,
  type ServerState,
  type Timer,
} from './state.js';

type Whole<T> = Record<keyof T, unknown>;

function copyCrossing(crossing: Crossing | undefined): Crossing | undefined {
  return crossing && ({ until: crossing.until, confirmedOn: crossing.confirmedOn } satisfies Whole<Crossing>);
}

function copyOwn(own: OwnState): OwnState {
  return {
    state: own.state,
    goal: own.goal,
    pending: own.pending && copy(own.pending),
    active: own.active?.slice(),
    setBackBy: own.setBackBy,
    registration: own.registration && copy(own.registration),
    crossing: copyCrossing(own.crossing),
  } satisfies Whole<OwnState>;
}

export function copyPeer(peer: PeerState): PeerState {
  return {
    id: peer.id,
    streams: peer.streams,
    asp: peer.asp,
    aspId: peer.aspId,
    up: peer.up,
    member: peer.member.slice(),
    active: peer.active.slice(),
    stranger: peer.stranger,
    joinedMidway: peer.joinedMidway,
    crossing: copyCrossing(peer.crossing),
    own: copyOwn(peer.own),
  } satisfies Whole<PeerState>;
}

function copyServer(server: ServerState): ServerState {
  return {
    id: server.id,
    config: server.config,
    state: server.state,
    mode: server.mode,
    queue: server.queue.slice(),
    newcomers: server.newcomers.slice(),
    tagged: server.tagged.slice(),
  } satisfies Whole<ServerState>;
}

/** A state that can be changed without changing `state`, which itself must not change any more. */
export function copyState({ peers, servers, timers, slices }: NodeState): NodeState {
  return {
    peers: peers.map(copyPeer),
    servers: servers.map(copyServer),
    timers: timers.slice(),
    slices: slices.slice(),
    borrowed: slices,
  };
}

/** Compares plain data, and octets only by their length. A member that is undefined counts as absent. */
function same(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a)) return Array.isArray(b) && sameEach(a, b, same);
  if (ArrayBuffer.isView(a)) return ArrayBuffer.isView(b) && a.byteLength === b.byteLength;
  const [left, right] = [a as Record<string, unknown>, b as Record<string, unknown>];
  for (const key in left) if (!same(left[key], right[key])) return false;
  for (const key in right) if (right[key] !== undefined && left[key] === undefined) return false;
  return true;
}

function sameEach<T>(a: readonly T[], b: readonly T[], alike: (a: T, b: T) => boolean): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!alike(a[index] as T, b[index] as T)) return false;
  return true;
}

const sameList = (a: readonly unknown[], b: readonly unknown[]): boolean => sameEach(a, b, same);

// What most often differs is looked at first.
const mayBeSameServer = (a: ServerState, b: ServerState): boolean => a.state === b.state;
const mayBeSamePeer = (a: PeerState, b: PeerState): boolean =>
  a.up === b.up &&
  a.active.length === b.active.length &&
  a.own.state === b.own.state &&
  a.crossing?.until === b.crossing?.until;
const mayBeSameTimer = (a: Timer, b: Timer): boolean => a.due === b.due;

function sameServer(a: ServerState, b: ServerState): boolean {
  const alike = a.id === b.id && a.mode === b.mode && same(a.config, b.config);
  return alike && sameList(a.queue, b.queue) && sameList(a.newcomers, b.newcomers) && sameList(a.tagged, b.tagged);
}

export function sameState(a: NodeState, b: NodeState): boolean {
  if (a === b) return true;
  if (
    !sameEach(a.servers, b.servers, mayBeSameServer) ||
    !sameEach(a.timers, b.timers, mayBeSameTimer) ||
    !sameEach(a.peers, b.peers, mayBeSamePeer)
  )
    return false;
  for (let index = Math.max(a.slices.length, b.slices.length); index-- > 0;)
    if (!same(a.slices[index], b.slices[index])) return false;
  return same(a.timers, b.timers) && same(a.peers, b.peers) && sameEach(a.servers, b.servers, sameServer);
}
