// Which results a request to register or deregister may have: section 4.4 of each RFC.
import { DeregistrationStatus, ErrorCode, RegistrationStatus, type Params } from '../../codec/index.js';
import type { KeyPart } from '../../profile/profile.js';
import { serverWith } from '../sgp/application-server.js';
import type { Key, PeerState } from '../state.js';
import type { Step } from '../step.js';
import { isAnonymous } from '../topology.js';
import { relate, type Pattern } from './keys.js';
import { capacityOf, listedAs, registered, type Entry } from './registry.js';

// M2UA gives 0 to 8 the same meanings, with its two invalid identifiers at 2 and 3.
const {
  Registered,
  Unknown,
  InvalidDpc,
  InvalidNetworkAppearance,
  InvalidRoutingKey,
  PermissionDenied,
  CannotSupportUniqueRouting,
  NotProvisioned,
  InsufficientResources,
  UnsupportedKeyParameter,
  UnsupportedTrafficMode,
  ChangeRefused,
  AlreadyRegistered,
} = RegistrationStatus;

/** The greatest point code of 14 bits. */
export const WIDEST_ITU = 0x3fff;
/** The statuses of a key that is invalid, as a whole or in a part. */
export const INVALID_KEY: readonly number[] = [InvalidDpc, InvalidNetworkAppearance, InvalidRoutingKey];
const REFUSALS = Object.values(RegistrationStatus).filter((each) => each !== Registered && each !== AlreadyRegistered);

/** What may become of one key or context. */
export interface Outcome {
  because: string;
  /** The reference's own status. */
  status: number;
  /** The others that are allowed. Absent if any is. */
  or?: readonly number[];
  /** The context that the key has already. */
  context?: Key;
  /** Error Codes that may come in place of a result. */
  errors?: readonly number[];
}

/** One key of a Registration Request. */
export interface Asked {
  key: Params;
  pattern: Pattern;
  /** The Routing Context whose key is to change. */
  changes: Key | undefined;
}

function partsOf({ destinations = [], sourceAddresses, addressRange }: Params): KeyPart[] {
  const parts: (KeyPart | false | undefined)[] = [
    destinations.some(({ serviceIndicators }) => serviceIndicators) && 'serviceIndicators',
    destinations.some(({ originatingPointCodes }) => originatingPointCodes) && 'originatingPointCodes',
    sourceAddresses && 'sourceAddress',
    addressRange && 'addressRange',
  ];
  return parts.filter((part) => typeof part === 'string');
}

/** The refusals that a key which does not exist may get besides any other, since no RFC ranks them. */
function excuses({ profile }: Step, { key }: Asked): number[] {
  const plain = partsOf(key).length === 0 && key.networkAppearance === undefined && key.destinations?.length === 1;
  return [
    PermissionDenied,
    InsufficientResources,
    ...(profile.registration.dynamic ? [] : [NotProvisioned]),
    ...(plain ? [] : [UnsupportedKeyParameter]),
  ];
}

function forInvalid(step: Step, asked: Asked): Outcome | undefined {
  const { networkAppearance } = asked.key;
  const configured = step.profile.networkAppearance;
  const because = 'registration-invalid-key-refused';
  const or = [...INVALID_KEY, ...excuses(step, asked)];
  // A gateway in a single network may take 0 as the number of that network.
  if (networkAppearance !== undefined && networkAppearance !== (configured ?? 0) && step.judging !== 'capture')
    return { because, status: InvalidNetworkAppearance, or, errors: [ErrorCode.InvalidNetworkAppearance] };
  const listed = listedAs(step, asked.pattern);
  if (listed === 'invalid') return { because, status: InvalidDpc, or: INVALID_KEY };
  if (listed === 'invalid-sdt') return { because, status: InvalidNetworkAppearance, or: [InvalidRoutingKey] };
  if (listed === 'denied') return { because: 'registration-denied', status: PermissionDenied, or: [] };
  if (listed === 'unprovisioned')
    return { because: 'registration-unprovisioned-refused', status: NotProvisioned, or: [] };
  // A judge cannot be sure of the network from a profile whose point codes merely fit 14 bits.
  const wide = asked.pattern.filters.some(({ dpc }) => dpc?.some(([first]) => first > WIDEST_ITU));
  if (wide && step.profile.pointCodeFormat === 'itu') return { because, status: InvalidDpc };
  // Every part of a SUA key is optional, so a gateway may take an empty one as its default.
  return asked.pattern.text === '' ? { because, status: InvalidRoutingKey } : undefined;
}

