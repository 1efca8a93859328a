// The record of one case: its trace, the oracle that watches it, and its findings.
import type { Table } from '../codec/index.js';
import { violation, type Catalogue } from '../oracle/catalogue.js';
import { evidenceOf, Oracle, type Judgement, type Matters } from '../oracle/oracle.js';
import type { ActionName, Profile } from '../profile/profile.js';
import type { ActionValues } from '../reference/procedure.js';
import type { NodeState } from '../reference/state.js';
import type { Finding, TraceEvent } from '../results/results.js';
import { toHex } from '../support/bytes.js';
import type { Clock } from '../support/clock.js';
import { Interrupted } from '../support/errors.js';
import { formatDuration } from '../support/text.js';
import { ActionError, Unsupported } from '../sut/actions.js';
import { isRecovering, longestRecovery } from '../sut/packet-loss.js';
import type { Supervisor } from '../sut/supervisor.js';
import type { Sut } from '../sut/sut.js';
import type { Association } from '../transport/association.js';
import { Decided, Inconclusive, Skipped } from './endings.js';
import { Evidence } from './evidence.js';
import { cited, Findings } from './findings.js';
import type { Mark } from './mark.js';
import type { Memory } from './memory.js';

export type { Mark };

/** Past this many events a SUT is flooding, and the rest go unrecorded. */
const MAX_TRACE = 2000;
const MAX_TRACE_OCTETS = 1 << 20;
const POLL_MS = 50;

export interface ExchangeOptions {
  supervisor: Supervisor;
  catalogue: Catalogue;
  /** The requirements that the case is about; the first is what a missed expectation breaks. */
  covers: readonly string[];
  symptoms?: readonly string[];
  memory: Memory;
  signal?: AbortSignal;
  /** In place of the profile's `patience.reply`. */
  reply?: number;
}

export class Exchange {
  readonly trace: TraceEvent[] = [];
  oracle: Oracle<Mark>;
  readonly sut: Sut;
  readonly supervisor: Supervisor;
  readonly memory: Memory;
  readonly findings: Findings;
  readonly evidence = new Evidence();
  /** Those that are open or have been. */
  readonly associations = new Set<Association>();
  /** The case has waited for a timer or a silence. */
  waited = false;
  /** The step at which the case could not get to a state that it needs. With another start, it might. */
  stalled: string | undefined;
  /** The newest message or action that the case itself sent. */
  lastStimulus: Mark | undefined;
  /** The SUT flooded the case before this one. */
  readonly wary: boolean;
  /** Why sigspec had to drop an association, after which the case cannot go on. */
  private overrun: string | undefined;
  private readonly began: number;
  private readonly watchers = new Set<() => void>();
  private setupDepth = 0;
  private octets = 0;
  /** The oracle is naming what has not come. */
  private settling = false;
  /** What the message that the oracle is judging has carried out. */
  private fulfilled: string[] | undefined;

  constructor(private readonly options: ExchangeOptions) {
    const { supervisor, catalogue, covers, symptoms, memory } = options;
    const { sut } = supervisor;
    this.sut = sut;
    this.supervisor = supervisor;
    this.findings = new Findings(catalogue, covers, symptoms);
    this.memory = memory;
    this.wary = memory.flooded === true;
    memory.flooded = false;
    this.began = sut.clock.now();
    const state = sut.machine.initial();
    for (const server of state.servers)
      if ((memory.pendingUntil[server.id] ?? 0) > this.began) server.state = 'unknown';
    this.oracle = this.oracleFrom(state);
  }

  get profile(): Profile {
    const { profile } = this.sut;
    const { reply } = this.options;
    return reply === undefined ? profile : { ...profile, patience: { ...profile.patience, reply } };
  }

  get table(): Table {
    return this.sut.machine.config.table;
  }

  get clock(): Clock {
    return this.sut.clock;
  }

  get signal(): AbortSignal | undefined {
    return this.options.signal;
  }

  get inSetup(): boolean {
    return this.setupDepth > 0;
  }

  /** The oracle has seen the case's own exchange take a wrong course. */
  get derailed(): boolean {
    return this.findings.derailed;
  }

  /** A packet was lost on the way, so what came when, and in which order, may not be the SUT's doing. */
  get lossy(): boolean {
    return [...this.associations].some((association) => (association.path?.().losses ?? 0) > 0);
  }

