// Plays steps against a SUT, keeping its associations from one script to the next.
import type { Catalogue } from '../../harness/oracle/catalogue.js';
import type { AspState, NodeState } from '../../harness/reference/state.js';
import type { Sut } from '../../harness/runner/sut.js';
import type { Association } from '../../harness/transport/association.js';
import { sendStep, stateAfter, STATES, typeOf, type SendStep, type Step } from '../script.js';
import type { Stock } from '../stock.js';
import { Handshakes } from './handshakes.js';
import { Death, Health } from './health.js';
import { Judge } from './judge.js';
import { keepsFraming, Link, mayLoseFraming } from './link.js';
import type { Waiter } from './waiter.js';

const MAX_HISTORY = 1024;
/** After this many probes that overtook no reply, the SUT is taken to answer in order. A wait in vain counts for many. */
const LATE_TRIES = 500;
const FUTILE_WAIT = 30;

export interface Manner {
  /** How long a silence has to last. */
  patience: number;
  /** Asked before each input, which is left out if this says so. */
  admit?(step: SendStep, state: AspState, history: readonly Step[]): boolean | Promise<boolean>;
}

export class Session {
  readonly judge: Judge;
  readonly health: Health;
  /** The latest steps as they were played, with each handshake as its messages. */
  history: Step[] = [];
  /** How many of those went out since the last sign of life. */
  suspects = 0;
  /** Make each handshake on a new association, since one can complete a sequence that kills the SUT. */
  alwaysReconnect = false;
  /** Why the last handshake ended below its goal, if it did. */
  shortfall: string | undefined;
  private readonly handshakes: Handshakes;
  private readonly links = new Map<number, Link>();
  /** An association that showed that the SUT is back, and has not been used. */
  private spare: Association | undefined;
  /** The oracle's state after each handshake, to go on from when it has lost track. */
  private readonly known: Partial<Record<AspState, NodeState>> = {};
  /** The state that a burst leads to, before its acknowledgements have come. */
  private ahead: AspState | undefined;
  private lateTries = LATE_TRIES;

  constructor(
    readonly sut: Sut,
    readonly stock: Stock,
    catalogue: Catalogue,
    readonly waiter: Waiter,
  ) {
    this.judge = new Judge(sut.machine, catalogue, sut.clock);
    this.health = new Health(sut, stock, waiter);
    this.handshakes = new Handshakes(sut, stock, waiter, (step) => {
      this.history.push(step);
      this.suspects = 1;
    });
  }

  /** Starts the SUT if the profile can. Gives whether it answers. */
  async open(): Promise<boolean> {
    const { sut } = this;
    await this.waiter.race(sut.open());
    const { transport, patience } = sut.profile;
    this.spare = await this.health.meet(transport.listen || sut.actions.has('start') ? patience.connect : 0);
    return this.spare !== undefined;
  }

  /** Restarts a SUT that has died, or waits for its supervisor to. Gives whether it is back. */
  async revive({ extent }: Death): Promise<boolean> {
    const { sut, health, waiter } = this;
    const { transport, patience } = sut.profile;
    await this.renew('abort');
    await this.spare?.abort();
    this.spare = extent === 'association' && !transport.listen ? await health.meet(0) : undefined;
    if (this.spare) return true;
    await health.leave();
    await waiter.race(sut.restart());
    this.spare = await health.meet(patience.connect);
    return this.spare !== undefined;
  }

  /** Whether a SUT that has fallen silent speaks again before `patience.reply` is over; undefined if it has no way to. */
  async wakes(): Promise<boolean | undefined> {
    const { waiter, health, sut } = this;
    const heard = (): number => [...this.links.values()].reduce((sum, link) => sum + link.heard, health.heard);
    const before = heard();
    const left = sut.profile.patience.reply - waiter.quick;
    const open = health.heard > 0 || [...this.links.values()].some(({ closure }) => !closure);
    return open ? waiter.until(() => heard() > before, left) : undefined;
  }

  /** Ends every association, so that what follows depends on nothing before it. */
  async renew(how: 'close' | 'abort' = 'close'): Promise<void> {
    await Promise.all([...this.links.values()].map((link) => link[how]()));
    this.links.clear();
    this.history = [];
    this.ahead = undefined;
    this.judge.restart();
  }

