// How one candidate accounts for one message from the SUT.
import type { Message } from '../codec/index.js';
import type { Forbid, Send } from '../reference/effects.js';
import {
  goesTo,
  isAnswer,
  isListed,
  isPreferred,
  leftOpen,
  recognises,
  unmet,
  type Arrival,
  type Explanation,
} from './arrival.js';
import {
  amended,
  candidateOf,
  explore,
  isRequired,
  type Candidate,
  type Evidence,
  type Fault,
  type Owed,
} from './candidate.js';
import { heldBy } from './credit.js';
import { claimOf, offends, quotesUntold } from './error-pairing.js';
import { isPassed } from './stimuli.js';
import { demandText, mistimedText, overtakenText } from './wording.js';
import { forbiddenMessage, waitingFor, wrongMessage } from './wrong-message.js';

/** Where several effects fit a message, the one with the lowest rank is taken. */
function rankOf<E extends Evidence>({ effect, passed, stimulus }: Owed<E, Send>, { seen }: Arrival<E>): number {
  const required = effect.need === 'required';
  const rank = 4 * unmet(effect, seen.params).length + (passed ? 2 : 0) + (required ? 0 : 1);
  if (seen.type !== 'ERR') return rank;
  // The Error that is due is that one whatever it lacks, and not one that is merely allowed.
  return required && isListed(effect, seen) && !(stimulus && isPassed(stimulus, seen)) ? rank : 100 + rank;
}

/** Another effect that an Error may have been meant for. Only what follows can tell. */
function rivalOf<E extends Evidence>(
  best: Owed<E, Send>,
  fitting: Owed<E, Send>[],
  { seen }: Arrival<E>,
): Owed<E, Send> | undefined {
  const sound = unmet(best.effect, seen.params).length === 0;
  // One that would do for this event may answer another, which calls for just that code.
  const exact =
    !isPreferred(best.effect, seen) &&
    fitting.find(({ effect }) => isPreferred(effect, seen) && (sound || effect.need !== 'tolerated'));
  if (exact || !sound || best.effect.need !== 'required') return exact || undefined;
  // The one that is due may still be on its way, behind one just like it that was merely allowed.
  return fitting
    .slice(0, fitting.indexOf(best))
    .find(({ effect, batch }) => effect.need !== 'required' && batch !== best.batch);
}

function matchBest<E extends Evidence>(
  candidate: Candidate<E>,
  arrival: Arrival<E>,
  fitting: Owed<E, Send>[],
): Explanation<E>[] {
  const { seen } = arrival;
  let best = fitting[0] as Owed<E, Send>;
  if (fitting.length === 1) return carryOut(candidate, arrival, best, fitting);
  let least = Infinity;
  for (const owed of fitting) {
    const rank = rankOf(owed, arrival);
    if (rank < least) [best, least] = [owed, rank];
    if (least === 0) break;
  }
  const rival = seen.type === 'ERR' ? rivalOf(best, fitting, arrival) : undefined;
  const explanations = carryOut(candidate, arrival, best, fitting);
  return rival ? explanations.concat(carryOut(candidate, arrival, rival, fitting)) : explanations;
}

/** What is wrong with a message as the one that an effect calls for. */
function faultsOf<E extends Evidence>(owed: Owed<E, Send>, arrival: Arrival<E>, faults: Fault<E>[]): void {
  const { effect, cause, window, overtaken, otherwise } = owed;
  const { machine, seen, evidence, occasion } = arrival;
  const { table } = machine.config;
  const blame = (because: string, text: string, more?: Partial<Fault<E>>): number =>
    faults.push({ because, text, cause, observed: evidence, expected: effect, ...more });
  if (otherwise) faults.push(otherwise);
  for (const { because, key, text } of unmet(effect, seen.params))
    blame(because, text ?? demandText(table, seen, key), { key });
  if (window && occasion.now > window.latest)
    blame(window.because, mistimedText(machine.config, seen, window.name, occasion.now - window.latest));
  if (overtaken && overtaken.message.stream === seen.stream && !overtaken.message.unordered && !seen.unordered)
    blame(overtaken.because, overtakenText(table, overtaken.message, seen), { observed: overtaken.evidence });
}

