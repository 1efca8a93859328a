// The associations that scripts use, and what it means when one falls silent or ends.
import { mute, wedged } from '../../harness/sut/death.js';
import type { Risk } from '../../harness/sut/framing.js';
import type { Sign } from '../../harness/sut/prober.js';
import type { Supervisor } from '../../harness/sut/supervisor.js';
import type { InputSet } from '../input-set.js';
import { playedAsps } from '../valid-messages.js';
import type { Judge } from './judge.js';
import { Link } from './link.js';

export class Links {
  /** By the peer's number in a script. */
  readonly open = new Map<number, Link>();

  constructor(
    private readonly supervisor: Supervisor,
    private readonly inputSet: InputSet,
    private readonly judge: Judge,
  ) {}

  /** @param risk over TCP, why silence on this association may only mean that the SUT has lost its framing */
  async check(peer: number, link: Link, patience: number, risk?: Risk): Promise<void> {
    const { supervisor } = this;
    const { sut, waiter } = supervisor;
    const sign = await this.ask(link, patience);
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
    this.open.delete(peer);
    await link.close();
    if (await supervisor.examine(link, patience)) return;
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
    const brief = patience < sut.profile.patience.reply;
    const options = sut.profile.transport.listen ? { insist: true, hasty: brief } : { timeoutMs: patience };
    const association = await supervisor.associate(playedAsps(inputSet.config)[peer], options);
    this.open.delete(peer);
    if (this.open.size === 0) judge.restart();
    judge.policy.deaf = false;
    judge.connected(peer, association.streams);
    const link = new Link(
      association,
      sut,
      waiter,
      (type) => inputSet.usual(type, peer),
      judge.observer(peer, association.streams),
    );
    this.open.set(peer, link);
    return link;
  }

  private async ask(link: Link, patience: number): Promise<Sign> {
    const { prober } = this.supervisor;
    const sign = await prober.ask(link, { patience, hasty: true });
    // The judge could not tell such answers from those to its inputs.
    if (sign === 'disturbed' && link.probeGarbled) prober.distrustHeartbeats();
    return sign;
  }
}