  /** Throws `Death` if the SUT dies. Violations are left with the judge. */
  async play(steps: readonly Step[], manner: Manner): Promise<void> {
    if (this.history.length > 2 * MAX_HISTORY) this.history = this.history.slice(-MAX_HISTORY);
    let unprobed: SendStep | undefined;
    for (const step of steps) {
      if (step.do !== 'wait' && !this.health.admits(step.peer)) continue;
      if (unprobed && !this.joins(step, unprobed)) unprobed = await this.probe(unprobed, manner);
      if (step.do === 'reach') await this.reach(step.peer, step.state, manner);
      else if (step.do === 'send') {
        const link = this.links.get(step.peer) ?? (await this.connect(step.peer, manner));
        const state = this.ahead ?? link.state;
        const admitted = manner.admit?.(step, state, this.history) ?? true;
        if (admitted === false || (admitted !== true && !(await admitted))) continue;
        this.suspects = unprobed ? this.suspects + 1 : 1;
        if (unprobed?.origin?.anomaly) this.separate(link);
        this.send(link, step, state);
        unprobed = step.burst && !(link.unframed && mayLoseFraming(step.bytes)) ? step : await this.probe(step, manner);
      } else {
        this.history.push(step);
        if (step.do === 'drop') await this.drop(step.peer, manner);
        else await this.linger(step.ms, manner);
      }
    }
    if (unprobed) await this.probe(unprobed, manner);
  }

  /** Lets time pass, with nothing held back meanwhile. */
  async pause(ms: number): Promise<void> {
    for (const link of this.links.values()) link.flush();
    await this.waiter.sleep(ms);
  }

  /** Lets time pass, and then makes sure that the SUT still lives. */
  async linger(ms: number, manner: Manner): Promise<void> {
    await this.pause(ms);
    const [peer, link] = [...this.links][0] ?? [0, await this.connect(0, manner)];
    await this.check(peer, link, manner);
  }

  /** Takes the ASPs of further associations away, so that a script starts with the first alone. */
  async dismissOthers(manner: Manner): Promise<void> {
    for (const peer of this.links.keys()) if (peer > 0) await this.play([{ do: 'drop', peer }], manner);
  }

  /** Whether a step can go out in the same burst. One that breaks the framing would cost the others their replies. */
  private joins(step: Step, { peer }: SendStep): boolean {
    return step.do === 'send' && step.peer === peer && (keepsFraming(step.bytes) || !this.links.get(peer)?.unframed);
  }

  /** Within a burst, sends a probe without waiting for it, if the SUT answers each one and does so in order. */
  private separate(link: Link): void {
    const {
      judge,
      health: { prober },
    } = this;
    if (!judge.sparing || judge.trace || !prober.beats('down') || !prober.beats('up')) return;
    this.markProbed();
    judge.separate(link.sendProbe());
  }

  private markProbed(): void {
    const latest = this.history.at(-1);
    if (latest?.do === 'send') latest.burst = false;
  }

  private send(link: Link, step: SendStep, state: AspState): void {
    const { role } = this.sut.profile;
    const { peer, bytes } = step;
    const type = typeOf(this.stock.config.table, bytes);
    this.history.push(sendStep(peer, step, true, state));
    this.judge.policy.deaf = link.unframed && !keepsFraming(step.bytes);
    link.send(step);
    link.used = true;
    this.ahead = stateAfter(role, state, type);
    if (role !== 'asp') return;
    // An ASP changes its state without a word.
    if (this.ahead !== state || type === 'NTFY') link.doubtful = true;
    if (this.ahead !== state) link.requests = {};
    link.state = this.ahead;
  }

  private async probe({ peer, bytes }: SendStep, manner: Manner): Promise<undefined> {
    const { judge, waiter } = this;
    const link = this.links.get(peer);
    this.markProbed();
    this.ahead = undefined;
    if (!link) return;
    if (link.unframed && !keepsFraming(bytes)) {
      // Where the next message starts is now anyone's guess, so only another association can be asked.
      if (judge.trace || this.sut.profile.transport.listen) await link.until(() => false, 4 * waiter.brief);
      return this.recover(peer, link, manner);
    }
    const { heard } = link;
    const type = typeOf(this.stock.config.table, bytes);
    // The probe is then an ASP Down, which would undo an ASP Up and share its answer with another ASP Down.
    if ((type === 'ASPUP' || type === 'ASPDN') && !this.health.prober.beats(link.state === 'down' ? 'down' : 'up'))
      await link.until(() => link.heard > heard, waiter.brief);
    await this.check(peer, link, manner, mayLoseFraming(bytes));
    if (!link.closure && (judge.trace || this.lateTries > 0) && judge.awaiting) {
      const came = await link.until(() => !judge.awaiting, judge.trace ? 10 * waiter.brief : waiter.brief);
      this.lateTries = came ? LATE_TRIES : this.lateTries - FUTILE_WAIT;
    }
    judge.sparing = --this.lateTries <= 0;
    judge.settle();
  }

