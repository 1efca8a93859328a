// What a new association costs with this SUT, in real time, and whether a restart would give one sooner.
import type { Sut } from '../../harness/sut/sut.js';
import { realClock } from '../../harness/support/clock.js';

/** From here on, an association costs as much as hundreds of inputs. */
const DEAR_MS = 100;
const LEAST_RESTART_MS = 250;

export class AssociationCost {
  /** The time that dear associations have taken. */
  spentMs = 0;
  /** How long the SUT last took from its start to its first association. */
  restartMs = 0;
  /** How long each of the last two took, restarts included. */
  private latest: number[] = [];
  /** The waits for one process to connect again: the first of any, and the last two of the one that runs. */
  private firstWait: number | undefined;
  private waits: number[] = [];

  constructor(private readonly sut: Sut) {}

  /** The SUT connects, cannot be restarted, and has not yet shown that it connects again. */
  get unknown(): boolean {
    const { profile, restartable, clock } = this.sut;
    return profile.transport.listen && !restartable && clock === realClock && this.firstWait === undefined;
  }

  /** How long the next one will take, or 0 if that is not worth counting. */
  get dearMs(): number {
    const { profile, restartable } = this.sut;
    const last = this.latest.at(-1) ?? 0;
    // With a SUT that listens, one slow association says more of this machine than of the SUT.
    const next = !profile.transport.listen
      ? Math.min(this.latest.at(-2) ?? 0, last)
      : restartable
        ? Math.max(last, Math.min(this.nextWait, this.restartMs))
        : this.nextWait;
    return next >= DEAR_MS ? next : 0;
  }

  get restartIsQuicker(): boolean {
    const { restartable, lastEnd } = this.sut;
    return restartable && lastEnd !== undefined && this.nextWait > Math.max(LEAST_RESTART_MS, this.restartMs);
  }

  /** Runs `associate`, and notes how long it took. */
  async measure<T>(associate: () => Promise<T>): Promise<T> {
    const { sut } = this;
    // On a virtual clock a wait costs nothing, and what is measured would be the load of this machine.
    if (sut.clock !== realClock) return associate();
    const [began, starts, again] = [performance.now(), sut.starts, sut.lastEnd !== undefined];
    const result = await associate();
    const ms = performance.now() - began;
    const sameProcess = again && sut.starts === starts;
    // The first association of a process that was started for other reasons says nothing.
    if (again) {
      this.latest = [...this.latest.slice(-1), ms];
      if (ms >= DEAR_MS) this.spentMs += ms;
    }
    if (sameProcess && this.waits.length === 0) this.firstWait = ms;
    this.waits = sameProcess ? [...this.waits.slice(-1), ms] : [];
    return result;
  }

  /** A delay that has not been seen to stay the same is taken to double. */
  private get nextWait(): number {
    const [last, before = 0] = this.waits.toReversed();
    if (last === undefined) return this.firstWait ?? 0;
    return last > 1.3 * before ? 2 * last : last;
  }
}
