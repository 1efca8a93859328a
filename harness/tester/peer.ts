import {
  decode,
  ErrorCode,
  MessageClass,
  messageSpec,
  summarizeMessage,
  writeFrame,
  type Decoded,
  type Frame,
  type MessageType,
  type Params,
} from '../codec/index.js';
import type { AspState } from '../reference/state.js';
import { dataStream, isTrafficClass } from '../reference/streams.js';
import { formatDuration } from '../support/text.js';
import type { Association, Closure, Packet } from '../transport/association.js';
import { Allowance } from './allowance.js';
import { defaultsFor, frameOf, type Identity } from './compose.js';
import { Inconclusive } from './endings.js';
import type { Exchange, Mark } from './exchange.js';
import { IpspHalf } from './ipsp-half.js';
import { answerLinkRequests } from './links.js';
import { matches, type Match } from './match.js';
import { SignsOfLife } from './signs-of-life.js';

/** A message from the SUT. */
export interface Arrival extends Decoded {
  type: MessageType;
  stream: number | undefined;
  /** When it came, on the case's clock. */
  at: number;
  mark: Mark;
}

export interface SendOptions {
  /** By default stream 0, or a data stream for traffic. */
  stream?: number;
  ppid?: number;
  /** Damages the message before it is written. */
  edit?(frame: Frame): void;
}

export interface ExpectOptions {
  /** The requirement that is broken if it does not come; by default the first that the case covers. */
  because?: string;
  /** How long to wait; by default the profile's `patience.reply`. */
  within?: number;
}

const MAX_INBOX = 1000;

type Types = MessageType | readonly MessageType[];

/** sigspec's end of one association. */
export class Peer {
  /** The state that the acknowledgements so far have given the ASP of this association. */
  state: AspState = 'down';
  closure: Closure | undefined;
  /** Messages that no `expect` has taken yet, oldest first. */
  inbox: Arrival[] = [];
  /** Every SSNM message of this association, whether or not it has been taken. */
  readonly reports: Arrival[] = [];
  /** Answers that are given at once. A case deletes one to stay silent, or adds its own. */
  readonly reflexes: Partial<Record<MessageType, (message: Arrival) => void>> = {
    BEAT: ({ params }) => this.reply('BEAT_ACK', params),
  };
  /** Towards an IPSP: what answers its own requests. */
  readonly half: IpspHalf | undefined;
  private readonly allowance: Allowance;
  /** A reflex is running. What it sends earns the SUT no allowance. */
  private reacting: boolean = false;
  private readonly signs: SignsOfLife;

  constructor(
    private readonly exchange: Exchange,
    readonly association: Association,
    readonly id: number,
    readonly identity: Identity,
  ) {
    const { at } = exchange.record({ kind: 'opened', peer: identity.name });
    this.allowance = new Allowance(at, exchange.wary);
    this.signs = new SignsOfLife(exchange, this);
    exchange.oracle.connected(id, { streams: association.streams, remotePort: identity.asp?.localPort }, at);
    if (exchange.table.name === 'm2ua') {
      this.reflexes.DATA = ({ params: { correlationId, interfaceId, interfaceText } }) => {
        if (correlationId !== undefined && (interfaceId ?? interfaceText))
          this.reply('DATA_ACK', { correlationId, interfaceId, interfaceText });
      };
      if (exchange.profile.role === 'asp') answerLinkRequests(this);
    }
    this.half = exchange.profile.role === 'ipsp' ? new IpspHalf(exchange, this) : undefined;
    association.attach({ packet: (packet) => this.admit(packet), closed: (closure) => this.closed(closure) });
  }

  /** The parameter that names this peer's AS. */
  get keys(): Params {
    return this.exchange.sut.machine.config.scope.write(this.identity.keys);
  }

  /** Sends a message, filling in the ASP Identifier, the keys and the traffic mode. Give one as `undefined` to leave it out. */
  send(type: MessageType, params: Params = {}, options: SendOptions = {}): Mark {
    const { config } = this.exchange.sut.machine;
    const frame = frameOf(config, type, {
      ...defaultsFor(config, type, this.identity, this.half?.trafficKeys),
      ...params,
    });
    options.edit?.(frame);
    return this.sendBytes(writeFrame(frame), options);
  }

