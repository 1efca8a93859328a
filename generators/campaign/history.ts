import type { Step } from '../script.js';

const MAX_STEPS = 1024;
const RECENT_STEPS = 24;

/** The end of a history, as it was at one time. */
export interface Recent {
  steps: Step[];
  suspects: number;
}

/** What a rerun is made from. */
export class History {
  /** The latest steps as they were played, with each handshake as its messages. */
  steps: Step[] = [];
  /** How many of those went out since sigspec last waited for a sign of life. */
  suspects = 0;

  get recent(): Recent {
    return { steps: this.steps.slice(-RECENT_STEPS), suspects: this.suspects };
  }

  /** @param inBurst nothing was awaited since the step before */
  sent(step: Step, inBurst: boolean): void {
    this.steps.push(step);
    this.suspects = inBurst ? this.suspects + 1 : 1;
  }

  /** A probe follows the latest step. */
  probed(): void {
    const latest = this.steps.at(-1);
    if (latest?.do === 'send') latest.burst = false;
  }

  trim(): void {
    if (this.steps.length > 2 * MAX_STEPS) this.steps = this.steps.slice(-MAX_STEPS);
  }
}
