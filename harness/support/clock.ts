export interface Clock {
  /** Milliseconds since some fixed moment. */
  now(): number;
  /** Calls back once, later. Gives the way to cancel that. */
  after(ms: number, callback: () => void): () => void;
}

export const realClock: Clock = {
  now: () => performance.now(),
  after(ms, callback) {
    // A busy process reads its sockets before it calls anything late.
    let immediate: NodeJS.Immediate | undefined;
    const timeout = setTimeout(() => (immediate = setImmediate(callback)), Math.min(Math.ceil(ms), 2 ** 31 - 1));
    return () => {
      clearTimeout(timeout);
      clearImmediate(immediate);
    };
  },
};

/**
 * A clock that jumps to the next timer whenever nothing else is left to do. It suits only what runs in memory,
 * where all other work is promises, which drain before it moves.
 */
export class VirtualClock implements Clock {
  private time = 0;
  private timers: { due: number; callback: () => void }[] = [];
  private scheduled = false;

  now(): number {
    return this.time;
  }

  after(ms: number, callback: () => void): () => void {
    const timer = { due: this.time + Math.max(0, ms), callback };
    this.timers.splice(this.timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer);
    this.schedule();
    return () => {
      const index = this.timers.indexOf(timer);
      if (index >= 0) this.timers.splice(index, 1);
    };
  }

  private schedule(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      const timer = this.timers.shift();
      if (!timer) return;
      this.time = timer.due;
      this.schedule();
      timer.callback();
    });
  }
}

/** Resolves after `ms`, or as soon as `signal` aborts. */
export function sleep(clock: Clock, ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      cancel();
      signal?.removeEventListener('abort', done);
      resolve();
    };
    const cancel = clock.after(signal?.aborted ? 0 : ms, done);
    signal?.addEventListener('abort', done);
  });
}