  record(event: Omit<TraceEvent, 'at' | 'hex' | 'frame'>, bytes?: Uint8Array): Mark {
    const at = this.clock.now();
    const setup = event.setup ?? this.inSetup;
    this.octets += bytes?.length ?? 0;
    if (this.trace.length >= MAX_TRACE || this.octets > MAX_TRACE_OCTETS) {
      const text = 'The rest of the exchange was judged but is too long to keep';
      if (this.trace.at(-1)?.text !== text) this.trace.push({ at: this.elapsed(), kind: 'note', text });
      return { index: undefined, at, setup, bytes };
    }
    const { kind, peer, stream, ppid, unordered, text } = event;
    const hex = bytes && toHex(bytes);
    const index =
      this.trace.push({
        at: this.elapsed(),
        kind,
        peer,
        stream,
        ppid,
        unordered,
        text,
        hex,
        setup: setup || undefined,
      }) - 1;
    return { index, at, setup, bytes };
  }

  /** The SUT has forgotten all that the case has done so far. */
  sutRestarted(): void {
    this.oracle = this.oracleFrom(this.sut.machine.initial());
  }

  /** Has the oracle judge a message from the SUT. Gives the event that it answers, if it answers one. */
  judge(...[peer, packet, at, mark, decoded]: Parameters<Oracle<Mark>['received']>): Mark | undefined {
    this.fulfilled = undefined;
    const { lost } = this.oracle;
    const cause = this.oracle.received(peer, packet, at, mark, decoded);
    // With the oracle lost, nobody knows what a reply is for, and it is taken for one in passing.
    mark.fulfils = lost && decoded?.type ? [] : this.fulfilled;
    return cause;
  }

  /** Says whether an event belongs to the set-up, once that is known. */
  classify(mark: Mark, setup: boolean): void {
    mark.setup = setup;
    const event = this.trace[mark.index ?? -1];
    if (event) event.setup = setup || undefined;
  }

  elapsed(): number {
    return Math.round((this.clock.now() - this.began) * 1000) / 1000;
  }

  /** Runs steps that only serve to reach a state. If one does not work, the case is inconclusive. */
  async setup<T>(steps: () => Promise<T>): Promise<T> {
    this.setupDepth++;
    try {
      return await steps();
    } finally {
      this.setupDepth--;
    }
  }

  /** Waits until `look` finds something. Gives undefined when time runs out, which it does not while a lost packet is sent again. */
  async until<T>(look: () => T | undefined, ms: number): Promise<T | undefined> {
    const { patience } = this.profile;
    const recovering = (): boolean => [...this.associations].some(isRecovering) && !this.supervisor.vitals.ended;
    let found = await this.watch(look, ms);
    if (found !== undefined || !recovering()) return found;
    const deadline = this.clock.now() + longestRecovery(patience);
    while (found === undefined && recovering() && this.clock.now() < deadline) found = await this.watch(look, POLL_MS);
    // What has only now arrived has yet to be answered.
    return found === undefined ? this.watch(look, Math.min(ms, patience.reply)) : found;
  }

  /** Like `until`, by the clock alone. It looks again after every event. */
  async watch<T>(look: () => T | undefined, ms: number): Promise<T | undefined> {
    const { signal } = this;
    const found = await new Promise<T | undefined>((resolve) => {
      const first = look();
      if (first !== undefined || signal?.aborted || this.overrun) return resolve(first);
      const finish = (value: T | undefined): void => {
        cancel();
        this.watchers.delete(watch);
        signal?.removeEventListener('abort', giveUp);
        resolve(value);
      };
      const giveUp = (): void => finish(undefined);
      const watch = (): void => {
        const value = look();
        if (value !== undefined || this.overrun) finish(value);
      };
      const cancel = this.clock.after(ms, giveUp);
      this.watchers.add(watch);
      signal?.addEventListener('abort', giveUp);
    });
    if (signal?.aborted) throw new Interrupted();
    if (this.overrun) throw new Inconclusive(this.overrun);
    return found;
  }

  /** Ends the case at its next wait. What was due may be among the messages that were dropped, so none is missed. */
  overflowed(direction: 'receive' | 'send', peer: string): void {
    this.memory.flooded ||= direction === 'receive';
    this.overrun ??= `The SUT ${direction === 'send' ? 'stopped reading from' : 'flooded'} ${peer}, so sigspec dropped the association`;
    this.record({ kind: 'note', text: this.overrun });
    this.oracle.giveUp();
  }

  /** Tells whoever waits that something has happened. */
  changed(): void {
    for (const watch of [...this.watchers]) watch();
  }

  async wait(ms: number): Promise<void> {
    this.waited = true;
    await this.until(() => undefined, ms);
  }

