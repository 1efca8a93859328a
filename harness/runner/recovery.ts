// Gets a case to its starting state, by ever stronger remedies, and remembers which of them helped.
import { expiryWindow } from '../reference/tolerance.js';
import type { CaseResult } from '../results/results.js';
import { ActionError, Impostor } from '../sut/actions.js';
import type { Death } from '../sut/death.js';
import { GENTLE } from '../sut/prober.js';
import { CONNECT } from '../tester/peers.js';
import { attempt, type Attempt } from './attempt.js';
import { afterTry, blankResult } from './case-result.js';
import type { Purpose } from './purpose.js';
import type { Session } from './session.js';

/** From the gentlest to the strongest, each in the words that a trace gives it. */
const REMEDIES = {
  association: 'on a new association',
  pause: 'after a pause',
  actions: "after the profile's actions",
  rest: 'after a long pause',
  restart: 'after a restart',
} as const;

type Remedy = keyof typeof REMEDIES;

/** A step that has defied every remedy gets the strongest again after this many cases, then four times as many, and so on. */
const FIRST_RETRY = 3;
/** A restart that two cases in a row have needed is given to this many more unasked, then to four times as many. */
const FIRST_ROUTINE = 4;
const MAX_LOSSY_TRIES = 3;

export class Recovery {
  /** How long the last restart took. */
  restartMs = 0;
  /** Set until the SUT has been brought back. */
  private death: Death | undefined;
  /** By step. */
  private readonly helped = new Map<string, Remedy>();
  private readonly failing = new Map<string, { cases: number; retryAt: number }>();
  private routine = { needed: 0, left: 0, length: FIRST_ROUTINE };
  private starts = 0;
  private rests = 0;

  constructor(private readonly session: Session) {}

  /**
   * Tries a case until it gets past its set-up, or no remedy is left.
   * @param reply in place of `patience.reply`
   */
  async run(purpose: Purpose, server: number, reply?: number): Promise<Attempt> {
    const { routine } = this;
    if (routine.left > 0 && routine.left--) await this.restart();
    const tryOnce = (): Promise<Attempt> => this.tryOnce(purpose, server, reply);
    let current = await tryOnce();
    if (current.unanswered && current.stalled !== CONNECT) current = await this.afterSilence(current, tryOnce);
    const treated = new Set<string>();
    let restarted = false;
    for (let step = current.stalled; step !== undefined && !treated.has(step); step = current.stalled) {
      treated.add(step);
      const remedies = this.remediesFor(step);
      for (const remedy of remedies) {
        await this.apply(remedy);
        current = following(current, REMEDIES[remedy], await tryOnce());
        if (current.stalled === step) continue;
        this.helped.set(step, remedy);
        restarted ||= remedy === 'restart';
        break;
      }
      if (current.stalled === step) current = this.giveUp(step, current, remedies.length > 0);
      else this.session.memory.unreached.delete(step);
    }
    if (restarted && ++routine.needed >= 2)
      Object.assign(routine, { left: routine.length, length: 4 * routine.length });
    else if (!restarted && routine.left === 0 && !current.stalled) routine.needed = 0;
    return current;
  }

  /** Leaves a SUT that has forgotten what came before, or one that will be tried for when it is next needed. */
  async restart(): Promise<void> {
    const { clock } = this.session.supervisor.sut;
    const began = clock.now();
    this.death = undefined;
    await this.reasonOf(this.session.supervisor.restart());
    this.restartMs = clock.now() - began;
  }

  /** A SUT that has been started since the last look has no AS pending. */
  noteStart(): void {
    const { starts, restartable } = this.session.supervisor.sut;
    if (starts !== this.starts && restartable) this.session.memory.pendingUntil.fill(0);
    this.starts = starts;
  }

  /** Has the next try at this step wait in full. */
  retryInFull(step: string): void {
    const known = this.session.memory.unreached.get(step);
    if (known) known.due = true;
  }

  /** One try, with no remedy. */
  async tryOnce(purpose: Purpose, server: number, reply?: number): Promise<Attempt> {
    const { session } = this;
    const { supervisor, memory } = session;
    for (let tries = 1; ; tries++) {
      const absence = await this.revive();
      if (absence) {
        const result = blankResult(purpose, session.catalogue, 'inconclusive', absence);
        return { result, evident: [], stalled: CONNECT };
      }
      this.noteStart();
      const outcome = await attempt(purpose, server, session, reply);
      this.death = outcome.death;
      if (outcome.unsure && !memory.probeWhileDown && supervisor.sut.profile.transport.listen) {
        memory.probeWhileDown = 'now';
        supervisor.prober.forget('down');
        continue;
      }
      memory.probeWhileDown &&= 'done';
      const { habits, profile } = supervisor.sut;
      if (
        outcome.servedLate &&
        !habits.slowToServe &&
        !profile.transport.listen &&
        supervisor.prober.knows('down', GENTLE)
      ) {
        habits.slowToServe = true;
        continue;
      }
      if (!outcome.lossy || outcome.result.verdict !== 'inconclusive' || tries >= MAX_LOSSY_TRIES) return outcome;
    }
  }

