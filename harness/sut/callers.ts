// The associations of a SUT that connects, from when they are accepted until someone asks for one.
import { sleep, type Clock } from '../support/clock.js';
import type { Association, AssociationHandlers, Closure, Packet } from '../transport/association.js';

const MAX_WAITING = 16;
const MAX_PACKETS = 64;

interface Caller {
  association: Association;
  packets: Packet[];
  handlers?: AssociationHandlers;
  closure?: Closure;
}

/** An association that delivers through `attach`, and is otherwise the same. */
export function redirected(association: Association, attach: Association['attach']): Association {
  const { streams, localPort, remoteHost, remotePort } = association;
  return {
    streams,
    localPort,
    remoteHost,
    remotePort,
    attach,
    send: (packet) => association.send(packet),
    close: () => association.close(),
    abort: () => association.abort(),
    vanish: association.vanish?.bind(association),
    path: association.path?.bind(association),
  };
}

export class Callers {
  private waiting: Caller[] = [];
  private wake: (() => void) | undefined;

  constructor(private readonly clock: Clock) {}

  /** The oldest that is still open. */
  get first(): Association | undefined {
    this.waiting = this.waiting.filter(({ closure }) => !closure);
    return this.waiting[0]?.association;
  }

  accept(association: Association): void {
    const caller: Caller = { association, packets: [] };
    association.attach({
      packet: (packet) => {
        if (caller.handlers) caller.handlers.packet(packet);
        else if (caller.packets.length < MAX_PACKETS) caller.packets.push({ ...packet, at: this.clock.now() });
      },
      closed: (closure) => (caller.handlers ? caller.handlers.closed(closure) : void (caller.closure = closure)),
    });
    this.waiting.push(caller);
    if (this.waiting.length > MAX_WAITING) void this.waiting.shift()?.association.abort();
    this.wake?.();
  }

  /** Gives whether there is one within `ms`. */
  async await(ms: number, signal?: AbortSignal): Promise<boolean> {
    const deadline = this.clock.now() + ms;
    while (!this.first && this.clock.now() < deadline && !signal?.aborted) {
      const woken = new AbortController();
      this.wake = () => woken.abort();
      const either = signal ? AbortSignal.any([signal, woken.signal]) : woken.signal;
      await sleep(this.clock, deadline - this.clock.now(), either);
    }
    return this.first !== undefined;
  }

  /** Takes the oldest, which delivers all that it has been sent so far. */
  take(): Association | undefined {
    const caller = this.first && this.waiting.shift();
    return (
      caller &&
      redirected(caller.association, (handlers) =>
        queueMicrotask(() => {
          caller.handlers = handlers;
          for (const packet of caller.packets.splice(0)) handlers.packet(packet);
          if (caller.closure) handlers.closed(caller.closure);
        }),
      )
    );
  }

  /** Over SCTP, the association of a process that has ended can still look open. */
  async drop(): Promise<void> {
    await Promise.all(this.waiting.splice(0).map(({ association }) => association.abort()));
  }
}
