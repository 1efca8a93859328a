// Takes steps on the associations of one exchange, and verifies the state after each.
import type { Matters } from '../../harness/oracle/oracle.js';
import { aspStateOf, type NodeState } from '../../harness/reference/state.js';
import { isTrafficClass } from '../../harness/reference/streams.js';
import { fromHex } from '../../harness/support/bytes.js';
import { Decided } from '../../harness/tester/endings.js';
import type { Mark } from '../../harness/tester/mark.js';
import { decode, MessageClass, type Context, type MessageType, type Peer } from '../kit.js';
import type { Occasion } from './blame.js';
import { isLeaving, movesShown, peerIn } from './expectation.js';
import { actorState, type Model, type Place, type Step } from './model.js';
import type { Move } from './moves.js';
import { report, Witness, type Discrepancy } from './witness.js';

export interface Outcome {
  /** The requirement that the state after the step breaks. */
  broken?: string;
  /** The step drew no reply in time, or the SUT fell silent. */
  slow?: boolean;
  /** The SUT has ended an association. */
  closed?: boolean;
  /** The exchange cannot go on: nobody knows the SUT's state, or an association has ended. */
  astray?: boolean;
}

/**
 * - `careful` waits out silences.
 * - `brisk` relies on barriers, and on the next step to show what comes late.
 * - `replies` is brisk, and sends no traffic.
 * - `unverified` waits only for the replies that are due.
 */
export type Pace = 'careful' | 'brisk' | 'replies' | 'unverified';

/** Where it has no barrier, a brisk step waits for this share of a silence. */
const BRISK_SHARE = 1 / 4;

/** On a clock that stands still, a step is given this share of a silence. */
const STEP_SHARE = 1 / 4;

const REPLIES: readonly MessageType[] = ['ERR', 'ASPUP_ACK', 'ASPDN_ACK', 'ASPAC_ACK', 'ASPIA_ACK', 'BEAT_ACK'];

function repliesOf(peer: Peer): number {
  return REPLIES.reduce((sum, type) => sum + peer.count(type), 0);
}

export class Walker {
  readonly witness: Witness;
  /** By actor. */
  private readonly peers: (Peer | undefined)[] = [];
  private occasion: Occasion = { what: 'the set-up' };
  private cause: Mark | undefined;
  /** A message has been sent that the SUT is free to act on or not, which makes the oracle lenient. */
  private lenient = false;
  /** A step may rightly have stopped the traffic, so traffic that is lost proves nothing. */
  private trafficInDoubt = false;

  private aged: number | undefined;
  private pace: Pace = 'brisk';
  /** The states in which the SUT has answered a Heartbeat. */
  private readonly answering = new Set<string>();

  /** @param isKnown whether the run has seen this requirement broken, so that no Notify is awaited by it */
  constructor(
    private readonly context: Context,
    private readonly model: Model,
    private readonly isKnown: (requirement: string) => boolean,
  ) {
    this.witness = new Witness(context);
  }

  /** By actor: its state, if the oracle is sure of it. */
  get states(): (string | undefined)[] {
    const { config, exchange } = this.context;
    return this.model.actors.map((actor, index) => {
      const known = exchange.oracle.states.map((state) => peerIn(state, this.peers[index]?.id ?? 0));
      const [state, ...others] = new Set(known.map((peer) => actorState(config, actor, peer)));
      const leaving = config.profile.role === 'asp' && known.some((peer) => peer && isLeaving(peer));
      return others.length > 0 || leaving ? undefined : state;
    });
  }

  get place(): Place | undefined {
    const { states } = this;
    return states.includes(undefined) ? undefined : states.join('+');
  }

  async open(): Promise<void> {
    await this.connect();
    await this.witness.channels.open();
  }

