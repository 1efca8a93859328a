import type { Clock } from '../support/clock.js';
import { Interrupted } from '../support/errors.js';
import type { Patience } from '../profile/profile.js';

const QUICK_MS = 300;
const BRIEF_MS = 5;

/** The waiting of a supervisor or a campaign, for one thing at a time. Once `signal` aborts, it throws `Interrupted`. */
export class Waiter {
  /** The usual time from a probe to its answer. */
  roundTrip = 0;
  /** The real time that has gone on waits which ran out, and on waiting for a SUT to connect. */
  idleMs = 0;
  private leastQuick = QUICK_MS;
  private look: (() => void) | undefined;

  constructor(
    readonly clock: Clock,
    readonly patience: Patience,
    readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', () => this.changed());
  }

  /** Long enough for a message that is already on its way. */
  get brief(): number {
    return Math.min(this.quick, Math.max(BRIEF_MS, 4 * this.roundTrip));
  }

  /** A silence this long raises a suspicion. Only one of `patience.reply` makes a finding. */
  get quick(): number {
    return Math.min(this.patience.reply, Math.max(this.leastQuick, 20 * this.roundTrip));
  }

  /** The SUT turned out to be slow and not hung. */
  relax(): void {
    this.leastQuick *= 1.5;
  }

  measured(ms: number): void {
    // One stall must not lengthen every wait after it.
    this.roundTrip += (Math.min(ms, 2 * this.roundTrip + 4) - this.roundTrip) / 16;
  }

  /** Tells whoever waits that something has happened. */
  changed(): void {
    this.look?.();
  }

  /** Gives whether `holds` came true in time. */
  until(holds: () => boolean, ms: number): Promise<boolean> {
    return new Promise((resolve, reject) => {
      if (this.signal.aborted) return reject(new Interrupted());
      if (holds()) return resolve(true);
      const end = (held: boolean): void => {
        cancel();
        this.look = undefined;
        if (this.signal.aborted) reject(new Interrupted());
        else resolve(held);
      };
      const began = performance.now();
      const cancel = this.clock.after(ms, () => {
        this.idleMs += performance.now() - began;
        end(holds());
      });
      this.look = () => void ((this.signal.aborted || holds()) && end(true));
    });
  }

  /** Like `until`, for what changes without a word. */
  async poll(holds: () => boolean, ms: number): Promise<boolean> {
    for (const deadline = this.clock.now() + ms; !holds(); await this.sleep(BRIEF_MS))
      if (this.clock.now() >= deadline) return false;
    return true;
  }

  async sleep(ms: number): Promise<void> {
    await this.until(() => false, ms);
  }

  /** Waits for work that cannot be cancelled, but not past `signal`. */
  async race<T>(work: Promise<T>): Promise<T> {
    let interrupt = (): void => undefined;
    const interrupted = new Promise<never>((_, reject) => (interrupt = () => reject(new Interrupted())));
    if (this.signal.aborted) interrupt();
    this.signal.addEventListener('abort', interrupt);
    try {
      return await Promise.race([interrupted, work]);
    } finally {
      this.signal.removeEventListener('abort', interrupt);
    }
  }
}
