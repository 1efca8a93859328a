// One examination of a SUT, made of visits. A visit is like a case, but judges nothing and leaves nothing behind.
import { decode, summarizeMessage, type Message, type MessageType, type Params } from '../codec/index.js';
import type { Catalogue } from '../oracle/catalogue.js';
import type { Profile, RequestName, TimerName } from '../profile/profile.js';
import type { Config } from '../reference/step.js';
import { expiryWindow } from '../reference/tolerance.js';
import type { AspConfig } from '../reference/topology.js';
import type { TraceEvent } from '../results/results.js';
import { fromHex } from '../support/bytes.js';
import { messageOf } from '../support/errors.js';
import { formatDuration } from '../support/text.js';
import { ActionError, Impostor } from '../sut/actions.js';
import { Death } from '../sut/death.js';
import type { Supervisor } from '../sut/supervisor.js';
import { Decided, Inconclusive, Skipped } from '../tester/endings.js';
import { Exchange } from '../tester/exchange.js';
import { freshMemory, type Memory } from '../tester/memory.js';
import type { Arrival, Peer } from '../tester/peer.js';
import { Peers } from '../tester/peers.js';
import { ConnectError } from '../transport/association.js';
import { Chart } from './chart.js';

export interface ExaminationOptions {
  catalogue: Catalogue;
  /** That of the run which follows. It learns which ASes may still be pending. */
  memory?: Memory;
  signal?: AbortSignal;
  /** The short form measures only these timers, if the profile leaves them out; by default all that it can. */
  measure?: readonly TimerName[];
}

/** A message from the SUT, whether or not anyone took it. */
export interface Heard extends Message {
  at: number;
  ppid: number | undefined;
}

/** An ASP that went active in an AS. */
export interface Member {
  asp: AspConfig;
  server: number;
}

export class Visit {
  readonly peers: Peers;
  readonly chart: Chart;
  readonly config: Config;
  readonly profile: Profile;
  private readonly began: number;
  private readonly decoded: Heard[] = [];
  private read = 0;

  constructor(
    readonly examination: Examination,
    readonly exchange: Exchange,
  ) {
    ({ chart: this.chart, config: this.config, profile: this.profile } = examination);
    this.peers = new Peers(exchange, this.config.topology.asps[0]?.servers[0] ?? 0);
    this.began = exchange.clock.now();
  }

  get heard(): readonly Heard[] {
    for (const { kind, hex, at, ppid } of this.exchange.trace.slice(this.read)) {
      const { type, params } = kind === 'received' && hex ? decode(this.config.table, fromHex(hex)) : {};
      if (type && params) this.decoded.push({ type, params, at: this.began + at, ppid });
    }
    this.read = this.exchange.trace.length;
    return this.decoded;
  }

  /** Sends a request, and gives its answer or an Error; undefined if neither comes. */
  async ask(
    peer: Peer,
    type: MessageType,
    params: Params = {},
    { answers = [`${type}_ACK` as MessageType], within = this.profile.patience.reply } = {},
  ): Promise<Arrival | undefined> {
    const wanted: MessageType[] = [...answers, 'ERR'];
    peer.inbox = peer.inbox.filter((message) => !wanted.includes(message.type));
    const { at } = peer.send(type, params);
    const answer = await peer.maybe(wanted, undefined, within);
    if (answer) this.chart.roundTrips.push(answer.at - at);
    return answer;
  }

  /** Ends the sentence "the SUT answered with …". */
  answerText(peer: Peer, answer: Message | undefined): string {
    if (!answer)
      return peer.closure
        ? 'the end of the association'
        : `nothing within ${formatDuration(this.profile.patience.reply)}`;
    const params = { ...answer.params, diagnostic: undefined, infoString: undefined };
    return summarizeMessage(this.config.table, { type: answer.type, params });
  }

  /** Gives the SUT a moment, before it is asked the same again. */
  pause(): Promise<void> {
    return this.exchange.wait(this.profile.patience.silence);
  }

  giveUp(reason: string): never {
    throw new Inconclusive(reason);
  }
}

