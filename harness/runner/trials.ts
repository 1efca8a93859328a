// A case that is made of several exchanges, of which each decides the next.
import type { CaseResult, Coverage, Finding } from '../results/results.js';
import type { Sut } from '../sut/sut.js';
import type { Purpose } from './purpose.js';

/** The runner's ways to run an exchange, on the AS that the case was given. */
export interface Trials {
  sut: Sut;
  server: number;
  long: boolean;
  /** The faults that the run has seen so far. */
  known: readonly Finding[];
  /** One run, with the remedies for a set-up that fails. Its findings are unconfirmed. */
  once(purpose: Purpose): Promise<CaseResult>;
  /** As a written case is run: again from a clean state, if it fails. */
  confirmed(purpose: Purpose): Promise<CaseResult>;
  restart(): Promise<void>;
}

export interface Conducted extends Purpose {
  /** Takes the place of `run`. */
  conduct(trials: Trials): Promise<CaseResult>;
  /** How many transitions it has for this SUT, and how many of them it has taken. */
  transitions(sut: Sut, long: boolean): Coverage;
}

export function isConducted(purpose: Purpose): purpose is Conducted {
  return 'conduct' in purpose;
}

/** Undefined if none of the cases that ran is part of a tour. */
export function transitionsOf(
  all: readonly Purpose[],
  ran: ReadonlySet<string>,
  sut: Sut,
  long: boolean,
): Coverage | undefined {
  const tour = all.filter(isConducted);
  if (!tour.some(({ id }) => ran.has(id))) return undefined;
  return tour
    .map((purpose) => purpose.transitions(sut, long))
    .reduce((sum, { covered, total }) => ({ covered: sum.covered + covered, total: sum.total + total }));
}
