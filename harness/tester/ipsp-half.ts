// The requests that an IPSP sends of its own while a case is about something else.
import {
  decode,
  DeregistrationStatus,
  ErrorCode,
  RegistrationStatus,
  Status,
  type MessageType,
} from '../codec/index.js';
import type { Key } from '../reference/state.js';
import { isTrafficClass } from '../reference/streams.js';
import { ActionError } from '../sut/actions.js';
import type { Arrival, End } from './end.js';
import { Skipped } from './endings.js';
import type { Exchange } from './exchange.js';
import { ackParams, ACTION_FOR, NOTIFY_AFTER, STATE_AFTER, type Request } from './handshake.js';

const REQUESTS = ['ASPUP', 'ASPAC', 'ASPIA', 'ASPDN'] as const;
/** A request that has failed to come this often in a row is waited for only now and then. */
const MAX_MISSES = 3;
const RETRY_EVERY = 16;
const MAX_HELD = 16;
/** The Routing Contexts that sigspec hands out start here. */
const FIRST_CONTEXT = 7001;

export const NEEDS_OWN_HALF = 'Needs the ASP Active of the IPSP itself: actions.active, or features.initiates: true';

/**
 * Answers an IPSP's own requests without letting them move the state that a case counts on. In a single exchange an
 * acknowledgement would bring sigspec's end up or active too, so it is held back until that end is there already.
 * A double exchange is complete a moment later, and the case need not know which of the two the SUT uses.
 */
export class IpspHalf {
  /** The Routing Contexts for which the SUT has been made active. */
  private keys: Key[] = [];
  private readonly granted = new Set<Request>();
  private held: Arrival[] = [];
  /** sigspec's own request that is still unanswered. */
  private asking: MessageType | undefined;
  /** The keys for which sigspec's end is active; undefined while it is not. */
  private activeFor: Key[] | undefined;
  private automatic = true;
  private nextContext = FIRST_CONTEXT;

  constructor(
    private readonly exchange: Exchange,
    private readonly peer: End,
  ) {
    const { reflexes } = peer;
    for (const type of REQUESTS) {
      reflexes[type] = (request) => this.hold(request);
      reflexes[`${type}_ACK`] = (ack) => this.answered(type, ack);
    }
    reflexes.NTFY = ({ params }) => {
      if (params.status === Status.AlternateAspActive) this.activeFor = undefined;
    };
    reflexes.ERR = (error) => this.refused(error);
    reflexes.REG_REQ = ({ params: { routingKey = [] } }) =>
      peer.reply('REG_RSP', {
        registrationResult: routingKey.map(({ localKeyId, routingContext }) => ({
          localKeyId,
          registrationStatus: RegistrationStatus.Registered,
          routingContext: routingContext?.slice(0, 1) ?? [this.nextContext++],
        })),
      });
    reflexes.DEREG_REQ = ({ params: { routingContext = [] } }) =>
      peer.reply('DEREG_RSP', {
        deregistrationResult: routingContext.map((context) => ({
          routingContext: [context],
          deregistrationStatus: DeregistrationStatus.Deregistered,
        })),
      });
  }

  /** The Routing Context of traffic for the SUT, where it has asked for its traffic under one of its own. */
  get trafficKeys(): readonly Key[] | undefined {
    const { keys } = this;
    const shared = keys.some((key) => this.peer.identity.keys.includes(key) || this.activeFor?.includes(key));
    return keys.length > 0 && !shared ? keys : undefined;
  }

  /** Whether this request of the SUT has been acknowledged, and still stands. */
  has(type: Request): boolean {
    return this.granted.has(type);
  }

  /** From now on the SUT's requests wait in the inbox for the case. */
  leaveToCase(): void {
    this.automatic = false;
  }

  /** Waits for a request of the SUT, as another way to a state. */
  async obtain(type: Request, within: number): Promise<Arrival | undefined> {
    const { exchange, peer } = this;
    const find = (): Arrival | undefined => peer.inbox.findLast((message) => message.type === type);
    const wait = (ms: number): Promise<unknown> => exchange.until(() => find() ?? peer.closure, ms);
    const canTell = exchange.sut.actions.has(ACTION_FOR[type]);
    if (type !== 'ASPIA') await wait(canTell ? exchange.profile.patience.silence : within);
    if (!find() && !peer.closure && canTell) await exchange.act(ACTION_FOR[type]).then(() => wait(within));
    return find();
  }

  /** Acknowledges the request from `obtain`, which in a single exchange moves sigspec's end too. */
  follow(request: Arrival): void {
    const type = request.type as Request;
    this.asking = undefined;
    if (!this.exchange.profile.features.doubleExchange) {
      this.peer.state = STATE_AFTER[type];
      this.activeFor = type === 'ASPAC' ? [...(request.params.routingContext ?? [])] : undefined;
    }
    this.acknowledge([request]);
    this.release((held) => this.changesNothing(held));
  }

  /** Notes a request that has been acknowledged, and sends the Notify that is due after that. */
  grant({ type, params }: Arrival): void {
    const request = type as Request;
    const keys = params.routingContext ?? [];
    const isNews =
      request === 'ASPIA'
        ? this.granted.has('ASPAC')
        : !this.granted.has(request) || keys.some((key) => !this.keys.includes(key));
    if (isNews && request !== 'ASPDN') this.notify(request, keys);
    if (request === 'ASPAC') this.keys = [...new Set([...this.keys, ...(params.routingContext ?? [])])];
    if (request === 'ASPUP' || request === 'ASPAC') return void this.granted.add(request);
    this.granted.delete('ASPAC');
    if (request === 'ASPDN') this.granted.clear();
  }