  sendBytes(bytes: Uint8Array, options: SendOptions = {}, setup = this.exchange.inSetup): Mark {
    const { exchange, association } = this;
    const { stream = isTrafficClass(bytes[2] ?? 0) ? dataStream(association.streams) : 0, ppid = exchange.table.ppid } =
      options;
    if (!this.reacting) this.half?.sending(bytes);
    const envelope = association.streams > 0 ? { stream, ppid } : {};
    const mark = exchange.record({ kind: 'sent', peer: this.identity.name, setup, ...envelope }, bytes);
    if (!setup) exchange.lastStimulus = mark;
    if (this.closure) return mark;
    if (!this.reacting) this.allowance.grant(bytes.length);
    exchange.oracle.sent(this.id, { bytes, ...envelope }, mark.at, mark);
    association.send({ bytes, ...envelope });
    return mark;
  }

  /** Sends a message as it is given, as part of the background and not of the case. */
  reply(type: MessageType, params: Params, options?: SendOptions): void {
    this.sendBytes(writeFrame(frameOf(this.exchange.sut.machine.config, type, params)), options, true);
  }

  /** Takes a message that has come already. */
  take(types: Types, match?: Match): Arrival | undefined {
    const { inSetup } = this.exchange;
    const index = this.inbox.findIndex(
      (message) =>
        (types === message.type || (typeof types !== 'string' && types.includes(message.type))) &&
        matches(message, match),
    );
    const [message] = index < 0 ? [] : this.inbox.splice(index, 1);
    if (message && !inSetup) {
      message.mark.expected = true;
      this.exchange.classify(message.mark, false);
    }
    return message;
  }

  /** Waits for a message that may not come; by default for as long as a silence must last. */
  async maybe(
    types: Types,
    match?: Match,
    within = this.exchange.profile.patience.silence,
  ): Promise<Arrival | undefined> {
    const found = await this.exchange.until(() => this.take(types, match) ?? (this.closure ? null : undefined), within);
    if (found === undefined) this.exchange.waited = true;
    return found ?? undefined;
  }

  /** Waits for a message, passing over others. If it does not come, the case ends with a finding. */
  async expect(
    types: Types,
    match?: Match,
    { because, within = this.exchange.profile.patience.reply }: ExpectOptions = {},
  ): Promise<Arrival> {
    const { exchange } = this;
    const hopeless = (): boolean =>
      this.closure !== undefined || (!exchange.inSetup && exchange.derailed) || this.refusal() !== undefined;
    const found = await exchange.until(() => this.take(types, match) ?? (hopeless() ? null : undefined), within);
    if (found) return found;
    if (found === undefined) exchange.waited = true;
    // The oracle has named that fault, and the answer may have been on its way behind it.
    if (this.closure?.cause === 'framing')
      throw new Inconclusive('The SUT sent a Message Length that cannot be followed');
    const refusal = this.refusal();
    if (refusal && !(exchange.derailed && !exchange.inSetup))
      throw new Inconclusive(
        `The SUT refused ${this.identity.name} with ${summarizeMessage(exchange.table, { type: 'ERR', params: { errorCode: refusal.params.errorCode } })}`,
      );
    const params = typeof match === 'function' ? {} : (match ?? {});
    const expected = [types]
      .flat()
      .map((type) => summarizeMessage(exchange.table, { type, params }))
      .join(', or ');
    const instead = this.inbox.findLast(
      ({ type, mark }) => type !== 'NTFY' && !mark.setup && mark.at >= (exchange.lastStimulus?.at ?? Infinity),
    );
    return exchange.missed(
      because,
      this.closure
        ? 'The SUT closed the association instead of answering'
        : `The message that was due did not come within ${formatDuration(within)}`,
      expected,
      instead?.mark,
    );
  }

  /** Waits for an Error with one of these codes. */
  async expectError(codes: number | readonly number[], options?: ExpectOptions): Promise<Arrival> {
    return this.expect(
      'ERR',
      typeof codes === 'number' ? { errorCode: codes } : ({ params }) => codes.includes(params.errorCode ?? 0),
      options,
    );
  }

  /** Sees a silence through without such a message, and then makes sure that the SUT was there to send one. */
  async expectNone(types: Types, match?: Match, { because, within }: ExpectOptions = {}): Promise<void> {
    const early = await this.maybe(types, match, within);
    if (!early) await this.alive();
    const message = early ?? this.take(types, match);
    if (!message || this.exchange.derailed) return;
    this.exchange.blame(because, `${messageSpec(this.exchange.table, message.type).name} came though it must not`, {
      observed: message.mark,
      expected: 'No such message',
    });
  }

