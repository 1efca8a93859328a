// Asks one association for a sign of life, by whatever this SUT has been seen to answer.
import type { MessageType } from '../codec/index.js';
import type { Role } from '../profile/profile.js';
import type { AspState } from '../reference/state.js';
import type { Line } from './line.js';
import { awaitRecovery } from './packet-loss.js';
import { HEARTBEAT, probesFor, type Probe } from './probes.js';
import type { Waiter } from './waiter.js';

/** `disturbed`: it answered, but it took more than one Heartbeat. */
export type Sign = 'answered' | 'disturbed' | 'closed' | 'silent';

export interface Limits {
  /** Send nothing that could change the ASP's state. */
  gentle?: boolean;
  /** With `gentle`: the ASP may not be in the same state in each AS, so a repeated request could change it. */
  mixed?: boolean;
  /** Send nothing but a Heartbeat. */
  heartbeatOnly?: boolean;
}

export const GENTLE: Limits = { gentle: true };

export interface Asking extends Limits {
  /** How long a silence has to last. */
  patience: number;
  /** Go on to the next probe soon. Otherwise one that has worked before gets all the patience. */
  hasty?: boolean;
  /** Hears of each message that has come in answer. */
  answered?(type: MessageType): void;
}

/** How a probe has fared in one state. */
interface Experience {
  /** `error`: the SUT refuses it, which is as good a sign as any. */
  draws?: 'answer' | 'error';
  /** How often in a row it has gone unanswered by a SUT that may have been alive. */
  misses: number;
}

interface Sent {
  probe: Probe;
  experience: Experience;
  /** The answer that it calls for has come. */
  exact(): boolean;
  /** Any answer has. */
  holds(): boolean;
}

/** A node that is up must answer a Heartbeat, so one miss there is not yet a habit. */
const MISSES: Record<AspState, number> = { down: 1, inactive: 3, active: 3 };
const POLL_MS = 50;
/** A hasty silence is split among this many probes. */
const HASTY_SHARES = 3;

export class Prober {
  /** Send no probe that a sound peer would not. */
  soundOnly = false;
  private readonly experiences: Record<AspState, Map<string, Experience>> = {
    down: new Map(),
    inactive: new Map(),
    active: new Map(),
  };
  /** The longest that an answer has taken. */
  private slowest = 0;

  /** @param gone whether the SUT's process is known to have ended, which makes further waiting useless */
  constructor(
    private readonly role: Role,
    private readonly waiter: Waiter,
    private readonly gone: () => boolean,
  ) {}

  /** Whether the SUT has answered a probe in this state, so that its silence means something. */
  knows(state: AspState, limits: Limits = {}): boolean {
    return this.allowed(state, limits).some((probe) => this.of(probe, state).draws);
  }

  /** Whether every probe has been tried in this state often enough, and none was ever answered. */
  hopeless(state: AspState, limits: Limits = {}): boolean {
    return !this.knows(state, limits) && !this.allowed(state, limits).some((probe) => this.promising(probe, state));
  }

  /** Whether a Heartbeat is worth sending. A gateway may discard one that comes before ASP Up. */
  beats(state: AspState): boolean {
    return this.promising(HEARTBEAT, state);
  }

  /** A SUT that was about to die may have missed probes that it had answered, and that its successor will. */
  trustAgain(): void {
    for (const experiences of Object.values(this.experiences))
      for (const experience of experiences.values())
        if (experience.draws === 'answer' && experience.misses < Infinity) experience.misses = 0;
  }

  /** Gives every probe another chance in this state. */
  forget(state: AspState): void {
    for (const experience of this.experiences[state].values()) experience.misses = 0;
  }

  /** Its Heartbeat Acks cannot be told apart, in any state. */
  distrustHeartbeats(): void {
    for (const state of ['down', 'inactive', 'active'] as const) this.of(HEARTBEAT, state).misses = Infinity;
  }

