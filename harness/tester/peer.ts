import {
  decode,
  ErrorCode,
  MessageClass,
  messageSpec,
  summarizeMessage,
  writeFrame,
  type Frame,
  type MessageType,
  type Params,
} from '../codec/index.js';
import type { AspState } from '../reference/state.js';
import { dataStream, isTrafficClass } from '../reference/streams.js';
import { AFTER_ACK } from '../sut/line.js';
import type { Association, Closure, Packet } from '../transport/association.js';
import { Allowance } from './allowance.js';
import { defaultsFor, frameOf, type Identity } from './compose.js';
import type { Arrival, End } from './end.js';
import { Inconclusive } from './endings.js';
import type { Exchange } from './exchange.js';
import { ACTION_FOR } from './handshake.js';
import { IpspHalf } from './ipsp-half.js';
import { answerLinkRequests } from './link-requests.js';
import type { Mark } from './mark.js';
import { matches, type Match } from './match.js';
import { SignsOfLife } from './signs-of-life.js';

export type { Arrival };

export interface SendOptions {
  /** By default stream 0, or a data stream for traffic. */
  stream?: number;
  ppid?: number;
  /** With SCTP's U bit. */
  unordered?: boolean;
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
export class Peer implements End {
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
  readonly signs: SignsOfLife;
  private readonly counts = new Map<MessageType, number>();
  private readonly allowance: Allowance;
  /** The newest message that was no reflex. */
  private lastSent: Mark | undefined;
  /** A reflex is running. What it sends earns the SUT no allowance. */
  private reacting: boolean = false;

  constructor(
    private readonly exchange: Exchange,
    readonly association: Association,
    readonly id: number,
    readonly identity: Identity,
  ) {
    const { at } = exchange.record({ kind: 'opened', peer: identity.name });
    this.allowance = new Allowance(at, exchange.wary);
    exchange.associations.add(association);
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
    const envelope = association.streams > 0 ? { stream, ppid, unordered: options.unordered } : {};
    const mark = exchange.record({ kind: 'sent', peer: this.identity.name, setup, ...envelope }, bytes);
    if (!setup) exchange.lastStimulus = mark;
    if (this.closure) return mark;
    if (!this.reacting) this.allowance.grant(bytes.length);
    if (!this.reacting) this.lastSent = mark;
    const decoded = decode(exchange.table, bytes);
    this.signs.sent(bytes, decoded.type, mark);
    exchange.oracle.sent(this.id, { bytes, ...envelope }, mark.at, mark, decoded);
    association.send({ bytes, ...envelope });
    return mark;
  }

  /** Sends a message as it is given, as part of the background and not of the case. */
  reply(type: MessageType, params: Params, options?: SendOptions): void {
    this.sendBytes(writeFrame(frameOf(this.exchange.sut.machine.config, type, params)), options, true);
  }

  sendHeartbeat(): () => boolean {
    const before = this.count('BEAT_ACK');
    this.send('BEAT', { heartbeatData: Uint8Array.of(0, 0, 0, this.id) });
    return () => this.count('BEAT_ACK') > before;
  }

  sendStandIn(message: MessageType | Uint8Array): void {
    if (typeof message === 'string') this.send(message);
    else this.sendBytes(message);
  }

  /** How many messages of a type have come. */
  count(type: MessageType): number {
    return this.counts.get(type) ?? 0;
  }

  /** Waits for `holds`, or for the association to end. Gives whether it holds. */
  async until(holds: () => boolean, ms: number): Promise<boolean> {
    await this.exchange.watch(() => holds() || this.closure, ms);
    return holds();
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
    if (found) exchange.hold(because, found.mark);
    if (found) return found;
    if (found === undefined) exchange.waited = true;
    return this.missed(types, match, { because, within });
  }

