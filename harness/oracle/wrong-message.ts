// Where the blame lies for a message that nothing called for or allowed.
import { kindName, MessageClass, Status } from '../codec/index.js';
import { sameState } from '../reference/copies.js';
import type { Forbid, Send } from '../reference/effects.js';
import { goesTo, isHarmless, leftOpen, recognises, unmet, type Arrival, type Explanation } from './arrival.js';
import { amended, candidateOf, isRequired, type Candidate, type Evidence, type Fault, type Owed } from './candidate.js';
import { isOpen, isPassed, type Stimulus } from './stimuli.js';
import { demandText, missingText } from './wording.js';

interface Breach {
  because: string;
  text: string;
}

/** The required messages that this one may have come in place of. */
export function waitingFor<E extends Evidence>({ owed }: Candidate<E>, arrival: Arrival<E>): Owed<E, Send>[] {
  const { peer, seen, quoted } = arrival;
  return owed.filter((entry): entry is Owed<E, Send> => {
    if (!isRequired(entry) || !goesTo(entry.effect, peer)) return false;
    if (seen.type !== 'ERR' || !entry.stimulus) return true;
    return quoted.length > 0 ? quoted.includes(entry.stimulus) : !entry.otherwise && !isPassed(entry.stimulus, seen);
  });
}

const isReply = ({ effect }: Owed<Evidence, Send>): boolean => effect.message.type !== 'NTFY';

/**
 * An Error that quotes nothing is either `fault` or the wrong reply that takes the place of `due`. It was the first
 * if the right reply still comes, so the verdict waits for that.
 */
function undecided<E extends Evidence>(
  { state, owed, lost }: Candidate<E>,
  { seen, evidence }: Arrival<E>,
  due: Owed<E, Send>,
  fault: Fault<E>,
): Explanation<E>[] {
  const waiting = amended(due, { instead: { message: seen, evidence }, otherwise: { ...fault, about: 'course' } });
  const candidate = candidateOf(
    state,
    owed.map((entry) => (entry === due ? waiting : entry)),
    lost,
  );
  return [{ candidate, faults: [], cause: due.cause, unexplained: true }];
}

function mayWait<E>({ seen, quoted, occasion }: Arrival<E>): boolean {
  return seen.type === 'ERR' && quoted.length === 0 && occasion.judging === 'live';
}

export function forbiddenMessage<E extends Evidence>(
  candidate: Candidate<E>,
  arrival: Arrival<E>,
  { effect: { because, text }, cause, batch }: Owed<E, Forbid>,
): Explanation<E>[] {
  const { seen, evidence } = arrival;
  const due = candidate.owed.find(
    (owed): owed is Owed<E, Send> => isRequired(owed) && owed.batch === batch && owed.effect.because === because,
  );
  const fault = { because, text, cause, observed: evidence, expected: due?.effect ?? 'No such message' };
  const rival = mayWait(arrival) ? waitingFor(candidate, arrival).find(isReply) : undefined;
  if (rival) return undecided(candidate, arrival, rival, fault);
  const lost = candidate.lost || (seen.type !== 'ERR' && !isHarmless(seen));
  return [{ candidate: candidateOf(candidate.state, candidate.owed, lost), faults: [fault], cause, unexplained: true }];
}

/** Whether a node's state is the same whether it takes this message or refuses it. */
function isInert({ decoded: { type, messageClass, params } }: Stimulus<unknown>): boolean {
  if (type === 'NTFY') return params.status !== Status.AlternateAspActive;
  return type === 'BEAT' || type === 'BEAT_ACK' || type === 'ERR' || messageClass === MessageClass.SSNM;
}

function strayFault<E>({ machine, seen, evidence }: Arrival<E>, about: Stimulus<E> | undefined): Fault<E> {
  const { table } = machine.config;
  const name = kindName(table, seen);
  const cause = about?.evidence;
  if (seen.type !== 'ERR')
    return {
      because: 'message-fits-state-and-role',
      text: `${name} came though nothing called for it`,
      cause,
      observed: evidence,
    };
  const type = about?.decoded.defects.length === 0 ? about.decoded.type : undefined;
  const subject = type ? ` with the ${kindName(table, { type, params: {} })}` : '';
  const text = `${name} came though nothing was wrong${subject}`;
  return { because: 'error-answers-an-error-event', text, cause, observed: evidence };
}

