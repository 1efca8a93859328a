// The side that is registered with, an SGP or an IPSP: section 4.4 of each RFC.
import { DeregistrationStatus, ErrorCode, RegistrationStatus } from '../../codec/index.js';
import { refuse, unexpected } from '../common/errors.js';
import type { Received } from '../procedure.js';
import { serverWith } from '../sgp/application-server.js';
import { mayBeBlocked } from '../sgp/aspsm.js';
import { namesNetwork } from '../sgp/destinations.js';
import type { Key, PeerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { keysIn, patternOf, relate } from './keys.js';
import { enrol, existing, redefine, registered, withdraw, type Entry } from './registry.js';
import { MAX_RESULTS, respond, unanswered, type Answer, type Result } from './results.js';
import { deregistrationOutcome, registrationOutcome, type Asked } from './statuses.js';

const { Registered, AlreadyRegistered } = RegistrationStatus;
const { UnsupportedMessageClass, UnsupportedMessageType } = ErrorCode;

/** Where the reference starts to number the keys that it creates. */
const FIRST_CONTEXT = 70_001;

/** The Error Codes of a node without registration, the one that its RFC names first. */
export const UNSUPPORTED = {
  m2ua: [UnsupportedMessageClass, UnsupportedMessageType],
  m3ua: [UnsupportedMessageClass],
  // 4.4.1 names the one, and 3.9.12 the other for any class that a node does without.
  sua: [UnsupportedMessageType, UnsupportedMessageClass],
} as const;

/** Whether a request is acted on. One that is not has been answered. */
function takes(step: Step, peer: PeerState, message: Received, count: number): boolean {
  const { protocol } = step;
  const supported = step.profile.features.registration ?? step.suppose(true, false);
  if (!peer.up) {
    unexpected(step, peer, message);
    // "May discard" leaves a gateway free to answer.
    step.unspecifiedIf(peer, ({ type }) => type === 'REG_RSP' || type === 'DEREG_RSP');
  } else if (!supported) {
    const named = message.type === 'REG_REQ' && protocol !== 'm2ua';
    refuse(step, peer, message, {
      codes: named ? UNSUPPORTED[protocol] : UNSUPPORTED.m2ua,
      because: named ? 'registration-unsupported-refused' : 'error-unsupported-class',
    });
  } else if (step.judging && count + unanswered(step.state).length > MAX_RESULTS) step.unspecified();
  else {
    mayBeBlocked(step, peer);
    return true;
  }
  return false;
}

function freeContext(step: Step, entries: Entry[]): number {
  let context = FIRST_CONTEXT;
  while (entries.some((entry) => entry.context === context) || serverWith(step, context)) context++;
  return context;
}

function contextRules(
  step: Step,
  outcomes: Answer['outcomes'],
  asked: Map<Key, Asked>,
  sure: boolean,
): Answer['rules'] {
  const { name } = step.scope;
  const taken = existing(step).map(({ context, pattern }) => ({ context, pattern }));
  const due = ({ item }: Result): Key | undefined => outcomes.get(item ?? NaN)?.context;
  const keeps = (status: number) => (results: Result[]) =>
    results.every((result) => result.status !== status || (due(result) ?? result.context) === result.context);
  const existed = (status: number) => (result: Result) => result.status === status && due(result) !== undefined;
  const unique = (results: Result[]): boolean => {
    const given = results.flatMap(({ item, status, context }) => {
      const key = asked.get(item ?? NaN);
      return status === Registered && key && key.changes === undefined ? [{ context, pattern: key.pattern }] : [];
    });
    const differs = (a: (typeof given)[0], b: (typeof given)[0]): boolean =>
      a.context !== b.context || ['same', 'unclear'].includes(relate(a.pattern, b.pattern));
    return given.every((one) => [...given, ...(sure ? taken : [])].every((other) => differs(one, other)));
  };
  return [
    {
      because: 'registration-failure-has-context-0',
      text: `The ${name} in the Registration Response for a failed registration is not 0`,
      binds: ({ status }) => status !== Registered && status !== AlreadyRegistered,
      holds: (results) =>
        results.every(
          ({ status, context }) => status === Registered || status === AlreadyRegistered || !Number(context),
        ),
    },
    {
      because: 'registration-context-unique',
      text: `The Registration Response gives a key the ${name} of another`,
      holds: unique,
      binds: (result) => result.status === Registered && asked.size + (sure ? taken.length : 0) > 1,
    },
    {
      because: 'registration-joins-as',
      text: `The Registration Response gives a key that exists another ${name}`,
      holds: keeps(Registered),
      binds: existed(Registered),
    },
    ...(step.protocol === 'm3ua'
      ? [
          {
            because: 'registration-repeat-names-context',
            text: 'Already Registered does not come with the Routing Context of the key',
            holds: keeps(AlreadyRegistered),
            binds: existed(AlreadyRegistered),
          },
        ]
      : []),
  ];
}

function register(step: Step, peer: PeerState, message: Received): void {
  const keys = keysIn(message.params);
  if (!takes(step, peer, message, keys.length)) return;
  const entries = existing(step);
  const sure = unanswered(step.state).length === 0;
  const asked = new Map<Key, Asked>();
  const outcomes: Answer['outcomes'] = new Map();
  for (const key of keys) {
    const { localKeyId = 0 } = key;
    // Results for one identifier cannot be told apart.
    if (asked.has(localKeyId)) {
      step.unspecified();
      continue;
    }
    const pattern = patternOf(step.protocol, key);
    const one = { key, pattern, changes: (key.routingContext ?? message.params.routingContext)?.[0] || undefined };
    let outcome = registrationOutcome(step, peer, one, entries);
    // A node may take the keys of a request in any order, and what it makes of one decides about the next.
    const entangled = (): boolean =>
      keys.some(
        (other) =>
          other !== key && (other.routingContext ?? relate(patternOf(step.protocol, other), pattern) !== 'apart'),
      );
    const crowded = keys.length > 1 && outcome.because === 'registration-exhausted-refused';
    if (step.judging && (!sure || crowded || entangled())) outcome = { ...outcome, or: undefined, context: undefined };
    const succeeds = outcome.status === Registered || outcome.status === AlreadyRegistered;
    const written = succeeds ? (outcome.context ?? one.changes ?? freeContext(step, entries)) : 0;
    if (succeeds && !entries.some(({ context }) => context === written))
      entries.push({ context: written, server: NaN, pattern, holders: [peer.id] });
    asked.set(localKeyId, one);
    outcomes.set(localKeyId, { written, ...outcome });
  }
  const network = step.profile.role === 'sgp' && keys.length === 1 ? keys[0]?.networkAppearance : undefined;
  respond(step, peer, {
    type: 'REG_RSP',
    outcomes,
    rules: contextRules(step, outcomes, asked, sure),
    demands: network === undefined ? [] : [namesNetwork(step, network)],
    learn(next, asker, { item, status, context }) {
      const one = asked.get(item ?? NaN);
      if (!one || context === undefined || (status !== Registered && status !== AlreadyRegistered)) return;
      const changed = registered(next.state).find((entry) => entry.context === context && context === one.changes);
      if (changed?.holders.includes(asker.id) && !changed.provisioned) {
        if (
          next.judging &&
          (one.key.trafficMode ?? next.server(changed.server)?.mode) !== next.server(changed.server)?.mode
        )
          next.unspecified();
        return redefine(next, changed, one.pattern);
      }
      // The ASP was in an AS that the judge knew nothing of, and may be active there.
      if (status === AlreadyRegistered && !serverWith(next, context) && !asker.stranger) return next.unspecified();
      enrol(next, asker, context, one.pattern, one.key.trafficMode);
    },
  });
}

function deregister(step: Step, peer: PeerState, message: Received): void {
  const contexts = step.scope.read(message.params);
  if (!takes(step, peer, message, contexts.length)) return;
  const sure = unanswered(step.state).length === 0;
  const outcomes: Answer['outcomes'] = new Map();
  for (const context of contexts) {
    const outcome = deregistrationOutcome(step, peer, context);
    outcomes.set(context, { written: context, ...outcome, or: sure ? outcome.or : undefined });
  }
  const { routingContext = [], interfaceId = [], interfaceText = [] } = message.params;
  // No RFC says whether a context that is named twice gets two results.
  if (routingContext.length + interfaceId.length + interfaceText.length > contexts.length) step.unspecified();

  const active = contexts.filter((context) => outcomes.get(context)?.status === DeregistrationStatus.AspActive);
  const refused = step.protocol === 'm2ua' && active.length > 0;
  if (refused) {
    const because = 'deregistration-while-active-refused';
    const { Unknown, PermissionDenied } = DeregistrationStatus;
    const codes = [ErrorCode.AspActiveForInterfaceIdentifier] as const;
    refuse(step, peer, message, { codes, because, params: step.scope.write(active) });
    for (const written of active) outcomes.set(written, { because, status: PermissionDenied, or: [Unknown], written });
  }
  respond(step, peer, {
    type: 'DEREG_RSP',
    outcomes,
    need: refused ? 'tolerated' : 'required',
    learn(next, asker, { status, context }) {
      if (status !== DeregistrationStatus.Deregistered || context === undefined) return;
      const entry = registered(next.state).find((each) => each.context === context && each.holders.includes(asker.id));
      if (entry) withdraw(next, asker, entry, 'deregistration-answered');
      // The ASP has left an AS that the profile gives it.
      else if (asker.member.includes(serverWith(next, context)?.id ?? NaN)) next.unspecified();
    },
  });
}

/** A message that overtakes the answer to a request may or may not meet what the request creates. */
function giveUpIfUnanswered(step: Step, peer: PeerState): void {
  if (step.judging && unanswered(step.state).some((each) => each.peer === peer.id)) step.unspecified();
}

export const registrationAtGateway: Procedure = {
  receives: { REG_REQ: register, DEREG_REQ: deregister },
  aspActivated: giveUpIfUnanswered,
  aspReset(step, peer, cause) {
    giveUpIfUnanswered(step, peer);
    const held = registered(step.state).filter(({ holders }) => holders.includes(peer.id));
    // Only RFC 4666 ends registrations on an ASP Up.
    if (held.length === 0 || (cause === 'up' && step.protocol !== 'm3ua')) return;
    // No RFC says whether they outlast the association.
    if (!step.peer(peer.id)) step.unspecified();
    for (const effect of step.effects) {
      const forFormerMember =
        effect.kind === 'send' && effect.peer === peer.id && held.some(({ server }) => effect.items?.includes(server));
      if (forFormerMember) effect.need = 'tolerated';
    }
    for (const entry of held)
      withdraw(step, peer, entry, cause === 'up' ? 'asp-up-while-active-deregisters' : 'asp-down-deregisters');
  },
};
