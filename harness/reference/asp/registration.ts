// Registration as an ASP does it: section 4.4 of each RFC.
import { RegistrationStatus } from '../../codec/index.js';
import { tolerateError, unexpected } from '../common/errors.js';
import type { Received } from '../procedure.js';
import { keysIn } from '../registration/keys.js';
import { MAX_RESULTS, resultsIn, unanswered, type Response } from '../registration/results.js';
import type { Key, OwnState, PeerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { isActiveFor, ownKeys, provisionedKeys } from './own-keys.js';
import { pursue } from './pursuit.js';
import { ruleIfOwnDown } from './requests.js';

const SUCCESS = 0;

function registrationOf({ own }: PeerState): NonNullable<OwnState['registration']> {
  return (own.registration ??= { wanted: false, keys: [] });
}

/** The contexts of the results that have one of these statuses. */
function contextsWith(step: Step, { params }: Received, statuses: readonly number[]): Key[] {
  return resultsIn(step.scope, params).flatMap(({ status = -1, context }) =>
    statuses.includes(status) ? (context ?? []) : [],
  );
}

/** Notes, for a judge, what a request asks about. */
function awaitResults(step: Step, { id }: PeerState, type: Response, items: readonly Key[]): void {
  const waiting = unanswered(step.state);
  waiting.push(...items.slice(0, MAX_RESULTS - waiting.length).map((item) => ({ peer: id, type, item })));
}

/** Crosses the results off. An ASP has no ground for an Error if each is a success that it was waiting for. */
function grantsWhatWasAsked(step: Step, { id }: PeerState, { type, params }: Received): boolean {
  const waiting = unanswered(step.state);
  const awaited = resultsIn(step.scope, params).map(({ item, status, context }) => {
    const at = waiting.findIndex((each) => each.peer === id && each.type === type && each.item === item);
    if (at >= 0) waiting.splice(at, 1);
    return at >= 0 && status === SUCCESS && context !== 0;
  });
  return awaited.every(Boolean);
}

function onResponse(awaited: 'REG_REQ' | 'DEREG_REQ', learn: (step: Step, peer: PeerState, message: Received) => void) {
  return (step: Step, peer: PeerState, message: Received): void => {
    const registration = registrationOf(peer);
    // Results may be spread over several responses.
    const following = awaited === 'REG_REQ' && registration.wanted;
    if (peer.own.state === 'down' || (registration.asked !== awaited && !following && !step.judging))
      return unexpected(step, peer, message);
    if (step.judging && !grantsWhatWasAsked(step, peer, message)) tolerateError(step, peer);
    registration.asked = undefined;
    learn(step, peer, message);
    pursue(step, peer, 'asp-follows-management');
  };
}

function wantsRegistered(wanted: boolean) {
  return (step: Step): void => {
    for (const peer of step.judging ? [] : step.state.peers) {
      Object.assign(registrationOf(peer), { wanted, asked: undefined });
      if (!wanted && peer.own.goal === 'active') peer.own.goal = 'inactive';
      pursue(step, peer, 'asp-follows-management');
    }
  };
}

export const registrationAtAsp: Procedure = {
  receives: {
    REG_RSP: onResponse('REG_REQ', (step, peer, message) => {
      const registration = registrationOf(peer);
      // RFC 4666 gives the Routing Context of a key that is registered already, too.
      const also = step.protocol === 'm3ua' ? [RegistrationStatus.AlreadyRegistered] : [];
      const assigned = contextsWith(step, message, [SUCCESS, ...also]);
      registration.keys = [...new Set([...registration.keys, ...assigned])].slice(0, MAX_RESULTS);
      if (step.judging) return;
      registration.wanted = registration.keys.length > 0;
      if (ownKeys(step, peer).length === 0 && peer.own.goal === 'active') peer.own.goal = 'inactive';
    }),
    DEREG_RSP: onResponse('DEREG_REQ', (step, peer, message) => {
      const registration = registrationOf(peer);
      const gone = contextsWith(step, message, [SUCCESS]);
      // Asking again would change nothing, and ASP Down ends a registration anyway.
      registration.keys = step.judging ? registration.keys.filter((key) => !gone.includes(key)) : [];
    }),
  },
  unasked: {
    REG_REQ(step, peer, message) {
      const ids = keysIn(message.params).flatMap(({ localKeyId }) => localKeyId ?? []);
      if (ruleIfOwnDown(step, peer, message)) return;
      awaitResults(step, peer, 'REG_RSP', ids);
      step.permit();
      if (ids.length > 1)
        step.check(
          new Set(ids).size === ids.length,
          'asp-local-key-ids-unique',
          'Two keys of one request have the same local identifier',
        );
    },
    DEREG_REQ(step, peer, message) {
      if (ruleIfOwnDown(step, peer, message)) return;
      awaitResults(step, peer, 'DEREG_RSP', step.scope.read(message.params));
      const known = peer.own.active ?? peer.own.registration?.keys ?? [];
      const active = step.scope.read(message.params).some((key) => known.includes(key) && isActiveFor(peer, key));
      step.permit();
      if (step.protocol !== 'm2ua' && known.length > 0)
        step.check(
          !active,
          'asp-inactive-before-deregistering',
          'The ASP asked to deregister from an AS in which it is active',
        );
    },
  },
  connected(step, peer) {
    // With no key of its own, an ASP that can register has to.
    if (!step.judging && step.profile.features.registration && provisionedKeys(step.config).length === 0)
      registrationOf(peer).wanted = true;
  },
  closed(step, { id }) {
    const waiting = unanswered(step.state);
    waiting.splice(0, Infinity, ...waiting.filter(({ peer }) => peer !== id));
  },
  actions: { register: wantsRegistered(true), deregister: wantsRegistered(false) },
};