  /** Hears of each message that the case is about to send. */
  sending(bytes: Uint8Array): void {
    const { profile, table, clock } = this.exchange;
    if (!this.automatic) return;
    if (isTrafficClass(bytes[2] ?? 0)) {
      if (profile.features.doubleExchange && this.activeFor && !this.granted.has('ASPAC'))
        throw new Skipped(NEEDS_OWN_HALF);
      return;
    }
    const { type, defects } = decode(table, bytes);
    if (!REQUESTS.includes(type as Request)) return;
    this.asking = type;
    // An IPSP may say nothing more until its own ASP Up has been acknowledged.
    if (type === 'ASPUP' && defects.length === 0)
      clock.after(Math.min(profile.patience.silence, profile.patience.reply / 2), () => {
        if (this.asking === 'ASPUP' && !this.peer.closure) this.release(({ type: held }) => held === 'ASPUP');
      });
  }

  /** After sigspec's half of an exchange: gives a SUT that may need it the time, or the prompt, for its own. */
  async complete(type: 'ASPUP' | 'ASPAC'): Promise<void> {
    const { exchange } = this;
    const { features, patience } = exchange.profile;
    const { failures } = exchange.memory;
    const done = (): true | undefined => this.granted.has(type) || this.peer.closure !== undefined || undefined;
    const attempt = async (how: string, within: number, prompt?: () => Promise<unknown>): Promise<void> => {
      const name = `own ${type} ${how}`;
      const count = failures.get(name)?.count ?? 0;
      if (done()) return void failures.delete(name);
      if (count >= MAX_MISSES && count % RETRY_EVERY !== 0)
        return void failures.set(name, { count: count + 1, reason: 'not sent' });
      await prompt?.();
      failures.set(name, { count: (await exchange.until(done, within)) ? 0 : count + 1, reason: 'not sent' });
    };
    if (features.doubleExchange === false || !this.automatic) return;
    if (features.initiates !== false) await attempt('unprompted', patience.silence);
    if (exchange.sut.actions.has(ACTION_FOR[type]))
      await attempt('prompted', patience.silence, () => this.prompt(type));
  }

  /** In a single exchange the SUT is in that state already, and its command may well say so by failing. */
  private async prompt(type: 'ASPUP' | 'ASPAC'): Promise<void> {
    const { exchange } = this;
    const action = ACTION_FOR[type];
    if (exchange.profile.features.doubleExchange) return void (await exchange.act(action));
    exchange.record({ kind: 'action', text: action });
    await exchange.sut.actions.run(action).catch((error: unknown) => {
      if (!(error instanceof ActionError)) throw error;
      exchange.record({ kind: 'note', text: error.message });
    });
  }

  private hold(request: Arrival): void {
    const same = ({ type, params }: Arrival): boolean =>
      type === request.type && String(params.routingContext) === String(request.params.routingContext);
    // One that is sent again takes the place of the first.
    this.peer.inbox = this.peer.inbox.filter((message) => !this.automatic || message === request || !same(message));
    this.held = [...this.held.filter((other) => !same(other)), request].slice(-MAX_HELD);
    this.release((held) => this.changesNothing(held));
  }

  private changesNothing({ type, params }: Arrival): boolean {
    if (type === 'ASPIA' || type === 'ASPDN') return true;
    if (this.asking) return false;
    if (type === 'ASPUP') return this.peer.state !== 'down';
    const { activeFor } = this;
    const { servers } = this.exchange.sut.machine.config.topology;
    const ours = (this.peer.identity.asp?.servers ?? []).flatMap((index) => servers[index]?.keys ?? []);
    const asked = params.routingContext ?? ours;
    const isNew = (key: Key): boolean => ours.includes(key) && !activeFor?.includes(key);
    return activeFor !== undefined && (activeFor.length === 0 || !asked.some(isNew));
  }

  private answered(type: Request, { params }: Arrival): void {
    if (this.asking === type) this.asking = undefined;
    this.activeFor = type === 'ASPAC' ? [...(this.activeFor ?? []), ...(params.routingContext ?? [])] : undefined;
    // Where one ASP Down is enough, the SUT's half has ended with ours.
    if (type === 'ASPDN' && this.exchange.table.name === 'm3ua') this.granted.clear();
    this.release((held) => this.changesNothing(held));
  }

  private refused(error: Arrival): void {
    // A SUT that had stopped waiting may object to a late acknowledgement, which is no answer to the case.
    const isLate = error.mark.setup && error.params.errorCode === ErrorCode.UnexpectedMessage && this.granted.size > 0;
    if (isLate && !this.exchange.oracle.lost) this.peer.inbox = this.peer.inbox.filter((message) => message !== error);
    else this.asking = undefined;
  }

  private notify(request: keyof typeof NOTIFY_AFTER, keys: readonly Key[]): void {
    const { profile, sut } = this.exchange;
    // A single exchange has one AS, which sigspec's own request may have made active by now.
    const status =
      request === 'ASPUP' && this.activeFor && !profile.features.doubleExchange
        ? Status.AsActive
        : NOTIFY_AFTER[request];
    this.peer.reply('NTFY', { status, ...sut.machine.config.scope.write(keys) });
  }

  private release(due: (request: Arrival) => boolean): void {
    if (this.automatic) this.acknowledge(this.held.filter(due));
  }

  private acknowledge(requests: readonly Arrival[]): void {
    this.held = this.held.filter((request) => !requests.includes(request));
    this.peer.inbox = this.peer.inbox.filter((message) => !requests.includes(message));
    for (const request of requests) {
      this.exchange.classify(request.mark, true);
      this.peer.reply(`${request.type as Request}_ACK`, ackParams(request));
      this.grant(request);
    }
  }
}
