/** Counts values, so that what a link usually does outweighs its mishaps. */
export class Tally<Value> {
  private readonly counts = new Map<Value, number>();

  constructor(values: Iterable<Value> = []) {
    for (const value of values) this.add(value);
  }

  add(value: Value, count: number = 1): void {
    this.counts.set(value, this.countOf(value) + count);
  }

  countOf(value: Value): number {
    return this.counts.get(value) ?? 0;
  }

  /** The commonest first, and among equals the earliest. */
  get ranked(): Value[] {
    return [...this.counts].sort(([, a], [, b]) => b - a).map(([value]) => value);
  }

  get top(): Value | undefined {
    return this.ranked[0];
  }
}
