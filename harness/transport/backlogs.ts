import { MAX_BUFFERED, MAX_BUFFERED_IN_ALL } from './limits.js';

/** The total is added up again whenever one backlog has changed by this much. */
const STEP = 16 * 1024;

/** Bounds what waits to be sent to peers that do not read: on each association, and on all of them together. */
export class Backlogs<T extends { readonly backlog: number }> {
  /** The associations that are behind, each with its backlog when it was last counted. */
  private readonly behind: Map<T, number> = new Map();

  /** Called after each message is sent. Gives the association that has to be dropped, if one has. */
  excess(sender: T): T | undefined {
    const { backlog } = sender;
    if (backlog > MAX_BUFFERED) return sender;
    if (Math.abs(backlog - (this.behind.get(sender) ?? 0)) < STEP) return undefined;
    this.behind.set(sender, backlog);
    let [total, worst] = [0, sender];
    for (const each of this.behind.keys()) {
      total += each.backlog;
      if (each.backlog > worst.backlog) worst = each;
    }
    return total > MAX_BUFFERED_IN_ALL ? worst : undefined;
  }

  forget(association: T): void {
    this.behind.delete(association);
  }
}