  /** @param excused over TCP, silence on this association may only mean that the SUT has lost its framing */
  private async check(peer: number, link: Link, manner: Manner, excused = false): Promise<void> {
    const sign = await this.health.prober.ask(link, peer, manner.patience);
    if (sign === 'disturbed' && this.sut.profile.role === 'asp') link.doubtful = true;
    if (sign === 'answered' || sign === 'disturbed') return this.health.keepWitness();
    if (sign === 'closed' || (excused && link.unframed)) return this.recover(peer, link, manner);
    const lives = await this.health.examine(link, this.waiter.quick / 2);
    if (lives || this.sut.profile.transport.listen) {
      if (link.closure?.cause === 'peer') return this.recover(peer, link, manner);
      throw new Death('hang', `The SUT stopped answering${lives ? ' on one association' : ''}`, 'association');
    }
    await this.recover(peer, link, manner);
    throw new Death('hang', 'The SUT stopped answering on one association', 'association');
  }

  /** Gives up an association, which is no fault as long as the SUT lives. */
  private async recover(peer: number, link: Link, manner: Manner): Promise<undefined> {
    const { health, waiter } = this;
    this.links.delete(peer);
    await link.close();
    if (await health.examine(link, manner.patience)) return;
    for (const deadline = waiter.clock.now() + manner.patience; ; await waiter.sleep(waiter.brief)) {
      const fresh = await this.connect(peer, manner);
      const sign = await health.prober.ask(fresh, peer, manner.patience);
      if (sign === 'answered' || sign === 'disturbed') return;
      if (sign === 'silent' || waiter.clock.now() >= deadline) throw health.verdictOn(sign);
    }
  }

  private async drop(peer: number, manner: Manner): Promise<void> {
    const link = this.links.get(peer);
    if (!link) return;
    await link.abort();
    await this.recover(peer, link, manner);
  }

  private async connect(peer: number, { patience }: Manner): Promise<Link> {
    const spare = peer === 0 ? this.spare : undefined;
    if (spare) this.spare = undefined;
    const association = spare ?? (await this.health.associate(peer, patience));
    const { judge } = this;
    this.links.delete(peer);
    if (this.links.size === 0) judge.restart();
    judge.policy.deaf = false;
    judge.connected(peer, association.streams);
    const link = new Link(association, this.stock.config, this.waiter, judge.observer(peer, association.streams));
    this.links.set(peer, link);
    return link;
  }

  private async reach(peer: number, state: AspState, manner: Manner): Promise<void> {
    const { judge, handshakes } = this;
    const goal = handshakes.attainable(state);
    let link = this.links.get(peer);
    if (link?.closure) await this.recover(peer, link, manner);
    link = this.links.get(peer);
    // A rerun judges its handshakes. The fast loop has seen them often enough, and takes their outcome as known.
    const alone = peer === 0 && this.links.size === (link ? 1 : 0) && !judge.trace;
    const known = alone ? this.known[goal] : undefined;
    if (link?.state === goal && !link.doubtful && (known || !alone))
      return void (known && judge.lost && judge.restart(known));

    judge.asleep = known !== undefined;
    judge.sparing = false;
    try {
      const tooHigh =
        link &&
        (link.doubtful || (this.alwaysReconnect && link.used) || STATES.indexOf(link.state) > STATES.indexOf(goal));
      if (link && (tooHigh || (alone && !known && link.used))) link = await this.takeDown(peer, link, goal, manner);
      link ??= await this.connect(peer, manner);
      if (link.state !== goal && !(await handshakes.climb(link, peer, goal, manner.patience))) {
        await this.check(peer, link, manner);
        handshakes.failed(link);
      }
    } finally {
      judge.asleep = false;
    }
    this.shortfall = link.state === state ? undefined : `The SUT did not let the ASP become ${state}`;
    link.used = true;
    link.flush();
    if (known) judge.restart(link.state === goal ? known : undefined);
    else if (alone && link.state === goal && !link.closure) this.known[goal] = judge.state;
    judge.sparing = this.lateTries <= 0;
  }

  /** Gives the association to go on with, or none if it takes a new one. */
  private async takeDown(peer: number, link: Link, goal: AspState, manner: Manner): Promise<Link | undefined> {
    const afresh = (): void => {
      link.doubtful = false;
      if (this.links.size > 1 || this.judge.asleep) return;
      this.judge.restart();
      this.judge.connected(peer, link.association.streams);
    };
    if (!this.alwaysReconnect) {
      if (await this.handshakes.startOver(link, peer, goal, afresh)) return link;
      await this.check(peer, link, manner);
    }
    this.history.push({ do: 'drop', peer });
    await link.close();
    const next = this.links.get(peer);
    return next === link ? undefined : next;
  }
}
