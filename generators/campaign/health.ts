// Gets associations, tells a crash from a hang from a legal close, and brings the SUT back.
import type { AspSettings } from '../../harness/profile/profile.js';
import { ActionError } from '../../harness/sut/actions.js';
import type { Sut } from '../../harness/sut/sut.js';
import { ConnectError, type Association } from '../../harness/transport/association.js';
import { castOf } from '../valid-messages.js';
import type { InputSet } from '../input-set.js';
import { Link } from './link.js';
import { watchProcess } from '../../harness/sut/process-watch.js';
import { Prober, type Sign } from './prober.js';
import type { Waiter } from './waiter.js';

const RETRY_MS = 20;

export class Death extends Error {
  override readonly name: string = 'Death';

  /** @param extent `process` if its end was seen, `association` if the SUT still serves others */
  constructor(
    readonly kind: 'crash' | 'hang',
    message: string,
    readonly extent: 'process' | 'service' | 'association' = 'service',
  ) {
    super(message);
  }
}

const ended = (): Death => new Death('crash', "The SUT's process ended", 'process');
const mute = (): Death => new Death('hang', 'The SUT stopped answering');
const restarted = (): Death => new Death('crash', 'The SUT lost every association at once');

export class Health {
  readonly prober: Prober;
  /** An idle association, which a legal close leaves alone and a crash does not. */
  private witness: Link | undefined;
  /** Who the witness is; null if the SUT takes no second association, and undefined until that is known. */
  private witnessAs: AspSettings | null | undefined;
  private watch: (() => boolean) | undefined;
  /** The process id that `actions.alive` printed, or '' if it printed none; undefined without that action. */
  private identity: string | undefined;
  /** For a SUT that connects: whether it does so again by itself, once that is known. */
  private reconnects: boolean | undefined;
  private calls = 0;
  /** The longest that it has taken to do so. */
  private slowestCall = 0;
  private stayedAway = false;
  /** The SUT ended the last association itself. */
  private hungUp = false;

  constructor(
    private readonly sut: Sut,
    private readonly inputSet: InputSet,
    private readonly waiter: Waiter,
  ) {
    this.prober = new Prober(inputSet, waiter, () => this.gone);
  }

  /** Whether a script may use this association. */
  admits(peer: number): boolean {
    return peer === 0 || (this.witnessAs !== null && castOf(this.inputSet.config)[peer] !== this.witnessAs);
  }

  /** A crash under a supervisor would pass for a legal close. */
  get blind(): boolean {
    const { actions } = this.sut;
    return !this.witness && !this.watch && !actions.has('start') && !actions.has('alive');
  }

  /** How many messages have come on the witness. */
  get heard(): number {
    return this.witness?.heard ?? 0;
  }

  private get gone(): boolean {
    return this.sut.actions.hasExited?.() === true || this.watch?.() === true;
  }

  /** A new association with a SUT that should be there. Throws `Death` if it is not. */
  async associate(peer: number, patience: number): Promise<Association> {
    if (this.sut.profile.transport.listen) return this.awaitCall(patience);
    const asp = castOf(this.inputSet.config)[peer];
    for (const deadline = this.waiter.clock.now() + this.waiter.quick; ; await this.waiter.sleep(RETRY_MS)) {
      const result = await this.dial(asp, patience);
      if (!(result instanceof ConnectError)) return result;
      if (this.gone) throw ended();
      if (result.reason === 'timeout') throw mute();
      // A SUT may turn an ASP away until it has cleared up after its last association.
      if (!this.witness || this.witness.closure || this.waiter.clock.now() >= deadline)
        throw new Death('crash', 'The SUT stopped accepting associations');
    }
  }

  /**
   * Looks at the SUT after an association was closed or fell silent, and throws `Death` if it has died.
   * Gives whether it is known to live; if not, only a new association can tell.
   */
  async examine(link: Link, patience: number): Promise<boolean> {
    this.hungUp = link.closure?.cause === 'peer';
    // A SUT that connects only once may well exit when sigspec hangs up.
    if (this.sut.profile.transport.listen && link.closure?.cause === 'local' && !this.reconnects) return false;
    // Over TCP the witness tells at once if the process has ended, and is cheaper to ask.
    const evident = this.witness !== undefined && link.unframed && link.closure?.cause === 'local';
    if ((!evident && this.gone) || link.closure?.cause === 'restart') throw this.gone ? ended() : restarted();
    if (!this.witness) {
      if (await this.reportedDead()) throw ended();
      if (!link.closure && (await this.sut.awaitCaller(0))) throw restarted();
      return false;
    }
    const sign = await this.prober.ask(this.witness, 0, patience);
    if (sign === 'answered' || sign === 'disturbed') return true;
    if (this.gone || (await this.reportedDead())) throw ended();
    if (sign === 'closed') throw restarted();
    if (link.unframed || this.watch) throw mute();
    // Over SCTP, a process can die without a word. Its port then refuses, or its successor answers.
    await link.abort();
    const knock = new Link(await this.associate(0, this.waiter.quick), this.sut, this.waiter);
    const heard = this.witness.heard;
    const answer = await this.prober.ask(knock, 0, this.waiter.quick).finally(() => knock.abort());
    if (this.witness.heard > heard) return true;
    throw this.witness.closure || answer !== 'silent' ? restarted() : mute();
  }

  /** What a new association that got no answer means. */
  verdictOn(sign: Sign): Death {
    if (this.gone) return ended();
    return sign === 'silent' ? mute() : new Death('crash', 'The SUT closes each new association without a word');
  }

  /** Opens the witness again if the SUT has closed it for being idle. Only for a SUT that has just answered on another association. */
  async keepWitness(): Promise<void> {
    if (this.witness?.closure && this.witnessAs) this.witness = await this.answering(this.witnessAs, this.waiter.quick);
  }

