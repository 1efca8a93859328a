// Plays a `reach` step: picks the handshakes that it takes, and keeps the judge in step with them.
import type { AspState, NodeState } from '../../harness/reference/state.js';
import { STATES } from '../script.js';
import type { Handshakes } from './handshakes.js';
import type { History } from './history.js';
import type { Judge } from './judge.js';
import type { Link } from './link.js';
import type { Links } from './links.js';
import type { Waiter } from '../../harness/sut/waiter.js';

export class Preamble {
  /** Make each handshake on a new association, since one can complete a sequence that kills the SUT. */
  alwaysReconnect = false;
  /** Why the last handshake ended below its goal, if it did. */
  shortfall: string | undefined;
  /** The oracle's state after each handshake, to go on from when it has lost track. */
  private readonly known: Partial<Record<AspState, NodeState>> = {};

  constructor(
    private readonly links: Links,
    private readonly handshakes: Handshakes,
    private readonly judge: Judge,
    private readonly history: History,
    private readonly waiter: Waiter,
  ) {}

  /**
   * Sends a handshake whose outcome is known, and a probe, and waits for neither. Gives false if it cannot do that.
   * Only for a SUT that answers each probe, and in order.
   */
  rush(peer: number, goal: AspState): boolean {
    const { judge, handshakes, links } = this;
    const link = peer === 0 && links.open.size === 1 ? links.open.get(peer) : undefined;
    const known = this.known[goal];
    if (!link || !known || link.state === goal || this.alwaysReconnect) return false;
    if (!handshakes.canHurry(link) || handshakes.attainable(goal) !== goal) return false;
    judge.asleep = true;
    const arrived = handshakes.hurry(link, peer, goal);
    judge.asleep = false;
    link.used = true;
    this.shortfall = undefined;
    this.history.probed();
    // An earlier input may be why it is refused, as one that came up under another identifier.
    judge.resume(known, link.sendProbe(), () => !(link.doubtful = !arrived()));
    return true;
  }

  /** @param keep a new association costs too much now, so an ASP that does not follow is only told its state */
  async reach(peer: number, state: AspState, patience: number, keep = false): Promise<void> {
    const { judge, handshakes, links } = this;
    const goal = handshakes.attainable(state);
    let link = links.open.get(peer);
    if (link?.closure) await links.recover(peer, link, patience);
    link = links.open.get(peer);
    // A rerun judges its handshakes. The fast loop has seen them often enough, and takes their outcome as known.
    const alone = peer === 0 && links.open.size === (link ? 1 : 0) && !judge.trace;
    const known = alone ? this.known[goal] : undefined;
    if (link?.state === goal && !link.doubtful && (known || !alone))
      return void (known && judge.lost && judge.restart(known));

    judge.asleep = known !== undefined;
    const { sparing } = judge;
    let imposed = false;
    judge.sparing = false;
    try {
      const tooHigh =
        link &&
        (link.doubtful || (this.alwaysReconnect && link.used) || STATES.indexOf(link.state) > STATES.indexOf(goal));
      if (link && (tooHigh || (alone && !known && link.used)))
        link = await this.takeDown(peer, link, goal, patience, keep);
      link ??= await links.connect(peer, patience);
      if (keep && link.used && handshakes.impose(link, goal)) imposed = true;
      else if (link.state !== goal && !(await handshakes.climb(link, peer, goal, patience))) {
        await links.check(peer, link, patience);
        handshakes.failed(link);
      }
    } finally {
      judge.asleep = false;
      judge.sparing = sparing;
    }
    this.shortfall = link.state === state ? undefined : `The SUT did not let the ASP become ${state}`;
    await links.tryProbes(link, patience);
    link.used = true;
    link.flush();
    // In a rerun, what the SUT sends after a handshake must not pass for its answer to the first input.
    if (judge.trace) await link.until(() => false, this.waiter.brief);
    if (imposed) judge.giveUp();
    else if (known) judge.restart(link.state === goal ? known : undefined);
    else if (alone && link.state === goal && !link.closure) this.known[goal] = judge.state;
  }

  /** Gives the association to go on with, or none if it takes a new one. */
  private async takeDown(
    peer: number,
    link: Link,
    goal: AspState,
    patience: number,
    keep: boolean,
  ): Promise<Link | undefined> {
    const { links } = this;
    const afresh = (): void => {
      link.doubtful = false;
      if (links.open.size > 1 || this.judge.asleep) return;
      this.judge.restart();
      this.judge.connected(peer, link.association.streams);
    };
    // An ASP that stays down reads little, so it is not put there while no other can be had.
    if (!this.alwaysReconnect && !(keep && this.handshakes.staysDown)) {
      if (await this.handshakes.startOver(link, peer, goal, afresh)) return link;
      if (!keep) await links.check(peer, link, patience);
    }
    if (keep && !link.closure) return link;
    this.history.steps.push({ do: 'drop', peer });
    await link.close();
    const next = links.open.get(peer);
    return next === link ? undefined : next;
  }
}
