import type { CaptureAssociation } from '../capture/capture.js';

/** How long after its request an ASP may still be the cause of a Notify to another. */
const CONTEST_MS = 1000;
const MAX_CONTEXTS = 4096;

/** What the open associations of a capture know of each other: that an AS may have ASPs on more than one. */
export class Neighbours {
  /** When each last asked for a change of state, and the two that did so last. */
  private readonly requests = new Map<CaptureAssociation, number>();
  private latest: CaptureAssociation[] = [];
  /** The last that carried a connection of each Routing Context. */
  private readonly carriers = new Map<number | undefined, CaptureAssociation>();
  private readonly sharing = new WeakSet<CaptureAssociation>();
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

  /** An association carries a message of a SUA connection. */
  carries(association: CaptureAssociation, context: number | undefined): void {
    const other = this.carriers.get(context);
    if (other === association) return;
    if (other && this.open.has(other)) this.sharing.add(other).add(association);
    if (other || this.carriers.size < MAX_CONTEXTS) this.carriers.set(context, association);
    else this.sharing.add(association);
  }

  /** Whether its connections have had a Routing Context in common with those of another open association. */
  shares(association: CaptureAssociation): boolean {
    return this.sharing.has(association);
  }
}
