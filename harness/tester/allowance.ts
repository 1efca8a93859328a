// How much a SUT may send on one association before it counts as flooding. docs/limits.md states the figures.
import { MAX_MESSAGE } from '../transport/limits.js';

const MESSAGES = 5000;
const MESSAGES_PER_SECOND = 200;
const OCTETS = 2 * 1024 * 1024;
/** What is sent to a SUT may be answered or relayed this many times over. */
const ECHOES = 4;
/** After a flood the allowance is this much smaller, so that a SUT that always floods cannot drag a run out. */
const WARINESS = 20;

export class Allowance {
  private readonly most: number;
  private messages: number;
  private octets: number;

  /** @param wary the SUT flooded the case before this one */
  constructor(
    private since: number,
    wary: boolean,
  ) {
    const share = wary ? 1 / WARINESS : 1;
    this.most = this.messages = MESSAGES * share;
    this.octets = Math.max(OCTETS * share, MAX_MESSAGE);
  }

  /** The case sent a message of its own accord. */
  grant(octets: number): void {
    this.messages += ECHOES;
    this.octets += ECHOES * octets;
  }

  /** A message came. Gives false if it is one too many. */
  spend(octets: number, now: number): boolean {
    const earned = ((now - this.since) * MESSAGES_PER_SECOND) / 1000;
    this.since = now;
    this.messages = Math.max(this.messages, Math.min(this.most, this.messages + earned)) - 1;
    this.octets -= octets;
    return this.messages >= 0 && this.octets >= 0;
  }
}
