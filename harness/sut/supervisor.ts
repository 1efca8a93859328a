// Gets associations, tells a crash from a hang from a legal close, and brings the SUT back. Cases and campaigns share it.
import type { AspSettings } from '../profile/profile.js';
import { ConnectError, type Association } from '../transport/association.js';
import { Impostor } from './actions.js';
import { Death, ended, mute, refusing, restarted } from './death.js';
import { keepPause, knock, type Absence } from './knock.js';
import { BareLine, type Line } from './line.js';
import { Prober } from './prober.js';
import { Reconnection, type CallOptions } from './reconnection.js';
import type { DialOptions, Sut } from './sut.js';
import { VitalSigns } from './vital-signs.js';
import { Waiter } from './waiter.js';
import { Witness } from './witness.js';

const RETRY_MS = 20;

export interface AssociateOptions extends DialOptions, CallOptions {}

export class Supervisor {
  readonly waiter: Waiter;
  readonly prober: Prober;
  readonly vitals: VitalSigns;
  readonly witness: Witness;
  /** Who a witness may be. With any, one is opened whenever the SUT is met. */
  witnesses: readonly AspSettings[] = [];
  /** How the SUT died when `open` closed an association. */
  firstDeath: Death | undefined;
  private readonly reconnection: Reconnection;
  /** The start that was last seen to bring the SUT up; -1 while it is not known to be up. */
  private met = -1;

  constructor(
    readonly sut: Sut,
    signal: AbortSignal = new AbortController().signal,
  ) {
    this.waiter = new Waiter(sut.clock, sut.profile.patience, signal);
    this.vitals = new VitalSigns(sut);
    this.prober = new Prober(sut.profile.role, this.waiter, () => this.vitals.ended);
    this.witness = new Witness(this);
    this.reconnection = new Reconnection(sut, this.waiter, this.vitals);
  }

  /** A crash under a supervisor could pass for a legal close. */
  get blind(): boolean {
    return !this.witness.line && !this.vitals.telling;
  }

  private get listens(): boolean {
    return !this.sut.profile.transport.listen;
  }

  private get firstAsp(): AspSettings | undefined {
    return this.sut.machine.config.topology.asps.find(({ blocked }) => !blocked);
  }

  /** Starts the SUT if the profile can, and makes sure that it is there. Gives the reason if it is not. */
  async open(): Promise<string | undefined> {
    const { sut, waiter } = this;
    const { connect, reply } = sut.profile.patience;
    const starts = sut.actions.has('start');
    const occupied = starts && this.listens && !sut.pristine && (await this.portIsOpen());
    await waiter.race(sut.open());
    // An older process would answer in its place while it fails to get the port.
    if (occupied) await waiter.poll(() => sut.actions.hasExited?.() !== false, connect);
    const absence = await this.meet(starts || !this.listens ? connect : 0, reply);
    if (!absence && this.listens) return this.knockAgain();
    return absence;
  }

  /**
   * Waits for a SUT that has been started or has died. Gives the reason if it stays away.
   * @param starting for how long, at least, one that accepts and closes is taken to be starting
   */
  async meet(persist: number, starting = 0): Promise<string | undefined> {
    const { sut, vitals } = this;
    await this.leave();
    if (!this.listens) {
      if (await this.reconnection.first(persist)) return undefined;
      return (
        vitals.startProblem ?? `The SUT did not connect in time (${sut.target}). Start it, or raise patience.connect`
      );
    }
    if (sut.habits.spoiltByClose) return undefined;
    const line = await this.knockUntil(persist, starting);
    if (!(line instanceof BareLine)) return vitals.startProblem ?? line.text;
    this.refuseImpostor();
    this.met = sut.starts;
    await this.waiter.race(vitals.attach(line.association.remotePort));
    if (this.witnesses.length > 0) await this.witness.open(line, this.witnesses);
    await line.close();
    return undefined;
  }

