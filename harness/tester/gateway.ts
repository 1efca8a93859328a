// sigspec as an ASP's gateway: what it does in the background, as the RFCs ask of any gateway.
import { Status, type Message, type MessageType, type Params } from '../codec/index.js';
import { ownServers, provisionedKeys } from '../reference/asp/own-keys.js';
import { addressOf, keysIn, patternOf } from '../reference/registration/keys.js';
import { writeResults, type Result } from '../reference/registration/results.js';
import type { Key } from '../reference/state.js';
import type { Config } from '../reference/step.js';
import type { Responder } from './end.js';
import type { Exchange } from './exchange.js';
import type { Peer } from './peer.js';

/** The first context that is handed out for a key that the profile does not list. */
const FIRST_ASSIGNED = 4711;
const SUCCESS = 0;

/** Sends a Notify of an AS state for these keys; with none, for all of the ASP's ASes. */
export function notifyState(exchange: Exchange, peer: Peer, status: number, keys: readonly Key[]): void {
  peer.reply('NTFY', { status, ...exchange.sut.machine.config.scope.write(keys) });
}

/** A result for each key of a request: the context of the profile's AS that it stands for, or else a new one. */
export function grant(config: Config, { params }: Message, given: readonly Key[] = []): Result[] {
  const taken = [...given];
  return keysIn(params).map((key) => {
    const { pointCode } = addressOf(patternOf(config.table.name, key));
    const same = ownServers(config).filter((server) => pointCode !== undefined && server.pointCode === pointCode);
    const provisioned = [...same.flatMap(({ keys }) => keys), ...provisionedKeys(config)];
    const context =
      provisioned.find((each) => typeof each === 'number' && !taken.includes(each)) ?? FIRST_ASSIGNED + taken.length;
    taken.push(context);
    return { item: key.localKeyId ?? 0, status: SUCCESS, context };
  });
}

/** From now on, grants every registration and deregistration, and says of every destination that it is available. */
export function playGateway<M extends Message>(config: Config, peer: Responder<M>): void {
  const { scope } = config;
  let registered: Key[] = [];
  const whenUp = (type: MessageType, answer: (request: M) => void): void => {
    peer.reflexes[type] = (request) => void (peer.state !== 'down' && answer(request));
  };
  whenUp('REG_REQ', (request) => {
    const results = grant(config, request, registered);
    const contexts = results.flatMap(({ context }) => context ?? []);
    registered = [...registered, ...contexts];
    peer.reply('REG_RSP', writeResults(scope, 'REG_RSP', results));
    if (peer.state === 'inactive') peer.reply('NTFY', { status: Status.AsInactive, ...scope.write(contexts) });
  });
  whenUp('DEREG_REQ', ({ params }) => {
    const contexts = scope.read(params);
    registered = registered.filter((each) => !contexts.includes(each));
    const results = contexts.map((context) => ({ item: context, status: SUCCESS, context }));
    peer.reply('DEREG_RSP', writeResults(scope, 'DEREG_RSP', results));
  });
  whenUp('DAUD', ({ params: { networkAppearance, routingContext, affectedPointCode, ssn } }) => {
    const report: Params = { networkAppearance, routingContext, affectedPointCode, ssn };
    peer.reply('DAVA', report);
  });
}

/** Waits until the ASP has dealt with all that it was sent on stream 0, which traffic or an action could overtake. */
export async function catchUp(exchange: Exchange, peer: Peer): Promise<void> {
  await exchange.setup(async () => (await peer.beat()) || exchange.wait(exchange.profile.patience.silence));
}
