// Answering with an Error: RFC 3331 3.3.3.1, RFC 4666 3.8.1, RFC 3868 3.9.12.
import { ErrorCode, type Message, type Params } from '../../codec/index.js';
import { asBuffer, sameBytes } from '../../support/bytes.js';
import type { Demand, Effect } from '../effects.js';
import type { Received } from '../procedure.js';
import type { Key, PeerState } from '../state.js';
import type { SendOptions, Step } from '../step.js';

const DIAGNOSTIC_OCTETS = 40;

export interface Refusal extends SendOptions {
  /** The allowed Error Codes, the preferred one first. */
  codes: readonly [number, ...number[]];
  because: string;
  params?: Params;
  /** Any Error Code will do. */
  anyCode?: boolean;
}

export function isError({ type }: Message): boolean {
  return type === 'ERR';
}

function saysUnsupported({ errorCode }: Params): boolean {
  return errorCode === ErrorCode.UnsupportedMessageClass || errorCode === ErrorCode.UnsupportedMessageType;
}

/** The part of a demand by which it binds only an Error with this code. */
export function ofError(code: number, holds: (seen: Params) => boolean): Pick<Demand, 'binds' | 'holds'> {
  return { binds: (seen) => seen.errorCode === code, holds: (seen) => seen.errorCode !== code || holds(seen) };
}

function errorParams(errorCode: number, diagnostic: Uint8Array, more: Params | undefined): Params {
  return more ? Object.assign({ errorCode, diagnostic }, more) : { errorCode, diagnostic };
}

/** Answers `offending` with an Error, and does nothing else with it. */
export function refuse(step: Step, peer: PeerState, offending: { bytes: Uint8Array }, refusal: Refusal): void {
  const { codes, because, params, or, demands } = refusal;
  const { bytes } = offending;
  const diagnostic = bytes.length > DIAGNOSTIC_OCTETS ? bytes.subarray(0, DIAGNOSTIC_OCTETS) : bytes;
  const others: Message[] = [];
  for (let index = 1; index < codes.length; index++)
    others.push({ type: 'ERR', params: errorParams(codes[index] as number, diagnostic, params) });
  const quoting = diagnosticDemands(step, diagnostic);
  step.refused = true;
  // Spelt out, like the effect itself: most of a campaign's inputs come here.
  step.send(peer, 'ERR', errorParams(codes[0], diagnostic, params), because, {
    or: or ? [...others, ...or] : others,
    accepts: refusal.accepts ?? (refusal.anyCode ? isError : undefined),
    demands: demands?.length ? [...demands, ...quoting] : quoting,
    need: refusal.need,
    elsewhere: refusal.elsewhere,
    items: refusal.items,
    names: refusal.names,
    inOrder: refusal.inOrder,
    outdates: refusal.outdates,
    flow: refusal.flow,
    then: refusal.then,
  } satisfies Record<keyof SendOptions, unknown>);
}

function diagnosticDemands({ protocol }: Step, start: Uint8Array): Demand[] {
  const begins = (diagnostic: Uint8Array): boolean => sameBytes(diagnostic.subarray(0, start.length), start);
  if (protocol === 'sua') return [];
  const quotes: Demand = {
    because: 'error-diagnostic-quotes-message',
    key: 'diagnostic',
    text: 'The Diagnostic Information does not hold the offending message',
    binds: ({ errorCode, diagnostic }) => !!diagnostic?.length && errorCode !== ErrorCode.InvalidVersion,
    // An Invalid Version may name the supported version there instead.
    holds: ({ errorCode, diagnostic }) =>
      !diagnostic?.length ||
      errorCode === ErrorCode.InvalidVersion ||
      begins(diagnostic) ||
      asBuffer(diagnostic).includes(asBuffer(start)),
  };
  if (protocol === 'm2ua') return [quotes];
  const unsupported: Demand = {
    because: 'error-unsupported-has-diagnostic',
    key: 'diagnostic',
    text: `The Error lacks the first ${DIAGNOSTIC_OCTETS} octets of the offending message as Diagnostic Information`,
    binds: saysUnsupported,
    holds: (seen) => !saysUnsupported(seen) || (seen.diagnostic !== undefined && begins(seen.diagnostic)),
  };
  return [unsupported, quotes];
}

