// sigspec as the side that acknowledges: towards an ASP, or an IPSP that takes the initiative.
import type { Params } from '../codec/index.js';
import type { Exchange } from './exchange.js';
import type { Arrival, Peer } from './peer.js';

export type Request = 'ASPUP' | 'ASPDN' | 'ASPAC' | 'ASPIA';

const STATE_AFTER = { ASPUP: 'inactive', ASPDN: 'down', ASPAC: 'active', ASPIA: 'inactive' } as const;
const ACTION_FOR = { ASPUP: 'up', ASPDN: 'down', ASPAC: 'active', ASPIA: 'inactive' } as const;

/** The parameters with which a request is acknowledged. */
export function ackParams({ params }: Arrival): Params {
  const { trafficMode, routingContext, interfaceId, interfaceRange, interfaceText } = params;
  return { trafficMode, routingContext, interfaceId, interfaceRange, interfaceText };
}

/** Acknowledges a request as part of the case. */
export function acknowledge(peer: Peer, request: Arrival): void {
  const type = request.type as Request;
  peer.send(`${type}_ACK`, ackParams(request));
  peer.state = STATE_AFTER[type];
}

/** Acknowledges every request of these types from now on, as part of the background. */
export function answerRequests(peer: Peer, types: readonly Request[] = ['ASPUP', 'ASPDN', 'ASPAC', 'ASPIA']): void {
  for (const type of types) peer.reflexes[type] = (request) => peer.reply(`${type}_ACK`, ackParams(request));
}

/** Gets a request from the SUT: by itself if it sends one, or else by the profile's action. */
export async function obtainRequest(exchange: Exchange, peer: Peer, type: Request): Promise<Arrival> {
  const action = ACTION_FOR[type];
  if (exchange.sut.actions.has(action)) {
    const unprompted =
      type === 'ASPUP' || type === 'ASPAC'
        ? await exchange.until(() => peer.take(type), exchange.profile.patience.silence)
        : undefined;
    if (unprompted) return unprompted;
    await exchange.act(action);
  }
  return peer.expect(type);
}

/** Gets a request from the SUT and acknowledges it. */
export async function awaitRequest(exchange: Exchange, peer: Peer, type: Request): Promise<void> {
  acknowledge(peer, await obtainRequest(exchange, peer, type));
}
