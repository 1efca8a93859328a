// Decides whether a message from a peer reaches the procedures, or is refused for its form.
import { readUint16 } from '../../codec/bits.js';
import {
  ErrorCode,
  HEADER_LENGTH,
  MessageClass,
  messageSpec,
  padded,
  type Decoded,
  type Message,
  type Table,
} from '../../codec/index.js';
import type { Received } from '../procedure.js';
import type { PeerState } from '../state.js';
import type { Step } from '../step.js';
import { isError, refuse, tolerateError } from './errors.js';
import { streamTreatment, treatmentOf, type Treatment } from './treatment.js';

type Of<Is extends Treatment['is']> = Extract<Treatment, { is: Is }>;
type Pass = (step: Step, peer: PeerState, message: Received) => void;

export function screen(step: Step, peer: PeerState, decoded: Decoded, stream: number | undefined, pass: Pass): void {
  const { type, params, bytes, defects } = decoded;
  const message = type && { type, params, bytes, stream };
  if (message?.type === 'ERR') {
    screenError(step, peer, decoded);
    return defects.length === 0 ? pass(step, peer, message) : undefined;
  }
  const forStream = streamTreatment(step.protocol, decoded, stream, peer.streams);
  if (!message || defects.length > 0 || forStream) return screenOdd(step, peer, decoded, message, forStream, pass);
  step.tolerating = orderTolerated(step, message);
  pass(step, peer, message);
}

function having<Is extends Treatment['is']>(treatments: readonly Treatment[], is: Is): Of<Is> | undefined {
  for (const treatment of treatments) if (treatment.is === is) return treatment as Of<Is>;
  return undefined;
}

function screenOdd(
  step: Step,
  peer: PeerState,
  decoded: Decoded,
  message: Received | undefined,
  forStream: Treatment | undefined,
  pass: Pass,
): void {
  const { defects } = decoded;
  const treatments = defects.map((defect) => treatmentOf(step.protocol, decoded, defect));
  if (forStream) treatments.push(forStream);
  if (having(treatments, 'garbage')) return discardGarbage(step, peer, decoded);
  const refused = having(treatments, 'refused');
  const either = having(treatments, 'either');
  // The reference refuses a value that is out of range, which it might otherwise pass on.
  const outOfRange = defects.some(({ kind }) => kind === 'value');
  if (message && !refused && (!either || step.choose(!outOfRange, outOfRange))) {
    step.tolerating = either?.because ?? having(treatments, 'ignored')?.because ?? orderTolerated(step, message);
    // A value that is out of range may be dropped further on, so nothing that follows from it is owed.
    if (either && outOfRange) step.unspecifiedIf(peer, (seen) => !isError(seen));
    return pass(step, peer, message);
  }

  // A node may notice first that the message is out of place, or names an unknown AS.
  if (message && refused && step.suppose('form first', 'meaning first') === 'meaning first') {
    pass(step, peer, message);
    step.abandoned = !step.refused || step.effects.some((effect) => effect.kind === 'send' && !isError(effect.message));
    return;
  }
  const cause = refused ?? either;
  if (cause) refuseForForm(step, peer, decoded, cause, treatments);
}

