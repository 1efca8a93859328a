import { plural } from '../results/outcome.js';
import type { Packet } from './packet.js';

/** What a layer gives when nothing is left of the frame to pass on. */
export const DONE = -1;

const MAX_REASONS = 12;
const MORE_REASONS = 'for other reasons';

interface Count {
  frames: number;
  first: number;
}

function add(counts: Map<string, Count>, reason: string, frames: number, first: number): void {
  const key = counts.has(reason) || counts.size < MAX_REASONS ? reason : MORE_REASONS;
  const count = counts.get(key);
  if (count) count.frames += frames;
  else counts.set(key, { frames, first });
}

function total(counts: Map<string, Count>): number {
  return [...counts.values()].reduce((sum, { frames }) => sum + frames, 0);
}

export function hex(value: number): string {
  return `0x${value.toString(16).padStart(4, '0')}`;
}

/** Accounts for each frame that was not read: either it may hold SIGTRAN, or it is known to be something else. */
export class Unread {
  private readonly doubts = new Map<string, Count>();
  private readonly others = new Map<string, Count>();
  // A frame counts once, however many of its chunks are at issue.
  private lastDoubt: number = 0;
  private lastOther: number = 0;

  constructor(private readonly packet: Packet) {}

  /** How many frames may hold SIGTRAN that was not read. */
  get frames(): number {
    return total(this.doubts);
  }

  /** @param reason follows a number of frames: "in ESP, which is encrypted" */
  doubt(reason: string, frame: number = this.packet.frame): number {
    if (frame !== this.lastDoubt) add(this.doubts, reason, 1, frame);
    this.lastDoubt = frame;
    return DONE;
  }

  /** Earlier frames have turned out to be of no use. */
  doubtEarlier(reason: string, frames: number, first: number): void {
    add(this.doubts, reason, frames, first);
  }

  /** The frame ends, or contradicts itself, inside a header or a message. */
  broken(): number {
    return this.doubt(this.packet.missing > 0 ? 'cut short by the snap length' : 'with a damaged header');
  }

  other(protocol: string): number {
    const { frame } = this.packet;
    if (frame !== this.lastOther) add(this.others, protocol, 1, frame);
    this.lastOther = frame;
    return DONE;
  }

  notes(): string[] {
    const { doubts, others, frames } = this;
    const byCount = (counts: Map<string, Count>): [string, Count][] =>
      [...counts].sort(([, a], [, b]) => b.frames - a.frames);
    const reasons = byCount(doubts).map(([why, count]) => `${count.frames} ${why} (first in frame ${count.first})`);
    const kinds = byCount(others).map(([name, count]) => `${count.frames} ${name}`);
    const all = plural(this.packet.frame, 'frame');
    return [
      frames > 0 &&
        `${frames} of ${all} could not be read and may hold SIGTRAN, which is not judged: ${reasons.join('; ')}.`,
      others.size > 0 && `Passed over as other protocols: ${total(others)} of ${all} (${kinds.join(', ')}).`,
    ].filter((note) => note !== false);
  }
}
