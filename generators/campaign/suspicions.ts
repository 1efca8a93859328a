// Replies that looked wrong in the fast loop, until there is time for a rerun.
import type { Finding } from '../../harness/results/results.js';
import type { Faults } from './faults.js';
import type { Recent } from './history.js';
import type { Triage } from './triage.js';

/** How often a suspicion that no rerun shows is looked into, and what share of the time they all get. */
const MAX_DOUBTS = 2;
const SHARE = 0.25;
const MAX_WAITING = 32;

export class Suspicions {
  /** Those that a reply seemed to break, whatever a rerun made of that. */
  readonly requirements = new Set<string>();
  /** By requirement and type of message. */
  private readonly waiting = new Map<string, { finding: Finding; recent: Recent }>();
  private readonly doubts = new Map<string, number>();
  private spentMs = 0;

  constructor(
    private readonly faults: Faults,
    private readonly triage: Triage,
  ) {}

  /** The requirements of those that have had no rerun. */
  get open(): string[] {
    const all = [...this.waiting.values()].map(({ finding }) => finding.requirement);
    return [...new Set(all)].filter((requirement) => !this.faults.violation(requirement));
  }

  add(finding: Finding, recent: () => Recent): void {
    const known = this.faults.violation(finding.requirement);
    const key = `${finding.requirement} ${finding.stimulus?.slice(4, 8)}`;
    this.requirements.add(finding.requirement);
    if (known) this.faults.again(known);
    else if ((this.doubts.get(key) ?? 0) < MAX_DOUBTS && !this.waiting.has(key) && this.waiting.size < MAX_WAITING)
      this.waiting.set(key, { finding, recent: recent() });
  }

  /** Reruns the oldest, if its share of `elapsed` allows. Gives whether there was one. */
  async lookIntoOne(elapsed: number): Promise<boolean> {
    const [first] = this.waiting;
    if (!first || this.spentMs > SHARE * elapsed) return false;
    const [key, { finding, recent }] = first;
    const began = performance.now();
    this.waiting.delete(key);
    if (!this.faults.violation(finding.requirement) && !(await this.triage.violation(finding, recent)))
      this.doubts.set(key, (this.doubts.get(key) ?? 0) + 1);
    this.spentMs += performance.now() - began;
    return true;
  }
}
