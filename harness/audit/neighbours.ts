import type { CaptureAssociation } from '../capture/capture.js';

/** How long after its request an ASP may still be the cause of a Notify to another. */
const CONTEST_MS = 1000;
const MAX_CONTEXTS = 4096;

/** What the open associations of a capture know of each other: that an AS may have ASPs on more than one. */
export class Neighbours {
  /** When each last asked for a change of state, and the two that did so last. */
  private readonly requests = new Map<CaptureAssociation, number>();
  private latest: CaptureAssociation[] = [];
  /** Up to two that have carried each Routing Context. */
  private readonly carriers = new Map<number | undefined, CaptureAssociation[]>();
  private readonly open = new Set<CaptureAssociation>();

  opened(association: CaptureAssociation): void {
    this.open.add(association);
  }

  closed(association: CaptureAssociation): void {
    this.open.delete(association);
    this.requests.delete(association);
  }

  requested(association: CaptureAssociation, timeMs: number): void {
    this.requests.set(association, timeMs);
    this.latest = [
      association,
      ...this.latest.filter((other) => other !== association && this.open.has(other)).slice(0, 1),
    ];
  }

  /** Whether another association may have changed an AS's state just now. */
  contests(association: CaptureAssociation, timeMs: number): boolean {
    // Where the directions are shifted, its request may be still to come.
    if (this.open.size > 1 && association.ahead.includes(true)) return true;
    return this.latest.some(
      (other) => other !== association && (this.requests.get(other) ?? -Infinity) > timeMs - CONTEST_MS,
    );
  }

  /** Notes that an association carries a Routing Context, and gives whether another does too. */
  shares(association: CaptureAssociation, context: number | undefined): boolean {
    const known = this.carriers.get(context);
    if (known?.length === 1 && known[0] === association) return false;
    if (!known && this.carriers.size >= MAX_CONTEXTS) return true;
    const others = (known ?? []).filter((other) => other !== association && this.open.has(other)).slice(0, 1);
    this.carriers.set(context, [association, ...others]);
    return others.length > 0;
  }
}
