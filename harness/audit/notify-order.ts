// A Notify comes after the acknowledgement of the request that caused it. The oracle knows no ASes in a capture, so
// whether a request caused a Notify is worked out here, from what the gateway itself has said.
import type { Side } from '../capture/capture.js';
import { Status, type Table } from '../codec/index.js';
import { scopeOf } from '../reference/scope.js';
import type { Court } from './court.js';
import { PATIENCE_MS } from './limits.js';
import { isRequest, requestOf, type Sighting } from './sighting.js';

const REQUIREMENT = 'notify-follows-ack';
const MAX_REMEMBERED = 16;
/** A Notify and an acknowledgement that one request causes are sent together. */
const TOGETHER_MS = 20;
const AS_STATES: readonly (number | undefined)[] = [Status.AsInactive, Status.AsActive, Status.AsPending];

function inOrder(first: Sighting, second: Sighting): boolean {
  return first.stream === second.stream && !first.unordered && !second.unordered;
}

/** Follows one end's acknowledgements and Notifies. */
export class NotifyOrder {
  /** The latest request to it, and what it has sent since: a Notify that was too early, or the acknowledgement. */
  private request: Sighting | undefined;
  private early: Sighting | undefined;
  private ack: Sighting | undefined;
  /** It has been sent requests without waiting, so that the cause of a Notify is not known. */
  private crowded: boolean = false;
  /** Its Notifies of an AS's state, and its ASP Active Acks that still hold. */
  private told: Sighting[] = [];
  private activations: Sighting[] = [];

  /** @param isContested whether another ASP in the capture may have caused a Notify */
  constructor(
    private readonly side: Side,
    private readonly table: Table,
    private readonly court: Court,
    private readonly isContested: (notify: Sighting) => boolean,
  ) {}

  forget(): void {
    this.request = this.early = this.ack = undefined;
    this.told = [];
    this.activations = [];
  }

  follow(message: Sighting): void {
    const { type, params, defects } = message.decoded;
    if (message.from !== this.side) {
      if (!isRequest(message)) return;
      this.crowded = this.request !== undefined && !this.ack;
      this.request = message;
      this.early = this.ack = undefined;
    } else if (defects.length > 0 || params.status === Status.AlternateAspActive) this.forget();
    else if (type === 'NTFY' && AS_STATES.includes(params.status)) this.notified(message);
    else if (type?.startsWith('ASP') && requestOf(type)) this.acknowledged(message);
  }

  private notified(notify: Sighting): void {
    const { request, ack } = this;
    if (request && !this.crowded && this.causes(request, notify)) {
      if (!ack) this.early ??= notify;
      else if (inOrder(ack, notify) && notify.timeMs - ack.timeMs <= TOGETHER_MS)
        this.court.credit(REQUIREMENT, () => notify);
    }
    this.told = [...this.told.slice(1 - MAX_REMEMBERED), notify];
  }

  private acknowledged(ack: Sighting): void {
    const { request, early } = this;
    const { type } = ack.decoded;
    const answers = request !== undefined && requestOf(type) === request.decoded.type;
    // While an ASP is active, nothing but its own request makes its AS pending.
    const patience = early?.decoded.params.status === Status.AsPending ? PATIENCE_MS : TOGETHER_MS;
    if (answers && early && this.overlap(early, ack) && inOrder(early, ack) && ack.timeMs - early.timeMs <= patience) {
      const name = this.table.byType.get(type ?? 'ERR')?.name;
      const text = `The Notify came before the ${name}, though nothing else in the capture changed the AS's state`;
      this.court.charge(this.side, REQUIREMENT, text, request, early);
    }
    this.early = undefined;
    this.ack = answers ? ack : undefined;
    if (!answers) this.request = undefined;
    this.activations = type === 'ASPAC_ACK' ? [...this.activations.slice(1 - MAX_REMEMBERED), ack] : [];
    if (type === 'ASPDN_ACK') this.told = [];
  }

  /** Whether a Notify reports a change of state that this request explains, and that nothing else in the capture does. */
  private causes(request: Sighting, notify: Sighting): boolean {
    if (!this.overlap(request, notify)) return false;
    const { status } = notify.decoded.params;
    // The first Notify may only tell an ASP that has come up of the state that its AS was already in.
    const last = this.told.findLast((earlier) => this.overlap(earlier, notify));
    const changed = last !== undefined && last.decoded.params.status !== status && inOrder(last, notify);
    if (request.decoded.type === 'ASPAC') return status === Status.AsActive && changed && !this.isContested(notify);
    const wasActive = this.activations.some((ack) => this.overlap(ack, notify) && inOrder(ack, notify));
    if (status === Status.AsPending) return wasActive || this.ack !== undefined;
    return status === Status.AsInactive && wasActive && changed && !this.isContested(notify);
  }

  /** Whether two messages may be about one AS. */
  private overlap(a: Sighting, b: Sighting): boolean {
    const scope = scopeOf(this.table.name);
    const keys = scope.read(a.decoded.params);
    return keys.length === 0 || keys.some((key) => scope.names(b.decoded.params, key) ?? true);
  }
}