  /** Runs one of the profile's actions. One that fails makes the case inconclusive. */
  async act(name: ActionName, told: Record<string, string | number | undefined> = {}): Promise<string> {
    const entries = Object.entries(told).filter(([, value]) => value !== undefined);
    const values: ActionValues = Object.fromEntries(entries.map(([key, value]) => [key, String(value)]));
    const mark = this.record({
      kind: 'action',
      text: [name, ...entries.map(([key, value]) => `${key}=${value}`)].join(' '),
    });
    if (!mark.setup && name !== 'delivered') this.lastStimulus = mark;
    if (name === 'down') this.sut.toldToGo = true;
    this.oracle.action(name, values, mark.at, mark);
    try {
      return await this.sut.actions.run(name, values);
    } catch (error) {
      if (!(error instanceof ActionError)) throw error;
      // The oracle would otherwise miss what the action never caused.
      this.oracle.giveUp();
      throw error instanceof Unsupported ? new Skipped(error.message) : new Inconclusive(error.message);
    }
  }

  /** Records that the case has held an event against a requirement, which that event could have broken. */
  hold(because: string | undefined, event: Mark | undefined = this.lastStimulus): void {
    const requirement = because ?? this.options.covers[0];
    if (requirement && !this.inSetup && this.options.catalogue.has(requirement))
      this.evidence.add('case', requirement, event);
  }

  /** Records that a requirement was broken. A `may` cannot be. */
  blame(
    because: string | undefined,
    text: string,
    evidence: { observed?: Mark; cause?: Mark; expected?: string; kind?: Finding['kind']; absence?: boolean } = {},
  ): void {
    const { observed, cause = this.lastStimulus, expected, kind = 'violation', absence = !observed } = evidence;
    const finding = violation(this.options.catalogue, because ?? this.options.covers[0] ?? '', text, {
      ...evidenceOf(cause, observed),
      expected,
      kind,
    });
    if (kind !== 'violation') finding.level = 'must';
    if (finding.level === 'may') throw new Inconclusive(`${text}, which the RFC allows`);
    this.findings.add({ finding, cause, observed, about: 'content', stated: true, absence });
  }

  /** Ends the case over something that did not come. The oracle has the first word, since it knows best why. */
  missed(because: string | undefined, text: string, expected?: string, observed?: Mark): never {
    // The wait may have been cut short, and then nothing has had its time yet.
    const overdue = this.clock.now() - this.profile.patience.reply + 1;
    if (this.inSetup) {
      this.reportMissing(overdue, (_cause, _because, type) => type !== 'NTFY');
      this.stalled ??= expected ?? text;
      const requirement = because && this.options.catalogue.get(because);
      throw new Inconclusive(
        `Setting up: ${requirement ? cited(text, { ...requirement, requirement: because }) : text}`,
      );
    }
    this.reportMissing(overdue, this.matters);
    if (!this.derailed) this.blame(because, text, { expected, observed, absence: true });
    throw new Decided();
  }

  /** Waits for whatever the reference still expects from the case's own stimuli, and reports what does not come. */
  async settle(): Promise<void> {
    const { matters } = this;
    await this.until(() => !this.oracle.awaiting(matters) || undefined, this.profile.patience.reply);
    // Optional messages may still be on their way, so the oracle forgets them only if something is missing.
    if (this.oracle.awaiting(matters)) this.reportMissing(undefined, matters);
  }

  /** A wait in words, with the key that sets it, since no RFC does. */
  waitText(ms: number): string {
    const { reply, silence, connect, alignment } = this.profile.patience;
    const [key] = Object.entries({ reply, silence, connect, alignment }).find(([, each]) => each === ms) ?? [];
    return `${formatDuration(ms)}${key ? ` (patience.${key})` : ''}`;
  }

  private oracleFrom(state: NodeState): Oracle<Mark> {
    return new Oracle({
      machine: this.sut.machine,
      catalogue: this.options.catalogue,
      state,
      report: (judgement) => this.keep(judgement),
      withdraw: (finding) => this.findings.remove(finding),
      answered: (effects) => void (this.fulfilled = effects.map(({ because }) => because)),
      held: (requirement, mark) => this.evidence.add('oracle', requirement, mark),
    });
  }

  private reportMissing(upTo: number | undefined, matters: Matters<Mark>): void {
    this.settling = true;
    this.oracle.settle(this.clock.now(), upTo, matters);
    this.settling = false;
  }

  private keep(judgement: Judgement<Mark>): void {
    const { finding, observed } = judgement;
    if (this.settling && !observed) finding.message += ` within ${this.waitText(this.profile.patience.reply)}`;
    this.findings.add({ ...judgement, absence: this.settling });
  }

  /** Nearly every request causes a Notify on the side, and only the cases about that are held to it. */
  private readonly matters: Matters<Mark> = (cause, because, type) =>
    !cause?.setup && (this.options.covers.includes(because) || (cause !== undefined && type !== 'NTFY'));
}
