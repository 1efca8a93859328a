// What the tour has learned of one SUT, so that a fault is reported once and costs only its own steps.
import type { Finding } from '../../harness/results/results.js';
import type { Sut } from '../../harness/sut/sut.js';
import { nameOf, stateAt, type Transition } from './model.js';

/** A step that has set the walk back this often is taken no more. */
const MAX_SETBACKS = 2;
/** A wrong state is reported again for each kind of request. For other messages, until it is plain that any will do. */
const MAX_STIMULI = 3;

const journals = new WeakMap<Sut, Journal>();

/** All crashes break one requirement, so only their words tell them apart. */
export function faultName({ kind, requirement, message }: Finding): string {
  return kind === 'violation' ? requirement : message;
}

/** Transitions that are likely to share a fault: one kind of message, from one state, with or without an active bystander. */
function familyOf({ from, actor, move }: Transition): string {
  return `${move.inert ? move.kind : move.name} ${stateAt(from, actor)} ${stateAt(from, 1 - actor) === 'active'}`;
}

export class Journal {
  /** By case: how many of its legs have been taken. */
  readonly taken = new Map<string, number>();
  private readonly faults = new Set<string>();
  /** By requirement: the kinds of stimulus after which the state has been reported to break it. */
  private readonly stimuli = new Map<string, Set<string>>();
  private readonly setbacks = new Map<string, number>();

  static of(sut: Sut): Journal {
    const journal = journals.get(sut) ?? new Journal();
    journals.set(sut, journal);
    return journal;
  }

  knows(fault: string): boolean {
    return this.faults.has(fault);
  }

  learn(findings: readonly Finding[]): void {
    for (const finding of findings) this.faults.add(faultName(finding));
  }

  /** Whether a wrong state after this step is worth a report of its own. A written case may have had another cause. */
  isNews(requirement: string, { move }: Transition): boolean {
    const stimuli = this.stimuli.get(requirement);
    return !stimuli || (!stimuli.has(move.kind) && (!move.inert || stimuli.size < MAX_STIMULI));
  }

  reported(requirement: string, { move }: Transition): void {
    this.stimuli.set(requirement, (this.stimuli.get(requirement) ?? new Set<string>()).add(move.kind));
  }

  /** @param certain the step has been shown to be at fault, and not only seen to come last */
  setBack(scene: string, transition: Transition, certain = false): void {
    const add = (key: string, count: number): unknown => this.setbacks.set(key, (this.setbacks.get(key) ?? 0) + count);
    add(`${scene} ${nameOf(transition)}`, certain ? MAX_SETBACKS : 1);
    if (!certain) add(familyOf(transition), 1);
  }

  /** This very transition does not lead where it should. */
  isClosed(scene: string, transition: Transition): boolean {
    return (this.setbacks.get(`${scene} ${nameOf(transition)}`) ?? 0) >= MAX_SETBACKS;
  }

  /** It, or too many like it, have set the walk back. */
  isShunned(scene: string, transition: Transition): boolean {
    return this.isClosed(scene, transition) || (this.setbacks.get(familyOf(transition)) ?? 0) >= MAX_SETBACKS;
  }
}
