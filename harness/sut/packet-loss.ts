// A lost packet is nobody's fault, so the time that SCTP takes to make up for it is not the SUT's.
import type { Patience } from '../profile/profile.js';
import type { Association } from '../transport/association.js';
import type { Line } from './line.js';
import type { Waiter } from './waiter.js';

const POLL_MS = 50;

/** Data that is unacknowledged on a link that has lost nothing is only waiting for a delayed SACK. */
export function isRecovering(association: Association): boolean {
  const path = association.path?.();
  return path !== undefined && path.recovering && path.losses > 0;
}

/** Long enough for a chunk that is lost twice. A peer that has died never acknowledges, so there has to be an end. */
export function longestRecovery({ reply, connect }: Patience): number {
  return Math.min(connect, 4 * reply);
}

export async function awaitRecovery(
  line: Line,
  holds: () => boolean,
  { clock, patience, quick }: Waiter,
  gone: () => boolean,
): Promise<void> {
  if (!isRecovering(line.association)) return;
  const deadline = clock.now() + longestRecovery(patience);
  while (isRecovering(line.association) && clock.now() < deadline)
    if ((await line.until(holds, POLL_MS)) || line.closure || gone()) return;
  // What has only now arrived has yet to be answered.
  await line.until(holds, quick);
}