export class Examination {
  readonly chart: Chart;
  readonly config: Config;
  readonly profile: Profile;
  readonly measure: readonly TimerName[] | undefined;
  readonly active: Member[] = [];
  /** The ASes that the SUT did and did not report as active when their first ASP was. */
  readonly announced = new Set<number>();
  readonly unannounced = new Set<number>();
  /** The requests that the SUT was seen to send again. */
  readonly resent: RequestName[] = [];
  /** The messages of every visit that has ended. */
  readonly heard: Heard[] = [];
  /** The SUT crashed or hung, and the exchange that led to it. Nothing more is tried then. */
  fatal: { death: Death; trace: TraceEvent[] } | undefined;
  /** Why the SUT could not be brought back. */
  obstacle: string | undefined;
  private readonly pendingUntil: number[];
  /** What has not come is none of the cases' business, since they wait in their own way. */
  private readonly memory: Memory;

  /** @param full everything that `doctor` checks, and not only what a run begins with */
  constructor(
    readonly supervisor: Supervisor,
    private readonly options: ExaminationOptions,
    readonly full: boolean,
  ) {
    const { sut } = supervisor;
    this.profile = sut.profile;
    this.config = sut.machine.config;
    this.chart = new Chart(sut.profile);
    this.measure = options.measure;
    this.pendingUntil = (options.memory ?? freshMemory(sut)).pendingUntil;
    this.memory = { ...freshMemory(sut), pendingUntil: this.pendingUntil };
  }

  /**
   * Runs some steps on associations of their own, and clears up. Gives what kept them from their end, if anything.
   * @param excuse whether there is a sound reason why the SUT would not take part
   */
  async visit(steps: (visit: Visit) => Promise<unknown>, excuse?: () => Promise<boolean>): Promise<string | undefined> {
    const { supervisor, memory } = this;
    const { catalogue, signal } = this.options;
    if (this.fatal) return undefined;
    const exchange = new Exchange({ supervisor, catalogue, covers: [], memory, signal });
    const visit = new Visit(this, exchange);
    exchange.oracle.giveUp();
    let ending: unknown;
    try {
      await exchange.setup(() => steps(visit));
    } catch (error) {
      ending = error;
    }
    const dropped = visit.peers.all.some(({ closure }) => closure && closure.cause !== 'local');
    this.notePending(visit);
    await visit.peers.clearUp();
    this.heard.push(...visit.heard);
    const expected = [Inconclusive, Skipped, Decided, Death, ConnectError, ActionError].some(
      (kind) => ending instanceof kind,
    );
    if (ending !== undefined && (!expected || ending instanceof Impostor)) throw ending;
    if (ending === undefined && !dropped && !supervisor.vitals.ended) return undefined;
    if (await excuse?.()) return undefined;
    await this.checkSurvival(ending, exchange.trace);
    return ending === undefined
      ? undefined
      : messageOf(ending).replace(/^Setting up: (.)/, (_, first: string) => first.toUpperCase());
  }

  /** Waits until an AS is no longer pending from an earlier visit. */
  async outlastRecovery(server: number): Promise<void> {
    const { sut, waiter } = this.supervisor;
    const left = (this.pendingUntil[server] ?? 0) - sut.clock.now();
    if (left > 0 && left <= this.profile.patience.longest) await waiter.sleep(left);
  }

  nonePending(): void {
    this.pendingUntil.fill(0);
  }

  private notePending({ peers, exchange }: Visit): void {
    const recovery = this.chart.timers.recovery ?? this.profile.timers.recovery;
    const until = exchange.clock.now() + expiryWindow(recovery, this.profile.patience).latest;
    for (const peer of peers.all.filter((each) => each.count('ASPAC_ACK') + each.count('ASPAC') > 0))
      for (const server of peer.identity.asp?.servers ?? []) this.pendingUntil[server] = until;
  }

  private async checkSurvival(ending: unknown, trace: TraceEvent[]): Promise<void> {
    const { supervisor } = this;
    try {
      if (ending instanceof Death) throw ending;
      await supervisor.verify();
    } catch (error) {
      if (error instanceof ConnectError) return;
      if (!(error instanceof Death)) throw error;
      const death = await supervisor.autopsy(error);
      this.fatal = { death, trace };
      this.obstacle = await supervisor.revive(death);
    }
  }
}