  /** Restarts the SUT, or waits for its own supervisor to. Gives the reason if it stays away. */
  async restart(persist = this.sut.profile.patience.connect): Promise<string | undefined> {
    const { sut, waiter } = this;
    await this.leave();
    this.prober.trustAgain();
    if (!(await waiter.race(sut.restart()))) {
      // It dies a moment after the close, and must not be met before that.
      if (sut.habits.spoiltByClose) await waiter.sleep(waiter.quick);
      sut.born();
    }
    return this.meet(persist);
  }

  /** A quick look for a SUT that has stayed away. Gives whether it is back. */
  async isBack(): Promise<boolean> {
    const line = this.listens ? await knock(this, this.firstAsp, this.waiter.quick) : undefined;
    if (line instanceof BareLine) await line.close();
    else if (!this.sut.callers.first) return false;
    return !(await this.meet(0));
  }

  /** Whether the process has ended, and had no leave to. */
  get crashed(): boolean {
    return this.vitals.ended && (this.listens || this.reconnection.isCrash());
  }

  /** Brings a SUT back to life. One that has hung on one association only is left running. */
  async revive({ extent }: Death, persist?: number): Promise<string | undefined> {
    return extent === 'association' && this.listens && !(await this.meet(0)) ? undefined : this.restart(persist);
  }

  /** A new association with a SUT that should be there. Throws `Death` if it has died, and else `ConnectError`. */
  async associate(asp: AspSettings | undefined, options: AssociateOptions = {}): Promise<Association> {
    const { sut, waiter, vitals } = this;
    if (!this.listens) return this.call(options);
    if (sut.habits.spoiltByClose && sut.lastEnd && !options.sameProcess) await this.restart();
    if (this.met !== sut.starts) return this.firstAssociation(asp, options);
    await keepPause(this);
    const { reply } = sut.profile.patience;
    const deadline = sut.clock.now() + reply;
    for (let tries = 0; ; tries++) {
      if (vitals.ended) throw ended();
      const result = await waiter.race(sut.dial(asp, options));
      if (!(result instanceof ConnectError)) return tries > 0 ? this.afterRefusal(result) : result;
      if (await waiter.race(vitals.dead())) throw ended();
      // An INIT can be lost, but not every one.
      if (result.reason === 'timeout' && (options.timeoutMs ?? reply) >= reply && tries === 0)
        return this.associate(asp, { ...options, timeoutMs: reply - 1 });
      if (result.reason === 'timeout') throw mute();
      if (sut.clock.now() >= deadline || !this.mayTurnAway()) throw refusing();
      await waiter.sleep(RETRY_MS);
    }
  }

  /**
   * Looks at the SUT after an association was closed or fell silent, and throws `Death` if it has died.
   * Gives whether it is known to live; if not, only a new association can tell.
   */
  async examine(line: Line, patience: number): Promise<boolean> {
    const { sut, vitals, waiter, prober } = this;
    const witness = this.witness.line;
    const cause = line.closure?.cause;
    const unframed = line.association.streams === 0;
    if (!this.listens && line.closure && !this.reconnection.isCrash()) return false;
    // Over TCP the witness tells at once if the process has ended, and is cheaper to ask.
    if (!(witness && unframed && cause === 'local') && vitals.ended) throw ended();
    if (cause === 'restart') throw restarted();
    if (!witness) {
      if (await waiter.race(vitals.dead())) throw ended();
      // A new association beside a silent one is a successor's, unless `start` may have left the old one over.
      const expected = sut.profile.features.severalGateways || sut.actions.has('start');
      if (!line.closure && sut.callers.first && !expected) throw restarted();
      return false;
    }
    const sign = await prober.ask(witness, { patience, hasty: true });
    if (sign === 'answered' || sign === 'disturbed') return true;
    if (await waiter.race(vitals.dead())) throw ended();
    if (sign === 'closed') throw restarted();
    if (unframed || vitals.watched) throw mute();
    // Over SCTP, a process can die without a word. Its port then refuses, or its successor answers.
    await line.abort();
    const { heard } = witness;
    const next = new BareLine(
      await this.associate(this.firstAsp, { timeoutMs: waiter.quick }),
      this.firstAsp,
      sut,
      waiter,
    );
    const answer = await prober.ask(next, { patience: waiter.quick, hasty: true }).finally(() => next.abort());
    if (witness.heard > heard) return true;
    throw witness.closure || answer !== 'silent' ? restarted() : mute();
  }

