const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A terminal signals npm and its child, and npm passes the signal on, so one Ctrl-C can come twice. */
const ECHO_MS = 500;

/** Runs `work` with a signal that Ctrl-C aborts, so that it can clear up. A second Ctrl-C ends the process at once. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let first = Infinity;
  const interrupt = (): void => {
    if (performance.now() - first > ECHO_MS) process.exit(2);
    first = Math.min(first, performance.now());
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    // The reports are still to be written, and the echo must not cut that short.
    if (!controller.signal.aborted) for (const name of SIGNALS) process.off(name, interrupt);
  }
}
