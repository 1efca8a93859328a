// Plays steps against a SUT, keeping its associations from one script to the next.
import type { Catalogue } from '../../harness/oracle/catalogue.js';
import type { AspState } from '../../harness/reference/state.js';
import { expiryWindow } from '../../harness/reference/tolerance.js';
import type { Sut } from '../../harness/sut/sut.js';
import { framingRisk, keepsFraming, type Risk } from '../../harness/sut/framing.js';
import { sendStep, stateAfter, STATES, typeOf, type SendStep, type Step } from '../script.js';
import type { InputSet } from '../input-set.js';
import { Handshakes } from './handshakes.js';
import type { Death } from '../../harness/sut/death.js';
import { Supervisor } from '../../harness/sut/supervisor.js';
import { playedAsps } from '../valid-messages.js';
import type { AssociationCost } from './association-cost.js';
import { OutputWatch } from './diagnosis.js';
import { History } from './history.js';
import { Judge } from './judge.js';
import type { Link } from './link.js';
import { Links } from './links.js';
import { Preamble } from './preamble.js';
import type { Waiter } from '../../harness/sut/waiter.js';

/** After this many probes that overtook no reply, the SUT is taken to answer in order. A wait in vain counts for many. */
const LATE_TRIES = 500;
const FUTILE_WAIT = 30;
/** After this many long messages or wrong versions in a row that the SUT read past, it is taken to keep its framing. */
const FRAMING_TRIES = 500;

export interface PlayOptions {
  /** How long a silence has to last. */
  patience: number;
  /** A new association costs too much now. */
  keepAssociation?: boolean;
  /** Asked before each input, which is left out if this says so. */
  admit?(step: SendStep, state: AspState, history: readonly Step[]): Promise<boolean>;
}

export class Session {
  readonly judge: Judge;
  readonly supervisor: Supervisor;
  readonly waiter: Waiter;
  readonly history = new History();
  readonly preamble: Preamble;
  readonly watch: OutputWatch;
  private readonly links: Links;
  /** The state that a burst leads to, before its acknowledgements have come. */
  private ahead: AspState | undefined;
  /** A message since the last sign of life may have cost the SUT its framing. */
  private risk: Risk | undefined;
  private lateTries = LATE_TRIES;
  private framingTries = FRAMING_TRIES;
  private revived = false;

  constructor(
    readonly sut: Sut,
    readonly inputSet: InputSet,
    catalogue: Catalogue,
    signal: AbortSignal,
  ) {
    this.judge = new Judge(sut.machine, catalogue, sut.clock);
    this.supervisor = new Supervisor(sut, signal);
    const { waiter } = this.supervisor;
    this.waiter = waiter;
    this.watch = new OutputWatch(this.supervisor);
    this.links = new Links(this.supervisor, inputSet, this.judge);
    const handshakes = new Handshakes(sut, inputSet, waiter, this.history);
    this.preamble = new Preamble(this.links, handshakes, this.judge, this.history, waiter);
  }

  /** Those whose association is open, and has had more than probes. */
  get peers(): number[] {
    return [...this.links.open].flatMap(([peer, { used }]) => (used ? peer : []));
  }

  get cost(): AssociationCost {
    return this.links.cost;
  }

  /** How often the SUT has closed an association. */
  get losses(): number {
    return this.links.losses;
  }

  /** The SUT answers no probe. */
  get unprobed(): boolean {
    return this.links.unprobed;
  }

  /** Whether a script may use this association. */
  admits(peer: number): boolean {
    const { asp } = this.supervisor.witness;
    return peer === 0 || (asp !== null && playedAsps(this.inputSet.config)[peer] !== asp);
  }

  /**
   * Starts the SUT if the profile can. Gives the reason if it does not answer.
   * @param check runs before any association is kept open, and may give a reason of its own
   */
  async open(check?: (absence: string | undefined) => Promise<string | undefined>): Promise<string | undefined> {
    const { supervisor, sut } = this;
    const { config } = this.inputSet;
    const [first] = playedAsps(config);
    const spare = config.topology.asps.findLast((asp) => asp !== first && !asp.blocked && asp.localPort);
    const witnesses = [...(spare ? [spare] : []), {}];
    if (!check) supervisor.witnesses = witnesses;
    const began = performance.now();
    const absence = await supervisor.open();
    this.cost.restartMs = performance.now() - began;
    const reason = check ? await check(absence) : absence;
    supervisor.witnesses = witnesses;
    return reason ?? (check && !sut.profile.transport.listen ? supervisor.meet(sut.profile.patience.reply) : undefined);
  }

