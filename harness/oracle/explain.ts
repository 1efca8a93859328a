// How one candidate accounts for one message from the SUT.
import { summarizeMessage, type Message, type ParamKey, type Params } from '../codec/index.js';
import type { Demand, Seen, Send } from '../reference/effects.js';
import type { Machine } from '../reference/machine.js';
import type { Key, PeerId } from '../reference/state.js';
import {
  amended,
  candidateOf,
  explore,
  isRequired,
  type Candidate,
  type Evidence,
  type Occasion,
  type Owed,
} from './candidate.js';

/** A broken requirement, before it is dressed as a finding. */
export interface Fault<E> {
  because: string;
  text: string;
  cause: E | undefined;
  observed: E | undefined;
  /** The message that was due, or words in its place. */
  expected?: Send | string;
  /** The parameter at fault. */
  key?: ParamKey;
}

export interface Explanation<E extends Evidence> {
  candidate: Candidate<E>;
  faults: Fault<E>[];
  /** The event that the message answers. */
  cause: E | undefined;
  /** Nothing in this candidate called for the message or allowed it. */
  unexplained?: boolean;
  /** It holds only if a Notify has been overtaken on its way. */
  doubtful?: boolean;
  /** The effects that the message carries out. */
  answers?: readonly Send[];
}

export interface Arrival<E> {
  machine: Machine;
  peer: PeerId;
  seen: Seen;
  evidence: E;
  occasion: Omit<Occasion<E>, 'cause'>;
}

function sameKind(a: Message, b: Message): boolean {
  return a.type === b.type && a.params.errorCode === b.params.errorCode && a.params.status === b.params.status;
}

function recognises({ accepts, message, or }: Send, seen: Message): boolean {
  return accepts ? accepts(seen) : sameKind(message, seen) || (or?.some((other) => sameKind(other, seen)) ?? false);
}

function goesTo({ peer, elsewhere }: Send, to: PeerId): boolean {
  return peer === to || (elsewhere?.includes(to) ?? false);
}

function equal(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => equal((a as Record<string, unknown>)[key], (b as Record<string, unknown>)[key]));
}

const NO_DEMANDS: readonly Demand[] = [];

function unmet({ demands, message }: Send, seen: Params): readonly Demand[] {
  return (
    demands?.filter(({ holds, key }) => !(holds ? holds(seen) : equal(seen[key], message.params[key]))) ?? NO_DEMANDS
  );
}

/** A message and its alternatives, in words. */
export function expectedText(machine: Machine, { message, or = [], accepts }: Send): string {
  const brief = ({ type, params }: Message): string =>
    summarizeMessage(machine.config.table, { type, params: { ...params, diagnostic: undefined } });
  return [message, ...(accepts ? [] : or)].map(brief).join(', or ');
}

/** The items of an effect that a message leaves open, or undefined if it is about none of them. */
function leftOpen<E extends Evidence>(
  { machine }: Arrival<E>,
  { effect, items }: Owed<E, Send>,
  seen: Params,
): readonly Key[] | undefined {
  if (!items) return [];
  const names = effect.names ?? machine.config.scope.names;
  const open = items.filter((item) => names(seen, item) === false);
  return open.length < items.length ? open : undefined;
}

function matchOwed<E extends Evidence>(candidate: Candidate<E>, arrival: Arrival<E>): Explanation<E>[] | undefined {
  const { peer, seen } = arrival;
  const fitting = candidate.owed.filter(
    (owed): owed is Owed<E, Send> =>
      owed.effect.kind === 'send' &&
      goesTo(owed.effect, peer) &&
      recognises(owed.effect, seen) &&
      leftOpen(arrival, owed as Owed<E, Send>, seen.params) !== undefined,
  );
  // Where several effects fit, the one that it fits best is taken, and a required one before an optional one.
  const rank = (owed: Owed<E, Send>): number =>
    4 * unmet(owed.effect, seen.params).length + (owed.passed ? 2 : 0) + (owed.effect.need === 'required' ? 0 : 1);
  let [best] = fitting;
  if (!best) return undefined;
  if (fitting.length === 1) return carryOut(candidate, arrival, best, fitting);
  let least = Infinity;
  for (const owed of fitting) {
    const ranked = rank(owed);
    if (ranked < least) [best, least] = [owed, ranked];
    if (least === 0) break;
  }
  // An Error that would do for one event may have been meant for another, which calls for just that code.
  const rival =
    seen.type === 'ERR' &&
    !sameKind(best.effect.message, seen) &&
    fitting.find(({ effect }) => sameKind(effect.message, seen));
  const explanations = carryOut(candidate, arrival, best, fitting);
  return rival ? explanations.concat(carryOut(candidate, arrival, rival, fitting)) : explanations;
}

