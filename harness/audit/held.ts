import type { Side } from '../capture/capture.js';
import type { Charge } from './ledger.js';
import { GAP_SHOWS_MS, PATIENCE_MS } from './limits.js';
import { requestOf, type Sighting } from './sighting.js';

/**
 * What a finding waits for.
 * - `gap`: only for a gap to show.
 * - `reply`: also for the reply that it finds wanting, which may yet come.
 * - `patience`: the same, but that reply is not even late yet.
 */
export type Wait = 'gap' | 'reply' | 'patience';

interface Held {
  charge: Charge;
  at: number;
  wait: Wait;
  /** Whether each end has sent a message since. */
  spoke: [boolean, boolean];
}

const MAX_HELD = 32;

/**
 * Findings that rest on more than one message wait here, since the capture may have missed a message that excuses
 * them, and that shows only in a later packet.
 */
export class HeldFindings {
  private held: Held[] = [];

  constructor(private readonly confirm: (charge: Charge) => void) {}

  get empty(): boolean {
    return this.held.length === 0;
  }

  add(charge: Charge, at: number, wait: Wait): void {
    const alike = ({ charge: other }: Held): boolean =>
      other.side === charge.side && other.finding.requirement === charge.finding.requirement;
    const twin = this.held.length >= MAX_HELD ? this.held.findLast(alike) : undefined;
    if (twin && (wait === 'patience' || twin.wait === 'patience')) return;
    if (twin) twin.charge.count += charge.count;
    else this.held.push({ charge, at, wait, spoke: [false, false] });
  }

  /**
   * An end sends a message with no gap before it.
   * @param bothSeenAt both ends have sent a packet at this time or later
   */
  progress(from: Side, bothSeenAt: number): void {
    this.held = this.held.filter(({ charge, at, wait, spoke }) => {
      spoke[from] = true;
      const stands =
        bothSeenAt > at + (wait === 'patience' ? PATIENCE_MS : GAP_SHOWS_MS) ||
        (wait === 'gap' && spoke[0] && spoke[1]);
      if (stands) this.confirm(charge);
      return !stands;
    });
  }

  /**
   * This may be the reply that was found wanting, come after all.
   * @param stray it answers nothing else that is known
   */
  excuse(reply: Sighting, stray: boolean): void {
    const { type } = reply.decoded;
    const excuses = ({ side, cause, observed }: Charge): boolean =>
      side === reply.from &&
      observed !== reply &&
      (type === 'ERR' || (requestOf(type) ?? 'DAUD') === cause?.decoded.type);
    this.held = this.held.filter(
      ({ charge, wait }) => !((wait === 'patience' || (wait === 'reply' && stray)) && excuses(charge)),
    );
  }

  /** Nothing more can excuse them. */
  release(bothSeenAt: number): void {
    for (const { charge, at, wait } of this.held.splice(0))
      if (wait !== 'patience' || bothSeenAt > at + PATIENCE_MS) this.confirm(charge);
  }

  drop(): void {
    this.held = [];
  }
}