  /** Restarts a SUT that has died, or waits for its supervisor to. Gives whether it is back. */
  async revive(death: Death): Promise<boolean> {
    this.revived = true;
    await this.renew('abort');
    return !(await this.supervisor.revive(death));
  }

  /**
   * Makes a SUT that lives forget what came before: by a restart, or else by letting T(r) run out. Gives whether it is back.
   * @param longest a wait that would take longer is left out
   */
  async reset(longest: number): Promise<boolean> {
    const { restartable, profile } = this.sut;
    await this.renew();
    if (restartable) return !(await this.supervisor.restart());
    const { latest } = expiryWindow(profile.timers.recovery, profile.patience);
    if (profile.role !== 'asp' && latest <= longest) await this.waiter.sleep(latest);
    return true;
  }

  /** Whether a SUT that has fallen silent speaks again before `patience.reply` is over; undefined if it has no way to. */
  async wakes(): Promise<boolean | undefined> {
    const { waiter, supervisor, sut } = this;
    const witnessed = (): number => supervisor.witness.line?.heard ?? 0;
    const heard = (): number => [...this.links.open.values()].reduce((sum, link) => sum + link.heard, witnessed());
    const before = heard();
    const left = sut.profile.patience.reply - waiter.quick;
    const open = witnessed() > 0 || [...this.links.open.values()].some(({ closure }) => !closure);
    if (open) return waiter.until(() => heard() > before, left);
    // One that connects has had `patience.connect` to do so.
    return sut.profile.transport.listen ? false : undefined;
  }

  /** Ends every association, so that what follows depends on nothing before it. */
  async renew(how: 'close' | 'abort' = 'close'): Promise<void> {
    await Promise.all([...this.links.open.values()].map((link) => link[how]()));
    this.links.open.clear();
    this.history.steps = [];
    this.links.values.forget();
    this.ahead = undefined;
    this.judge.restart();
  }

  /** Closes the associations of `peers`, and throws `Death` if the SUT does not outlive that. */
  async hangUp({ patience }: PlayOptions): Promise<void> {
    for (const [peer, link] of [...this.links.open]) if (link.used) await this.links.recover(peer, link, patience);
  }

  /** Throws `Death` if the SUT dies. Violations are left with the judge. */
  async play(steps: readonly Step[], playing: PlayOptions): Promise<void> {
    this.history.trim();
    // After an input that broke the framing, there is no association yet.
    const [first] = steps;
    if (this.eager && first?.do === 'reach' && first.peer === 0 && this.links.open.size === 0)
      await this.links.connect(0, playing.patience);
    let unprobed = this.rush(steps);
    for (const step of unprobed ? steps.slice(1) : steps) {
      if (step.do !== 'wait' && !this.admits(step.peer)) continue;
      if (unprobed && !this.joins(step, unprobed)) unprobed = await this.probe(unprobed, playing);
      if (step.do === 'reach')
        await this.preamble.reach(step.peer, step.state, playing.patience, playing.keepAssociation);
      else if (step.do === 'send') {
        const link = this.links.open.get(step.peer) ?? (await this.links.connect(step.peer, playing.patience));
        const state = this.ahead ?? link.state;
        if (playing.admit && !(await playing.admit(step, state, this.history.steps))) continue;
        if (unprobed && (!unprobed.burst || unprobed.origin?.anomaly) && this.pipelines) this.separate(link);
        if (!unprobed) this.risk = undefined;
        if (link.unframed && this.risk !== 'header') this.risk = framingRisk(step.bytes) ?? this.risk;
        this.history.sent(sendStep(step.peer, step, true, state), unprobed !== undefined);
        this.send(link, step, state);
        unprobed = this.mayGoOn(link, step) ? step : await this.probe(step, playing);
      } else {
        this.history.steps.push(step);
        if (step.do === 'drop') await this.links.drop(step.peer, playing.patience);
        else await this.linger(step.ms, playing);
      }
    }
    if (unprobed) await this.probe(unprobed, playing);
    this.watch.check();
  }