/** Takes the message for the effect `best`, out of those that it fits. */
function carryOut<E extends Evidence>(
  candidate: Candidate<E>,
  arrival: Arrival<E>,
  best: Owed<E, Send>,
  fitting: Owed<E, Send>[],
): Explanation<E>[] {
  const { machine, peer, seen, evidence, occasion } = arrival;
  // One message may report on the items of several effects.
  const joined = fitting.filter(
    (owed) =>
      owed === best ||
      (owed.batch === best.batch && owed.items && best.items && !owed.items.some((item) => best.items?.includes(item))),
  );

  const faults: Fault<E>[] = [];
  for (const { effect, cause, window, overtaken } of joined) {
    const blame = (because: string, text: string, more?: Partial<Fault<E>>): number =>
      faults.push({ because, text, cause, observed: evidence, expected: effect, ...more });
    for (const { because, key, text } of unmet(effect, seen.params))
      blame(because, text ?? `The ${key} parameter is missing or has the wrong value`, { key });
    if (window && occasion.now > window.latest)
      blame(
        window.because,
        `The timer ran out ${Math.round(occasion.now - window.latest)} ms later than its tolerance allows`,
      );
    if (overtaken && overtaken.stream === seen.stream)
      blame(overtaken.because, 'The message came before the acknowledgement that it has to follow', {
        observed: overtaken.by,
      });
  }

  const position = candidate.owed.indexOf(best);
  const remainder = (entry: Owed<E>, index: number): Owed<E> | undefined => {
    if (joined.includes(entry as Owed<E, Send>)) {
      const items = leftOpen(arrival, entry as Owed<E, Send>, seen.params);
      return items?.length ? amended(entry, { items, overtaken: undefined }) : undefined;
    }
    const because = best.effect.inOrder;
    const skipped =
      because && index < position && entry.batch === best.batch && isRequired(entry) && entry.effect.peer === peer;
    // An acknowledgement in parts may have each part followed by its own Notify.
    if (skipped && entry.effect.message.type.endsWith('_ACK') && entry.items === entry.effect.items)
      return amended(entry, { overtaken: { because, stream: seen.stream, by: evidence } });
    const passed =
      index < position &&
      entry.batch !== best.batch &&
      entry.effect.kind === 'send' &&
      entry.effect.peer === peer &&
      entry.effect.message.type === 'NTFY';
    return passed && !entry.passed ? amended(entry, { passed }) : entry;
  };
  const owed = candidate.owed.map(remainder).filter((entry) => entry !== undefined);

  let candidates = [candidateOf(candidate.state, owed, candidate.lost)];
  for (const { effect, cause } of joined) {
    const { then } = effect;
    if (!then) continue;
    const { now, judging } = occasion;
    const next: Candidate<E>[] = [];
    for (const each of candidates)
      explore(machine, each, { kind: 'sent', then, message: seen }, { now, judging, cause }, next);
    candidates = next;
  }
  const precedes = (entry: Owed<E>): boolean =>
    isRequired(entry) &&
    entry.effect.peer === peer &&
    entry.effect.message.type === seen.type &&
    entry.batch !== best.batch &&
    entry.items?.[0] === best.items?.[0];
  const doubtful =
    best.passed ||
    (seen.type === 'NTFY' && candidate.owed.slice(0, position).some((entry) => !entry.passed && precedes(entry)));
  const answers = joined.map(({ effect }) => effect);
  return candidates.map((each) => ({
    candidate: each,
    faults,
    cause: best.passed ? undefined : best.cause,
    doubtful,
    answers,
  }));
}

/** Whether a message leaves the node's state where it was, even if it is the wrong one. */
export function isHarmless({ type }: Message): boolean {
  return !type.endsWith('_ACK') && !type.endsWith('_RSP') && !type.endsWith('_CFM') && type !== 'ERR';
}

