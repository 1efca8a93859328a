// Credit needs evidence: the requirements that a real event could have broken, and did not.
import { MessageClass, type Message } from '../codec/index.js';
import type { Demand, Forbid, Send } from '../reference/effects.js';
import { isAnswer, isListed, type Arrival, type Explanation } from './arrival.js';
import type { Candidate, Evidence, Owed } from './candidate.js';
import type { Catalogue } from './catalogue.js';
import { isPassed } from './stimuli.js';

/** Whether a message does what an effect asks, and is not an excuse that the effect accepts in its place. */
function fulfils<E>(effect: Send, { machine, seen }: Arrival<E>): boolean {
  const isReport = ({ type }: Message): boolean =>
    machine.config.table.byType.get(type)?.messageClass === MessageClass.SSNM;
  const due = effect.message;
  return due.type === 'ERR' ? isListed(effect, seen) : due.type === seen.type || (isReport(due) && isReport(seen));
}

function binds({ binds, key }: Demand, { message }: Send, seen: Message): boolean {
  if (binds) return binds(seen.params);
  return seen.params[key] !== undefined && (seen.type === 'ERR') === (message.type === 'ERR');
}

/** What a message meets by carrying out an effect. Whatever it also breaks is taken out later. */
export function heldBy<E extends Evidence>(owed: Owed<E, Send>, arrival: Arrival<E>): string[] {
  const { effect, window, follows } = owed;
  const { seen } = arrival;
  const held = (effect.demands ?? []).filter((demand) => binds(demand, effect, seen)).map(({ because }) => because);
  if (seen.type !== 'ERR') held.push('message-fits-state-and-role');
  if (seen.type === 'ERR' ? effect.need !== 'tolerated' && effect.message.type === 'ERR' : isAnswer(seen.type))
    held.push('error-answers-an-error-event');
  // Where a demand stands for the same requirement, the message alone is not enough.
  const demanded = effect.demands?.some(({ because }) => because === effect.because);
  if (effect.need === 'required' && !demanded && fulfils(effect, arrival)) held.push(effect.because);
  if (effect.inOrder && follows && follows.stream === seen.stream && !seen.unordered) held.push(effect.inOrder);
  if (window?.exact && !owed.passed) held.push(window.because);
  return held;
}

/** Tells `held` of each requirement that an event meets in every candidate. */
export class Credit<E extends Evidence> {
  /** What has been broken once earns nothing more. */
  private readonly broken = new Set<string>();
  /** The prohibitions that have been credited, by their cause. */
  private readonly credited = new WeakMap<E, string[]>();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly held: (requirement: string, event: E) => void,
  ) {}

  broke(requirement: string): void {
    this.broken.add(requirement);
  }

  give(requirements: Iterable<string>, event: E): void {
    for (const id of requirements) if (this.catalogue.has(id) && !this.broken.has(id)) this.held(id, event);
  }

  /** A message has been explained in these ways. */
  explained(explanations: readonly Explanation<E>[], event: E): void {
    const inAll = (id: string): boolean =>
      explanations.every(({ held, faults }) => held?.includes(id) && !faults.some(({ because }) => because === id));
    this.give(new Set(explanations[0]?.held?.filter(inAll)), event);
  }

  /** The SUT has answered a message that was sent at `askedAt`, and so was there to break what was forbidden before. */
  alive(candidates: readonly Candidate<E>[], arrival: Arrival<E>, askedAt: number): void {
    const { machine, peer, seen, occasion } = arrival;
    const isOver = ({ effect, stimulus, at }: Owed<E, Forbid>): boolean =>
      (askedAt > at && occasion.now - at >= machine.config.profile.patience.silence) ||
      (effect.peer === peer && stimulus?.peer === peer && isPassed(stimulus, seen));
    const [first = [], ...others] = candidates.map((candidate) => tested(candidate).filter(isOver));
    for (const { effect, cause } of first) {
      const { because } = effect;
      const done = (cause && this.credited.get(cause)) ?? [];
      const same = (other: Owed<E, Forbid>): boolean => other.cause === cause && other.effect.because === because;
      if (!cause || done.includes(because) || !others.every((list) => list.some(same))) continue;
      this.credited.set(cause, [...done, because]);
      this.give([because], cause);
    }
  }
}

/** The prohibitions that were put to the test: the SUT did the rest of what their stimulus asked, and no Error is in doubt. */
function tested<E extends Evidence>({ owed }: Candidate<E>): Owed<E, Forbid>[] {
  const isUndone = ({ effect }: Owed<E>): boolean =>
    effect.kind === 'send' &&
    effect.need !== 'tolerated' &&
    effect.message.type !== 'NTFY' &&
    (effect.need === 'required' || effect.message.type !== 'ERR');
  return owed.filter(
    (entry): entry is Owed<E, Forbid> =>
      entry.effect.kind === 'forbid' &&
      !owed.some(
        (other) =>
          (other.otherwise !== undefined && !other.otherwise.replaces) ||
          (other.batch === entry.batch && isUndone(other)),
      ),
  );
}
