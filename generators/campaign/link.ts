import { readUint32 } from '../../harness/codec/bits.js';
import {
  decode,
  encode,
  type Decoded,
  type Message,
  type MessageType,
  type Params,
} from '../../harness/codec/index.js';
import type { AspState } from '../../harness/reference/state.js';
import type { Config } from '../../harness/reference/step.js';
import { dataStream, isTrafficClass } from '../../harness/reference/streams.js';
import { ackParams } from '../../harness/tester/handshake.js';
import type { Sut } from '../../harness/sut/sut.js';
import { copyBytes, fromHex } from '../../harness/support/bytes.js';
import type { Association, Closure, Packet } from '../../harness/transport/association.js';
import type { LiveValues } from '../live-values.js';
import { playGateway } from '../../harness/tester/gateway.js';
import { answerLinkRequests } from '../../harness/tester/link-requests.js';
import type { Responder } from '../../harness/tester/end.js';
import { provisionedKeys } from '../../harness/reference/asp/own-keys.js';
import { typeOf, type Input } from '../script.js';
import { AFTER_ACK, type Line } from '../../harness/sut/line.js';
import type { Waiter } from '../../harness/sut/waiter.js';

/** Marks the Heartbeat Data of a probe: "live". */
const PROBE_MARK = 0x6c697665;
/** A probe, but for its number in the last four octets. */
const PROBE = fromHex('01000303 00000014 0009000c 6c697665 00000000');
/** Together they are longer than the longest input. */
const FILLER_PROBES = 3300;
/** An ASP that meets each answer with a new request gets no more than this between two inputs. */
const MAX_ANSWERS = 64;

/** Hears what passes on an association. `probe` marks a probing Heartbeat or its answer. */
export interface Observer {
  /** @param standIn it is no input, but a message that serves as a probe or answers the SUT's request */
  sent(packet: Packet, probe: boolean, standIn: boolean): void;
  received(packet: Packet, decoded: Decoded, probe: boolean): void;
  /** The probe with this number has been answered. */
  answered(serial: number): void;
  closed(closure: Closure): void;
}

/** The fuzzer's end of one association. */
export class Link implements Line, Responder<Message> {
  /** The ASP's state, by the acknowledgements so far. */
  state: AspState = 'down';
  closure: Closure | undefined;
  /** How many have come that were not the SUT's own Heartbeats. */
  heard = 0;
  /** The requests of an ASP that await their acknowledgement. */
  requests: Partial<Record<MessageType, Params>> = {};
  /** More than probes has been sent on it. */
  used = false;
  /** The SUT is an ASP, and may or may not have taken a message that changes its state. */
  doubtful = false;
  /** The SUT is an ASP that has been sent an ASP Down Ack, and has given no sign of life since. */
  putDown: 'soundly' | 'perhaps' | undefined;
  /** It has answered nothing since it was put down, which is its right. */
  dormant = false;
  readonly reflexes: Responder<Message>['reflexes'] = {};
  readonly identity: Responder<Message>['identity'];
  private readonly config: Config;
  /** Messages can share a write. In memory nothing would part them again. */
  private readonly joins: boolean;
  private readonly counts = new Map<MessageType, number>();
  private answers = 0;
  private otherBeatsSent = 0;
  private probesSent = 0;
  private probesAnswered = 0;
  private held: Uint8Array[] = [];

  constructor(
    readonly association: Association,
    { machine, transport }: Sut,
    private readonly waiter: Waiter,
    /** The usual form of a message on this association. */
    private readonly usual: (type: MessageType) => Input,
    private readonly values: LiveValues,
    private readonly observer?: Observer,
  ) {
    this.config = machine.config;
    this.identity = { keys: provisionedKeys(this.config) };
    if (this.config.profile.role === 'asp') playGateway(this.config, this);
    if (this.config.profile.role === 'asp' && this.config.table.name === 'm2ua') answerLinkRequests(this);
    this.joins = this.unframed && transport.description !== 'memory';
    association.attach({ packet: (packet) => this.receive(packet), closed: (closure) => this.closed(closure) });
  }

  /** It is a byte stream, as over TCP. */
  get unframed(): boolean {
    return this.association.streams === 0;
  }

  get probeAnswered(): boolean {
    return this.probesAnswered === this.probesSent;
  }

  /** A probe has drawn a Heartbeat Ack that does not echo it. */
  get probeGarbled(): boolean {
    return !this.probeAnswered && this.count('BEAT_ACK') > this.otherBeatsSent;
  }

  /** How many messages of a type have come. */
  count(type: MessageType): number {
    return this.counts.get(type) ?? 0;
  }

  /** Over TCP the octets wait for `flush`, so that an input and its probe cost one write. */
  send(input: Input, standIn = false): void {
    const { bytes, stream, ppid } = input;
    if (bytes[2] === PROBE[2] && bytes[3] === PROBE[3]) this.otherBeatsSent++;
    const { table, profile } = this.config;
    if (profile.role === 'asp' && typeOf(table, bytes) === 'ASPDN_ACK' && this.putDown !== 'soundly')
      this.putDown = decode(table, bytes).defects.length === 0 ? 'soundly' : 'perhaps';
    if (!standIn) this.answers = 0;
    this.transmit(this.values.fill(input), stream, ppid, false, standIn);
  }

