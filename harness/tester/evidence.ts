// What a case has held against which requirement. A requirement is met by this, and not by a verdict.
import type { Mark } from './mark.js';

/** A reader needs a few events to check a claim, and not all. */
const MAX_EVENTS = 3;

export class Evidence {
  private readonly held = { oracle: new Map<string, number[]>(), case: new Map<string, number[]>() };

  add(by: 'oracle' | 'case', requirement: string, event: Mark | undefined): void {
    const events = this.held[by].get(requirement) ?? [];
    if (event?.index !== undefined && events.length < MAX_EVENTS) events.push(event.index);
    this.held[by].set(requirement, events);
  }

  /** @param judged the case came to a verdict. If not, what it meant to show with its own checks is not shown. */
  byRequirement(judged: boolean): Record<string, number[]> | undefined {
    const all = new Map(this.held.oracle);
    for (const [requirement, events] of judged ? this.held.case : [])
      all.set(requirement, [...new Set([...events, ...(all.get(requirement) ?? [])])].slice(0, MAX_EVENTS));
    return all.size > 0 ? Object.fromEntries(all) : undefined;
  }
}