/** Remembers the message with a required one that it looks like an answer in place of, in case that never comes. */
function noting<E extends Evidence>(owed: Owed<E>, arrival: Arrival<E>, unasked = false): Owed<E> {
  const { machine, peer, seen, evidence, quoted, occasion } = arrival;
  if (
    !isRequired(owed) ||
    owed.otherwise ||
    owed.instead?.partial ||
    !goesTo(owed.effect, peer) ||
    seen.type.startsWith('BEAT')
  )
    return owed;
  const due = owed.effect.message;
  const instead = { message: seen, evidence };
  const classOf = ({ type }: Message): number | undefined => machine.config.table.byType.get(type)?.messageClass;
  const alike = classOf(due) === classOf(seen);
  // In a capture, what came may answer a message that was missed, and any report may stand for a missed reply.
  if (occasion.judging === 'capture') return unasked && alike ? amended(owed, { instead }) : owed;
  const resembles =
    due.type === 'NTFY' || seen.type === 'NTFY'
      ? due.type === seen.type
      : seen.type === 'ERR'
        ? quoted.length === 0 || quoted.some((each) => each === owed.stimulus)
        : alike || (due.type !== 'BEAT_ACK' && isAnswer(seen.type));
  return resembles ? amended(owed, { instead }) : owed;
}

/** What is still owed once the message has been taken for the effects `joined`, of which `best` is the first. */
function remainder<E extends Evidence>(
  all: readonly Owed<E>[],
  arrival: Arrival<E>,
  best: Owed<E, Send>,
  joined: Owed<E, Send>[],
): Owed<E>[] {
  const { peer, seen, evidence, occasion, crediting } = arrival;
  const position = all.indexOf(best);
  const optional = best.effect.need !== 'required';
  // One message draws one Error, on however many grounds it is allowed.
  const usesUp = seen.type === 'ERR' && optional && !best.items && best.stimulus !== undefined;
  const rest = (entry: Owed<E>, index: number): Owed<E> | undefined => {
    if (joined.includes(entry as Owed<E, Send>)) {
      const items = leftOpen(arrival, entry as Owed<E, Send>);
      const instead = occasion.judging === 'live' ? { message: seen, evidence, partial: true } : undefined;
      return items?.length ? amended(entry, { items, instead, overtaken: undefined, otherwise: undefined }) : undefined;
    }
    const { effect } = entry;
    if (effect.kind !== 'send' || effect.peer !== peer) return entry;
    const { type } = effect.message;
    if (usesUp && type === 'ERR' && effect.need !== 'required' && !entry.items && entry.stimulus === best.stimulus)
      return undefined;
    if (entry.batch !== best.batch) {
      if (index < position && type === 'NTFY') return entry.passed ? entry : amended(entry, { passed: true });
      return optional ? noting(entry, arrival) : entry;
    }
    const because = best.effect.inOrder;
    // An acknowledgement in parts may have each part followed by its own Notify.
    if (because && index < position && isRequired(entry) && type.endsWith('_ACK') && entry.items === effect.items)
      return amended(entry, { overtaken: { because, message: seen, evidence } });
    if (crediting && effect.inOrder && seen.type.endsWith('_ACK') && !seen.unordered)
      return amended(entry, { follows: seen });
    return seen.type === 'ERR' && type !== 'ERR' ? noting(entry, arrival) : entry;
  };
  return all.map(rest).filter((entry) => entry !== undefined);
}