  reply(type: MessageType, params: Params): void {
    if (this.answers++ < MAX_ANSWERS) this.send({ bytes: encode(this.config.table, { type, params }) }, true);
  }

  sendMessage(message: Message): void {
    this.send({ bytes: encode(this.config.table, message) });
  }

  /** Sends a Heartbeat whose answer cannot be taken for that of any other. Gives its number. */
  sendProbe(): number {
    const serial = (this.probesSent = (this.probesSent + 1) >>> 0);
    const bytes = copyBytes(PROBE);
    for (let octet = 0; octet < 4; octet++) bytes[PROBE.length - 1 - octet] = serial >>> (8 * octet);
    this.transmit(bytes, 0, undefined, true);
    return serial;
  }

  sendHeartbeat(): () => boolean {
    this.sendProbe();
    return () => this.probeAnswered;
  }

  sendStandIn(message: MessageType | Uint8Array): void {
    this.send(typeof message === 'string' ? this.usual(message) : { bytes: message }, true);
    if (typeof message === 'string') this.state = AFTER_ACK[message] ?? this.state;
  }

  flush(): void {
    const [first, second] = this.held;
    if (!first) return;
    this.association.send({ bytes: second ? Buffer.concat(this.held) : first });
    this.held = [];
  }

  /** Waits for `holds`, or for the association to end. Gives whether it holds. */
  async until(holds: () => boolean, ms: number): Promise<boolean> {
    this.flush();
    await this.waiter.until(() => this.closure !== undefined || holds(), ms);
    return holds();
  }

  /** Sends more than a reader that has lost its place can be waiting for. Gives whether it then speaks or closes. */
  async stirs(ms: number): Promise<boolean> {
    const { heard } = this;
    this.association.send({ bytes: Buffer.alloc(FILLER_PROBES * PROBE.length, PROBE) });
    return (await this.until(() => this.heard > heard, ms)) || this.closure !== undefined;
  }

  /** Shuts down in good order, so that the SUT reads what was sent and sees the end before the next association. */
  close(): Promise<void> {
    this.flush();
    this.closed({ cause: 'local' });
    return this.association.close();
  }

  abort(): Promise<void> {
    this.closed({ cause: 'local' });
    return this.association.abort();
  }

  private transmit(
    bytes: Uint8Array,
    stream: number | undefined,
    ppid: number | undefined,
    probe: boolean,
    standIn = false,
  ): void {
    if (this.closure) return;
    const { streams } = this.association;
    const usual = isTrafficClass(bytes[2] ?? 0) ? dataStream(streams) : 0;
    const packet =
      streams === 0
        ? { bytes }
        : { bytes, stream: Math.min(stream ?? usual, streams - 1), ppid: ppid ?? this.config.table.ppid };
    this.observer?.sent(packet, probe, standIn);
    if (this.joins) this.held.push(bytes);
    else this.association.send(packet);
  }

  private receive(packet: Packet): void {
    if (this.closure) return;
    const decoded = decode(this.config.table, packet.bytes);
    const { type, params } = decoded;
    const data = type === 'BEAT_ACK' ? params.heartbeatData : undefined;
    const probe = data?.length === 8 && readUint32(data, 0) === PROBE_MARK;
    if (probe) this.probesAnswered = readUint32(data, 4);
    if (type !== 'BEAT') this.heard++;
    if (type && !probe) this.counts.set(type, this.count(type) + 1);
    this.observer?.received(packet, decoded, probe);
    if (probe) this.observer?.answered(this.probesAnswered);
    else if (type) this.follow(type, decoded);
    this.waiter.changed();
  }

  private follow(type: MessageType, decoded: Decoded): void {
    const { params, defects } = decoded;
    const { role, features } = this.config.profile;
    const isRequest = type === 'ASPUP' || type === 'ASPAC' || type === 'ASPIA' || type === 'ASPDN';
    if (role !== 'asp') this.state = AFTER_ACK[type] ?? this.state;
    if (isRequest) this.requests = { [type]: params };
    if (type === 'ASPUP' && role === 'asp') this.state = 'down';
    // Its first ASP Up may have crossed the ASP Down Ack.
    if (type === 'ASPUP' && this.count(type) > 1)
      Object.assign(this, { putDown: this.putDown && 'perhaps', dormant: false });
    this.values.received(decoded);
    if (type === 'BEAT') this.sendMessage({ type: 'BEAT_ACK', params: { heartbeatData: params.heartbeatData } });
    // In the double exchange the SUT runs its own half, which only has to be answered.
    else if (isRequest && role === 'ipsp' && features.doubleExchange)
      this.sendMessage({ type: `${type}_ACK`, params: ackParams({ params }) });
    else if (this.reflexes[type] && defects.length === 0) this.reflexes[type]({ type, params });
    else return;
    this.flush();
  }

  private closed(closure: Closure): void {
    if (this.closure) return;
    if (closure.cause === 'framing' && closure.bytes) this.receive({ bytes: closure.bytes });
    this.closure = closure;
    this.observer?.closed(closure);
    this.waiter.changed();
  }
}
