// The associations that scripts use, and what it means when one falls silent or ends.
import { ended, mute, wedged } from '../../harness/sut/death.js';
import type { Risk } from '../../harness/sut/framing.js';
import { GENTLE, type Sign } from '../../harness/sut/prober.js';
import type { Supervisor } from '../../harness/sut/supervisor.js';
import type { InputSet } from '../input-set.js';
import { playedAsps } from '../valid-messages.js';
import { LiveValues } from '../live-values.js';
import { STATES } from '../script.js';
import type { Association } from '../../harness/transport/association.js';
import { AssociationCost } from './association-cost.js';
import type { Judge } from './judge.js';
import { Link } from './link.js';

/** With no probe to wait for, this much time after each input lets a crash show. */
const PACE_MS = 2;

export class Links {
  /** By the peer's number in a script. */
  readonly open = new Map<number, Link>();
  readonly values: LiveValues;
  readonly cost: AssociationCost;
  /** How often the SUT has closed an association. */
  losses = 0;
  /** The SUT is an ASP that has fallen silent after a sound ASP Down Ack. */
  private restsWhenDown = false;

  constructor(
    private readonly supervisor: Supervisor,
    private readonly inputSet: InputSet,
    private readonly judge: Judge,
  ) {
    this.values = new LiveValues(inputSet.config.table);
    this.cost = new AssociationCost(supervisor.sut);
  }

  /** The SUT is an ASP that was up and yet answered no probe, so that its silence says nothing. */
  get unprobed(): boolean {
    const { prober, sut } = this.supervisor;
    if (sut.profile.role !== 'asp' || STATES.some((state) => prober.knows(state, GENTLE))) return false;
    return prober.hopeless('inactive', GENTLE) || prober.hopeless('active', GENTLE);
  }

  /** Finds out, before any input, whether an ASP that has just come up answers probes at all. */
  async tryProbes(link: Link, patience: number): Promise<void> {
    const { prober, sut, waiter } = this.supervisor;
    if (sut.profile.role !== 'asp' || link.state === 'down' || link.used) return;
    const isOpen = (): boolean => !this.unprobed && !STATES.some((state) => prober.knows(state, GENTLE));
    while (isOpen() && !link.closure && !this.supervisor.vitals.ended)
      await prober.ask(link, { ...GENTLE, patience: Math.min(patience, 2 * waiter.quick), hasty: true });
  }

  /** @param risk over TCP, why silence on this association may only mean that the SUT has lost its framing */
  async check(peer: number, link: Link, patience: number, risk?: Risk): Promise<void> {
    const { supervisor } = this;
    const { sut, waiter } = supervisor;
    if (this.unprobed || link.dormant) return this.glance(peer, link, patience);
    const mayRest = link.putDown === 'soundly' || (link.putDown && this.restsWhenDown);
    // It has been waited for once, and that is enough.
    let sign =
      link.putDown === 'soundly' && this.restsWhenDown
        ? 'silent'
        : await this.ask(link, mayRest ? Math.min(patience, waiter.quick) : patience);
    if (sign === 'silent' && mayRest) {
      link.dormant = link.doubtful = this.restsWhenDown = true;
      return this.glance(peer, link, patience);
    }
    // A SUT whose queue was full of its replies to the input has dropped one answer, and is not hung.
    if (sign === 'silent' && !risk) sign = await this.ask(link, waiter.quick / 2);
    if (sign === 'answered') link.putDown = undefined;
    if (sign === 'disturbed' && sut.profile.role === 'asp') link.doubtful = true;
    if (sign === 'answered' || sign === 'disturbed') return supervisor.witness.keep();
    if (sign === 'closed' || risk === 'header' || (risk && (await link.stirs(waiter.quick / 2))))
      return this.recover(peer, link, patience);
    const lives = await supervisor.examine(link, waiter.quick / 2);
    if (lives || sut.profile.transport.listen) {
      if (link.closure?.cause === 'peer') return this.recover(peer, link, patience);
      throw lives ? wedged() : mute();
    }
    await this.recover(peer, link, patience);
    throw wedged();
  }

  /** Gives up an association, which is no fault as long as the SUT lives. */
  async recover(peer: number, link: Link, patience: number): Promise<undefined> {
    const { supervisor } = this;
    const { waiter } = supervisor;
    const byPeer = link.closure?.cause === 'peer';
    if (byPeer) this.losses++;
    this.open.delete(peer);
    await link.close();
    // That it dies of this is listed already.
    if (supervisor.sut.habits.spoiltByClose && !byPeer) return;
    if (await supervisor.examine(link, patience)) return;
    if (this.unprobed) return void (await this.connect(peer, patience));
    for (const deadline = waiter.clock.now() + patience; ; await waiter.sleep(waiter.brief)) {
      const sign = await this.ask(await this.connect(peer, patience), patience);
      if (sign === 'answered' || sign === 'disturbed') return;
      if (sign === 'silent' || waiter.clock.now() >= deadline) throw supervisor.verdictOn(sign);
    }
  }

  async drop(peer: number, patience: number): Promise<void> {
    const link = this.open.get(peer);
    if (!link) return;
    await link.abort();
    await this.recover(peer, link, patience);
  }

  async connect(peer: number, patience: number): Promise<Link> {
    const { judge, supervisor, inputSet } = this;
    const { sut, waiter } = supervisor;
    const association = await this.cost.measure(() => this.associate(peer, patience));
    this.open.delete(peer);
    if (this.open.size === 0) judge.restart();
    judge.policy.deaf = false;
    judge.connected(peer, association.streams);
    const link = new Link(
      association,
      sut,
      waiter,
      (type) => inputSet.usual(type, peer),
      this.values,
      judge.observer(peer, association.streams),
    );
    this.open.set(peer, link);
    return link;
  }

  private async associate(peer: number, patience: number): Promise<Association> {
    const { supervisor, cost } = this;
    const { sut, waiter } = supervisor;
    const asp = playedAsps(this.inputSet.config)[peer];
    if (!sut.profile.transport.listen) return supervisor.associate(asp, { timeoutMs: patience });
    if (cost.restartIsQuicker && !sut.callers.first) {
      // The restart must not hide that it died of the last input.
      if (await waiter.poll(() => supervisor.crashed, 4 * waiter.brief)) throw ended();
      const began = performance.now();
      await supervisor.restart();
      cost.restartMs = performance.now() - began;
    }
    return supervisor.associate(asp, { insist: true, hasty: patience < sut.profile.patience.reply });
  }

  /** In place of a probe that would not be answered: sees whether the association and the process are still there. */
  private async glance(peer: number, link: Link, patience: number): Promise<void> {
    const { waiter, vitals } = this.supervisor;
    const { idleMs } = waiter;
    await link.until(() => false, PACE_MS);
    waiter.idleMs = idleMs;
    if (link.closure || vitals.ended) await this.recover(peer, link, patience);
  }

  private async ask(link: Link, patience: number): Promise<Sign> {
    const { prober } = this.supervisor;
    const sign = await prober.ask(link, { patience, hasty: true });
    // The judge could not tell such answers from those to its inputs.
    if (sign === 'disturbed' && link.probeGarbled) prober.distrustHeartbeats();
    return sign;
  }
}
