// Asks one association for a sign of life, by whatever the SUT has been seen to answer.
import { writeFrame } from '../../harness/codec/index.js';
import type { InputSet } from '../input-set.js';
import type { Link } from './link.js';
import type { Waiter } from './waiter.js';

/** `disturbed`: it answered, but only a probe that changes the ASP's state. */
export type Sign = 'answered' | 'disturbed' | 'closed' | 'silent';

/** Sends a probe, and gives the way to tell that it was answered. */
type Rung = (link: Link, peer: number) => () => boolean;

/** An ASP that is up must answer a Heartbeat, so one miss there is not yet a habit. */
const MISSES = { down: 1, up: 3 };
const POLL_MS = 50;

const heartbeat: Rung = (link) => {
  link.sendProbe();
  return () => link.probeAnswered;
};

function rungsFor(inputSet: InputSet): Rung[] {
  const request =
    (type: 'ASPDN' | 'ASPUP'): Rung =>
    (link, peer) => {
      const before = link.count(`${type}_ACK`);
      link.send(inputSet.plain(type, peer), true);
      return () => link.count(`${type}_ACK`) > before;
    };
  if (inputSet.config.profile.role !== 'asp') return [heartbeat, request('ASPDN'), request('ASPUP')];
  const heartbeatOnceUp: Rung = (link, peer) => {
    link.send(inputSet.plain('ASPUP_ACK'), true);
    if (link.state === 'down') link.state = 'inactive';
    return heartbeat(link, peer);
  };
  const unsupportedClass: Rung = (link) => {
    const before = link.count('ERR');
    link.send({ bytes: writeFrame({ messageClass: 99, messageType: 1, tlvs: [] }) }, true);
    return () => link.count('ERR') > before;
  };
  return [heartbeat, heartbeatOnceUp, unsupportedClass];
}

export class Prober {
  private readonly rungs: Rung[];
  /** How often in a row each rung went unanswered though a later one was answered. */
  private readonly misses = { down: [0, 0, 0], up: [0, 0, 0] };

  /** @param gone whether the SUT's process is known to have ended, which makes further waiting useless */
  constructor(
    inputSet: InputSet,
    private readonly waiter: Waiter,
    private readonly gone: () => boolean,
  ) {
    this.rungs = rungsFor(inputSet);
  }

  /** A SUT that was about to die may have missed Heartbeats that its successor answers. */
  forget(): void {
    this.misses.up[0] = 0;
  }

  /** Whether a Heartbeat is worth sending. A gateway may discard one that comes before ASP Up. */
  beats(when: 'down' | 'up'): boolean {
    return (this.misses[when][0] ?? 0) < MISSES[when];
  }

  async ask(link: Link, peer: number, patience: number): Promise<Sign> {
    const { waiter, rungs } = this;
    const began = waiter.clock.now();
    const when = link.state === 'down' ? 'down' : 'up';
    const misses = this.misses[when];
    const tried: [rung: number, answered: () => boolean][] = [];
    const answered = (): boolean => tried.some(([, holds]) => holds());
    const wentDown = (): boolean => when === 'up' && tried.length === 1 && link.state === 'down' && !this.beats('down');
    let heard = link.heard;
    for (const [index, rung] of rungs.entries()) {
      if ((misses[index] ?? 0) >= MISSES[when] && index < rungs.length - 1) continue;
      heard = link.heard;
      tried.push([index, rung(link, peer)]);
      await link.until(() => answered() || wentDown(), waiter.quick / rungs.length);
      if (answered() || link.closure || this.gone()) break;
    }
    while (!answered() && !link.closure && waiter.clock.now() - began < patience && !this.gone())
      await link.until(answered, POLL_MS);

    const [rung] = tried.find(([, holds]) => holds()) ?? [];
    if (rung === undefined)
      return link.closure ? 'closed' : link.heard > heard && !this.gone() ? 'disturbed' : 'silent';
    for (const [index] of tried) if (index <= rung) misses[index] = index === rung ? 0 : (misses[index] ?? 0) + 1;
    // The judge could not tell such answers from those to its inputs, in any state.
    if (rung > 0 && !link.probeAnswered && link.probeGarbled) this.misses.down[0] = this.misses.up[0] = Infinity;
    if (tried.length === 1) waiter.measured(waiter.clock.now() - began);
    return tried.length === 1 && rung === 0 ? 'answered' : 'disturbed';
  }
}
