import type { CaptureAssociation, Side } from '../capture/capture.js';
import { Causes, type Need } from './causes.js';
import { SKEW_MS, WAITING_MESSAGES, WAITING_OCTETS } from './limits.js';
import { isTraffic, otherSide, type Sighting } from './sighting.js';

export interface Receiver {
  message(message: Sighting): void;
  /** The order of the last messages and the next cannot be known. */
  doubt(): void;
}

/** Whether SCTP's acknowledgements prove that `later` was sent after `earlier` had arrived. */
function follows(later: Sighting, earlier: Sighting): boolean {
  return (later.acknowledged ?? -Infinity) > (earlier.position ?? Infinity);
}

/**
 * Puts cause before effect where a tap has recorded the two directions apart, and so shifted one against the other.
 * Each direction keeps its own order. A message that lacks its cause waits until the peer's next messages show
 * whether that was only recorded late.
 */
export class CausalOrder {
  private readonly causes = new Causes();
  private readonly waiting: Sighting[] = [];
  private octets: number = 0;
  /** Whether a message from each end has had to be put later. */
  private readonly wasAhead: [boolean, boolean] = [false, false];

  constructor(
    private readonly association: CaptureAssociation,
    private readonly receiver: Receiver,
  ) {}

  get idle(): boolean {
    return this.waiting.length === 0;
  }

  add(message: Sighting): void {
    const [first] = this.waiting;
    this.waiting.push(message);
    this.octets += message.bytes.length;
    if (this.waiting.length > WAITING_MESSAGES || this.octets > WAITING_OCTETS) this.flush(true);
    else if (first?.from !== message.from) this.advance();
  }

  /** Stops waiting. @param early more of the association is still to come */
  flush(early: boolean = false): void {
    for (let first = this.advance(); first; first = this.advance()) {
      const peerLags = this.association.lastSeenMs[otherSide(first.from)] <= first.timeMs + SKEW_MS;
      const isDoubtful = peerLags && (early || this.isAhead(first.from));
      // Nothing of the peer's can decide the next ones either.
      do this.pass(0);
      while (this.waiting[0]?.from === first.from);
      if (isDoubtful) this.receiver.doubt();
    }
  }

  /** Passes on what can be. Gives the message that has to wait. */
  private advance(): Sighting | undefined {
    for (let first = this.waiting[0]; first; first = this.waiting[0]) {
      const need = this.causes.needOf(first);
      const isLate = need ? this.causeIsLate(first, need) : false;
      if (isLate === undefined) return first;
      const { from } = first;
      this.pass(isLate ? this.waiting.findIndex((message) => message.from !== from) : 0);
    }
    return undefined;
  }

  /** Whether what `effect` needs is among the peer's waiting messages, and came first. Undefined if it may yet come. */
  private causeIsLate(effect: Sighting, need: Need): boolean | undefined {
    const isAck = effect.decoded.type?.endsWith('_ACK') === true;
    // Without other signs of a shift, only a request that its reply could not have led to is taken to be late.
    let isPlain = need.kind === 'request';
    for (const message of this.waiting) {
      if (message.from === effect.from) continue;
      if (follows(message, effect) || message.timeMs > effect.timeMs + SKEW_MS) return false;
      if (!need.isMetBy(message.decoded)) {
        isPlain &&= isTraffic(message.decoded) && effect.decoded.type !== 'ASPAC_ACK';
        continue;
      }
      if (!isPlain && !this.isAhead(effect.from) && message.timeMs >= effect.timeMs) return false;
      this.wasAhead[effect.from] ||= isAck;
      return true;
    }
    return undefined;
  }

  private isAhead(side: Side): boolean {
    return this.wasAhead[side] || this.association.ahead[side];
  }

  private pass(index: number): void {
    const [message] = this.waiting.splice(index, 1);
    if (!message) return;
    this.octets -= message.bytes.length;
    this.causes.note(message);
    this.receiver.message(message);
  }
}