  async take({ actor, move }: Step, pace: Pace): Promise<Outcome> {
    const { exchange, peers } = this.context;
    const { oracle } = exchange;
    this.pace = pace;
    await this.connect();
    const peer = this.peers[actor];
    if (!peer) throw new RangeError(`The scene has no actor ${actor}`);
    if (this.lenient && !move.inert) await this.forget();
    if (pace === 'brisk') await this.age();
    const before = oracle.states;
    const replies = repliesOf(peer);
    const moves = movesShown(peers.all);
    const foreseen = await this.perform(peer, actor, move);
    this.occasion = { ...this.occasion, before };
    if (!move.inert) this.witness.follow(foreseen);
    const answered = await this.awaitReplies();
    this.follow(peer);
    await this.undo(peer, move);
    // A reply is a barrier in itself.
    const replied = pace !== 'careful' && !move.undo && repliesOf(peer) > replies && !move.handshake;
    const alive = pace === 'unverified' || replied || (await this.catchUp(peer, pace));

    // A stimulus that drew a wrong answer, or none, has been carried out or it has not.
    if (oracle.lost && foreseen.length > 0 && movesShown(peers.all) === moves)
      await this.resume(move.inert ? foreseen : [...before, ...foreseen]);
    const outcome: Outcome = pace === 'careful' || pace === 'brisk' ? await this.verify(pace) : {};
    this.tidy();
    const closed = peers.all.some(({ closure }) => closure && closure.cause !== 'local');
    return { ...outcome, closed, slow: !answered || !alive, astray: outcome.astray || oracle.lost || closed || !alive };
  }

  /** Shows that all is well before the steps that an exchange is about. */
  async control(): Promise<boolean> {
    return (await this.context.exchange.setup(() => this.look('brisk'))) === undefined;
  }

  /** Waits for what may still be on its way, and so earns credit for what has not come. */
  async conclude(): Promise<Outcome> {
    const outcome = await this.verify('careful');
    if (!outcome.astray) this.witness.credit();
    return outcome;
  }

  /** Leaves the runner nothing to wait for: the walk has waited for all that it judges. */
  close(): void {
    const { oracle, clock } = this.context.exchange;
    oracle.settle(clock.now(), undefined, () => false);
  }

  /** A brisk walk may raise a false alarm for want of patience, which the careful one that follows clears. */
  private pause(): Promise<void> {
    const { exchange, profile } = this.context;
    return exchange.wait(profile.patience.silence * (this.pace === 'careful' ? 1 : BRISK_SHARE));
  }

  private async connect(): Promise<void> {
    for (const [index, { asp, servers }] of this.model.actors.entries())
      if (this.peers[index]?.closure?.cause === 'local' || !this.peers[index])
        this.peers[index] = await this.context.peers.down({ asp, server: servers[0] });
  }

  /** Gives the states that the oracle holds before any answer. */
  private async perform(peer: Peer, actor: number, move: Move): Promise<readonly NodeState[]> {
    const { context } = this;
    const { exchange, peers, profile } = context;
    const { kind, params, handshake } = move;
    const state = this.states[actor];
    const what =
      kind === 'recovery' ? move.name : `${move.name} ${kind === 'loss' ? 'of' : 'from'} ${peer.identity.name}`;
    this.cause = undefined;
    this.occasion = { what, sender: peer };
    if (move.stopsTraffic) this.trafficInDoubt = true;
    if (move.stopsTraffic) this.witness.doubtLinks();
    if (kind === 'recovery') await context.wait(context.latest(profile.timers.recovery));
    else if (kind === 'loss') {
      await peer.abort();
      this.cause = exchange.inSetup ? undefined : exchange.lastStimulus;
      // Nothing on another association shows that the SUT has noticed.
      await this.pause();
    } else if (handshake && handshake.from === state) {
      const first = exchange.trace.length;
      await (handshake.request === 'ASPUP' ? peers.up(peer) : peers.activate(peer));
      const index = exchange.trace.findIndex((event, at) => at >= first && event.kind === 'sent');
      this.cause = { index, at: exchange.clock.now(), setup: true, bytes: fromHex(exchange.trace[index]?.hex ?? '') };
    } else {
      // The requests that an ASP has made so far are those of a state that it is about to leave.
      if (profile.role === 'asp' && !move.inert) peer.inbox = [];
      this.cause = peer.send(kind, params);
      const message = decode(exchange.table, this.cause.bytes ?? new Uint8Array());
      const { messageClass = 0 } = message;
      this.occasion.message = message;
      this.lenient ||= state !== 'active' && (isTrafficClass(messageClass) || messageClass === MessageClass.SSNM);
    }
    return exchange.oracle.states;
  }

