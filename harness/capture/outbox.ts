import { REORDER_OCTETS } from './limits.js';

/** A place in the order of delivery. */
export interface Slot {
  /** How many pieces have yet to be put here. */
  waiting: number;
  /** The direction whose missing packet holds this place up. */
  owner: { readonly patience: number; giveUp(): void } | undefined;
  calls: (() => void)[];
  /** The octets that the calls hold on to. */
  octets: number;
  next: Slot | undefined;
}

/**
 * Keeps cause before effect. While one direction waits for a missing packet, all that follows in the capture waits
 * too: otherwise a reply would reach the sink before the request that is held up. The wait is bounded.
 */
export class Outbox {
  /** Where calls go while a direction catches up. Otherwise they go last. */
  target: Slot | undefined;
  private first: Slot | undefined;
  private last: Slot | undefined;
  private entries: number = 0;
  private octets: number = 0;

  /** Nothing waits, so the sink may be called directly. */
  get clear(): boolean {
    return this.first === undefined;
  }

  /** Adds a place at the end. */
  reserve(owner?: Slot['owner']): Slot {
    const slot: Slot = { waiting: 0, owner, calls: [], octets: 0, next: undefined };
    if (this.last) this.last.next = slot;
    else this.first = slot;
    return (this.last = slot);
  }

  /** Accounts for a piece that will be put in `slot`. */
  hold(slot: Slot, octets: number): void {
    slot.waiting++;
    this.entries++;
    this.octets += octets;
  }

  release(slot: Slot, octets: number): void {
    slot.waiting--;
    this.entries--;
    this.octets -= octets;
  }

  /** Makes a call on the sink when its turn comes. */
  post(call: () => void, octets: number = 0): void {
    if (!this.last) return call();
    const slot = this.target ?? (this.last.owner ? this.reserve() : this.last);
    slot.calls.push(call);
    slot.octets += octets;
    this.entries++;
    this.octets += octets;
  }

  /** Makes the calls that nothing holds up, and gives up the oldest waits if too much has piled up behind them. */
  deliver(): void {
    for (let slot = this.first; slot; slot = this.first) {
      if (slot.owner && slot.waiting > 0) {
        if (this.entries <= slot.owner.patience && this.octets <= REORDER_OCTETS) return;
        slot.owner.giveUp();
        continue;
      }
      this.first = slot.next;
      // A dead slot that still pointed on would drag its successors into the old generation.
      slot.next = undefined;
      if (!this.first) this.last = undefined;
      this.entries -= slot.calls.length;
      this.octets -= slot.octets;
      for (const call of slot.calls) call();
    }
  }
}
