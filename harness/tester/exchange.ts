// The record of one case: its trace, the oracle that watches it, and its findings.
import { MessageClass, type Table } from '../codec/index.js';
import { requirementOf, violation, type Catalogue } from '../oracle/catalogue.js';
import { evidenceOf, Oracle, type Judgement, type Matters } from '../oracle/oracle.js';
import type { ActionName, Profile } from '../profile/profile.js';
import type { ActionValues } from '../reference/procedure.js';
import type { Finding, TraceEvent } from '../results/results.js';
import { toHex } from '../support/bytes.js';
import { ActionError } from '../sut/actions.js';
import type { Clock } from '../support/clock.js';
import { Decided, Inconclusive, Interrupted } from './endings.js';
import type { Sut } from '../sut/sut.js';

/** Past this many events a SUT is flooding, and the rest go unrecorded. */
const MAX_TRACE = 2000;
const MAX_TRACE_OCTETS = 1 << 20;
const MAX_JUDGEMENTS = 500;

/** An event of the trace, as findings point to it. */
export interface Mark {
  index: number | undefined;
  at: number;
  /** It only served to reach or leave the case's starting state. */
  setup: boolean;
  bytes?: Uint8Array;
  /** The case itself asked for this message. */
  expected?: boolean;
}

/** What a run remembers from one case to the next. */
export interface Memory {
  /** By AS: until when an earlier case may have left it pending. */
  pendingUntil: number[];
  /** By set-up step: how often in a row it has failed, and why. */
  failures: Map<string, { count: number; reason: string }>;
  /** The SUT connects only when started, so it has to be restarted for each association. */
  restartToConnect?: boolean;
  /** What became of the first CLDT that a SUA gateway was to relay. */
  relay?: 'seen' | 'declined' | 'lost';
  /** The SUT flooded the latest case. */
  flooded?: boolean;
}

export interface ExchangeOptions {
  sut: Sut;
  catalogue: Catalogue;
  /** The requirements that the case is about; the first is what a missed expectation breaks. */
  covers: readonly string[];
  symptoms?: readonly string[];
  memory: Memory;
  signal?: AbortSignal;
}

export class Exchange {
  readonly trace: TraceEvent[] = [];
  readonly oracle: Oracle<Mark>;
  readonly sut: Sut;
  readonly memory: Memory;
  /** The case has waited for a timer or a silence. */
  waited = false;
  /** The SUT hung up or left something unanswered, so it may be gone. */
  suspect = false;
  /** The newest message or action that the case itself sent. */
  lastStimulus: Mark | undefined;
  /** The SUT flooded the case before this one. */
  readonly wary: boolean;
  /** Why sigspec had to drop an association, after which the case cannot go on. */
  private overrun: string | undefined;
  private readonly judgements: Judgement<Mark>[] = [];
  private readonly began: number;
  private readonly watchers = new Set<() => void>();
  private setupDepth = 0;
  private octets = 0;

  constructor(private readonly options: ExchangeOptions) {
    const { sut, catalogue, memory } = options;
    this.sut = sut;
    this.memory = memory;
    this.wary = memory.flooded === true;
    memory.flooded = false;
    this.began = sut.clock.now();
    const state = sut.machine.initial();
    for (const server of state.servers)
      if ((memory.pendingUntil[server.id] ?? 0) > this.began) server.state = 'unknown';
    this.oracle = new Oracle({ machine: sut.machine, catalogue, state, report: (judgement) => this.keep(judgement) });
  }

