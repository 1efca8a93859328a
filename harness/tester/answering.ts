// sigspec as the side that acknowledges: towards an ASP, or an IPSP that takes the initiative.
import { messageSpec, Status, type Params } from '../codec/index.js';
import { provisionedKeys } from '../reference/asp/own-keys.js';
import type { Key } from '../reference/state.js';
import { expiryWindow } from '../reference/tolerance.js';
import { Skipped } from './endings.js';
import type { Exchange } from './exchange.js';
import { catchUp, notifyState } from './gateway.js';
import type { Arrival, Peer } from './peer.js';

export type Request = 'ASPUP' | 'ASPDN' | 'ASPAC' | 'ASPIA';

/** An ASP that asks again after each acknowledgement is answered no more often than this. */
const MAX_REQUESTS = 256;
const STATE_AFTER = { ASPUP: 'inactive', ASPDN: 'down', ASPAC: 'active', ASPIA: 'inactive' } as const;
export const ACTION_FOR = { ASPUP: 'up', ASPDN: 'down', ASPAC: 'active', ASPIA: 'inactive' } as const;

/** The parameters with which a request is acknowledged. */
export function ackParams({ params }: Pick<Arrival, 'params'>): Params {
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

/** An ASP that registers is in no AS until it has done so, and is then told the state of that AS. */
async function registersFirst(exchange: Exchange, peer: Peer): Promise<boolean> {
  const { features, patience } = exchange.profile;
  const next = (): Arrival | undefined => peer.inbox.find(({ type }) => type === 'REG_REQ' || type === 'ASPAC');
  return features.registration === true && (await exchange.until(next, patience.silence))?.type === 'REG_REQ';
}

/**
 * Acknowledges an ASP's request as a gateway does: with the Notify that follows, and with its requests for
 * further ASes. Gives them all, once the ASP has taken the acknowledgements in.
 */
export async function accept(exchange: Exchange, peer: Peer, request: Arrival): Promise<Arrival[]> {
  const { config } = exchange.sut.machine;
  const { type } = request;
  const requests = [request];
  acknowledge(peer, request);
  if (type === 'ASPUP' && !(await registersFirst(exchange, peer)))
    notifyState(exchange, peer, Status.AsInactive, provisionedKeys(config));
  if (type === 'ASPAC' || type === 'ASPIA') {
    const keysOf = ({ params }: Arrival): Key[] => config.scope.read(params);
    const named = (): Key[] => requests.flatMap(keysOf);
    const status = type === 'ASPAC' ? Status.AsActive : Status.AsPending;
    const further = (next: Arrival): void => {
      if (peer.state !== STATE_AFTER[type] || requests.length >= MAX_REQUESTS) return;
      peer.reply(`${type}_ACK`, ackParams(next));
      if (keysOf(next).some((key) => !named().includes(key))) notifyState(exchange, peer, status, keysOf(next));
      requests.push(next);
    };
    notifyState(exchange, peer, status, keysOf(request));
    peer.inbox.filter((each) => each.type === type).forEach(further);
    peer.reflexes[type] = further;
    const { identity } = peer;
    const reached = (): true | undefined =>
      named().length === 0 || identity.keys.some((key) => named().includes(key)) || undefined;
    if (identity.keys.length > 0) await exchange.until(reached, exchange.profile.patience.silence);
    await catchUp(exchange, peer);
    // What the ASP made of the Notify messages is the oracle's to judge, and no answer to the case.
    if (exchange.inSetup) peer.inbox = peer.inbox.filter((each) => each.type !== 'ERR');
    // Where the profile does not know the ASP's keys, the ASP's own word will do.
    if (type === 'ASPAC' && !reached()) identity.keys = keysOf(request);
  }
  peer.inbox = peer.inbox.filter((each) => each.type !== type);
  return requests;
}

/** Waits for a request that no action can ask for. An ASP that has never sent it by itself rules the case out. */
async function unpromptedRequest(exchange: Exchange, peer: Peer, type: Request): Promise<Arrival> {
  const { memory, profile, table } = exchange;
  const step = `unprompted ${type}`;
  const known = memory.failures.get(step);
  const { reply, silence } = profile.patience;
  const within = known?.count ? silence : reply + expiryWindow(profile.timers.ack, profile.patience).latest;
  const request = await peer.maybe(type, undefined, within);
  if (!request && (peer.closure || known?.count === 0)) return peer.expect(type, undefined, { within: 0 });
  const reason = `Needs actions.${ACTION_FOR[type]}, since the ASP sends no ${messageSpec(table, type).name} by itself`;
  memory.failures.set(step, { count: request ? 0 : 1, reason });
  if (!request) throw new Skipped(reason);
  return request;
}

/** Gets a request from the SUT: by itself if it sends one, or else by the profile's action. */
export async function obtainRequest(exchange: Exchange, peer: Peer, type: Request): Promise<Arrival> {
  const action = ACTION_FOR[type];
  if (exchange.profile.role === 'asp' && !exchange.sut.actions.has(action))
    return unpromptedRequest(exchange, peer, type);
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
  const request = await obtainRequest(exchange, peer, type);
  if (exchange.profile.role === 'asp') await accept(exchange, peer, request);
  else acknowledge(peer, request);
}
