import type { AspSettings, Profile } from '../profile/profile.js';
import { createMachine, type Machine } from '../reference/machine.js';
import { formatDuration } from '../support/text.js';
import {
  ConnectError,
  type Association,
  type AssociationHandlers,
  type Closure,
  type Listener,
  type Packet,
  type Transport,
} from '../transport/association.js';
import { openTransport } from '../transport/open.js';
import { CommandActions, type Actions } from './actions.js';
import { addressText, testerHosts } from '../profile/addresses.js';
import { realClock, sleep, type Clock } from '../support/clock.js';

const RETRY_MS = 50;
const MAX_WAITING = 16;

/** An accepted association that nobody has asked for yet. */
interface Waiting {
  association: Association;
  packets: Packet[];
  handlers?: AssociationHandlers;
  closure?: Closure;
}

/** A system under test as the harness reaches it: a way to get associations, a clock, and its actions. */
export class Sut {
  /** The reference for this profile, by which the oracle judges. */
  readonly machine: Machine;
  private listener: Listener | undefined;
  private waiting: Waiting[] = [];
  private wake: (() => void) | undefined;

  constructor(
    readonly profile: Profile,
    readonly transport: Transport,
    readonly clock: Clock,
    readonly actions: Actions,
    /** Nothing that ran before this run can have left state behind. */
    readonly pristine = false,
  ) {
    this.machine = createMachine(profile);
  }

  /** The transport and address, in words. */
  get target(): string {
    const { hosts, port, listen } = this.profile.transport;
    return listen
      ? `${this.transport.description}, sigspec listening on ${addressText(this.listenHosts, port)}`
      : `${this.transport.description} to ${addressText(hosts, port)}`;
  }

  private get listenHosts(): readonly string[] {
    const { transport } = this.profile;
    return testerHosts(transport, transport.hosts.some((host) => host.includes(':')) ? ['::'] : ['0.0.0.0']);
  }

  /** Listens, if the SUT is the one to connect, and then starts the SUT, if the profile can. */
  async open(): Promise<void> {
    const { listen, port } = this.profile.transport;
    if (listen)
      this.listener = await this.transport.listen({ hosts: this.listenHosts, port }, (association) =>
        this.accept(association),
      );
    if (this.actions.has('start')) await this.actions.run('start');
  }

  async close(): Promise<void> {
    await this.actions.close();
    await this.listener?.close();
    await this.transport.close();
  }

  /** Stops the SUT and starts it again. Gives false if the profile cannot. */
  async restart(): Promise<boolean> {
    if (!this.actions.has('start')) return false;
    // A SUT that has died may make its stop command fail.
    await this.actions.run('stop').catch(() => undefined);
    await this.actions.run('start');
    return true;
  }

  /**
   * A new association with the SUT, as the given ASP. Rejects with `ConnectError`.
   * @param persist for how long to try again, or to wait for a SUT that connects
   */
  async associate(
    asp: AspSettings | undefined,
    persist: number,
    signal?: AbortSignal,
    localPort?: number,
  ): Promise<Association> {
    const { transport, patience, role } = this.profile;
    if (transport.listen) return this.nextAccepted(persist, signal);
    const deadline = this.clock.now() + persist;
    const options = {
      hosts: transport.hosts,
      port: transport.port,
      localHosts: transport.localHosts,
      localPort: localPort ?? (role === 'asp' ? undefined : asp?.localPort),
      timeoutMs: Math.max(patience.reply, 1000),
    };
    for (;;) {
      try {
        return await this.transport.connect(options);
      } catch (error) {
        if (!(error instanceof ConnectError) || this.clock.now() >= deadline || signal?.aborted) throw error;
      }
      await sleep(this.clock, RETRY_MS, signal);
    }
  }

  private accept(association: Association): void {
    const entry: Waiting = { association, packets: [] };
    association.attach({
      packet: (packet) =>
        entry.handlers
          ? entry.handlers.packet(packet)
          : void (entry.packets.length < 64 && entry.packets.push({ ...packet, at: this.clock.now() })),
      closed: (closure) => (entry.handlers ? entry.handlers.closed(closure) : void (entry.closure = closure)),
    });
    this.waiting.push(entry);
    if (this.waiting.length > MAX_WAITING) void this.waiting.shift()?.association.abort();
    this.wake?.();
  }

  /** Waits until a SUT that connects has done so, leaving the association for `associate`. */
  async awaitCaller(persist: number, signal?: AbortSignal): Promise<boolean> {
    const deadline = this.clock.now() + persist;
    for (;;) {
      this.waiting = this.waiting.filter(({ closure }) => !closure);
      if (this.waiting.length > 0) return true;
      if (this.clock.now() >= deadline || signal?.aborted) return false;
      const woken = new AbortController();
      this.wake = () => woken.abort();
      await sleep(
        this.clock,
        deadline - this.clock.now(),
        signal ? AbortSignal.any([signal, woken.signal]) : woken.signal,
      );
    }
  }

  private async nextAccepted(persist: number, signal?: AbortSignal): Promise<Association> {
    const entry = (await this.awaitCaller(persist, signal)) ? this.waiting.shift() : undefined;
    if (!entry) throw new ConnectError(`The SUT did not connect within ${formatDuration(persist)}`, 'timeout');
    return replaying(entry);
  }
}

function replaying(entry: Waiting): Association {
  const { association } = entry;
  const { streams, localPort, remoteHost, remotePort, vanish } = association;
  return {
    streams,
    localPort,
    remoteHost,
    remotePort,
    attach: (handlers) =>
      queueMicrotask(() => {
        entry.handlers = handlers;
        for (const packet of entry.packets.splice(0)) handlers.packet(packet);
        if (entry.closure) handlers.closed(entry.closure);
      }),
    send: (packet) => association.send(packet),
    close: () => association.close(),
    abort: () => association.abort(),
    vanish: vanish?.bind(association),
  };
}

/** The real system that a profile describes. */
export async function externalSut(profile: Profile): Promise<Sut> {
  return new Sut(profile, await openTransport(profile.transport), realClock, new CommandActions(profile));
}
