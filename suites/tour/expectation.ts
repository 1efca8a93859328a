// What all the states that a SUT may be in agree on. Where they differ, nothing is expected.
import { isActiveFor } from '../../harness/reference/asp/own-keys.js';
import { aspStateOf, type AspState, type NodeState, type PeerState } from '../../harness/reference/state.js';
import type { Config } from '../../harness/reference/step.js';
import { TrafficMode, type MessageType, type Peer } from '../kit.js';

/** The traffic of one AS. */
export interface Expectation {
  server: number;
  /** The peers that are sure to be active in it, and those that are sure not to be. */
  active: Peer[];
  barred: Peer[];
  /** Its traffic has to reach `each` of the active peers or `one` that is not barred. */
  due?: 'each' | 'one';
  /** A message may go to one peer only. */
  once: boolean;
  shared: boolean;
  /** Traffic may be queued, and take the Correlation Id that a later exchange would look for on its own. */
  queuesTag: boolean;
}

/** What a SUT sends when it moves an ASP, or sets about it. */
const MOVING: readonly MessageType[] = ['ASPUP_ACK', 'ASPDN_ACK', 'ASPAC_ACK', 'ASPIA_ACK', 'ASPUP', 'ASPDN', 'ASPIA'];

/** A number that grows whenever the SUT shows on the wire that a state has changed. */
export function movesShown(peers: readonly Peer[]): number {
  let count = 0;
  for (const peer of peers) {
    if (peer.closure) count++;
    for (const type of MOVING) count += peer.count(type);
  }
  return count;
}

export function peerIn(state: NodeState, id: number): PeerState | undefined {
  return state.peers.find((peer) => peer.id === id);
}

/** The state in one AS of the ASP on an association, whichever end it is at. */
export function stateIn({ profile, topology }: Config, peer: PeerState | undefined, server: number): AspState {
  if (!peer) return 'down';
  if (profile.role === 'asp')
    return isActiveFor(peer, topology.servers[server]?.keys[0])
      ? 'active'
      : peer.own.state === 'down'
        ? 'down'
        : 'inactive';
  return peer.stranger ? aspStateOf(peer) : peer.active.includes(server) ? 'active' : peer.up ? 'inactive' : 'down';
}

/** The SUT has asked to leave the active state, and may already act as if it had. */
export function isLeaving({ own }: PeerState): boolean {
  return own.pending !== undefined && own.pending.type !== 'ASPAC' && own.state === 'active';
}

/** Whether traffic has to flow. In a double exchange a node may wait for both halves. */
function flows(config: Config, state: NodeState, peer: PeerState | undefined, server: number): boolean {
  const { role, features } = config.profile;
  if (!peer || stateIn(config, peer, server) !== 'active' || isLeaving(peer)) return false;
  if (role === 'asp') return true;
  if (peer.stranger || (role === 'ipsp' && features.doubleExchange && peer.own.state !== 'active')) return false;
  const active = state.peers.filter((each) => each.active.includes(server)).length;
  return active >= (config.topology.servers[server]?.minActive ?? 1);
}

export function expectationOf(
  config: Config,
  states: readonly NodeState[],
  peers: readonly Peer[],
  server: number,
): Expectation {
  const always = (holds: (state: NodeState) => boolean): boolean => states.length > 0 && states.every(holds);
  const modeIn = (state: NodeState): number | undefined =>
    config.profile.role === 'asp' ? TrafficMode.override : state.servers[server]?.mode;
  const broadcast = always((state) => modeIn(state) === TrafficMode.broadcast);
  const flowing = (state: NodeState, { id }: Peer): boolean => flows(config, state, peerIn(state, id), server);
  const barred = peers.filter(({ id }) => always((state) => stateIn(config, peerIn(state, id), server) !== 'active'));
  const isDue = always((state) => peers.some((peer) => flowing(state, peer)));
  return {
    server,
    active: peers.filter((peer) => always((state) => flowing(state, peer))),
    barred,
    due: isDue ? (broadcast ? 'each' : 'one') : undefined,
    once: always((state) => modeIn(state) !== undefined && modeIn(state) !== TrafficMode.broadcast),
    queuesTag: broadcast && states.some(({ servers }) => /pending|unknown/.test(servers[server]?.state ?? '')),
    shared: always((state) => modeIn(state) === TrafficMode.loadshare),
  };
}