  /** Ends the case over a message that has not come, and says what came in its place. */
  missed(types: Types, match: Match | undefined, { because, within }: ExpectOptions & { within: number }): never {
    const { exchange } = this;
    const { table } = exchange;
    // The oracle has named that fault, and the answer may have been on its way behind it.
    if (this.closure?.cause === 'framing')
      throw new Inconclusive('The SUT sent a Message Length that cannot be followed');
    const brief = ({ type, params: { errorCode, status } }: Arrival): string =>
      summarizeMessage(table, { type, params: { errorCode, status } });
    const refusal = this.refusal();
    if (refusal && !(exchange.derailed && !exchange.inSetup))
      throw new Inconclusive(`The SUT refused ${this.identity.name} with ${brief(refusal)}`);
    const params = typeof match === 'function' ? {} : (match ?? {});
    const wanted = [types].flat();
    const expected = wanted.map((type) => summarizeMessage(table, { type, params })).join(', or ');
    const name = wanted.length > 3 ? 'message' : wanted.map((type) => messageSpec(table, type).name).join(' or ');
    const classes = wanted.map((type) => messageSpec(table, type).messageClass);
    const since = this.inbox.filter(
      ({ mark }) => (exchange.inSetup || !mark.setup) && (mark.index ?? Infinity) > (this.lastSent?.index ?? -1),
    );
    // What the SUT sends of its own accord is no reply, unless it is of the kind that was due.
    const instead = since.findLast(({ type, messageClass }) =>
      type === 'NTFY' || type === 'BEAT'
        ? wanted.includes(type)
        : !(type in ACTION_FOR) || (classes.includes(messageClass) && !wanted.includes('BEAT_ACK')),
    );
    const text = instead
      ? `${brief(instead)} came, and not the ${name} that was due`
      : this.closure
        ? `The SUT closed the association, and sent no ${name}`
        : `The ${name} that was due did not come within ${exchange.waitText(within)}`;
    return exchange.missed(because, text, expected, instead?.mark);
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
    if (this.exchange.derailed) return;
    if (!message) return this.exchange.hold(because);
    this.exchange.blame(
      because,
      `${messageSpec(this.exchange.table, message.type).name} came, where none was allowed`,
      {
        observed: message.mark,
        expected: 'No such message',
      },
    );
  }

  /** Gives whether a Heartbeat is answered. A SUT that keeps leaving them unanswered in this state is not asked. */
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
    const { bytes, stream, ppid, unordered } = packet;
    const decoded = decode(exchange.table, bytes);
    const mark = exchange.record({ kind: 'received', peer: this.identity.name, stream, ppid, unordered }, bytes);
    const { lost } = exchange.oracle;
    const cause = exchange.judge(this.id, packet, mark.at, mark, decoded);
    const { type } = decoded;
    if (cause || type === 'BEAT') exchange.classify(mark, cause?.setup ?? true);
    if (type) {
      // Spelt out: after a spread, the engine gives each message a shape of its own, and everything that reads it slows.
      const { params, version, messageClass, messageType, defects } = decoded;
      const at = packet.at ?? mark.at;
      const message = { type, params, version, messageClass, messageType, defects, bytes, stream, unordered, at, mark };
      this.counts.set(type, this.count(type) + 1);
      this.signs.received(message);
      if (exchange.profile.role !== 'asp') this.state = AFTER_ACK[type] ?? this.state;
      if (message.messageClass === MessageClass.SSNM && this.reports.length < MAX_INBOX) this.reports.push(message);
      // A Notify or an Error that the background caused must not pass for one that the case is waiting for.
      const stale = (type === 'NTFY' || (type === 'ERR' && !lost)) && cause?.setup && !exchange.inSetup;
      if (!stale && this.inbox.push(message) > MAX_INBOX) this.inbox.shift();
      this.reacting = true;
      if (decoded.defects.length === 0) this.reflexes[type]?.(message);
      this.reacting = false;
    }
    exchange.changed();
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
    exchange.oracle.closed(this.id, mark.at, local ? mark : { ...mark, setup: true });
    exchange.changed();
  }
}
