// What a node knows. It is plain data, so that the oracle can copy and compare it.
import type { Message, MessageType } from '../codec/index.js';
import type { ApplicationServerSettings, TimerName } from '../profile/profile.js';

/** An association, numbered by whoever drives the machine. */
export type PeerId = number;

/** A Routing Context or an Interface Identifier: what messages name an AS by. */
export type Key = number | string;

export type AspState = 'down' | 'inactive' | 'active';

/** `unknown` is down or pending: what an earlier exchange may have left behind. */
export type AsState = 'unknown' | 'down' | 'inactive' | 'active' | 'pending';

/** Stands in `active` for ASes that the judge knows nothing about. */
export const UNKNOWN_SERVER = -1;

/** Messages that were sent before a change of state may still arrive after it. */
export interface Crossing {
  until: number;
  /** The stream of the message that confirmed the change: nothing older can follow it there. */
  confirmedOn?: { stream: number | undefined };
}

/** The node's own state as an ASP of one peer. */
export interface OwnState {
  state: AspState;
  /** The state that its management wants. */
  goal: AspState;
  /** The request that T(ack) is running for. `acknowledged`: so late that the node may have passed that over. */
  pending?: { type: MessageType; keys: Key[]; sentAt: number; acknowledged?: boolean };
  /** The keys that it is active for; absent if it is active for all. */
  active?: Key[];
  /** The requirement by which the peer has moved it back, and which it breaks by going on as before. */
  setBackBy?: string;
  /** Whether management wants its keys registered, the request that is unanswered, and what the peer has assigned. */
  registration?: { wanted: boolean; asked?: MessageType; keys: Key[] };
  crossing?: Crossing;
}

export interface PeerState {
  id: PeerId;
  /** Outbound streams; 0 over TCP. */
  streams: number;
  /** Its place among the profile's ASPs, once its port or its identifier has shown it. */
  asp?: number;
  /** The ASP Identifier that it gave. */
  aspId?: number;
  /** The remote ASP is not ASP-DOWN. */
  up: boolean;
  /** The ASes that it belongs to, and those in which it is ASP-ACTIVE. */
  member: number[];
  active: number[];
  /** The judge does not know its ASes, so whatever depends on them is not judged. */
  stranger: boolean;
  /** It came up before the capture began, under an identifier that is not known. */
  joinedMidway?: true;
  crossing?: Crossing;
  own: OwnState;
}

/** An AS as provisioned or registered. Frozen, so that copies of a state share it. */
export interface ServerConfig extends Readonly<
  Omit<ApplicationServerSettings, 'asps' | 'routingContext' | 'interfaceIds' | 'trafficMode'>
> {
  readonly keys: readonly Key[];
  readonly mode?: number;
}

export interface ServerState {
  id: number;
  config: ServerConfig;
  state: AsState;
  /** The configured traffic mode, or else the one that an ASP asked for. */
  mode?: number;
  /** Traffic held while AS-PENDING. Copies of a state share the messages. */
  queue: Message[];
  /** Broadcast: ASPs that have had no traffic since they became active. */
  newcomers: PeerId[];
  /** Broadcast: the flows that have had a Correlation Id since the last ASP became active. */
  tagged: number[];
}

/** Copies of a state share it, so it changes only in the step that starts it. */
export interface Timer {
  name: string;
  /** Which AS, peer or connection it runs for. */
  subject: number;
  due: number;
  /**
   * The span in which the oracle accepts its expiry, and the requirement that an expiry outside it breaks. Only an
   * `exact` one, whose start and duration are both known, shows the requirement to be met.
   */
  window?: { name: TimerName; earliest: number; latest: number; because: string; exact: boolean };
}

export interface NodeState {
  peers: PeerState[];
  servers: ServerState[];
  timers: Timer[];
  /** The state of single procedures: see `slice`. */
  slices: unknown[];
  /** The slices of the state that this one was copied from. Each is shared until a procedure reaches for it. */
  borrowed: readonly unknown[];
}

const sliceNames: string[] = [];

/** Declares state that only one procedure cares about, and gives the way to reach it. */
export function slice<T extends object>(name: string, initial: () => T): (state: NodeState) => T {
  const index = sliceNames.includes(name) ? sliceNames.indexOf(name) : sliceNames.push(name) - 1;
  return ({ slices, borrowed }) => {
    const value = slices[index] as T | undefined;
    if (value && value !== borrowed[index]) return value;
    return (slices[index] = value ? copy(value) : initial());
  };
}

export function aspStateOf(peer: PeerState): AspState {
  return peer.active.length > 0 ? 'active' : peer.up ? 'inactive' : 'down';
}

/** A deep copy that shares octets and frozen objects. */
export function copy<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copy) as T;
  if (ArrayBuffer.isView(value) || Object.isFrozen(value)) return value;
  const result = { ...value };
  for (const key in result) if (typeof result[key] === 'object') result[key] = copy(result[key]);
  return result;
}
