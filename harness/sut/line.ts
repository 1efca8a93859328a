// An association, as far as asking for a sign of life needs one.
import { decode, encode, writeFrame, type MessageType, type Params } from '../codec/index.js';
import type { AspSettings } from '../profile/profile.js';
import type { AspState } from '../reference/state.js';
import type { Association, Closure } from '../transport/association.js';
import type { Sut } from './sut.js';
import type { Waiter } from './waiter.js';

/** A message of a class that no RFC defines. Any node has to refuse it, in any state. */
export const UNDEFINED_CLASS: Uint8Array = writeFrame({ messageClass: 99, messageType: 1, tlvs: [] });

/** A SUT that sends this much in place of an answer is not waited for. */
const FLOOD = 200;

export const AFTER_ACK: Partial<Record<MessageType, AspState>> = {
  ASPUP_ACK: 'inactive',
  ASPIA_ACK: 'inactive',
  ASPAC_ACK: 'active',
  ASPDN_ACK: 'down',
};

export interface Line {
  readonly association: Association;
  /** The state of the ASP on it, by the acknowledgements so far. */
  readonly state: AspState;
  readonly closure: Closure | undefined;
  /** How many messages of a type have come. */
  count(type: MessageType): number;
  /** Sends a Heartbeat, and gives the way to tell that it was acknowledged. */
  sendHeartbeat(): () => boolean;
  /** Sends the usual form of another message, or these octets, as a probe. */
  sendStandIn(message: MessageType | Uint8Array): void;
  /** Waits for `holds`, or for the association to end. Gives whether it holds. */
  until(holds: () => boolean, ms: number): Promise<boolean>;
  abort(): Promise<void>;
}

/** An association that serves only to see whether the SUT is there. Nothing on it is judged. */
export class BareLine implements Line {
  state: AspState = 'down';
  closure: Closure | undefined;
  /** How many messages have come that were not the SUT's own Heartbeats. */
  heard = 0;
  /** How many have come in all. */
  messages = 0;
  private readonly counts = new Map<MessageType | undefined, number>();

  constructor(
    readonly association: Association,
    private readonly asp: AspSettings | undefined,
    private readonly sut: Sut,
    private readonly waiter: Waiter,
  ) {
    association.attach({
      packet: ({ bytes }) => this.receive(bytes),
      closed: (closure) => {
        this.closure ??= closure;
        waiter.changed();
      },
    });
  }

  count(type: MessageType): number {
    return this.counts.get(type) ?? 0;
  }

  sendHeartbeat(): () => boolean {
    const before = this.count('BEAT_ACK');
    this.send('BEAT', { heartbeatData: Uint8Array.of(0, 0, 0, 0) });
    return () => this.count('BEAT_ACK') > before;
  }

  sendStandIn(message: MessageType | Uint8Array): void {
    this.send(message, message === 'ASPUP' ? { aspId: this.asp?.id } : {});
  }

  async until(holds: () => boolean, ms: number): Promise<boolean> {
    const most = this.messages + FLOOD;
    await this.waiter.until(() => this.closure !== undefined || holds() || this.messages > most, ms);
    if (this.messages > most && !holds()) await this.abort();
    return holds();
  }

  close(): Promise<void> {
    this.closure ??= { cause: 'local' };
    return this.association.close();
  }

  abort(): Promise<void> {
    this.closure ??= { cause: 'local' };
    return this.association.abort();
  }

  private send(message: MessageType | Uint8Array, params: Params): void {
    const { table } = this.sut.machine.config;
    const bytes = typeof message === 'string' ? encode(table, { type: message, params }) : message;
    this.association.send({ bytes, stream: 0, ppid: table.ppid });
  }

  private receive(bytes: Uint8Array): void {
    const { type, params } = decode(this.sut.machine.config.table, bytes);
    this.counts.set(type, (this.counts.get(type) ?? 0) + 1);
    this.messages++;
    if (type === 'BEAT') this.send('BEAT_ACK', { heartbeatData: params.heartbeatData });
    else this.heard++;
    this.state = (type && AFTER_ACK[type]) ?? this.state;
    this.waiter.changed();
  }
}
