import type { Outbound } from './outbound.js';

/**
 * The stack counts time in ticks of one timer. However long this process is held up, that is one tick, and packets
 * are read before the next. So a busy machine does not look like a lossy path.
 */
export const TICK_MS: number = 50;
export const ticksIn = (ms: number): number => ms / TICK_MS;

/** How long data waits for its SACK before HEARTBEATs ask after the peer, and how far apart they then are. */
const ENQUIRY = ticksIn(100);
/** The usual delay of a SACK, 200 ms, with a margin. */
const SACK_DELAY = ticksIn(300);
/** When data is sent again although the peer has answered nothing: RTO.Min of RFC 9260. */
const TIMEOUT = ticksIn(1000);
const IDLE = ticksIn(500);
const GIVE_UP = ticksIn(30_000);
const INFO_OCTETS = 4;

/**
 * Decides when data is lost and when the peer is gone.
 *
 * A short timeout, which is all that the library has, takes a slow peer for a lost packet. But once the peer answers
 * a HEARTBEAT, it has read all that went before. If it answers another a SACK delay later, and still has not
 * acknowledged the data, that is lost.
 */
export class Watchdog {
  private now: number = 0;
  private heardAt: number = 0;
  private askedAt: number = 0;
  /** Since when the peer has owed a SACK beyond this TSN, and when it first showed that it had read that far. */
  private owed: { tsn: number; since: number; readAt?: number } | undefined;

  constructor(private readonly outbound: Outbound) {}

  /** Nothing has come since the last HEARTBEAT. */
  get unanswered(): boolean {
    return this.askedAt > this.heardAt;
  }

  heard(): void {
    this.heardAt = this.now;
  }

  /** Says what is due, apart from the data that it marks as lost. */
  tick(): 'heartbeat' | 'give up' | undefined {
    const { outbound } = this;
    const silent = ++this.now - this.heardAt;
    if (silent >= GIVE_UP) return 'give up';
    if (!outbound.pending) this.owed = undefined;
    else if (this.owed?.tsn !== outbound.cumulativeTsn) this.owed = { tsn: outbound.cumulativeTsn, since: this.now };
    const waited = this.owed ? this.now - this.owed.since + 1 : 0;
    // A peer that has seen a gap delays no SACK.
    if (waited > (outbound.hasGap ? ENQUIRY : TIMEOUT)) this.timeOut();
    if (waited < ENQUIRY && silent < IDLE) return undefined;
    return this.now - this.askedAt >= (silent > TIMEOUT ? IDLE : ENQUIRY) ? 'heartbeat' : undefined;
  }

  /** The Heartbeat Information to send now. */
  ask(): Buffer {
    const info = Buffer.alloc(INFO_OCTETS);
    info.writeUInt32BE((this.askedAt = this.now));
    return info;
  }

  answered(info: Buffer): void {
    if (info.length !== INFO_OCTETS) return;
    const askedAt = info.readUInt32BE();
    const { owed } = this;
    if (owed?.tsn !== this.outbound.cumulativeTsn || askedAt < owed.since) return;
    owed.readAt ??= this.now;
    if (askedAt - owed.readAt >= SACK_DELAY) this.timeOut();
  }

  private timeOut(): void {
    this.owed = undefined;
    this.outbound.timeOut();
  }
}
