// The ways in which a case ends before its last line.

/** Nothing was learned: the starting state could not be reached, or an action failed. */
export class Inconclusive extends Error {
  override readonly name: string = 'Inconclusive';
}

/** The case turned out not to apply to this SUT. The message names the profile key or the option concerned. */
export class Skipped extends Error {
  override readonly name: string = 'Skipped';
}

/** A finding has been recorded, and what follows in the case depends on what went wrong. */
export class Decided extends Error {
  override readonly name: string = 'Decided';
}
