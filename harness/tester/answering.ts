// sigspec as the side that acknowledges: towards an ASP, or an IPSP that takes the initiative.
import { messageSpec, Status } from '../codec/index.js';
import { provisionedKeys } from '../reference/asp/own-keys.js';
import type { Key } from '../reference/state.js';
import { expiryWindow } from '../reference/tolerance.js';
import type { Arrival } from './end.js';
import { Skipped } from './endings.js';
import type { Exchange } from './exchange.js';
import { catchUp, notifyState } from './gateway.js';
import { ackParams, ACTION_FOR, NOTIFY_AFTER, STATE_AFTER, type Request } from './handshake.js';
import type { Peer } from './peer.js';

export { ackParams, ACTION_FOR, type Request };

/** An ASP that asks again after each acknowledgement is answered no more often than this. */
const MAX_REQUESTS = 256;
const MAX_ROUNDS = 3;

/** Acknowledges a request as part of the case. */
export function acknowledge(peer: Peer, request: Arrival): void {
  const type = request.type as Request;
  peer.send(`${type}_ACK`, ackParams(request));
  peer.state = STATE_AFTER[type];
}

/** Acknowledges every request of these types from now on, as part of the background. */
export function answerRequests(peer: Peer, types: readonly Request[] = ['ASPUP', 'ASPDN', 'ASPAC', 'ASPIA']): void {
  let last: Request | undefined;
  for (const type of types)
    peer.reflexes[type] = (request) => {
      peer.reply(`${type}_ACK`, ackParams(request));
      // A repeated request changes no state, and so calls for no Notify.
      if (type !== 'ASPDN' && type !== last)
        peer.reply('NTFY', { ...ackParams(request), trafficMode: undefined, status: NOTIFY_AFTER[type] });
      last = type;
    };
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
    const status = NOTIFY_AFTER[type];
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
    // An acknowledgement that went out behind the Heartbeat has not been taken in yet.
    for (let answered = 0, rounds = 0; answered < requests.length && rounds < MAX_ROUNDS; rounds++) {
      answered = requests.length;
      await catchUp(exchange, peer);
    }
    // What the ASP made of the Notify messages is the oracle's to judge, and no answer to the case.
    if (exchange.inSetup) peer.inbox = peer.inbox.filter((each) => each.type !== 'ERR');
    // Where the profile does not know the ASP's keys, the ASP's own word will do.
    if (type === 'ASPAC' && !reached()) identity.keys = keysOf(request);
  }
  peer.inbox = peer.inbox.filter((each) => each.type !== type);
  return requests;
}

/** Names a step of the set-up. One that follows a stimulus may fail where the same step before it does not. */
export function stepName(exchange: Exchange, name: string): string {
  return exchange.lastStimulus ? `${name} again` : name;
}

/** Whether a step has defied every remedy, and so is waited for only briefly. */
export function isBrief({ memory }: Exchange, step: string): boolean {
  return memory.unreached.get(step)?.due === false;
}

/** Gets a request from the SUT: by itself if it sends one, or else by the profile's action. */
export async function obtainRequest(exchange: Exchange, peer: Peer, type: Request): Promise<Arrival> {
  const { memory, profile, table } = exchange;
  const { reply, silence } = profile.patience;
  const action = ACTION_FOR[type];
  const canTell = exchange.sut.actions.has(action);
  const comesByItself = type === 'ASPUP' || type === 'ASPAC';
  const step = stepName(exchange, `its ${type}`);
  const { name } = messageSpec(table, type);
  // No action can ask for it, so an ASP that has never sent it by itself rules the case out.
  const optional = profile.role === 'asp' && !canTell && !memory.unprompted.has(type);
  const inFull =
    profile.role === 'asp' && !canTell ? reply + expiryWindow(profile.timers.ack, profile.patience).latest : reply;
  const within = (exchange.inSetup || optional) && isBrief(exchange, step) ? silence : inFull;

  if (canTell) {
    const unprompted = comesByItself ? await exchange.until(() => peer.take(type), silence) : undefined;
    if (unprompted) return unprompted;
    await exchange.act(action);
  }
  try {
    const request = optional ? await peer.maybe(type, undefined, within) : await peer.expect(type, {}, { within });
    if (!request && !peer.closure)
      throw new Skipped(`Needs actions.${action}, since the ASP sends no ${name} by itself`);
    memory.unprompted.add(type);
    memory.unreached.delete(step);
    return request ?? (await peer.expect(type));
  } catch (error) {
    // Even where the request is the case's subject, it may be an earlier case that keeps the SUT from making it.
    if (comesByItself || exchange.inSetup) exchange.stalled = step;
    throw error;
  }
}