  /** Gives the reason if a SUT that has died stays away. */
  private async revive(): Promise<string | undefined> {
    const { supervisor, memory } = this.session;
    const known = memory.unreached.get(CONNECT);
    if (!this.death) return undefined;
    if (known && !known.due && !(await supervisor.isBack())) return known.reason;
    const absence = known && !known.due ? undefined : await this.reasonOf(supervisor.revive(this.death));
    if (!absence) this.death = undefined;
    return absence;
  }

  /** A SUT that says nothing at all may have died of the last case's end, or have needed a pause after it. */
  private async afterSilence(first: Attempt, tryOnce: () => Promise<Attempt>): Promise<Attempt> {
    const { supervisor, memory } = this.session;
    if (memory.unreached.has(first.stalled ?? '')) return first;
    await this.apply('pause');
    const second = await tryOnce();
    if (second.unanswered) return second;
    if (first.death?.kind !== 'crash' && !first.lossy && !supervisor.sut.profile.transport.listen)
      supervisor.lengthenPause();
    return following(first, REMEDIES.pause, second);
  }

  private remediesFor(step: string): Remedy[] {
    const { supervisor, memory } = this.session;
    const { actions, restartable, profile } = supervisor.sut;
    const strongest = restartable ? 'restart' : 'rest';
    const known = memory.unreached.get(step);
    // Getting an association has had its own waits and restarts.
    if (step.startsWith(CONNECT)) return known || profile.transport.listen ? [] : [strongest];
    if (known) return known.due ? [strongest] : [];
    const canAct = actions.has('unblock') || (actions.has('down') && actions.has('up'));
    const all: Remedy[] = ['association', 'pause', ...(canAct ? (['actions'] as const) : []), strongest];
    return all.slice(Math.max(0, all.indexOf(this.helped.get(step) ?? 'association')));
  }

  private async apply(remedy: Remedy): Promise<void> {
    const { sut, waiter } = this.session.supervisor;
    const { timers, patience } = sut.profile;
    if (remedy === 'pause') await waiter.sleep(Math.max(patience.silence, 2 * sut.habits.pause));
    else if (remedy === 'rest') {
      // A SUT on which a long rest has been wasted gets no more than its ASes need to leave AS-PENDING.
      const inFull = this.rests++ === 0 || [...this.helped.values()].includes('rest');
      await waiter.sleep(Math.max(inFull ? patience.connect : 0, expiryWindow(timers.recovery, patience).latest));
    } else if (remedy === 'actions') await this.act();
    else if (remedy === 'restart') await this.restart();
  }

  /** Undoes whatever management may have done, or been taken to have done. */
  private async act(): Promise<void> {
    const { sut, waiter } = this.session.supervisor;
    const { actions, machine } = sut;
    for (const { id, localPort, blocked } of actions.has('unblock') ? machine.config.topology.asps : [])
      if (!blocked)
        await this.reasonOf(actions.run('unblock', { aspId: id?.toString(), localPort: localPort?.toString() }));
    if (!actions.has('down') || !actions.has('up')) return;
    sut.toldToGo = true;
    await this.reasonOf(actions.run('down'));
    await waiter.sleep(sut.profile.patience.silence);
    await this.reasonOf(actions.run('up'));
  }

  /** @param inFull it has just had its remedies */
  private giveUp(step: string, outcome: Attempt, inFull: boolean): Attempt {
    const { unreached } = this.session.memory;
    const { result } = outcome;
    const known = unreached.get(step);
    const failing = (known && this.failing.get(step)) ?? { cases: 0, retryAt: FIRST_RETRY };
    if (known?.due) failing.retryAt *= 4;
    this.failing.set(step, failing);
    // A brief try says less about the cause than the full one did.
    const isFull = inFull || !known || known.due;
    const reason = (isFull && result.verdict === 'inconclusive' ? result.reason : known?.reason) ?? '';
    unreached.set(step, { reason, due: ++failing.cases >= failing.retryAt });
    return result.verdict === 'inconclusive' && reason ? { ...outcome, result: { ...result, reason } } : outcome;
  }

  /** Gives what went wrong with an action, as the supervisor gives a reason. */
  private async reasonOf(work: Promise<string | undefined>): Promise<string | undefined> {
    try {
      return await work;
    } catch (error) {
      if (error instanceof Impostor || !(error instanceof ActionError)) throw error;
      this.session.supervisor.sut.notes.add(error.message);
      return error.message;
    }
  }
}

/** The later of two tries. Of the earlier, only a death stays, and the trace if it leads to one or to the remedy. */
function following(earlier: Attempt, how: string, later: Attempt): Attempt {
  const { findings, incidental = [] } = earlier.result;
  const isDeath = ({ kind }: CaseResult['findings'][number]): boolean => kind !== 'violation';
  // An association that never answered may only have come too soon.
  const excused = earlier.unanswered && earlier.death?.extent === 'association';
  const deaths = excused ? [] : [...findings, ...incidental].filter(isDeath);
  const again = later.stalled !== undefined && later.stalled === earlier.stalled;
  if (again && (deaths.length === 0 || later.death)) return later;
  const note = `Tried again ${how}`;
  const result = afterTry(earlier.result, deaths, note, later.result);
  return { ...later, result, evident: [...later.evident, ...deaths] };
}