function forExisting(step: Step, peer: PeerState, { key }: Asked, entry: Entry): Outcome {
  const { context, provisioned } = entry;
  const mode = step.server(entry.server)?.mode;
  const has = entry.holders.includes(peer.id) || peer.member.includes(entry.server);
  const strict = step.protocol === 'm3ua';
  const unsure = [
    ...(provisioned || !has || !strict ? [PermissionDenied] : []),
    ...(key.trafficMode !== undefined && mode === undefined ? [UnsupportedTrafficMode] : []),
    // The RFCs have a status for a key that partly matches, and only RFC 4666 keeps it from one that fully does.
    ...(strict ? [] : [CannotSupportUniqueRouting]),
    // A key may be provisioned with parts that cannot be registered.
    ...(provisioned && (partsOf(key).length > 0 || !strict || key.networkAppearance !== undefined)
      ? [UnsupportedKeyParameter, InvalidRoutingKey]
      : []),
  ];
  if (key.trafficMode !== undefined && mode !== undefined && key.trafficMode !== mode) {
    const or = [...unsure, ...(has && strict ? [AlreadyRegistered] : [])];
    return { because: 'registration-mode-refused', status: UnsupportedTrafficMode, or, context };
  }
  if (has && strict) {
    // A gateway that cannot tell which ASP this is keeps it in a pool, from which registration puts it in the AS.
    const asp = step.config.topology.asps[peer.asp ?? -1];
    const pooled = !entry.holders.includes(peer.id) && asp !== undefined && isAnonymous(asp);
    const or = pooled ? undefined : unsure;
    return { because: 'registration-repeat-refused', status: AlreadyRegistered, or, context };
  }
  const because = (strict && entry.ended) || 'registration-joins-as';
  if (has || peer.stranger) return { because, status: Registered, context };
  return { because, status: Registered, or: [...unsure, Unknown, InsufficientResources], context };
}

function forNew(step: Step, asked: Asked, others: Entry[]): Outcome {
  const { registration } = step.profile;
  const refusal = (because: string, status: number): Outcome => ({ because, status, or: excuses(step, asked) });
  if (partsOf(asked.key).some((part) => registration.unsupported.includes(part))) {
    const outcome = refusal('registration-unsupported-field-refused', UnsupportedKeyParameter);
    return { ...outcome, or: [CannotSupportUniqueRouting, ...(outcome.or ?? [])] };
  }
  const overlapped = others.find(({ pattern }) => relate(pattern, asked.pattern) === 'overlapping');
  if (overlapped) {
    const outcome = refusal('registration-overlap-refused', CannotSupportUniqueRouting);
    // The other half of a Link Key, or a mask, may be invalid too.
    const doubtful =
      step.protocol === 'm2ua' ||
      asked.key.destinations?.some(
        (each) => each.destinationPointCode?.mask || each.originatingPointCodes?.some(({ mask }) => mask),
      );
    return { ...outcome, or: [...(outcome.or ?? []), ...(doubtful ? INVALID_KEY : [])] };
  }
  const anyRefusal = (because: string, status: number): Outcome => ({ because, status, or: REFUSALS });
  if (registration.dynamic === false && !listedAs(step, asked.pattern))
    return anyRefusal('registration-unprovisioned-refused', NotProvisioned);
  if (others.filter(({ provisioned }) => !provisioned).length >= capacityOf(step.profile)) {
    const outcome = anyRefusal('registration-exhausted-refused', InsufficientResources);
    return registration.capacity === undefined ? { ...outcome, or: undefined } : outcome;
  }
  // The SUT may have keys that its profile does not list, so any status can be true of one that it was never seen to drop.
  const ended = registered(step.state).find(({ pattern }) => pattern.text === asked.pattern.text)?.ended;
  return ended ? anyRefusal(ended, Registered) : { because: 'registration-answered', status: Registered };
}

