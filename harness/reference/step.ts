import type { Message, MessageType, Params, ProtocolName, Table } from '../codec/index.js';
import type { Profile, TimerName } from '../profile/profile.js';
import type { Effect, Forbid, Seen, Send, Unspecified } from './effects.js';
import type { ProcedureOn } from './procedure.js';
import type { Scope } from './scope.js';
import type { Crossing, NodeState, PeerId, PeerState, ServerState } from './state.js';
import { judgedWindow } from './tolerance.js';
import type { Topology } from './topology.js';

export type Procedure = ProcedureOn<Step>;

/** What stays the same over a node's life. */
export interface Config {
  profile: Profile;
  table: Table;
  scope: Scope;
  topology: Topology;
  procedures: readonly Procedure[];
}

/** What the machine gets from outside in place of a clock and a will. */
export interface Environment {
  now: number;
  /** Picks one of `count` allowed outcomes; 0 is the preferred one. The oracle tries them all. */
  choose(count: number): number;
  /** Absent for a live node. `capture`: nothing is known of the SUT's timers or configuration. */
  judging?: 'live' | 'capture';
}

export type SendOptions = Partial<Omit<Send<Step>, 'kind' | 'peer' | 'message' | 'because'>>;

const NO_OPTIONS: SendOptions = {};

/** One input being handled: the state to change, and the words in which procedures state their effects. */
export class Step {
  readonly effects: Effect<Step>[] = [];
  /** The message was refused or discarded, and so had no other effect. */
  refused = false;
  /** This outcome turned out not to be an allowed one. */
  abandoned = false;
  /** A requirement to accept this form of a message: it is what a missing reply breaks. */
  tolerating: string | undefined;

  constructor(
    readonly config: Config,
    readonly state: NodeState,
    private readonly environment: Environment,
  ) {}

  get profile(): Profile {
    return this.config.profile;
  }

  get protocol(): ProtocolName {
    return this.config.table.name;
  }

  get scope(): Scope {
    return this.config.scope;
  }

  get now(): number {
    return this.environment.now;
  }

  get judging(): Environment['judging'] {
    return this.environment.judging;
  }

  /** One of the outcomes that the RFC allows. The first is the reference's preference. */
  choose<const T>(...outcomes: [T, ...T[]]): T {
    return outcomes.length === 1 ? outcomes[0] : (outcomes[this.environment.choose(outcomes.length)] as T);
  }

  /** One of the things that the judge cannot know about a SUT. A live node is always the first. */
  suppose<const T>(...cases: [T, ...T[]]): T {
    return this.judging ? this.choose(...cases) : cases[0];
  }

  peer(id: PeerId): PeerState | undefined {
    return this.state.peers.find((peer) => peer.id === id);
  }

  server(id: number): ServerState | undefined {
    return this.state.servers.find((server) => server.id === id);
  }

  send(peer: PeerState, type: MessageType, params: Params, because: string, options: SendOptions = NO_OPTIONS): void {
    const need = options.need ?? 'required';
    const isReply = need === 'required' && type !== 'NTFY' && type !== 'ERR';
    // Spelt out, so that every effect has one shape: a spread made this the slowest line of a campaign.
    this.effects.push({
      kind: 'send' as const,
      peer: peer.id,
      message: { type, params },
      because: (isReply && this.tolerating) || because,
      need,
      elsewhere: options.elsewhere,
      or: options.or,
      accepts: options.accepts,
      demands: options.demands,
      items: options.items,
      names: options.names,
      inOrder: options.inOrder,
      outdates: options.outdates,
      flow: options.flow,
      then: options.then,
    } satisfies Record<keyof Send, unknown>);
  }

  forbid(peer: PeerState | undefined, because: string, text: string, accepts: Forbid['accepts']): void {
    if (this.judging) this.effects.push({ kind: 'forbid', peer: peer?.id, because, text, accepts });
  }

  /** If the peer is sent a message like this, the RFC no longer tells what state the node is in. */
  unspecifiedIf(peer: PeerState, accepts: (seen: Message) => boolean): void {
    const { id } = peer;
    this.unspecified((seen, to) => to === id && accepts(seen));
  }

  unspecified(accepts?: Unspecified['accepts']): void {
    if (this.judging) this.effects.push({ kind: 'unspecified', accepts });
  }

  deliver(primitive: string, values: Record<string, string | number>, because: string): void {
    this.effects.push({ kind: 'deliver', primitive, values, because });
  }

  close(peer: PeerState, because: string): void {
    this.effects.push({ kind: 'close', peer: peer.id, because });
  }

  permit(): void {
    this.effects.push({ kind: 'permit' });
  }

  breach(because: string, text: string): void {
    this.effects.push({ kind: 'breach', because, text });
  }

  /** Holds a message that the node sent unasked against one requirement. It still has to be permitted. */
  check(holds: boolean, because: string, text: string): void {
    if (!holds) this.breach(because, text);
    else if (this.judging) this.effects.push({ kind: 'held', because });
  }

  /** Starts or restarts a timer that only a live node runs. */
  startTimer(name: string, subject: number, duration: number): void {
    this.stopTimer(name, subject);
    if (!this.judging) this.state.timers.push({ name, subject, due: this.now + duration, window: undefined });
  }

  /**
   * Starts or restarts one of the profile's timers, which the oracle runs too: an expiry that shows too early or too
   * late breaks `because`.
   * @param running it was started at some unknown time before now
   */
  startJudgedTimer(name: TimerName, subject: number, because: string, running = false): void {
    this.stopTimer(name, subject);
    if (this.judging === 'capture') return;
    const { profile, now } = this;
    const { earliest, latest, exact } = judgedWindow(profile, name);
    const window = {
      name,
      earliest: now + (running ? 0 : earliest),
      latest: now + latest,
      because,
      exact: exact && !running,
    };
    this.state.timers.push({ name, subject, due: now + profile.timers[name], window });
  }

  stopTimer(name: string, subject: number): void {
    const index = this.state.timers.findIndex((timer) => timer.name === name && timer.subject === subject);
    if (index >= 0) this.state.timers = this.state.timers.toSpliced(index, 1);
  }

  /** Begins the time in which messages from before a change of state may still arrive. */
  crossing(): Crossing | undefined {
    return this.judging && { until: this.now + this.profile.patience.reply };
  }

  /** Whether a message may have been sent before the change that began `crossing`. */
  mayHaveCrossed(crossing: Crossing | undefined, { stream, unordered }: Seen): boolean {
    return (
      crossing !== undefined &&
      this.now <= crossing.until &&
      !(crossing.confirmedOn && crossing.confirmedOn.stream === stream && !unordered)
    );
  }

  /** Tells every procedure of an event. */
  announce(tell: (procedure: Procedure) => void): void {
    this.config.procedures.forEach(tell);
  }
}
