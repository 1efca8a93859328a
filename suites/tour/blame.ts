// The requirement that a SUT breaks by sending traffic to the wrong ASP, or by losing it.
import type { NodeState } from '../../harness/reference/state.js';
import type { Config } from '../../harness/reference/step.js';
import { TrafficMode, type Decoded, type Peer } from '../kit.js';
import { peerIn, stateIn } from './expectation.js';

/** The stimulus that the state is verified after. */
export interface Occasion {
  /** Completes "After …". */
  what: string;
  sender?: Peer;
  message?: Decoded;
  /** The states that the SUT may have been in before it. */
  before?: readonly NodeState[];
}

/** Whether the stimulus is this request, for other ASes of its sender than `server`. */
function leftAlone({ scope, topology }: Config, { sender, message }: Occasion, type: string, server: number): boolean {
  if (message?.type !== type || !sender?.identity.asp?.servers.includes(server)) return false;
  const names = (each: number): boolean =>
    topology.servers[each]?.keys.some((key) => scope.names(message.params, key) !== false) ?? true;
  return !names(server) && sender.identity.asp.servers.some(names);
}

/** The requirement by which the traffic of an AS is due at its active ASPs. */
export function whenDue({ profile, topology }: Config, server: number): string {
  if (profile.role === 'asp') return profile.protocol === 'm2ua' ? 'mtp3-primitives-sent' : 'user-traffic-sent';
  const { mode } = topology.servers[server] ?? {};
  if (mode === TrafficMode.loadshare) return 'loadshare-selects-one-asp';
  return mode === TrafficMode.broadcast ? 'broadcast-reaches-every-asp' : 'traffic-reaches-active-asp';
}

export function whenLost(config: Config, occasion: Occasion, server: number, otherwise: string): string {
  const withdrawn = config.profile.role !== 'asp' && leftAlone(config, occasion, 'ASPIA', server);
  return withdrawn ? 'asp-inactive-only-named-servers' : otherwise;
}

/** The requirement by which a peer gets no traffic of an AS. */
export function whenStray(
  config: Config,
  occasion: Occasion,
  states: readonly NodeState[],
  peer: Peer,
  server: number,
): string {
  const { role, protocol } = config.profile;
  const known = states.map((state) => peerIn(state, peer.id));
  const isDown = known.every((each) => stateIn(config, each, server) === 'down');
  if (role === 'asp') {
    const [reason, ...others] = new Set(known.map((each) => each?.own.setBackBy));
    if (reason && others.length === 0) return reason;
    return isDown ? 'asp-waits-for-up-ack' : 'asp-waits-for-active-ack';
  }
  if (isDown) return 'down-asp-gets-no-messages';
  if (!peer.identity.asp?.servers.includes(server)) return 'traffic-follows-routing-key';
  const { sender, message, before = [] } = occasion;
  const wasActive = before.some((state) => stateIn(config, peerIn(state, peer.id), server) === 'active');
  if (sender === peer && message?.type === 'ASPUP' && wasActive) return 'asp-up-while-active-deactivates';
  if (sender === peer && leftAlone(config, occasion, 'ASPAC', server)) return 'asp-active-only-named-servers';
  // For an ASP that another has displaced, RFC 3331 has only the SHOULD that the other RFCs have for all.
  const mayBeDisplaced = states.some(
    (state) => peerIn(state, peer.id)?.crossing && state.peers.some(({ active }) => active.includes(server)),
  );
  return protocol === 'm2ua' && !mayBeDisplaced ? 'data-only-to-active-asp' : 'inactive-asp-gets-no-traffic';
}