function forChange(step: Step, peer: PeerState, asked: Asked, context: Key, entries: Entry[]): Outcome {
  const because = 'registration-change-answered';
  const entry = entries.find((each) => each.context === context);
  const errors = [ErrorCode.InvalidRoutingContext];
  const refused = { because, status: ChangeRefused };
  let outcome: Outcome = refused;
  if (entry?.holders.includes(peer.id) && !entry.provisioned) {
    const others = entries.filter((each) => each !== entry);
    const clash = others.some(({ pattern }) => ['same', 'overlapping'].includes(relate(pattern, asked.pattern)));
    if (step.profile.registration.change === false) outcome = { ...refused, or: excuses(step, asked) };
    else if (clash)
      outcome = { because: 'registration-overlap-refused', status: CannotSupportUniqueRouting, or: REFUSALS };
    else outcome = { because, status: Registered, or: REFUSALS, context };
  } else if (!serverWith(step, context) && !peer.stranger) {
    outcome = { ...refused, because: 'registration-change-of-unknown-refused', or: [PermissionDenied], errors };
  }
  // No diagram of RFC 3868 has a place for the Routing Context, so a node may refuse or overlook it.
  if (step.protocol === 'm3ua') return outcome;
  return {
    because,
    status: outcome.status,
    errors: [...errors, ErrorCode.UnexpectedParameter, ErrorCode.ProtocolError],
  };
}

/** @param entries the keys that the node has */
export function registrationOutcome(step: Step, peer: PeerState, asked: Asked, entries: Entry[]): Outcome {
  const { changes, pattern } = asked;
  const same = entries.find((entry) => entry.pattern.text === pattern.text);
  const invalid = forInvalid(step, asked);
  if (invalid) return changes === undefined ? invalid : { ...invalid, or: invalid.or && REFUSALS };
  if (changes !== undefined && changes !== same?.context) return forChange(step, peer, asked, changes, entries);
  const outcome = same ? forExisting(step, peer, asked, same) : forNew(step, asked, entries);
  // A change to what the key is already may be taken as a change or as a registration.
  return changes === undefined ? outcome : { ...outcome, or: undefined };
}

export function deregistrationOutcome(step: Step, peer: PeerState, context: Key): Outcome {
  const { Deregistered, InvalidIdentifier, NotRegistered, AspActive, PermissionDenied, Unknown } = DeregistrationStatus;
  const entry = registered(step.state).find((each) => each.context === context);
  const server = serverWith(step, context);
  const active = server !== undefined && peer.active.includes(server.id);
  if (entry?.holders.includes(peer.id)) {
    const perhaps = active || (peer.stranger && peer.active.length > 0);
    const or = [PermissionDenied, ...(perhaps ? [AspActive, Deregistered, Unknown] : [])];
    if (listedAs(step, entry.pattern) === 'permanent')
      return { because: 'deregistration-failure-has-cause', status: PermissionDenied, or: perhaps ? [AspActive] : [] };
    // Neither RFC 4666 nor RFC 3868 tells a gateway to refuse an active ASP: they only give it a status for that.
    if (active) return { because: 'deregistration-while-active-answered', status: AspActive, or };
    const errors = perhaps ? [ErrorCode.AspActiveForInterfaceIdentifier] : undefined;
    return { because: 'deregistration-answered', status: Deregistered, or, errors };
  }
  const errors = [step.scope.invalid, ErrorCode.UnsupportedInterfaceIdentifierType, ErrorCode.NoConfiguredAsForAsp];
  const status = server ? NotRegistered : InvalidIdentifier;
  // Whether a provisioned ASP counts as registered is the gateway's own affair.
  if (peer.stranger || peer.member.includes(server?.id ?? NaN))
    return {
      because: 'deregistration-answered',
      status,
      errors: [...errors, ErrorCode.AspActiveForInterfaceIdentifier],
    };
  const or = [InvalidIdentifier, NotRegistered, PermissionDenied, Unknown];
  return { because: entry?.ended ?? 'deregistration-validated', status, or, errors };
}