  /**
   * Throws `Death` unless the SUT still serves, once its associations have ended. One that connects cannot be asked,
   * and gets a moment to call or to be seen dead.
   * @param unserved the association in question never had an answer, so the SUT may only be slow to take one up
   */
  async verify(unserved = false): Promise<void> {
    const { sut, waiter, vitals } = this;
    const { reply, connect } = sut.profile.patience;
    if (!this.listens) {
      const visible = vitals.telling || sut.actions.hasExited?.() !== undefined;
      if (visible) await waiter.poll(() => vitals.ended || sut.callers.first !== undefined, waiter.quick);
      if ((await waiter.race(vitals.dead())) && this.reconnection.isCrash()) throw ended();
      if (!visible) await this.reconnection.expectCall();
      return;
    }
    // The second try leaves out that it was only too soon after the last association.
    for (const last of [false, true]) {
      const line = new BareLine(await this.associate(this.firstAsp, { sameProcess: true }), this.firstAsp, sut, waiter);
      const sign = await this.prober.ask(line, { patience: last ? reply + (unserved ? connect : 0) : waiter.quick });
      await (sign === 'silent' ? line.abort() : line.close());
      if (sign === 'answered' || sign === 'disturbed' || (!vitals.ended && !this.prober.knows('down'))) return;
      if (last || vitals.ended) throw this.verdictOn(sign);
      await waiter.sleep(Math.max(waiter.quick, 2 * sut.habits.pause));
    }
  }

  /** What a new association that got no answer means. */
  verdictOn(sign: 'closed' | 'silent'): Death {
    if (this.vitals.ended) return ended();
    return sign === 'silent' ? mute() : new Death('crash', 'The SUT closes each new association without a word');
  }

  /** Completes a death with the SUT's last output. Throws `Impostor` if what died was never the one that answered. */
  async autopsy(death: Death): Promise<Death> {
    const { sut, waiter, vitals } = this;
    const exited = (): boolean | undefined => sut.actions.hasExited?.();
    // Its sockets close before its exit is known.
    if (death.kind === 'crash') await waiter.poll(() => exited() !== false, waiter.quick);
    if (vitals.startProblem) {
      await sut.callers.drop();
      const other = this.listens
        ? await knock(this, this.firstAsp, waiter.quick)
        : !sut.actions.lastWords?.()?.signalled && (await sut.awaitCaller(waiter.quick, waiter.signal));
      if (other instanceof BareLine) await other.close();
      if (other === true || other instanceof BareLine) this.refuseImpostor();
    }
    const known = death.kind === 'crash' && vitals.ended ? ended() : death;
    return Object.assign(known, { log: vitals.log });
  }

  /** Something has just answered. Throws `Impostor` if that cannot have been what `start` started. */
  refuseImpostor(): void {
    const { startProblem } = this.vitals;
    if (startProblem)
      throw new Impostor(`${startProblem}. Another process answers in its place (${this.sut.target}): stop that one`);
  }

  /** The SUT did not serve an association that came right after the last. */
  lengthenPause(): void {
    const { habits, profile } = this.sut;
    const { silence, connect } = profile.patience;
    habits.pause = Math.min(connect, Math.max(silence, 2 * habits.pause));
  }

  private async leave(): Promise<void> {
    await this.witness.close();
    this.vitals.detach();
    this.met = -1;
  }

  private async portIsOpen(): Promise<boolean> {
    const result = await this.waiter.race(this.sut.dial(this.firstAsp, { timeoutMs: this.waiter.quick }));
    if (!(result instanceof ConnectError)) await new BareLine(result, undefined, this.sut, this.waiter).close();
    return !(result instanceof ConnectError);
  }