/** Takes the message for the effect `best`, out of those that it fits. */
function carryOut<E extends Evidence>(
  candidate: Candidate<E>,
  arrival: Arrival<E>,
  best: Owed<E, Send>,
  fitting: Owed<E, Send>[],
): Explanation<E>[] {
  const { machine, peer, seen, occasion, crediting } = arrival;
  // One message may report on the items of several effects.
  const joined = fitting.filter(
    (owed) =>
      owed === best ||
      (owed.batch === best.batch && owed.items && best.items && !owed.items.some((item) => best.items?.includes(item))),
  );
  const faults: Fault<E>[] = [];
  for (const owed of joined) faultsOf(owed, arrival, faults);

  let candidates = [candidateOf(candidate.state, remainder(candidate.owed, arrival, best, joined), candidate.lost)];
  for (const { effect, cause, stimulus } of joined) {
    const { then } = effect;
    if (!then) continue;
    const { now, judging } = occasion;
    const next: Candidate<E>[] = [];
    for (const each of candidates)
      explore(machine, each, { kind: 'sent', then, message: seen }, { now, judging, cause, stimulus }, next);
    candidates = next;
  }
  const precedes = (entry: Owed<E>): boolean =>
    isRequired(entry) &&
    !entry.passed &&
    entry.effect.peer === peer &&
    entry.effect.message.type === seen.type &&
    entry.batch !== best.batch &&
    entry.items?.[0] === best.items?.[0];
  const doubtful =
    best.passed || (seen.type === 'NTFY' && candidate.owed.slice(0, candidate.owed.indexOf(best)).some(precedes));
  const answers = joined.map(({ effect }) => effect);
  const held = crediting ? joined.flatMap((owed) => heldBy(owed, arrival)) : undefined;
  const isReply = best.stimulus?.peer === peer && (seen.type === 'ERR' || isAnswer(seen.type));
  return candidates.map((each) => ({
    candidate: each,
    faults,
    cause: best.passed ? undefined : best.cause,
    stimulus: isReply ? best.stimulus : undefined,
    doubtful,
    answers,
    held,
  }));
}

/** Has the procedure for its type rule on a message that no effect called for. */
function unasked<E extends Evidence>(candidate: Candidate<E>, arrival: Arrival<E>): Explanation<E>[] {
  const { machine, peer, seen, stimuli, occasion } = arrival;
  const { now, judging } = occasion;
  const cause = stimuli.at(-1)?.evidence;
  return explore(machine, candidate, { kind: 'unasked', peer, message: seen }, { now, judging, cause }).flatMap(
    (next) => {
      if (next.ruling !== 'permit') return wrongMessage(next, arrival, next.ruling);
      const owed = next.owed.map((entry) => noting(entry, arrival, true));
      const held =
        arrival.crediting && seen.type !== 'BEAT' ? ['message-fits-state-and-role', ...next.held] : undefined;
      return { candidate: candidateOf(next.state, owed, next.lost), faults: [], cause: undefined, held };
    },
  );
}

export function explain<E extends Evidence>(candidate: Candidate<E>, arrival: Arrival<E>): Explanation<E>[] {
  const { peer, seen, quoted } = arrival;
  const { state, owed } = candidate;
  const fitting = owed.filter(
    (entry): entry is Owed<E, Send> =>
      entry.effect.kind === 'send' &&
      goesTo(entry.effect, peer) &&
      recognises(entry.effect, seen) &&
      leftOpen(arrival, entry as Owed<E, Send>) !== undefined,
  );
  const firm = seen.type === 'ERR' ? fitting.filter((entry) => claimOf(entry, arrival) === 'firm') : fitting;
  if (firm.length > 0) return matchBest(candidate, arrival, firm);

  const excused = [{ candidate, faults: [], cause: undefined }];
  if (owed.some(({ effect }) => effect.kind === 'send' && goesTo(effect, peer) && effect.outdates?.(seen)))
    return excused;

  const forbidden = owed.findLast(
    (entry): entry is Owed<E, Forbid> => entry.effect.kind === 'forbid' && offends(entry as Owed<E, Forbid>, arrival),
  );
  if (forbidden) return quotesUntold(arrival) ? excused : forbiddenMessage(candidate, arrival, forbidden);

  const weak = fitting.filter((entry) => claimOf(entry, arrival) === 'weak');
  const isLikelier = ({ effect }: Owed<E, Send>): boolean => quoted.length > 0 || effect.message.type === 'ERR';
  if (weak.length > 0 && !waitingFor(candidate, arrival).some(isLikelier)) return matchBest(candidate, arrival, weak);

  const open = owed.findLast(({ effect }) => effect.kind === 'unspecified' && effect.accepts?.(seen, peer));
  if (!open) return unasked(candidate, arrival);
  return [{ candidate: candidateOf(state, owed, true), faults: [], cause: quoted.at(-1)?.evidence ?? open.cause }];
}
