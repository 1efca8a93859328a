// Plays steps again, to shrink a fault and to confirm it, and brings the SUT back whenever that kills it.
import { formatDuration } from '../../harness/support/text.js';
import type { Input, SendStep, Step } from '../script.js';
import type { Session } from './session.js';
import { fewestSteps, simplestMessages, withoutSpareSteps, withStub } from './shrink.js';
import { simplerInputs } from './simpler-inputs.js';
import type { AnomalyReader } from './input-anomalies.js';
import { shows, trial, type Symptom, type Trial } from './trial.js';

const LEAVE_PENDING: readonly Step[] = [
  { do: 'reach', peer: 0, state: 'active' },
  { do: 'drop', peer: 0 },
];

/** The SUT has died and has not come back. */
export class Gone extends Error {
  override readonly name: string = 'Gone';
}

/** Shrinking has had its share of the time. */
class OutOfTime extends Error {}

export class Reruns {
  /** The last trial that killed the SUT, until it has been brought back. */
  fatal: Trial | undefined;

  /** @param allowance how long shrinking may go on, from now */
  constructor(
    private readonly session: Session,
    private readonly reader: AnomalyReader,
    private readonly allowance: () => number,
  ) {}

  /** Each trial that shows the fault is added to `proofs`, so the last one is the smallest. */
  async shrink(history: Step[], suspects: number, symptom: Symptom, proofs: Trial[]): Promise<void> {
    const { inputSet, waiter, cost } = this.session;
    let tries = 0;
    const deadline = performance.now() + this.allowance();
    const works = async (steps: Step[]): Promise<boolean> => {
      // A crash is worth any time, but the next input may show a violation again.
      const mayStop = proofs.length > 0 || (symptom.kind === 'violation' && cost.dearMs > 0 && tries++ > 0);
      if (mayStop && performance.now() + cost.dearMs > deadline) throw new OutOfTime();
      return (await this.attempt(steps, waiter.quick, symptom, (proof) => proofs.push(proof))) !== undefined;
    };
    try {
      const simpler = (step: SendStep): Input[] => simplerInputs(inputSet, this.reader, step);
      const search = {
        shows: works,
        simpler,
        suspects,
        lavish: !inputSet.config.profile.transport.listen,
        frugal: cost.dearMs > 0,
      };
      const fewest = await fewestSteps(history, search);
      if (!fewest) return;
      const needed = await withoutSpareSteps(fewest, search);
      const unframed = inputSet.config.profile.transport.kind === 'tcp';
      await simplestMessages(unframed ? await withStub(needed, search) : needed, search);
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
    }
  }

  /** A proof may have leant on what an earlier trial left in the SUT, or on a short wait. This plays it as a replay will. */
  async confirm(proofs: Trial[], symptom: Symptom): Promise<Trial | undefined> {
    const patience = this.session.sut.profile.patience.reply;
    for (const { steps } of new Set([...proofs.slice(-3).reverse(), ...proofs.slice(0, 1)])) {
      const again = await this.attempt(steps, patience, symptom);
      if (again) return again;
    }
    return undefined;
  }

  /** Tries the steps as a replay would meet the SUT. If they lean on a trial before them, they follow a pending AS, or themselves. */
  async afresh(steps: Step[], symptom: Symptom): Promise<Trial | undefined> {
    const peers = new Set(steps.flatMap((step) => (step.do === 'wait' ? [] : step.peer)));
    const drops = [...peers].map((peer): Step => ({ do: 'drop', peer }));
    for (const candidate of [steps, [...LEAVE_PENDING, ...steps], [...steps, ...drops, ...steps]]) {
      if (!(await this.session.reset(this.allowance()))) throw this.gone();
      const proof = await this.attempt(candidate, this.session.sut.profile.patience.reply, symptom);
      if (!proof) continue;
      // A fault that needs a race shows by chance in one of several candidates.
      if (candidate === steps || (await this.attempt(candidate, this.session.waiter.quick, symptom))) return proof;
    }
    return undefined;
  }

  /** Gives the trial if it shows the fault. Leaves the SUT alive. */
  async attempt(
    steps: Step[],
    patience: number,
    symptom: Symptom,
    keep?: (proof: Trial) => void,
  ): Promise<Trial | undefined> {
    // A SUT that connects may take seconds to do so again.
    const thenClose = symptom.kind !== 'violation' && !this.session.sut.profile.transport.listen;
    const result = await trial(this.session, steps, patience, thenClose);
    const shown = shows(result, symptom);
    if (shown) keep?.(result);
    if (result.death) {
      this.fatal = result;
      await this.revive();
    }
    return shown ? result : undefined;
  }

  async revive(): Promise<void> {
    if (this.fatal?.death && !(await this.session.revive(this.fatal.death))) throw this.gone();
    this.fatal = undefined;
  }

  private gone(): Gone {
    const { connect } = this.session.sut.profile.patience;
    // A supervisor notices only a process that ends.
    const other =
      this.fatal?.death?.kind === 'hang' ? 'with actions.stop if it runs in the background' : 'or supervise the SUT';
    return new Gone(
      `The SUT did not come back within ${formatDuration(connect)}. Give the profile actions.start, ${other}`,
    );
  }
}
