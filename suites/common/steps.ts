// Steps that several topics share.
import type { AspState } from '../../harness/reference/state.js';
import type { Config } from '../../harness/reference/step.js';
import type { AspConfig } from '../../harness/reference/topology.js';
import { matches, type Match } from '../../harness/tester/match.js';
import type { Arrival, Context, Frame, Needs, Params, Peer, Sent } from '../kit.js';

export const UP_STATES = ['inactive', 'active'] as const satisfies AspState[];

/**
 * A value that is shorter than its type makes a careless parser read past it or give up on the spot. That would
 * cost every later verdict, so such a case runs only where the SUT can be started again. The fuzzer always sends them.
 */
export const MAY_CRASH: Needs = { actions: ['start'] };

/** Traffic has to name a key in M2UA and SUA, and one that sigspec makes up would be a fault of its own. */
export const NEEDS_TRAFFIC_KEY: Needs = {
  unless: ({ keys }, { profile: { protocol } }) =>
    keys.length > 0 || protocol === 'm3ua'
      ? undefined
      : `Needs applicationServers[].${protocol === 'm2ua' ? 'interfaceIds' : 'routingContext'}`,
};

/** Damage that gives a message another class or type. */
export function retype(messageClass: number, messageType: number): { edit(frame: Frame): void } {
  return { edit: (frame) => void Object.assign(frame, { messageClass, messageType }) };
}

export const NO_KEYS: Params = { routingContext: undefined, interfaceId: undefined, interfaceText: undefined };

export const VERSION_2 = { edit: (frame: Frame): void => void (frame.version = 2) };

/** Recognises any of these units of traffic. */
export function anyOf(units: readonly Sent[]): Match {
  return (message) => units.some(({ match }) => matches(message, match));
}

/** Waits for one unit of traffic at one peer. */
export function expectTraffic({ trafficType }: Context, peer: Peer, sent: Sent, because?: string): Promise<Arrival> {
  return peer.expect(trafficType, sent.match, { because });
}

/** Waits for one unit of traffic at any of several peers, and gives the one that got it. */
export async function expectTrafficAtOneOf(
  { exchange, profile, trafficType }: Context,
  peers: readonly Peer[],
  sent: Sent,
): Promise<Peer> {
  const receiver = await exchange.until(
    () => peers.find((peer) => peer.take(trafficType, sent.match)),
    profile.patience.reply,
  );
  return receiver ?? exchange.missed(undefined, 'The traffic reached none of the active ASPs');
}

/** An ASP that the profile lists in this AS and in another. */
export function aspOfSeveral({ topology }: Config, server: number): AspConfig | undefined {
  const usable = ({ servers, blocked }: AspConfig): boolean =>
    !blocked && servers.every((each) => topology.servers[each]?.keys.length && topology.servers[each].minActive === 1);
  return topology.asps.find((asp) => asp.servers.length > 1 && asp.servers.includes(server) && usable(asp));
}

export const NEEDS_ASP_OF_SEVERAL: Needs = {
  keys: true,
  unless: ({ index }, config) =>
    aspOfSeveral(config, index) ? undefined : 'Needs an ASP that is listed in the asps of two applicationServers',
};

/** The ASPs of this AS give identifiers. */
export const NEEDS_ASP_IDS: Needs = {
  unless: ({ index }, { topology }) =>
    topology.asps.every(({ id, servers }) => id !== undefined || !servers.includes(index))
      ? undefined
      : 'Needs applicationServers[].asps[].id',
};
