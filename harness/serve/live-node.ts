import { decode, encode, type Message } from '../codec/index.js';
import type { ActionName } from '../profile/profile.js';
import type { Send } from '../reference/effects.js';
import type { Input, Machine } from '../reference/machine.js';
import type { ActionValues } from '../reference/procedure.js';
import type { NodeState, PeerId } from '../reference/state.js';
import { streamFor } from '../reference/streams.js';
import type { Association } from '../transport/association.js';
import type { Clock } from '../support/clock.js';
import { DeliveryLog } from './delivery-log.js';

/** The reference running as a real peer: the machine, given associations and a clock. */
export class LiveNode {
  private readonly state: NodeState;
  private readonly associations = new Map<PeerId, Association>();
  private readonly delivered = new DeliveryLog();
  private lastPeer = 0;
  private alarm: { due: number; cancel(): void } | undefined;

  /** @param choose picks among allowed outcomes; the preferred one by default */
  constructor(
    private readonly machine: Machine,
    private readonly clock: Clock,
    private readonly choose: (count: number) => number = () => 0,
  ) {
    this.state = machine.initial();
  }

  get associationCount(): number {
    return this.associations.size;
  }

  /** Serves one more association. Resolves when it has closed. */
  adopt(association: Association): Promise<void> {
    const peer = ++this.lastPeer;
    const { table } = this.machine.config;
    this.associations.set(peer, association);
    return new Promise((resolve) => {
      association.attach({
        packet: ({ bytes, stream }) => this.feed({ kind: 'received', peer, decoded: decode(table, bytes), stream }),
        closed: () => {
          this.associations.delete(peer);
          this.feed({ kind: 'closed', peer });
          resolve();
        },
      });
      this.feed({ kind: 'connected', peer, streams: association.streams, remotePort: association.remotePort });
    });
  }

  /** Does what a profile's action asks. Gives what the action's command would print. */
  act(name: ActionName, values: ActionValues): string {
    if (name === 'delivered') return this.delivered.take();
    this.feed({ kind: 'action', name, values });
    return '';
  }

  /** Drops every association and stops the timers. */
  async stop(): Promise<void> {
    await Promise.all([...this.associations.values()].map((association) => association.abort()));
    this.state.timers = [];
    this.arm();
  }

  private feed(input: Input): void {
    const effects = this.machine.step(this.state, input, { now: this.clock.now(), choose: this.choose }) ?? [];
    const following: Input[] = [];
    for (const effect of effects) {
      if (effect.kind === 'send' && effect.need !== 'tolerated') {
        const stream = this.transmit(effect);
        const { then, message } = effect;
        if (then)
          following.push({ kind: 'sent', then, message: { type: message.type, params: message.params, stream } });
      } else if (effect.kind === 'close') void this.associations.get(effect.peer)?.abort();
      else if (effect.kind === 'deliver') this.delivered.add(effect);
    }
    for (const next of following) this.feed(next);
    this.arm();
  }

  private transmit({ peer, message, flow }: Send): number | undefined {
    const association = this.associations.get(peer);
    const { table } = this.machine.config;
    const bytes = encodeIfPossible(this.machine, message);
    if (!association || !bytes) return undefined;
    const stream = streamFor(table, message.type, association.streams, flow);
    association.send({ bytes, stream, ppid: table.ppid });
    return stream;
  }

  private arm(): void {
    let first = Infinity;
    for (const { due } of this.state.timers) first = Math.min(first, due);
    if (first !== (this.alarm?.due ?? Infinity)) this.setAlarm(first);
  }

  private setAlarm(due: number): void {
    this.alarm?.cancel();
    this.alarm =
      due < Infinity ? { due, cancel: this.clock.after(due - this.clock.now(), () => this.ring(due)) } : undefined;
  }

  private ring(due: number): void {
    this.alarm = undefined;
    const timer = this.state.timers.find((each) => each.due <= due);
    if (timer) this.feed({ kind: 'timer', name: timer.name, subject: timer.subject });
    else this.arm();
  }
}

/** A reply that lists what a peer sent can outgrow a parameter's 16-bit length. It is then not sent. */
function encodeIfPossible({ config }: Machine, message: Message): Uint8Array | undefined {
  try {
    return encode(config.table, message);
  } catch (error) {
    if (error instanceof RangeError && error.message.includes('too long')) return undefined;
    throw error;
  }
}