  /** Waits for a SUT that has been started or has died. Gives an association with it, or undefined if it stays away. */
  async meet(persist: number): Promise<Association | undefined> {
    const { sut, waiter } = this;
    const { transport, patience } = sut.profile;
    await this.leave();
    const first = castOf(this.inputSet.config)[0] ?? {};
    let association: Association | undefined;
    if (transport.listen) {
      if (!(await sut.awaitCaller(persist, waiter.signal))) return void (await waiter.sleep(0));
      association = await sut.associate(first, 0);
      this.calls = 1;
    } else {
      const deadline = waiter.clock.now() + persist;
      let link = await this.answering(first, persist > 0 ? waiter.quick : patience.reply);
      for (let tries = 1; !link && waiter.clock.now() < deadline; tries++) {
        await waiter.sleep(RETRY_MS);
        link = await this.answering(first, Math.min(patience.reply, tries * waiter.quick));
      }
      if (!link) return undefined;
      await this.findWitness(link, first);
      const again = await this.dial(first, patience.reply);
      if (again instanceof ConnectError) return undefined;
      association = again;
    }
    if (sut.transport.description !== 'memory') this.watch = watchProcess(transport, association.remotePort);
    if (sut.actions.has('alive')) this.identity = await this.askAlive();
    return association;
  }

  async leave(): Promise<void> {
    await this.witness?.abort();
    this.witness = this.watch = this.identity = undefined;
  }

  /** Closes `main` on the way. */
  private async findWitness(main: Link, first: AspSettings): Promise<void> {
    const { reply } = this.sut.profile.patience;
    if (this.witnessAs !== undefined) {
      if (this.witnessAs) this.witness = await this.answering(this.witnessAs, reply);
      return main.close();
    }
    const spare = this.inputSet.config.topology.asps.findLast((asp) => asp !== first && !asp.blocked && asp.localPort);
    const lives = async (link: Link): Promise<boolean> =>
      ['answered', 'disturbed'].includes(await this.prober.ask(link, 0, reply));
    this.witnessAs = null;
    for (const asp of [...(spare ? [spare] : []), {}]) {
      // A SUT may serve one association at a time, or drop the older of two.
      const witness = await this.answering(asp, this.waiter.quick * 2);
      if (witness && (await lives(main)) && (await lives(witness))) {
        [this.witness, this.witnessAs] = [witness, asp];
        break;
      }
      await witness?.abort();
    }
    await main.close();
  }

  private async answering(asp: AspSettings, patience: number): Promise<Link | undefined> {
    const association = await this.dial(asp, patience);
    if (association instanceof ConnectError) return undefined;
    const link = new Link(association, this.sut, this.waiter);
    const sign = await this.prober.ask(link, 0, patience);
    if (sign === 'answered' || sign === 'disturbed') return link;
    await link.abort();
    return undefined;
  }

  private dial(asp: AspSettings | undefined, timeoutMs: number): Promise<Association | ConnectError> {
    const { transport, role } = this.sut.profile;
    const { hosts, port, localHosts } = transport;
    const localPort = role === 'asp' ? undefined : asp?.localPort;
    const attempt = this.sut.transport.connect({ hosts, port, localHosts, localPort, timeoutMs });
    return this.waiter.race(attempt).catch((error: unknown) => {
      if (error instanceof ConnectError) return error;
      throw error;
    });
  }

  /** The next association of a SUT that connects. No RFC makes it call again, so at first it need not. */
  private async awaitCall(patience: number): Promise<Association> {
    const { sut, waiter } = this;
    const { connect, reply } = sut.profile.patience;
    const canStart = sut.actions.has('start');
    const { hungUp } = this;
    this.hungUp = false;
    // Once a SUT that lives has been waited for in vain, the reruns of that hang need not take as long.
    const due = this.stayedAway && patience < reply ? Math.min(connect, reply + 4 * this.slowestCall) : connect;
    const asked = waiter.clock.now();
    const deadline = asked + (this.reconnects === false ? 0 : canStart && !this.reconnects ? reply : due);
    let called = await sut.awaitCaller(0);
    while (!called && !this.gone && waiter.clock.now() < deadline) {
      const began = performance.now();
      called = await sut.awaitCaller(RETRY_MS, waiter.signal);
      waiter.idleMs += performance.now() - began;
      await waiter.until(() => true, 0);
    }
    const dead = this.gone || (await this.reportedDead());
    if (called && !dead) {
      this.reconnects ||= this.calls++ > 0;
      this.slowestCall = Math.max(this.slowestCall, waiter.clock.now() - asked);
      return sut.associate(undefined, 0);
    }
    if (dead && (this.reconnects || hungUp)) throw ended();
    if (this.reconnects) {
      this.stayedAway = this.watch !== undefined;
      throw new Death(this.watch ? 'hang' : 'crash', 'The SUT stopped connecting');
    }
    if (canStart) {
      this.reconnects = false;
      const began = performance.now();
      await waiter.race(sut.restart());
      waiter.idleMs += performance.now() - began;
    }
    const association = await this.meet(canStart || dead ? connect : 0);
    if (association) return association;
    throw new ConnectError('The SUT did not connect again. Give the profile actions.start', 'timeout');
  }

  private async reportedDead(): Promise<boolean> {
    return this.identity !== undefined && (await this.askAlive()) !== this.identity;
  }

  private async askAlive(): Promise<string | undefined> {
    try {
      return /^\d+$/.exec((await this.waiter.race(this.sut.actions.run('alive'))).trim())?.[0] ?? '';
    } catch (error) {
      if (error instanceof ActionError) return undefined;
      throw error;
    }
  }
}