  get profile(): Profile {
    return this.sut.profile;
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
    return this.judgements.some((judgement) => judgement.about === 'course' && this.isOwn(judgement));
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
    const { kind, peer, stream, ppid, text } = event;
    const hex = bytes && toHex(bytes);
    const index =
      this.trace.push({ at: this.elapsed(), kind, peer, stream, ppid, text, hex, setup: setup || undefined }) - 1;
    return { index, at, setup, bytes };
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

  /** Waits until `look` finds something, looking again after every event. Gives undefined when time runs out. */
  async until<T>(look: () => T | undefined, ms: number): Promise<T | undefined> {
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
    this.suspect ||= direction === 'send';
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
    this.oracle.action(name, values, mark.at, mark);
    try {
      return await this.sut.actions.run(name, values);
    } catch (error) {
      if (!(error instanceof ActionError)) throw error;
      // The oracle would otherwise miss what the action never caused.
      this.oracle.giveUp();
      throw new Inconclusive(error.message);
    }
  }

  /** Records that a requirement was broken. A `may` cannot be. */
  blame(
    because: string | undefined,
    text: string,
    evidence: { observed?: Mark; cause?: Mark; expected?: string; kind?: Finding['kind'] } = {},
  ): void {
    const { observed, cause = this.lastStimulus, expected, kind = 'violation' } = evidence;
    const finding = violation(this.options.catalogue, because ?? this.options.covers[0] ?? '', text, {
      ...evidenceOf(cause, observed),
      expected,
      kind,
    });
    if (kind !== 'violation') finding.level = 'must';
    if (finding.level === 'may') throw new Inconclusive(`${text}, which the RFC allows`);
    this.judgements.push({
      finding,
      cause: cause && { ...cause, setup: false },
      observed: observed && { ...observed, expected: true, setup: false },
      about: 'content',
    });
    if (!cause && !observed) this.own.add(finding);
  }

  /** Ends the case over something that did not come. The oracle has the first word, since it knows best why. */
  missed(because: string | undefined, text: string, expected?: string, observed?: Mark): never {
    this.suspect ||= !this.derailed;
    const now = this.clock.now();
    // The wait may have been cut short, and then nothing has had its time yet.
    const overdue = now - this.profile.patience.reply + 1;
    if (this.inSetup) {
      this.oracle.settle(now, overdue);
      throw new Inconclusive(`Setting up: ${text}${expected ? ` (${expected})` : ''}`);
    }
    this.oracle.settle(now, overdue, this.matters);
    if (!this.derailed) this.blame(because, text, { expected, observed });
    throw new Decided();
  }

  /** Waits for whatever the reference still expects from the case's own stimuli, and reports what does not come. */
  async settle(): Promise<void> {
    const { matters } = this;
    if (!(await this.until(() => !this.oracle.awaiting(matters) || undefined, this.profile.patience.reply)))
      this.suspect = true;
    // Optional messages may still be on their way, so the oracle forgets them only if something is missing.
    if (this.oracle.awaiting(matters)) this.oracle.settle(this.clock.now(), undefined, matters);
  }

  /** One finding for each fault: those of the case, and those that showed only in passing. */
  findings(): { own: Finding[]; incidental: Finding[] } {
    const firstOfEach = (judgements: Judgement<Mark>[]): Finding[] =>
      judgements
        .filter(({ finding }, index) => judgements.findIndex((other) => sameFault(other.finding, finding)) === index)
        .map(({ finding, cause, observed }) => ({ ...finding, event: observed?.index ?? cause?.index }));
    const own = firstOfEach(this.judgements.filter((judgement) => this.isOwn(judgement)));
    const incidental = firstOfEach(
      this.judgements.filter(({ finding }) => !own.some((other) => sameFault(other, finding))),
    );
    return { own, incidental };
  }

  private readonly own = new Set<Finding>();

  private keep(judgement: Judgement<Mark>): void {
    const { catalogue, covers, symptoms } = this.options;
    const { finding, cause, about } = judgement;
    if (covers[0] && about === 'course' && cause?.setup === false && symptoms?.includes(finding.requirement)) {
      const { level, section } = requirementOf(catalogue, covers[0]);
      Object.assign(finding, { requirement: covers[0], level, section });
    }
    if (this.judgements.length < MAX_JUDGEMENTS) this.judgements.push(judgement);
  }

  /** Nearly every request causes a Notify on the side, and only the cases about that are held to it. */
  private readonly matters: Matters<Mark> = (cause, because, type) =>
    !cause?.setup && (this.options.covers.includes(because) || (cause !== undefined && type !== 'NTFY'));

  private isOwn({ finding, cause, observed }: Judgement<Mark>): boolean {
    if (this.own.has(finding) || observed?.expected) return true;
    // The set-up of one case is the subject of another, unless it breaks the very requirement that this one is about.
    if (this.options.covers.includes(finding.requirement)) return observed !== undefined || !cause?.setup;
    return cause?.setup === false && !isReport(observed?.bytes);
  }
}

/** A Notify or an SSNM message: something that a SUT sends on the side. */
function isReport(bytes: Uint8Array | undefined): boolean {
  return bytes?.[2] === MessageClass.SSNM || (bytes?.[2] === MessageClass.MGMT && bytes[3] === 1);
}

function sameFault(a: Finding, b: Finding): boolean {
  return a.requirement === b.requirement && a.kind === b.kind && a.section === b.section;
}