function stray<E extends Evidence>(candidate: Candidate<E>, arrival: Arrival<E>, breach?: Breach): Explanation<E>[] {
  const { seen, stimuli, quoted, evidence } = arrival;
  const about = quoted.at(-1) ?? stimuli.at(-1);
  const cause = about?.evidence;
  const refusable = (quoted.length > 0 ? quoted : stimuli).filter((each) => isOpen(each, seen));
  const onTrack = breach !== undefined || (seen.type === 'ERR' && refusable.every(isInert));
  return [
    {
      candidate: candidateOf(candidate.state, candidate.owed, candidate.lost || !onTrack),
      faults: [
        breach ? { because: breach.because, text: breach.text, cause, observed: evidence } : strayFault(arrival, about),
      ],
      cause,
      unexplained: true,
    },
  ];
}

/** The states that the SUT may be in once it has sent `seen` in place of `due`. */
function after<E extends Evidence>(
  { state, owed, lost }: Candidate<E>,
  arrival: Arrival<E>,
  due: Owed<E, Send>,
  fault: Fault<E>,
): Candidate<E>[] {
  const { seen, occasion } = arrival;
  const { type } = due.effect.message;
  const items = leftOpen(arrival, due);
  const rest = owed.flatMap((entry) => (entry !== due ? entry : items?.length ? amended(due, { items }) : []));
  // With the wrong Error Code or Status it is still that refusal or that report.
  if (type === seen.type && (type === 'ERR' || isHarmless(seen))) return [candidateOf(state, rest, lost)];
  const refusesRequest = seen.type === 'ERR' && (type.startsWith('ASP') || type === 'BEAT_ACK');
  if (!refusesRequest || occasion.judging !== 'live' || !sameState(state, due.batch.after))
    return [candidateOf(state, rest, true)];
  // A reply is not an effect: what was refused may have been carried out all the same.
  const others = owed.filter(({ batch }) => batch !== due.batch);
  // Then its acknowledgement may yet come, and show that the Error was a stray one.
  const otherwise = { ...strayFault(arrival, due.stimulus), about: 'course' as const, replaces: fault };
  const late = amended(due, { effect: { ...due.effect, need: 'tolerated' }, otherwise });
  return [candidateOf(due.batch.before, others, lost), candidateOf(state, [...others, late], lost)];
}

/** The latest message before `stimulus` to which an Error may still be on its way. */
function unansweredBefore<E>(arrival: Arrival<E>, stimulus: Stimulus<E> | undefined): Stimulus<E> | undefined {
  const { machine, seen, stimuli } = arrival;
  if (!stimulus) return undefined;
  const since = stimulus.at - machine.config.profile.patience.silence;
  return stimuli
    .slice(0, Math.max(0, stimuli.indexOf(stimulus)))
    .findLast((each) => each.at > since && isOpen(each, seen));
}

/** Blames a message on the reply that it takes the place of, or else on what the procedure for its type says. */
export function wrongMessage<E extends Evidence>(
  candidate: Candidate<E>,
  arrival: Arrival<E>,
  breach?: Breach,
): Explanation<E>[] {
  const { machine, seen, evidence } = arrival;
  const { table } = machine.config;
  const waiting = waitingFor(candidate, arrival);
  const alike = waiting.filter(({ effect }) => effect.message.type === seen.type);
  // An untrue report does not take the place of one about something else, or of one that was left out long ago.
  const due = breach
    ? alike.find((owed) => !owed.passed && leftOpen(arrival, owed) !== undefined)
    : (alike[0] ?? waiting.find(isReply));
  if (!due) return stray(candidate, arrival, breach);

  const earlier = mayWait(arrival) && alike.length === 0 ? unansweredBefore(arrival, due.stimulus) : undefined;
  if (earlier) return undecided(candidate, arrival, due, strayFault(arrival, earlier));

  const { effect, cause } = due;
  const demand = recognises(effect, seen) ? unmet(effect, seen.params)[0] : undefined;
  const text = demand ? (demand.text ?? demandText(table, seen, demand.key)) : missingText(table, effect, seen);
  const because = demand?.because ?? effect.because;
  const fault = { because, text, key: demand?.key, cause, observed: evidence, expected: effect };
  return after(candidate, arrival, due, fault).map((next) => ({
    candidate: next,
    faults: [fault],
    cause,
    unexplained: true,
  }));
}
