import type { Table } from '../../harness/codec/index.js';
import { acceptanceOf, type Acceptance } from './acceptance.js';
import type { WireMessage } from './wire-message.js';

/** The inputs between two probes. The replies between the answers to those probes belong to them. */
export class ProbeWindow {
  /** Those that the oracle has not heard of. */
  readonly untold: WireMessage[] = [];
  /** A finding, unless an Error still comes or the association ends. */
  accepted: Acceptance | undefined;
  /** The last input. */
  latest: WireMessage | undefined;
  /** The last input, until an Error comes. */
  private unrefused: WireMessage | undefined;

  /** @param serial the number of the probe before it */
  constructor(readonly serial = 0) {}

  sent(input: WireMessage): void {
    this.untold.push(input);
    // The SUT's own Heartbeats are answered in between.
    if (input.type === 'BEAT_ACK') return;
    this.latest = this.unrefused = input;
  }

  /** Gives the acceptance that the reply looks like, if it looks like one. */
  received(table: Table, reply: WireMessage): Acceptance | undefined {
    if (reply.decoded.type === 'ERR') this.unrefused = this.accepted = undefined;
    return acceptanceOf(table, this.unrefused, reply);
  }
}
