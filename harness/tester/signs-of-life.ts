// How a case learns that the SUT is still there, on one association.
import { Status, type Message, type MessageType } from '../codec/index.js';
import { framingRisk, keepsFraming } from '../sut/framing.js';
import { isRecovering } from '../sut/packet-loss.js';
import { GENTLE, type Asking, type Limits, type Sign } from '../sut/prober.js';
import type { End } from './end.js';
import { Inconclusive } from './endings.js';
import type { Exchange } from './exchange.js';
import type { Mark } from './mark.js';

const isAlive = (sign: Sign): boolean => sign === 'answered' || sign === 'disturbed';

export class SignsOfLife {
  /** The last probes went unanswered. */
  silent = false;
  /** The case needs a sign of life, and this SUT gives none without a change of state. It is asked for one at the end. */
  owed = false;
  /** Its first word came long after a set-up or a probe had asked for one. Undefined until it speaks. */
  servedLate: boolean | undefined;
  private firstAsked: number | undefined;
  /** Over TCP, why the SUT may be waiting for the rest of a message. An answer to an `odd` one shows that it is not. */
  private framing: 'odd' | 'broken' | undefined;
  /** Something has passed that may have taken the ASP down, whatever the acknowledgements say. */
  private mayBeDown = false;

  /** The SUT has asked to go down. Out of service, it may discard what it answers while it is on its way up. */
  private withdrawn = false;
  /** The ASP has been displaced, or has moved in another AS than its usual one. */
  private mixed = false;

  constructor(
    private readonly exchange: Exchange,
    private readonly peer: End,
  ) {}

  private get gently(): Limits {
    return { gentle: true, mixed: this.mixed };
  }

  /** Its silence is a hang: the SUT is known to answer a probe in every state that it may be in. */
  get hung(): boolean {
    const { prober } = this.exchange.supervisor;
    const { state, closure, association } = this.peer;
    if (!this.silent || closure || this.framing || this.withdrawn || isRecovering(association)) return false;
    return prober.knows(state, GENTLE) && (!this.mayBeDown || prober.knows('down', GENTLE));
  }

  sent(bytes: Uint8Array, type: MessageType | undefined, { setup, at }: Mark): void {
    if (setup) this.firstAsked ??= at;
    this.follow(type);
    if (this.peer.association.streams > 0 || this.framing === 'broken') return;
    if (framingRisk(bytes)) this.framing = keepsFraming(bytes) ? 'odd' : 'broken';
  }

  received({ type, params }: Message): void {
    const { scope } = this.exchange.sut.machine.config;
    const { keys, asp } = this.peer.identity;
    this.servedLate ??=
      this.exchange.clock.now() - (this.firstAsked ?? Infinity) > this.exchange.profile.patience.reply;
    this.follow(type);
    if ((type === 'ERR' || type.endsWith('_ACK')) && this.framing === 'odd') this.framing = undefined;
    const isOwn = (): boolean =>
      String(scope.read(params)) === String(keys) || (asp?.servers.length === 1 && scope.read(params).length === 0);
    if (type === 'ASPDN' || type === 'ASPUP') this.withdrawn = type === 'ASPDN';
    if (type === 'ASPUP_ACK') this.mixed = false;
    else if (type === 'ASPAC_ACK' || type === 'ASPIA_ACK') this.mixed ||= !isOwn();
    else this.mixed ||= params.status === Status.AlternateAspActive;
  }

  async beat(): Promise<boolean> {
    if (!this.exchange.supervisor.prober.beats(this.peer.state)) return false;
    return isAlive(await this.ask({ heartbeatOnly: true }));
  }

  /** Waits for a SUT that is slow to take up a new association. */
  async served(): Promise<void> {
    const { connect, reply } = this.exchange.profile.patience;
    await this.ask({ ...this.gently, patience: connect + reply });
  }

  /** Finds out, once for each state, which probe the SUT answers in it. */
  async learn(): Promise<void> {
    const { prober } = this.exchange.supervisor;
    const { state } = this.peer;
    if (!prober.knows(state, this.gently) && !prober.hopeless(state, this.gently)) await this.ask(this.gently);
  }

  async alive(): Promise<void> {
    const { prober } = this.exchange.supervisor;
    const { state } = this.peer;
    if (!prober.hopeless(state, this.gently) && isAlive(await this.ask(this.gently))) return;
    if (this.peer.closure) throw new Inconclusive('The SUT closed the association');
    this.silent = prober.knows(state, this.gently);
    if (this.silent) throw new Inconclusive('The SUT gave no sign of life');
    this.owed = true;
  }

  /** At the end of a case, when any probe will do. Gives whether the SUT answered one. */
  async last(): Promise<boolean> {
    const { prober, waiter } = this.exchange.supervisor;
    const { closure, state } = this.peer;
    if (closure || (prober.hopeless(state, GENTLE) && !this.owed)) return false;
    const waitedOut = this.silent;
    let sign = waitedOut || prober.hopeless(state, this.gently) ? 'silent' : await this.ask(this.gently);
    if (sign === 'silent') {
      // What follows belongs to no case, and may leave the SUT in any state.
      this.exchange.oracle.giveUp();
      const { mayBeDown } = this;
      sign = await this.ask(this.owed || !prober.knows(state, this.gently) ? {} : { patience: waiter.quick });
      // A probe that was not answered was not taken either.
      if (sign === 'silent') this.mayBeDown = mayBeDown;
    }
    this.silent = sign === 'silent';
    this.owed &&= !isAlive(sign);
    return isAlive(sign);
  }

  private follow(type: MessageType | undefined): void {
    if (type === 'ASPUP_ACK') this.mayBeDown = false;
    else if (type === 'ASPDN' || type === 'ASPDN_ACK' || (type === 'ASPUP' && this.exchange.profile.role === 'asp'))
      this.mayBeDown = true;
  }

  /** The answers to probes are no answers to the case, so they leave the inbox. */
  private ask(asking: Partial<Asking>): Promise<Sign> {
    const { exchange, peer } = this;
    const earlier = new Set(peer.inbox);
    const answered = (type: MessageType): void => {
      const answer = peer.inbox.findLast((message) => message.type === type && !earlier.has(message));
      peer.inbox = peer.inbox.filter((message) => message !== answer);
    };
    const patience = exchange.profile.patience.reply;
    return exchange.setup(() => exchange.supervisor.prober.ask(peer, { patience, answered, ...asking }));
  }
}
