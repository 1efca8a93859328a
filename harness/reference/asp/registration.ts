// Registration as an ASP does it: section 4.4 of each RFC.
import { RegistrationStatus } from '../../codec/index.js';
import { tolerateError, unexpected } from '../common/errors.js';
import type { Procedure, Received } from '../procedure.js';
import { keysIn } from '../registration/keys.js';
import { MAX_RESULTS, resultsIn } from '../registration/results.js';
import type { Key, OwnState, PeerState } from '../state.js';
import type { Step } from '../step.js';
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

function onResponse(awaited: 'REG_REQ' | 'DEREG_REQ', learn: (step: Step, peer: PeerState, message: Received) => void) {
  return (step: Step, peer: PeerState, message: Received): void => {
    const registration = registrationOf(peer);
    // Results may be spread over several responses.
    const following = awaited === 'REG_REQ' && registration.wanted;
    if (peer.own.state === 'down' || (registration.asked !== awaited && !following && !step.judging))
      return unexpected(step, peer, message);
    // A judge does not match results with requests, so it cannot say which ones an ASP may object to.
    if (step.judging) tolerateError(step, peer);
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
      const ids = keysIn(message.params).map(({ localKeyId }) => localKeyId);
      if (ruleIfOwnDown(step, peer, message)) return;
      if (new Set(ids).size === ids.length) step.permit();
      else step.breach('asp-local-key-ids-unique', 'Two keys of one request have the same local identifier');
    },
    DEREG_REQ(step, peer, message) {
      if (ruleIfOwnDown(step, peer, message)) return;
      const known = peer.own.active ?? peer.own.registration?.keys ?? [];
      const active = step.scope.read(message.params).some((key) => known.includes(key) && isActiveFor(peer, key));
      if (!active || step.protocol === 'm2ua') step.permit();
      else
        step.breach(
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
  actions: { register: wantsRegistered(true), deregister: wantsRegistered(false) },
};
