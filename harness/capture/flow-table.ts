import type { Direction } from './direction.js';
import type { Flow } from './flow.js';
import { MAX_FLOWS } from './limits.js';

/** Only a made-up capture has more directions than this under one key. It bounds the work for a packet. */
const MAX_PER_KEY = 256;
/** Closed flows are swept away each time this many have been added. */
const SWEEP_INTERVAL = 256;
const NONE: readonly never[] = [];

/** The flows being followed, with their directions filed under numeric keys. Past the limit, idle ones are dropped. */
export class FlowTable<D extends Direction> {
  /** Each flow with the keys that it is filed under. */
  private readonly flows = new Map<Flow<D>, number[]>();
  private readonly byKey = new Map<number, D[]>();
  private added: number = 0;
  private lastSweepFrame: number = 0;

  constructor(private readonly onRemoved?: (flow: Flow<D>) => void) {}

  /** Newest first. */
  under(key: number): readonly D[] {
    return this.byKey.get(key) ?? NONE;
  }

  add(flow: Flow<D>): void {
    if (++this.added % SWEEP_INTERVAL === 0) this.sweep(flow.lastFrame);
    if (this.flows.size >= MAX_FLOWS) this.makeRoom();
    this.flows.set(flow, []);
  }

  file(flow: Flow<D>, direction: D, key: number): void {
    const crowdedOut = this.under(key)[MAX_PER_KEY - 1]?.flow as Flow<D> | undefined;
    if (crowdedOut && crowdedOut !== flow) this.evict(crowdedOut);
    this.flows.get(flow)?.push(key);
    this.byKey.set(key, [direction, ...this.under(key)]);
  }

  remove(flow: Flow<D>): void {
    for (const key of this.flows.get(flow) ?? NONE) {
      const rest = this.under(key).filter((direction) => direction.flow !== flow);
      if (rest.length > 0) this.byKey.set(key, rest);
      else this.byKey.delete(key);
    }
    this.flows.delete(flow);
    this.onRemoved?.(flow);
  }

  finish(): void {
    for (const flow of this.flows.keys()) flow.finish();
  }

  /** Drops the closed flows that have had no packet since the sweep before. */
  private sweep(frame: number): void {
    for (const flow of this.flows.keys()) if (flow.closed && flow.lastFrame < this.lastSweepFrame) this.evict(flow);
    this.lastSweepFrame = frame;
  }

  /** Drops a quarter at a time, to spread the cost of sorting. Live SIGTRAN goes last. */
  private makeRoom(): void {
    const worth = (flow: Flow): number => Number(isLive(flow));
    const ranked = [...this.flows.keys()].sort((a, b) => worth(a) - worth(b) || a.lastFrame - b.lastFrame);
    for (const flow of ranked.slice(0, MAX_FLOWS / 4)) this.evict(flow);
  }

  private evict(flow: Flow<D>): void {
    if (isLive(flow)) flow.context.tally.evicted++;
    flow.close({ cause: 'evicted' });
    this.remove(flow);
  }
}

function isLive(flow: Flow): boolean {
  return flow.protocol !== undefined && !flow.closed;
}
