// The associations that scripts use, and what it means when one falls silent or ends.
import type { Sut } from '../../harness/sut/sut.js';
import type { Association } from '../../harness/transport/association.js';
import type { Risk } from '../framing.js';
import { Death, type Health } from './health.js';
import type { Judge } from './judge.js';
import { Link } from './link.js';
import type { Waiter } from './waiter.js';

export class Links {
  /** By the peer's number in a script. */
  readonly open = new Map<number, Link>();
  /** An association that showed that the SUT is back, and has not been used. */
  spare: Association | undefined;

  constructor(
    private readonly sut: Sut,
    private readonly waiter: Waiter,
    private readonly judge: Judge,
    private readonly health: Health,
  ) {}

  /** @param risk over TCP, why silence on this association may only mean that the SUT has lost its framing */
  async check(peer: number, link: Link, patience: number, risk?: Risk): Promise<void> {
    const sign = await this.health.prober.ask(link, peer, patience);
    if (sign === 'disturbed' && this.sut.profile.role === 'asp') link.doubtful = true;
    if (sign === 'answered' || sign === 'disturbed') return this.health.keepWitness();
    if (sign === 'closed' || risk === 'header' || (risk && (await link.stirs(this.waiter.quick / 2))))
      return this.recover(peer, link, patience);
    const lives = await this.health.examine(link, this.waiter.quick / 2);
    if (lives || this.sut.profile.transport.listen) {
      if (link.closure?.cause === 'peer') return this.recover(peer, link, patience);
      throw new Death('hang', `The SUT stopped answering${lives ? ' on one association' : ''}`, 'association');
    }
    await this.recover(peer, link, patience);
    throw new Death('hang', 'The SUT stopped answering on one association', 'association');
  }

  /** Gives up an association, which is no fault as long as the SUT lives. */
  async recover(peer: number, link: Link, patience: number): Promise<undefined> {
    const { health, waiter } = this;
    this.open.delete(peer);
    await link.close();
    if (await health.examine(link, patience)) return;
    for (const deadline = waiter.clock.now() + patience; ; await waiter.sleep(waiter.brief)) {
      const fresh = await this.connect(peer, patience);
      const sign = await health.prober.ask(fresh, peer, patience);
      if (sign === 'answered' || sign === 'disturbed') return;
      if (sign === 'silent' || waiter.clock.now() >= deadline) throw health.verdictOn(sign);
    }
  }

  async drop(peer: number, patience: number): Promise<void> {
    const link = this.open.get(peer);
    if (!link) return;
    await link.abort();
    await this.recover(peer, link, patience);
  }

  async connect(peer: number, patience: number): Promise<Link> {
    const spare = peer === 0 ? this.spare : undefined;
    if (spare) this.spare = undefined;
    const association = spare ?? (await this.health.associate(peer, patience));
    const { judge } = this;
    this.open.delete(peer);
    if (this.open.size === 0) judge.restart();
    judge.policy.deaf = false;
    judge.connected(peer, association.streams);
    const link = new Link(association, this.sut, this.waiter, judge.observer(peer, association.streams));
    this.open.set(peer, link);
    return link;
  }
}