function refuseForForm(
  step: Step,
  peer: PeerState,
  decoded: Decoded,
  cause: Of<'refused' | 'either'>,
  treatments: Treatment[],
): void {
  const codes: [number, ...number[]] = [cause.codes[0]];
  // A node that claims registration cannot plead that it does without the class.
  const knowsClass =
    step.profile.features.registration === true &&
    decoded.messageClass === (step.protocol === 'm2ua' ? MessageClass.IIM : MessageClass.RKM);
  const allow = (code: number): void => {
    if (!codes.includes(code) && !(knowsClass && code === ErrorCode.UnsupportedMessageClass)) codes.push(code);
  };
  cause.codes.forEach(allow);
  for (const treatment of treatments) if ('codes' in treatment) treatment.codes.forEach(allow);
  // Until an ASP is up, a gateway may discard anything but ASP Up and ASP Down.
  // An ASP may keep still until its ASP Up Ack.
  const mayDiscard =
    step.profile.role === 'asp'
      ? peer.own.state === 'down'
      : !peer.up && decoded.type !== 'ASPUP' && decoded.type !== 'ASPDN';
  const rejectsKey = decoded.type === 'REG_REQ' && decoded.defects.some(({ within }) => within);
  // A SUA node without connections need not read their messages.
  const { class2, class3 } = step.profile.features;
  if (step.protocol === 'sua' && decoded.messageClass === MessageClass.CO && !class2 && !class3)
    [ErrorCode.UnsupportedMessageClass, ErrorCode.UnsupportedMessageType].forEach(allow);
  refuse(step, peer, decoded, {
    codes,
    because: cause.because ?? 'error-protocol-error',
    need: mayDiscard || !cause.because ? 'optional' : 'required',
    anyCode: mayDiscard || !cause.because,
    accepts: rejectsKey ? (seen) => isError(seen) || refusesAKey(seen) : undefined,
  });
  // An ASP that is already active must always be acknowledged, which contradicts the refusal.
  if (cause.because === 'asp-active-mode-refused' && peer.active.length > 0)
    step.unspecifiedIf(peer, ({ type }) => type === 'ASPAC_ACK');
  // The sound keys beside a broken one may have been registered.
  if (rejectsKey && (decoded.params.routingKey ?? decoded.params.linkKey ?? []).length > 1) step.unspecified();
}

function refusesAKey({ type, params }: Message): boolean {
  return (
    type === 'REG_RSP' && (params.registrationResult ?? []).some(({ registrationStatus }) => registrationStatus !== 0)
  );
}

function discardGarbage(step: Step, peer: PeerState, decoded: Decoded): void {
  step.refused = true;
  const repeats = decoded.defects.some(({ kind }) => kind === 'repeated-parameter');
  const params = { errorCode: repeats ? ErrorCode.UnexpectedParameter : ErrorCode.ProtocolError };
  step.send(peer, 'ERR', params, 'error-protocol-error', { need: 'optional', accepts: isError });
  step.unspecified((seen) => seen.type !== 'BEAT');
  // An acknowledgement or a Notify changes an ASP's state without a word, so silence does not show that it was dropped.
  if (step.profile.role !== 'sgp' && (decoded.type?.endsWith('_ACK') || decoded.type === 'NTFY')) step.unspecified();
}

function screenError(step: Step, peer: PeerState, { defects }: Decoded): void {
  // Under another version or with broken framing, a receiver cannot be sure that this is an Error.
  const recognisable = !defects.some(({ kind }) => kind === 'version' || kind === 'message-length');
  if (step.protocol !== 'sua' && recognisable)
    step.forbid(peer, 'error-never-answers-error', 'An Error was answered with an Error', isError);
  else tolerateError(step, peer);
}

function orderTolerated(step: Step, message: Received): string | undefined {
  return isReordered(step.config.table, message) ? 'any-order-accepted' : undefined;
}

/** Whether the parameters come in another order than the RFC's diagram shows. RFC 3331 does not promise to take that. */
function isReordered(table: Table, { type, bytes }: Received): boolean {
  const atMostOne = HEADER_LENGTH + padded(readUint16(bytes, HEADER_LENGTH + 2)) >= bytes.length;
  if (table.name === 'm2ua' || atMostOne) return false;
  const { slots } = messageSpec(table, type);
  let last = 0;
  for (let at = HEADER_LENGTH; at + 4 <= bytes.length; at += Math.max(4, padded(readUint16(bytes, at + 2)))) {
    const tag = readUint16(bytes, at);
    const index = slots.findIndex(({ param }) => param.tag === tag);
    if (index >= 0 && index < last) return true;
    last = Math.max(last, index);
  }
  return false;
}