  /** Gives whether a Heartbeat is answered. A SUT that has left one unanswered is not asked again. */
  beat(): Promise<boolean> {
    return this.signs.beat();
  }

  /** Gets a sign of life without changing any state. With none, the case is inconclusive. */
  alive(): Promise<void> {
    return this.signs.alive();
  }

  /** Shuts the association down in good order. */
  close(): Promise<void> {
    return this.end(() => this.association.close());
  }

  /** Drops the association, as a failure would. */
  abort(): Promise<void> {
    return this.end(() => this.association.abort());
  }

  /** Forgets the association without a word, so that the next one from its port is a restart. */
  vanish(): Promise<void> {
    return this.end(() => this.association.vanish?.() ?? this.association.abort());
  }

  private async end(how: () => Promise<void>): Promise<void> {
    this.closed({ cause: 'local' });
    await how();
  }

  /** An Error with which any SUT may turn any ASP away. */
  private refusal(): Arrival | undefined {
    const { RefusedManagementBlocking, AspIdentifierRequired, InvalidAspIdentifier } = ErrorCode;
    const codes: (number | undefined)[] = [RefusedManagementBlocking, AspIdentifierRequired, InvalidAspIdentifier];
    return this.inbox.find(({ type, params }) => type === 'ERR' && codes.includes(params.errorCode));
  }

  private admit(packet: Packet): void {
    if (this.closure) return;
    if (this.allowance.spend(packet.bytes.length, this.exchange.clock.now())) return this.receive(packet);
    this.closed({ cause: 'local', overflow: 'receive' });
    void this.association.abort();
  }

  private receive(packet: Packet): void {
    const { exchange } = this;
    if (this.closure) return;
    const { bytes, stream, ppid } = packet;
    const decoded = decode(exchange.table, bytes);
    const mark = exchange.record({ kind: 'received', peer: this.identity.name, stream, ppid }, bytes);
    const cause = exchange.oracle.received(this.id, packet, mark.at, mark, decoded);
    const { type } = decoded;
    if (cause || type === 'BEAT') exchange.classify(mark, cause?.setup ?? true);
    if (type) {
      // Spelt out: after a spread, the engine gives each message a shape of its own, and everything that reads it slows.
      const { params, version, messageClass, messageType, defects } = decoded;
      const at = packet.at ?? mark.at;
      const message = { type, params, version, messageClass, messageType, defects, bytes, stream, at, mark };
      this.follow(message);
      if (message.messageClass === MessageClass.SSNM && this.reports.length < MAX_INBOX) this.reports.push(message);
      // A Notify that the set-up caused must not pass for one that the case is waiting for.
      const stale = type === 'NTFY' && cause?.setup && !exchange.inSetup;
      if (!stale && this.inbox.push(message) > MAX_INBOX) this.inbox.shift();
      this.reacting = true;
      if (decoded.defects.length === 0) this.reflexes[type]?.(message);
      this.reacting = false;
    }
    exchange.changed();
  }

  private follow({ type }: Arrival): void {
    if (this.exchange.profile.role === 'asp') return;
    if (type === 'ASPUP_ACK' || type === 'ASPIA_ACK') this.state = 'inactive';
    else if (type === 'ASPAC_ACK') this.state = 'active';
    else if (type === 'ASPDN_ACK') this.state = 'down';
  }

  private closed(closure: Closure): void {
    const { exchange } = this;
    if (this.closure) return;
    if (closure.overflow) exchange.overflowed(closure.overflow, this.identity.name);
    else if (closure.bytes?.length) this.receive({ bytes: closure.bytes });
    this.closure = closure;
    const local = closure.cause === 'local';
    const mark = exchange.record({
      kind: 'closed',
      peer: this.identity.name,
      text: local || closure.cause === 'framing' ? 'closed by sigspec' : 'closed by the SUT',
    });
    if (local && !closure.overflow && !mark.setup) exchange.lastStimulus = mark;
    if (!local) exchange.suspect = true;
    exchange.oracle.closed(this.id, mark.at, local ? mark : { ...mark, setup: true });
    exchange.changed();
  }
}
