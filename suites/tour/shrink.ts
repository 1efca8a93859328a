// Finds the fewest steps of a walk that show its fault again, from new associations and at a careful pace.
import type { CaseResult, Finding } from '../../harness/results/results.js';
import type { Trials } from '../../harness/runner/trials.js';
import type { Purpose } from '../kit.js';
import { faultName } from './journal.js';
import type { Transition } from './model.js';
import type { Stage } from './stage.js';

export interface Shrunk {
  steps: readonly Transition[];
  result: CaseResult;
}

/** Only this many of the last steps wait out their silences. */
const CAREFUL_STEPS = 3;
const GROWTH = 4;
const MAX_CUTS = 12;

export function faultsOf({ findings, incidental = [] }: CaseResult): Finding[] {
  return [...findings, ...incidental];
}

class Shrinker {
  /** How many steps the latest replay took. It ends at the first that shows the fault. */
  private reached = 0;

  constructor(
    private readonly stage: Stage,
    private readonly trials: Trials,
    private readonly wanted: readonly string[],
  ) {}

  async shrink(history: readonly Transition[]): Promise<Shrunk | undefined> {
    const last = history.slice(-1);
    const alone = await this.confirm(last);
    if (alone) return alone;
    for (let length = GROWTH; length < GROWTH * history.length && history.length > 1; length *= GROWTH) {
      const steps = await this.tryOut(history.slice(-length));
      if (steps) return (await this.confirm(await this.cut(await this.ends(steps)))) ?? this.confirm(steps);
    }
    return undefined;
  }

  /** Most often one step does the harm and the last one shows it. The first is the latest that the fault needs. */
  private async ends(steps: readonly Transition[]): Promise<readonly Transition[]> {
    if (steps.length <= GROWTH) return steps;
    let first = 0;
    for (let tooLate = steps.length - 1; tooLate - first > 1;) {
      const middle = (first + tooLate) >> 1;
      if (await this.tryOut(steps.slice(middle))) first = middle;
      else tooLate = middle;
    }
    const needed = steps.slice(first);
    const joins = needed.length > 2 && needed[1]?.from === needed.at(-1)?.from;
    return (joins && (await this.tryOut(needed.toSpliced(1, needed.length - 2)))) || needed;
  }

  /** Leaves out ever shorter stretches: the beginning, or one that ends where it began. */
  private async cut(given: readonly Transition[]): Promise<readonly Transition[]> {
    let steps = given;
    let cuts = 0;
    for (let size = steps.length - 1; size >= 1; size = size > 1 ? Math.ceil(size / 2) : 0)
      for (let at = 0; at + size < steps.length && cuts < MAX_CUTS;) {
        const joins = at === 0 || steps[at]?.from === steps[at + size]?.from;
        const shorter = joins && ++cuts && (await this.tryOut(steps.toSpliced(at, size)));
        if (shorter) steps = shorter;
        else at += size;
      }
    return steps;
  }

  private shows(faults: readonly Finding[]): boolean {
    return faults.some((finding) => this.wanted.includes(faultName(finding)));
  }

  private async tryOut(steps: readonly Transition[]): Promise<readonly Transition[] | undefined> {
    const result = await this.trials.once(this.replay(steps));
    return this.shows(faultsOf(result)) ? steps.slice(0, Math.max(1, this.reached)) : undefined;
  }

  private async confirm(steps: readonly Transition[]): Promise<Shrunk | undefined> {
    const result = await this.trials.confirmed(this.replay(steps));
    return this.shows(faultsOf(result)) ? { steps, result } : undefined;
  }

  /** Reads like a written case: a set-up, a control, the stimuli, and what follows them. */
  private replay(steps: readonly Transition[]): Purpose {
    const { stage } = this;
    const { start } = stage.model;
    const from = steps[0]?.from ?? start;
    const route = stage.route(start, from) ?? stage.model.route(start, from, () => true);
    return stage.exchange(async (walker, { exchange, inconclusive }) => {
      this.reached = 0;
      for (const edge of route ?? []) await exchange.setup(() => walker.take(edge, 'replies'));
      if (walker.place !== from || !(await walker.control())) inconclusive('Setting up: the SUT is not in the state');
      for (const step of steps) {
        const { astray } = await walker.take(
          step,
          steps.length - this.reached++ <= CAREFUL_STEPS ? 'careful' : 'brisk',
        );
        const own = exchange.findings.sightings().filter((sighting) => sighting.own);
        if (astray || this.shows(own.map(({ finding }) => finding))) return;
      }
    });
  }
}

/** @param wanted the names of the faults, of which any one will do */
export function shrink(
  stage: Stage,
  trials: Trials,
  history: readonly Transition[],
  wanted: readonly string[],
): Promise<Shrunk | undefined> {
  return new Shrinker(stage, trials, wanted).shrink(history);
}