/** Blames a message that nothing allows on the reply that it takes the place of. */
function wrongReply<E extends Evidence>(
  candidate: Candidate<E>,
  { machine, peer, seen, evidence }: Arrival<E>,
  last: E | undefined,
  breach?: { because: string; text: string },
): Explanation<E> {
  const waiting = candidate.owed.filter((owed): owed is Owed<E, Send> => isRequired(owed) && goesTo(owed.effect, peer));
  const replaced =
    waiting.find(({ effect }) => effect.message.type === seen.type) ??
    (breach ? undefined : (waiting.find(({ effect }) => effect.message.type !== 'NTFY') ?? undefined));
  const name = machine.config.table.byType.get(seen.type)?.name ?? seen.type;
  if (!replaced) {
    const stray =
      seen.type === 'ERR'
        ? { because: 'error-answers-an-error-event', text: 'An Error came though nothing was wrong' }
        : { because: 'message-fits-state-and-role', text: `${name} came though nothing called for it` };
    return {
      candidate: candidateOf(candidate.state, candidate.owed, candidate.lost || !breach),
      faults: [{ ...(breach ?? stray), cause: last, observed: evidence }],
      cause: last,
      unexplained: true,
    };
  }
  const { effect, cause } = replaced;
  const demand = recognises(effect, seen) ? unmet(effect, seen.params)[0] : undefined;
  const fault = {
    because: demand?.because ?? effect.because,
    text:
      demand?.text ??
      `${summarizeMessage(machine.config.table, { type: seen.type, params: { errorCode: seen.params.errorCode, status: seen.params.status } })} came in place of the message that was due`,
    key: demand?.key,
    cause,
    observed: evidence,
    expected: effect,
  };
  const sameEffect = effect.message.type === seen.type && (seen.type === 'ERR' || isHarmless(seen));
  return {
    candidate: candidateOf(
      candidate.state,
      candidate.owed.filter((owed) => owed !== replaced),
      candidate.lost || !sameEffect,
    ),
    faults: [fault],
    cause,
    unexplained: true,
  };
}

/** @param last the newest message to the SUT on this association, which a stray reply most likely answers */
export function explain<E extends Evidence>(
  candidate: Candidate<E>,
  arrival: Arrival<E>,
  last: E | undefined,
): Explanation<E>[] {
  const { machine, peer, seen, evidence, occasion } = arrival;
  const matched = matchOwed(candidate, arrival);
  if (matched) return matched;

  if (candidate.owed.some(({ effect }) => effect.kind === 'send' && goesTo(effect, peer) && effect.outdates?.(seen)))
    return [{ candidate, faults: [], cause: undefined }];

  const forbidden = candidate.owed.findLast(
    ({ effect }) => effect.kind === 'forbid' && (effect.peer ?? peer) === peer && effect.accepts(seen, peer),
  );
  if (forbidden?.effect.kind === 'forbid') {
    const { effect, cause } = forbidden;
    const due = candidate.owed.find(
      (owed): owed is Owed<E, Send> =>
        isRequired(owed) && owed.batch === forbidden.batch && owed.effect.because === effect.because,
    );
    const fault = {
      because: effect.because,
      text: effect.text,
      cause,
      observed: evidence,
      expected: due?.effect ?? 'No such message',
    };
    return [
      {
        candidate: candidateOf(
          candidate.state,
          candidate.owed,
          candidate.lost || (seen.type !== 'ERR' && !isHarmless(seen)),
        ),
        faults: [fault],
        cause,
        unexplained: true,
      },
    ];
  }
  const open = candidate.owed.findLast(({ effect }) => effect.kind === 'unspecified' && effect.accepts?.(seen, peer));
  if (open) return [{ candidate: candidateOf(candidate.state, candidate.owed, true), faults: [], cause: open.cause }];

  const { now, judging } = occasion;
  return explore(machine, candidate, { kind: 'unasked', peer, message: seen }, { now, judging, cause: last }).map(
    (next) => {
      if (next.ruling !== 'permit') return wrongReply(next, arrival, last, next.ruling);
      const classOf = ({ type }: Message): number | undefined => machine.config.table.byType.get(type)?.messageClass;
      const resembles = (owed: Owed<E>): boolean =>
        isRequired(owed) &&
        goesTo(owed.effect, peer) &&
        seen.type !== 'BEAT' &&
        classOf(owed.effect.message) === classOf(seen);
      return {
        candidate: candidateOf(
          next.state,
          next.owed.map((owed) => (resembles(owed) ? amended(owed, { instead: evidence }) : owed)),
          next.lost,
        ),
        faults: [],
        cause: undefined,
      };
    },
  );
}
