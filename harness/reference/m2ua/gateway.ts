// What every MAUP procedure of a gateway does: take a request, reply to it, indicate an event, and rule on one.
import type { Message, MessageType, Params } from '../../codec/index.js';
import { isError } from '../common/errors.js';
import type { Seen } from '../effects.js';
import type { Received } from '../procedure.js';
import { activeIn, serverWith } from '../sgp/application-server.js';
import { admits, ruleOnTraffic } from '../sgp/distribution.js';
import type { Key, PeerState } from '../state.js';
import type { SendOptions, Step } from '../step.js';
import { forgetLinks, linkOf, newLink, type Link } from './link.js';
import { interfaceOf, namesLink, sendMaup } from './maup.js';

type Handler<M> = (step: Step, peer: PeerState, link: Link, message: M) => void;

/** The judge keeps track of a link only where it knows the gateway's configuration. */
function tracks(step: Step, peer: PeerState, key: Key): boolean {
  return !step.judging || (step.judging === 'live' && !peer.stranger && serverWith(step, key) !== undefined);
}

function linkFor(step: Step, peer: PeerState, key: Key): Link {
  return tracks(step, peer, key) ? linkOf(step, key) : newLink(step, key);
}

/** The ASPs that hear of a link. */
function usersOf(step: Step, key: Key): PeerState[] {
  const server = serverWith(step, key);
  return server ? activeIn(step, server) : step.state.peers.filter(({ active }) => active.length > 0);
}

/** Handles a MAUP message, if its sender is active for the link that it names. */
export function onRequest(handle: Handler<Received>) {
  return (step: Step, peer: PeerState, message: Received): void => {
    const admitted = admits(step, peer, message);
    // A gateway may also act on what it is free to discard.
    if (!admitted || peer.stranger) forgetLinks(step);
    if (admitted) handle(step, peer, linkFor(step, peer, interfaceOf(message.params)), message);
  };
}

export interface Reply extends Omit<SendOptions, 'then' | 'accepts'> {
  /** Whether another message may stand in for it. */
  standsIn?(seen: Message): boolean;
  /** Tells the judge what has really come. */
  learn?(step: Step, link: Link, seen: Seen): void;
}

/** Replies to a request. The reply may go to any ASP that is active for the link. */
export function reply(
  step: Step,
  peer: PeerState,
  { key }: Link,
  message: readonly [MessageType, Params?],
  because: string,
  { standsIn, learn, demands = [], ...options }: Reply = {},
): void {
  const tracked = tracks(step, peer, key);
  const others = step.judging ? usersOf(step, key).map(({ id }) => id) : [];
  sendMaup(step, peer, key, message, because, {
    ...options,
    elsewhere: tracked && others.length > 1 ? others : undefined,
    accepts: (seen) => seen.type === message[0] || (isError(seen) && !tracked) || (standsIn?.(seen) ?? false),
    demands: [...demands, namesLink(key)],
    then: learn && step.judging && tracked ? (next, seen) => learn(next, linkOf(next, key), seen) : undefined,
  });
}

/** Whether a message says that this link is out of service. */
export function isReleaseOf({ key }: Link, { type, params }: Message): boolean {
  return type === 'RELEASE_IND' && interfaceOf(params) === key;
}

/** Tells the active ASPs of something that happened on a link, which the judge cannot foresee. */
export function indicate(step: Step, { key }: Link, message: readonly [MessageType, Params?], because: string): void {
  for (const peer of usersOf(step, key)) sendMaup(step, peer, key, message, because, { need: 'voluntary' });
}

/** Rules on a MAUP message that a gateway may send at any time, but only to an ASP that is active for its link. */
export function onIndication(learn?: Handler<Seen>) {
  return (step: Step, peer: PeerState, message: Seen): void => {
    const key = interfaceOf(message.params);
    ruleOnTraffic(step, peer, message);
    if (tracks(step, peer, key)) learn?.(step, peer, linkOf(step, key), message);
  };
}

/**
 * Rules on a MAUP message that needs a request. Where several ASPs are active each may get a copy, and one that
 * has just taken over may get what its predecessor asked for.
 */
export function onConfirm(rule?: Handler<Seen>) {
  return (step: Step, peer: PeerState, message: Seen): void => {
    const key = interfaceOf(message.params);
    const server = serverWith(step, key);
    const shared = step.state.peers.some((other) => other !== peer && other.member.includes(server?.id ?? NaN));
    if (step.judging === 'capture' || peer.stranger || shared) ruleOnTraffic(step, peer, message);
    else if (server) rule?.(step, peer, linkOf(step, key), message);
    else if (rule && step.state.servers.every(({ config }) => config.keys.length === 0)) step.permit();
  };
}