  async ask(line: Line, asking: Asking): Promise<Sign> {
    const { clock } = this.waiter;
    const { state } = line;
    const began = clock.now();
    const known = this.knows(state, asking);
    const ladder = this.ladder(state, asking, known);
    const step = this.step(asking);
    const patience = known || ladder.some((probe) => this.promising(probe, state)) ? asking.patience : step;
    const sent: Sent[] = [];
    const answered = (): boolean => sent.some(({ holds }) => holds());
    // An ASP that the last message took down will not answer that Heartbeat.
    const wentDown = (): boolean =>
      state !== 'down' && sent.length === 1 && line.state === 'down' && !this.beats('down');

    for (const probe of ladder) {
      const experience = this.of(probe, state);
      const errors = line.count('ERR');
      const exact = probe.send(line);
      const refused = (): boolean => line.count('ERR') > errors;
      const holds = experience.draws === 'error' ? () => exact() || refused() : exact;
      sent.push({ probe, experience, exact, holds });
      const trusted = !asking.hasty && sent.length === 1 && experience.draws;
      await this.watch(line, () => answered() || wentDown(), trusted ? patience : step);
      if (!answered() && !experience.draws && refused() && (await this.refusesAgain(line, probe, step))) {
        asking.answered?.('ERR');
        experience.draws = 'error';
        sent[sent.length - 1] = { probe, experience, exact, holds: () => true };
      }
      if (answered() || line.closure || this.gone()) break;
    }
    if (!answered()) await this.watch(line, answered, began + patience - clock.now());

    const winner = sent.find(({ holds }) => holds());
    if (!winner && line.closure) return 'closed';
    for (const { experience } of winner ? sent.slice(0, sent.indexOf(winner)) : known ? [] : sent) experience.misses++;
    if (!winner) return 'silent';
    const { probe, experience } = winner;
    const exact = winner.exact();
    if (exact) experience.draws = 'answer';
    // A probe that the SUT refuses gives way to one that it takes.
    experience.misses = exact ? 0 : experience.misses + 1;
    for (const type of exact ? probe.answers : (['ERR'] as const)) asking.answered?.(type);
    if (sent.length === 1) this.measured(clock.now() - began);
    return sent.length === 1 && probe === HEARTBEAT ? 'answered' : 'disturbed';
  }

  private of(probe: Probe, state: AspState): Experience {
    const experiences = this.experiences[state];
    let experience = experiences.get(probe.name);
    if (!experience) experiences.set(probe.name, (experience = { misses: 0 }));
    return experience;
  }

  private allowed(state: AspState, { gentle, mixed, heartbeatOnly }: Limits): readonly Probe[] {
    const all = heartbeatOnly
      ? [HEARTBEAT]
      : probesFor(this.role, state).filter(({ unsound }) => !(unsound && this.soundOnly));
    return gentle ? all.filter(({ disturbs, repeats }) => !disturbs && !(mixed && repeats)) : all;
  }

  private promising(probe: Probe, state: AspState): boolean {
    return this.of(probe, state).misses < MISSES[state];
  }

  /** Harmless probes that may work, those that it refuses, risky ones, and the rest: a silence counts only after all. */
  private ladder(state: AspState, limits: Limits, known: boolean): Probe[] {
    const all = this.allowed(state, limits);
    const rank = (probe: Probe): number => {
      if (this.promising(probe, state)) return probe.unsound || probe.disturbs ? 2 : 0;
      if (this.of(probe, state).draws === 'error') return 1;
      return known || probe === HEARTBEAT ? 3 : Infinity;
    };
    return all.filter((probe) => rank(probe) < Infinity).sort((a, b) => rank(a) - rank(b));
  }

  private step({ hasty, patience }: Asking): number {
    const { quick } = this.waiter;
    return hasty ? quick / HASTY_SHARES : Math.min(patience, Math.max(quick, 4 * this.slowest));
  }

  private measured(ms: number): void {
    this.slowest = Math.max(ms, this.slowest * 0.9);
    this.waiter.measured(ms);
  }

  /** The first Error may have been the late answer to something else. */
  private refusesAgain(line: Line, probe: Probe, ms: number): Promise<boolean> {
    const errors = line.count('ERR');
    probe.send(line);
    return line.until(() => line.count('ERR') > errors, ms);
  }

  private async watch(line: Line, holds: () => boolean, ms: number): Promise<void> {
    const { clock } = this.waiter;
    const deadline = clock.now() + ms;
    for (let left = ms, poll = POLL_MS; left > 0; left = deadline - clock.now(), poll *= 1.5)
      if ((await line.until(holds, Math.min(left, poll))) || line.closure || this.gone()) return;
    // A lost packet gets its time on top.
    await awaitRecovery(line, holds, this.waiter, this.gone);
  }
}