/** Demands that an Error with this code names one of the keys that it is about. */
export function namesKeys(step: Step, code: number, keys: readonly Key[], because: string): Demand[] {
  const { scope } = step;
  if (keys.length === 0) return [];
  const names = (seen: Params): boolean => keys.some((key) => scope.names(seen, key));
  const text = `The Error does not name the ${scope.name} that it is about`;
  return [{ because, key: scope.key, text, ...ofError(code, names) }];
}

/** The node is free to answer a message that names keys with any Error, but one about an invalid key names it. */
export function tolerateErrorOnKeys(step: Step, peer: PeerState): void {
  const { scope } = step;
  const named: Demand = {
    because: 'error-names-invalid-key',
    key: scope.key,
    text: `The Error does not name the ${scope.name} that it is about`,
    ...ofError(scope.invalid, (seen) => scope.read(seen).length > 0),
  };
  tolerate(step, peer, [named]);
}

/** Refuses keys that are not configured. The Errors may come one for each key, or one for all. */
export function refuseKeys(
  step: Step,
  peer: PeerState,
  offending: Received,
  keys: readonly Key[],
  because: string,
  options: SendOptions & { alsoCodes?: number[] } = {},
): void {
  const { scope } = step;
  const { alsoCodes = [], ...rest } = options;
  // A gateway that takes only integer Interface Identifiers has its own code for a text one.
  const isText = (key: Key): boolean => typeof key === 'string';
  const forType = keys.some(isText) && !step.state.servers.some(({ config }) => config.keys.some(isText));
  refuse(step, peer, offending, {
    codes: forType
      ? [ErrorCode.UnsupportedInterfaceIdentifierType, scope.invalid, ...alsoCodes]
      : [scope.invalid, ...alsoCodes],
    because,
    params: scope.write(keys),
    items: keys,
    demands: namesKeys(step, scope.invalid, keys, 'error-names-invalid-key'),
    ...rest,
  });
}

/** A valid message that this state or this role has no use for: it is discarded, with or without an Error. */
export function unexpected(step: Step, peer: PeerState, message: Received): void {
  const keys = step.protocol === 'm2ua' ? [] : step.scope.read(message.params);
  refuse(step, peer, message, {
    codes: [ErrorCode.UnexpectedMessage],
    anyCode: true,
    because: 'error-unexpected-message',
    need: 'optional',
    params: step.scope.write(keys),
    demands: namesKeys(step, ErrorCode.UnexpectedMessage, keys, 'error-unexpected-names-context'),
  });
}

/**
 * The peer has used one of its freedoms. The node may find fault with what the message says, but to call the message
 * itself unsupported breaks `because` (RFC 2119, section 5).
 */
export function tolerateErrorOnContent(step: Step, peer: PeerState, { type }: Message, because: string): void {
  const supported: Demand = {
    because,
    key: 'errorCode',
    text: `${step.config.table.byType.get(type)?.name} was refused as unsupported, though a peer may send it`,
    holds: (seen) => !saysUnsupported(seen),
    binds: () => false,
  };
  if (step.judging) tolerate(step, peer, [supported]);
}

function tolerate(step: Step, peer: PeerState, demands?: Demand[]): void {
  step.send(peer, 'ERR', { errorCode: ErrorCode.ProtocolError }, 'error-protocol-error', {
    need: 'tolerated',
    accepts: isError,
    demands,
  });
}

/** The node is free to answer with any Error, though the reference does not. */
export function tolerateError(step: Step, peer: PeerState): void {
  // A node that has two grounds for an Error still answers once.
  const isAnswer = (effect: Effect): boolean =>
    effect.kind === 'send' && effect.peer === peer.id && isError(effect.message);
  if (!step.judging && step.effects.some(isAnswer)) return;
  tolerate(step, peer);
}
