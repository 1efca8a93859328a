import type { Side } from '../capture/capture.js';
import type { Charge } from './ledger.js';
import { GAP_SHOWS_MS } from './limits.js';
import { requestOf, type Sighting } from './sighting.js';

interface Held {
  charge: Charge;
  at: number;
  /** The reply that it finds wanting may yet come. */
  aboutReply: boolean;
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

  add(charge: Charge, at: number, aboutReply: boolean): void {
    const alike = ({ charge: other }: Held): boolean =>
      other.side === charge.side && other.finding.requirement === charge.finding.requirement;
    const twin = this.held.length >= MAX_HELD ? this.held.findLast(alike) : undefined;
    if (twin) twin.charge.count += charge.count;
    else this.held.push({ charge, at, aboutReply, spoke: [false, false] });
  }

  /**
   * An end sends a message with no gap before it.
   * @param bothSeenAt both ends have sent a packet at this time or later
   */
  progress(from: Side, bothSeenAt: number): void {
    this.held = this.held.filter(({ charge, at, aboutReply, spoke }) => {
      spoke[from] = true;
      const stands = bothSeenAt > at + GAP_SHOWS_MS || (!aboutReply && spoke[0] && spoke[1]);
      if (stands) this.confirm(charge);
      return !stands;
    });
  }

  /** This may be the reply that was found wanting, come after all. */
  excuse({ from, decoded: { type } }: Sighting): void {
    const excuses = ({ side, cause }: Charge): boolean =>
      side === from && (type === 'ERR' || (requestOf(type) ?? 'DAUD') === cause?.decoded.type);
    this.held = this.held.filter(({ charge, aboutReply }) => !aboutReply || !excuses(charge));
  }

  /** Nothing more can excuse them. */
  release(): void {
    for (const { charge } of this.held.splice(0)) this.confirm(charge);
  }

  drop(): void {
    this.held = [];
  }
}
