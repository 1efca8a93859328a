import { addressText, testerHosts } from '../profile/addresses.js';
import type { AspSettings, Profile } from '../profile/profile.js';
import { createMachine, type Machine } from '../reference/machine.js';
import { realClock, sleep, type Clock } from '../support/clock.js';
import { formatDuration } from '../support/text.js';
import {
  ConnectError,
  type Association,
  type Closure,
  type Listener,
  type Transport,
} from '../transport/association.js';
import { openTransport } from '../transport/open.js';
import { ActionError, ActionTimeout, type Actions } from './actions.js';
import { Callers, redirected } from './callers.js';
import { CommandActions } from './command-actions.js';
import type { Habits } from './habits.js';

const RETRY_MS = 50;
const MIN_CONNECT_MS = 1000;

export interface DialOptions {
  /** The port to connect from, if not that of the ASP. */
  localPort?: number;
  /** The most streams to offer. */
  streams?: number;
  timeoutMs?: number;
}

/** A system under test as the harness reaches it: a way to get associations, a clock, and its actions. */
export class Sut {
  /** The reference for this profile, by which the oracle judges. */
  machine: Machine;
  readonly habits: Habits = { pause: 0, leads: new Set() };
  readonly callers: Callers;
  /** What the user should know of the run as a whole. */
  readonly notes = new Set<string>();
  /** How often it has been started: by `start`, or after a crash by whatever supervises it. */
  starts = 0;
  /** The end of the latest association since then. */
  lastEnd: { at: number; cause: Closure['cause'] } | undefined;
  /** It has been told to go down, and has made no association since. */
  toldToGo = false;
  /** The most streams to offer a SUT that connects from now on, if fewer than usual. */
  offeredStreams: number | undefined;
  private listener: Listener | undefined;

  constructor(
    public profile: Profile,
    readonly transport: Transport,
    readonly clock: Clock,
    readonly actions: Actions,
    /** Nothing that ran before this run can have left state behind. */
    readonly pristine = false,
  ) {
    this.machine = createMachine(profile);
    this.callers = new Callers(clock);
  }

  /** The transport and address, in words. */
  get target(): string {
    const { hosts, port, listen } = this.profile.transport;
    return listen
      ? `${this.transport.description}, sigspec listening on ${addressText(this.listenHosts, port)}`
      : `${this.transport.description} to ${addressText(hosts, port)}`;
  }

  /** Whether `restart` is sure to end a SUT that still runs. A launcher without `stop` may leave it running. */
  get restartable(): boolean {
    const { actions, profile, pristine } = this;
    return actions.has('start') && (pristine || (profile.actions.stop ?? actions.hasExited?.()) !== undefined);
  }

  private get listenHosts(): readonly string[] {
    const { transport } = this.profile;
    return testerHosts(transport, transport.hosts.some((host) => host.includes(':')) ? ['::'] : ['0.0.0.0']);
  }

  /** Goes on with what has been measured in place of the profile's defaults. */
  amend(profile: Profile): void {
    this.profile = profile;
    this.machine = createMachine(profile);
  }

  /** Listens, if the SUT is the one to connect, and then starts the SUT, if the profile can. */
  async open(): Promise<void> {
    const { listen, port } = this.profile.transport;
    const options = { hosts: this.listenHosts, port, streams: () => this.offeredStreams };
    if (listen) this.listener = await this.transport.listen(options, (association) => this.callers.accept(association));
    if (this.actions.has('start')) await this.start();
  }

  async close(): Promise<void> {
    await this.stopping(this.actions.close());
    await this.listener?.close();
    await this.transport.close();
  }

  /** Stops the SUT and starts it again. Gives false if the profile cannot. */
  async restart(): Promise<boolean> {
    if (!this.actions.has('start')) return false;
    await this.stopping(this.actions.run('stop'));
    await this.callers.drop();
    await this.start();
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
    if (this.profile.transport.listen) {
      await this.awaitCaller(persist, signal);
      const association = this.callers.take();
      if (association) return this.followed(association);
      throw new ConnectError(`The SUT did not connect within ${formatDuration(persist)}`, 'timeout');
    }
    for (const deadline = this.clock.now() + persist; ; await sleep(this.clock, RETRY_MS, signal)) {
      const result = await this.dial(asp, { localPort });
      if (!(result instanceof ConnectError)) return result;
      if (this.clock.now() >= deadline || signal?.aborted) throw result;
    }
  }

  /** One attempt to connect to a SUT that listens. */
  async dial(asp: AspSettings | undefined, options: DialOptions = {}): Promise<Association | ConnectError> {
    const { transport, patience, role } = this.profile;
    const { hosts, port, localHosts } = transport;
    const {
      localPort = role === 'asp' ? undefined : asp?.localPort,
      timeoutMs = Math.max(patience.reply, MIN_CONNECT_MS),
      streams,
    } = options;
    try {
      return this.followed(await this.transport.connect({ hosts, port, localHosts, localPort, timeoutMs, streams }));
    } catch (error) {
      if (error instanceof ConnectError) return error;
      throw error;
    }
  }

  /** Waits until a SUT that connects has done so, leaving the association for `associate`. */
  awaitCaller(persist: number, signal?: AbortSignal): Promise<boolean> {
    return this.callers.await(persist, signal);
  }

  /** Its process is a new one from here on. */
  born(): void {
    this.starts++;
    this.lastEnd = undefined;
  }

  private async start(): Promise<void> {
    this.born();
    await this.actions.run('start');
  }

  /** A SUT that has died may make its stop command fail, so only one that hangs is worth a note. */
  private async stopping(work: Promise<unknown>): Promise<void> {
    try {
      await work;
    } catch (error) {
      if (!(error instanceof ActionError)) throw error;
      if (error instanceof ActionTimeout) this.notes.add(error.message);
    }
  }

  private followed(association: Association): Association {
    const { starts } = this;
    this.toldToGo = false;
    return redirected(association, ({ packet, closed }) =>
      association.attach({
        packet,
        closed: (closure) => {
          if (starts === this.starts) this.lastEnd = { at: this.clock.now(), cause: closure.cause };
          closed(closure);
        },
      }),
    );
  }
}

/** The real system that a profile describes. */
export async function externalSut(profile: Profile): Promise<Sut> {
  return new Sut(profile, await openTransport(profile.transport), realClock, new CommandActions(profile));
}