  private async knockUntil(persist: number, starting: number): Promise<BareLine | Absence> {
    const { sut, waiter, vitals } = this;
    const { reply } = sut.profile.patience;
    const began = sut.clock.now();
    for (let tries = 1; ; tries++) {
      await keepPause(this);
      const last = sut.clock.now() - began >= persist - reply;
      const line = await knock(this, this.firstAsp, last ? reply : Math.min(reply, tries * waiter.quick));
      if (line instanceof BareLine || line.is === 'foreign' || vitals.startProblem) return line;
      if (sut.clock.now() - began >= Math.max(persist, line.is === 'hangs up' ? starting : 0)) return line;
      // One that accepted and did not answer may need a pause.
      await waiter.sleep(line.is === 'mute' ? waiter.quick : line.is === 'hangs up' ? 5 * RETRY_MS : RETRY_MS);
    }
  }

  /** Whether the SUT outlives the end of an association, and takes the next at once. */
  private async knockAgain(): Promise<string | undefined> {
    const { sut, waiter } = this;
    try {
      const line = new BareLine(await this.associate(this.firstAsp, { sameProcess: true }), this.firstAsp, sut, waiter);
      const sign = await this.prober.ask(line, { patience: sut.profile.patience.reply });
      await line.close();
      if (sign === 'answered' || sign === 'disturbed' || !this.prober.knows('down')) return undefined;
      await this.verify(true);
      this.lengthenPause();
      return undefined;
    } catch (error) {
      if (!(error instanceof Death)) throw error;
      this.firstDeath = await this.autopsy(error);
      const hung = error.kind === 'hang';
      if (hung && sut.habits.pause === 0) this.lengthenPause();
      else if (!hung || sut.restartable) Object.assign(sut.habits, { spoiltByClose: true, pause: 0 });
      else return this.meet(sut.profile.patience.connect);
      return (await this.restart()) ?? (sut.habits.spoiltByClose ? undefined : this.knockAgain());
    }
  }

  /** With a SUT that has been started and not seen since. */
  private async firstAssociation(asp: AspSettings | undefined, options: AssociateOptions): Promise<Association> {
    const { sut, waiter, vitals } = this;
    const deadline = sut.clock.now() + (options.brief ? 0 : sut.profile.patience.connect);
    vitals.detach();
    for (; ; await waiter.sleep(RETRY_MS)) {
      const result = await waiter.race(sut.dial(asp, options));
      if (!(result instanceof ConnectError)) {
        this.met = sut.starts;
        await waiter.race(vitals.attach(result.remotePort));
        return result;
      }
      if (sut.clock.now() >= deadline || vitals.startProblem)
        throw new ConnectError(
          vitals.startProblem ?? `The SUT cannot be reached (${sut.target}): ${result.message}`,
          result.reason,
        );
    }
  }

  /** A SUT may turn an ASP away until it has cleared up after its last association. */
  private mayTurnAway(): boolean {
    return this.witness.line ? this.witness.isOpen : this.vitals.telling || this.sut.habits.closesPort !== false;
  }

  /** The port was closed and is open again. That was a crash, unless the SUT is known to have lived, or always does that. */
  private async afterRefusal(association: Association): Promise<Association> {
    const { sut, waiter } = this;
    if (this.blind && sut.habits.closesPort === undefined) {
      const second = await waiter.race(sut.dial(undefined, { timeoutMs: waiter.quick }));
      sut.habits.closesPort = second instanceof ConnectError;
      if (!(second instanceof ConnectError)) await second.abort();
    }
    const dead = await waiter.race(this.vitals.dead());
    if (!dead && this.mayTurnAway()) return association;
    await association.abort();
    throw dead ? ended() : refusing();
  }

  private async call(options: AssociateOptions): Promise<Association> {
    const { sut } = this;
    const { streams } = options;
    const fewer = streams !== undefined && (sut.callers.first?.streams ?? 0) > streams;
    sut.offeredStreams = streams;
    try {
      // One that has called already was offered the usual number.
      if (fewer) await (await this.reconnection.next(options)).abort();
      if (fewer) sut.lastEnd = { at: sut.clock.now(), cause: 'local' };
      return await this.reconnection.next(options);
    } finally {
      sut.offeredStreams = undefined;
    }
  }
}
