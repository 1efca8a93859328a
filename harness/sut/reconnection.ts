// Gets the next association out of a SUT that connects. No RFC makes it call again, so it need not.
import { formatDuration } from '../support/text.js';
import { ConnectError, type Association } from '../transport/association.js';
import { ActionError } from './actions.js';
import { Death, ended } from './death.js';
import type { Sut } from './sut.js';
import type { VitalSigns } from './vital-signs.js';
import type { Waiter } from './waiter.js';

const POLL_MS = 20;
/** A delay that doubles is followed up to this. */
const LONGEST_BACK_OFF_MS = 150_000;

export interface CallOptions {
  /** Wait for the process that runs, and restart it only if it does not call at all. */
  sameProcess?: boolean;
  /** It has been waited for in vain, so give it only a moment. */
  brief?: boolean;
  /** Staying away is a hang in a SUT that has always come back. */
  insist?: boolean;
  /** With `insist`: once it has been waited for in full, the reruns of that hang need not take as long. */
  hasty?: boolean;
}

export class Reconnection {
  /** How many associations the process that runs has made. */
  private calls = 0;
  /** The longest that it has taken to call again. */
  private slowest = 0;
  /** How often in a row it has been restarted for not calling soon. */
  private restarts = 0;
  private starts = 0;
  private stayedAway = false;

  constructor(
    private readonly sut: Sut,
    private readonly waiter: Waiter,
    private readonly vitals: VitalSigns,
  ) {}

  /** Waits for the first call of a SUT that has been started or has died, and leaves it for `next`. */
  async first(within: number): Promise<boolean> {
    const { sut, vitals } = this;
    vitals.detach();
    this.calls = 0;
    this.starts = sut.starts;
    const association = (await this.called(within)) ? sut.callers.first : undefined;
    if (association) await this.waiter.race(vitals.attach(association.remotePort));
    return association !== undefined;
  }

  /** Throws `Death` if the SUT has died, and `ConnectError` if it only stays away. */
  async next(options: CallOptions): Promise<Association> {
    const { sut, vitals, waiter } = this;
    const { habits, actions } = sut;
    const { connect } = sut.profile.patience;
    if (this.starts !== sut.starts) await this.first(connect);
    const { calls } = this;
    const asked = sut.clock.now();
    const within = this.patienceFor(options);
    const called = await this.called(within);
    const dead = await waiter.race(vitals.dead());
    if (called && !dead) {
      if (calls > 0) {
        habits.reconnects = true;
        this.restarts = 0;
        this.slowest = Math.max(this.slowest, sut.clock.now() - asked);
      }
      if (this.slowest > connect && !actions.has('start'))
        sut.notes.add('The SUT is ever slower to connect again. With actions.start, sigspec would restart it instead.');
      return this.take();
    }

    if (dead && this.isCrash()) throw ended();
    if (!dead && options.insist && habits.reconnects) {
      this.stayedAway = vitals.watched;
      throw new Death(vitals.watched ? 'hang' : 'crash', 'The SUT stopped connecting');
    }
    if (dead && !sut.toldToGo) habits.exitsAs ??= { ending: actions.lastWords?.()?.ending };
    if ((dead && !sut.toldToGo) || (within >= connect && calls > 0)) habits.reconnects ??= false;
    this.restarts++;
    const began = performance.now();
    const restarted = await waiter.race(sut.restart());
    waiter.idleMs += performance.now() - began;
    if (!restarted && !dead)
      throw new ConnectError(
        `The SUT did not connect again within ${formatDuration(within)}. Give the profile actions.start, or raise patience.connect`,
        'timeout',
      );
    if (!restarted) sut.born();
    if (await this.first(options.brief ? sut.profile.patience.reply : connect)) return this.take();
    const advice = actions.has('start') ? 'Check actions.start' : 'Give the profile actions.start';
    throw new ConnectError(
      vitals.startProblem ?? `The SUT did not connect again. ${advice}, or raise patience.connect`,
      'timeout',
    );
  }

  /** With no other word of its process, a SUT that has always come back, and hangs up for good, has crashed. */
  async expectCall(): Promise<void> {
    const { habits, lastEnd, toldToGo, actions } = this.sut;
    if (!habits.reconnects || lastEnd?.cause !== 'peer' || toldToGo || actions.has('start')) return;
    if (!(await this.called(this.patienceFor({})))) throw new Death('crash', 'The SUT stopped connecting');
  }

  /** A SUT that connects only once may well exit when sigspec hangs up, but not by a signal. */
  isCrash(): boolean {
    const { habits, lastEnd, actions, toldToGo } = this.sut;
    const words = actions.lastWords?.();
    if (words?.signalled) return true;
    if (toldToGo || (words && habits.exitsAs && habits.exitsAs.ending === words.ending)) return false;
    return habits.reconnects === true || lastEnd?.cause !== 'local';
  }

  private patienceFor({ sameProcess, brief, insist, hasty }: CallOptions): number {
    const { habits, actions, profile } = this.sut;
    const { connect, reply, silence } = profile.patience;
    const full = Math.max(connect, Math.min(LONGEST_BACK_OFF_MS, 2.5 * this.slowest));
    if (this.calls === 0) return brief ? silence : connect;
    if (insist && habits.reconnects) return hasty && this.stayedAway ? Math.min(full, reply + 4 * this.slowest) : full;
    if (!actions.has('start')) return brief ? silence : full;
    if (habits.reconnects === false) return 0;
    if (sameProcess) return full;
    // A restart is quicker than the delay of a SUT that keeps being slow.
    return this.restarts >= (habits.reconnects ? 2 : 1) ? 0 : reply;
  }

  /** Waits for a call, and tells a SUT that can be told to come up. */
  private async called(within: number): Promise<boolean> {
    const { sut, waiter } = this;
    const { habits, actions, clock } = sut;
    const deadline = clock.now() + within;
    if (within === 0 || !actions.has('up')) return this.listen(deadline);
    const unprompted = habits.waitsForUp ? 0 : Math.min(within, sut.profile.patience.reply) / 2;
    if (await this.listen(clock.now() + unprompted)) return true;
    // The console of a SUT that is starting may not be there yet.
    do {
      const began = clock.now();
      await waiter.race(actions.run('up')).catch((error: unknown) => {
        if (!(error instanceof ActionError)) throw error;
      });
      if (!(await this.listen(Math.max(clock.now() + waiter.quick, Math.min(deadline, began + 1000))))) continue;
      habits.waitsForUp ||= this.calls > 0;
      return true;
    } while (clock.now() < deadline && !this.vitals.ended);
    return false;
  }

  private async listen(deadline: number): Promise<boolean> {
    const { sut, waiter } = this;
    for (let ms = POLL_MS; !sut.callers.first && !this.vitals.ended && sut.clock.now() < deadline; ms *= 1.5) {
      const began = performance.now();
      await sut.awaitCaller(Math.min(ms, deadline - sut.clock.now()), waiter.signal);
      waiter.idleMs += performance.now() - began;
      await waiter.until(() => true, 0);
    }
    return sut.callers.first !== undefined;
  }

  private take(): Promise<Association> {
    this.calls++;
    return this.sut.associate(undefined, 0);
  }
}
