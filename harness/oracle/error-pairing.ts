// Which message an Error is about: by its Diagnostic Information, by what is outstanding, and by its code.
import { ErrorCode, HEADER_LENGTH, MessageClass, type Decoded, type Params } from '../codec/index.js';
import type { Forbid, Send } from '../reference/effects.js';
import type { Scope } from '../reference/scope.js';
import { isListed, type Arrival } from './arrival.js';
import type { Evidence, Owed } from './candidate.js';
import { isPassed } from './stimuli.js';

const { MGMT, ASPSM, ASPTM, RKM, IIM } = MessageClass;

/** Whether an Error with this code and these keys can be about a message. */
export function canBeAbout(scope: Scope, error: Params, { type, messageClass, params, defects }: Decoded): boolean {
  if (defects.length > 0) return true;
  switch (error.errorCode) {
    case ErrorCode.InvalidVersion:
      return false;
    case ErrorCode.UnsupportedMessageClass:
      return messageClass !== MGMT && messageClass !== ASPSM;
    case ErrorCode.AspIdentifierRequired:
    case ErrorCode.InvalidAspIdentifier:
      return type === 'ASPUP' || type === 'ASPUP_ACK' || type === 'NTFY' || messageClass === ASPTM;
    case ErrorCode.UnsupportedTrafficMode:
      return messageClass === ASPTM || messageClass === RKM || messageClass === IIM;
    case scope.invalid: {
      const named = scope.read(error);
      return messageClass !== ASPSM && (named.length === 0 || named.some((key) => scope.names(params, key) !== false));
    }
    default:
      return true;
  }
}

/**
 * The claim that an effect has on an Error which it recognises. A `weak` one counts only if nothing else that is
 * outstanding calls for an Error or forbids one.
 */
export function claimOf<E extends Evidence>(
  { effect, stimulus }: Owed<E, Send>,
  { machine, seen, quoted }: Arrival<E>,
): 'firm' | 'weak' | undefined {
  if (seen.type !== 'ERR' || !stimulus || quoted.includes(stimulus)) return 'firm';
  // The very Error that was due may quote the wrong message, which is a fault of its own.
  if (quoted.length > 0) return effect.need === 'required' && isListed(effect, seen) ? 'weak' : undefined;
  if (effect.need === 'required') return 'firm';
  const passed = isPassed(stimulus, seen);
  if (!passed && canBeAbout(machine.config.scope, seen.params, stimulus.decoded)) return 'firm';
  // Where the message really was at fault, an Error is no less justified for being late or for an odd code.
  const justified = effect.need === 'optional' && effect.message.type === 'ERR';
  return justified && (!passed || isListed(effect, seen)) ? 'weak' : undefined;
}

/** Whether a message can be the one that is forbidden, and is no Error about something else. */
export function offends<E extends Evidence>({ effect, stimulus }: Owed<E, Forbid>, arrival: Arrival<E>): boolean {
  const { peer, seen, quoted } = arrival;
  if ((effect.peer ?? peer) !== peer || !effect.accepts(seen, peer)) return false;
  if (seen.type !== 'ERR' || !stimulus) return true;
  return quoted.length > 0 ? quoted.includes(stimulus) : !isPassed(stimulus, seen);
}

/** Whether an Error quotes a message, other than an Error, that the oracle was not told of: a campaign's probe, say. */
export function quotesUntold<E>({ seen, quoted }: Arrival<E>): boolean {
  const { diagnostic } = seen.params;
  if (seen.type !== 'ERR' || quoted.length > 0 || !diagnostic || diagnostic.length < HEADER_LENGTH) return false;
  const [version, reserved, messageClass, messageType, high, next] = diagnostic;
  return version === 1 && reserved === 0 && high === 0 && next === 0 && (messageClass !== MGMT || messageType !== 0);
}
