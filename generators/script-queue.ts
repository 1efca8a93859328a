import type { Script } from './script.js';

/** Runs of scripts that wait for their turn. An urgent one interrupts the run that is under way. */
export class ScriptQueue {
  private readonly runs: Iterator<Script, void>[] = [];

  add(run: Iterator<Script, void>, urgent: boolean): void {
    this.runs[urgent ? 'unshift' : 'push'](run);
  }

  /** Each is made only when the one before it has been played. */
  *take(count: number): Generator<Script, void> {
    for (let left = count, run; left > 0 && (run = this.runs[0]);) {
      const { done, value } = run.next();
      if (done) this.runs.shift();
      else yield (left--, value);
    }
  }
}