  /** Lets time pass, with nothing held back meanwhile. */
  async pause(ms: number): Promise<void> {
    for (const link of this.links.open.values()) link.flush();
    await this.waiter.sleep(ms);
  }

  /** Lets time pass, and then makes sure that the SUT still lives. */
  async linger(ms: number, playing: PlayOptions): Promise<void> {
    await this.pause(ms);
    const [peer, link] = [...this.links.open][0] ?? [0, await this.links.connect(0, playing.patience)];
    await this.links.check(peer, link, playing.patience);
    this.watch.check();
  }

  /** Takes the ASPs of further associations away, so that a script starts with the first alone. */
  async dismissOthers(playing: PlayOptions): Promise<void> {
    for (const peer of this.links.open.keys()) if (peer > 0) await this.play([{ do: 'drop', peer }], playing);
  }

  /** Lets the handshake at the start of several inputs go out with them. Gives its last request if it does. */
  private rush(steps: readonly Step[]): SendStep | undefined {
    const [first] = steps;
    if (first?.do !== 'reach' || steps.length <= 2 || !this.eager) return undefined;
    if (!this.preamble.rush(first.peer, first.state)) return undefined;
    this.ahead = first.state;
    this.risk = undefined;
    // It has had its probe, and so needs none to set it apart.
    return sendStep(first.peer, this.history.steps.at(-1) as SendStep, true);
  }

  /**
   * Whether a step can go out in the same burst.
   * One that breaks the framing would cost the others their replies, and one with a value of the SUT's needs them.
   */
  private joins(step: Step, { peer }: SendStep): boolean {
    if (step.do !== 'send' || step.peer !== peer || step.connection || step.uses) return false;
    return !this.links.open.get(peer)?.unframed || keepsFraming(step.bytes);
  }

  /** Whether probes can go out without being waited for: the SUT answers each one, and does so in order. */
  private get pipelines(): boolean {
    const { prober } = this.supervisor;
    return this.judge.sparing && !this.judge.trace && STATES.every((state) => prober.beats(state));
  }

  /** Whether to wait as seldom as can be. Once the SUT has died, it matters more to know the state that each input meets. */
  private get eager(): boolean {
    return this.pipelines && !this.revived && this.sut.profile.role !== 'asp';
  }

  /** Whether the next input may follow this one before anything has been heard of it. */
  private mayGoOn({ unframed }: Link, { bytes, burst = false }: SendStep): boolean {
    const { eager } = this;
    if (!unframed || !framingRisk(bytes)) return burst || eager;
    return eager && this.framingTries <= 0 && keepsFraming(bytes);
  }

  private separate(link: Link): void {
    this.history.probed();
    this.judge.separate(link.sendProbe());
  }

  private send(link: Link, step: SendStep, state: AspState): void {
    const { role } = this.sut.profile;
    const type = typeOf(this.inputSet.config.table, step.bytes);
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

  private async probe({ peer, bytes }: SendStep, playing: PlayOptions): Promise<undefined> {
    const { judge, waiter } = this;
    const link = this.links.open.get(peer);
    this.history.probed();
    this.ahead = undefined;
    if (!link) return;
    if (link.unframed && !keepsFraming(bytes)) {
      // Where the next message starts is now anyone's guess, so only another association can be asked.
      if (judge.trace || this.sut.profile.transport.listen) await link.until(() => false, 4 * waiter.brief);
      return this.links.recover(peer, link, playing.patience);
    }
    const { heard } = link;
    const type = typeOf(this.inputSet.config.table, bytes);
    // The probe is then a request too, which could undo this one or share its answer.
    if (/^ASP..$/.test(type ?? '') && !this.supervisor.prober.beats(link.state))
      await link.until(() => link.heard > heard, waiter.brief);
    await this.links.check(peer, link, playing.patience, this.risk);
    this.watch.check();
    if (this.risk) this.framingTries = link.closure ? FRAMING_TRIES : this.framingTries - 1;
    if (!link.closure && (judge.trace || this.lateTries > 0) && judge.awaiting) {
      const came = await link.until(() => !judge.awaiting, judge.trace ? 10 * waiter.brief : waiter.brief);
      this.lateTries = came ? LATE_TRIES : this.lateTries - FUTILE_WAIT;
    }
    judge.sparing = --this.lateTries <= 0;
    judge.settle();
  }
}