  /** Gives whether all that the step calls for has come. Traffic is the witness's to judge. */
  private async awaitReplies(): Promise<boolean> {
    const { exchange, profile, trafficType } = this.context;
    const { oracle, clock } = exchange;
    const isReply: Matters<Mark> = (cause, _because, type) =>
      cause !== undefined && cause === this.cause && type !== trafficType && type !== 'NTFY';
    const isNotify: Matters<Mark> = (cause, because, type) =>
      cause !== undefined && cause === this.cause && type === 'NTFY' && !cause.setup && !this.isKnown(because);
    const over = (): true | undefined => (!oracle.awaiting(isReply) && !oracle.awaiting(isNotify)) || undefined;
    if (await exchange.until(over, profile.patience.reply)) return true;
    if (!oracle.awaiting(isReply)) oracle.settle(clock.now(), undefined, isNotify);
    else
      try {
        exchange.missed(undefined, `Nothing came in answer to ${this.occasion.what}`);
      } catch (error) {
        if (!(error instanceof Decided)) throw error;
      }
    return false;
  }

  private async undo(peer: Peer, move: Move): Promise<void> {
    if (!move.undo) return;
    if (move.kind === 'CORE' || move.kind === 'REG_REQ') await peer.beat();
    for (const [type, params] of move.undo(peer.inbox))
      await this.context.exchange.setup(async () => {
        const { exchange, profile } = this.context;
        const mark = peer.send(type, params);
        const over = (): true | undefined => !exchange.oracle.awaiting((each) => each === mark) || undefined;
        await exchange.until(over, profile.patience.silence);
      });
  }

  /** Waits until the SUT has dealt with the step. Gives false if it has stopped answering. */
  private async catchUp(peer: Peer, pace: Pace): Promise<boolean> {
    const { exchange } = this.context;
    if (peer.closure) return true;
    const { prober } = exchange.supervisor;
    const wasAnswered = prober.beats(peer.state) && this.answering.has(peer.state);
    const caughtUp = await peer.beat();
    if (!caughtUp && wasAnswered) return false;
    // Before ASP Up, any Heartbeat may be discarded.
    if (caughtUp && peer.state !== 'down') this.answering.add(peer.state);
    // A Heartbeat does not order what travels on another stream.
    if (pace === 'careful' || !caughtUp) await this.pause();
    return true;
  }

  private async look(pace: Pace): Promise<Discrepancy | undefined> {
    const { exchange, peers } = this.context;
    const { oracle } = exchange;
    if (oracle.lost) return undefined;
    const moves = movesShown(peers.all);
    const found = await this.witness.verify(this.occasion, oracle.states, pace === 'careful');
    if (!found && oracle.lost && movesShown(peers.all) === moves) await this.resume(this.witness.states);
    return found;
  }

  private async verify(pace: Pace): Promise<Outcome> {
    const found = await this.look(pace);
    if (!found) {
      if (this.witness.flowed) this.trafficInDoubt = false;
      return {};
    }
    if (found.lost && this.trafficInDoubt) return { astray: true };
    report(this.context, this.occasion, found, this.cause);
    return { broken: found.because, astray: true };
  }

  /** Has the oracle go on, once nothing that it has forgotten can still come. */
  private async resume(states: readonly NodeState[]): Promise<void> {
    const { exchange, peers } = this.context;
    const moves = movesShown(peers.all);
    await this.pause();
    if (movesShown(peers.all) === moves) exchange.oracle.resume(states);
    this.lenient = false;
  }

  /** Has the oracle forget what the SUT was free to send a silence ago, or each step would cost more than the last. */
  private async age(): Promise<void> {
    const { exchange, profile } = this.context;
    const { clock, oracle } = exchange;
    if (clock.now() === this.aged) await exchange.wait(profile.patience.silence * STEP_SHARE);
    this.aged = clock.now();
    oracle.settle(this.aged, this.aged - profile.patience.silence, () => false);
  }

  private async forget(): Promise<void> {
    await this.pause();
    this.close();
    this.lenient = false;
  }

  /** The tester goes by acknowledgements alone, and probes an association by the state that it takes it to be in. */
  private follow(peer: Peer): void {
    const { exchange, profile } = this.context;
    const known = exchange.oracle.states.flatMap((state) => peerIn(state, peer.id) ?? []);
    const states = known.map((each) => (profile.role === 'asp' ? each.own.state : aspStateOf(each)));
    peer.state = (['down', 'inactive'] as const).find((state) => states.includes(state)) ?? peer.state;
  }

  private tidy(): void {
    const { peers, trafficType } = this.context;
    const kept: readonly MessageType[] = ['ASPUP', 'ASPAC', trafficType];
    for (const peer of peers.all) peer.inbox = peer.inbox.filter(({ type }) => kept.includes(type));
  }
}
