import type { ProtocolName } from '../codec/table.js';
import type { CaptureAssociation, CaptureMessage, Closure, Side } from './capture.js';
import type { Context } from './context.js';
import { copyOf } from './packet.js';

export interface End {
  addresses: string[];
  port: number;
}

/** What a flow needs of each of its directions. */
interface Finishable {
  finish(): void;
}

export function otherSide(side: Side): Side {
  return side === 0 ? 1 : 0;
}

/** An SCTP association or TCP connection, SIGTRAN or not, and the calls on the sink about it. */
export class Flow<D extends Finishable = Finishable> {
  /** By the sending side. */
  readonly directions: readonly [D, D];
  readonly seen: [boolean, boolean] = [true, false];
  readonly lastSeenMs: [number, number] = [-Infinity, -Infinity];
  readonly ahead: [boolean, boolean] = [false, false];
  protocol: ProtocolName | undefined;
  /** Set if the handshake was seen. */
  initiator: Side | undefined;
  streams: [number, number] | undefined;
  udpPorts: [number, number] | undefined;
  madeUp: boolean = false;
  /** The end that began a graceful shutdown. */
  closer: Side | undefined;
  /** It is still followed afterwards, so that a repeated packet is known as one. */
  closed: boolean = false;
  /** It looks like SIGTRAN, but names no protocol. */
  unnamed: boolean = false;
  lastFrame: number;
  private readonly firstFrame: number;
  private readonly firstTimeMs: number;

  // What the sink has been told, which lags behind while the outbox waits.
  private association: CaptureAssociation | undefined;
  private counter: { count: number } = { count: 0 };
  private wasClosed: boolean = false;
  /** A bit for each side that has had a gap since the last message. */
  private gaps: number = 0;

  /** End 0 is the sender of the current packet. */
  constructor(
    readonly context: Context,
    readonly transport: CaptureAssociation['transport'],
    readonly ends: readonly [End, End],
    DirectionClass: new (flow: Flow<D>, side: Side) => D,
  ) {
    this.lastFrame = this.firstFrame = context.packet.frame;
    this.firstTimeMs = context.packet.timeMs;
    this.directions = [new DirectionClass(this, 0), new DirectionClass(this, 1)];
  }

  /** The current packet is from this end. */
  sighted(side: Side): void {
    this.seen[side] = true;
    this.lastSeenMs[side] = this.context.packet.timeMs;
  }

  message(from: Side, message: CaptureMessage): void {
    this.closed = false;
    if (this.context.outbox.clear) this.tellMessage(from, message);
    else this.postMessage(from, message);
  }

  gap(from: Side): void {
    this.context.outbox.post(() => this.tellGap(from));
  }

  /** Stops waiting for what is missing. */
  finish(): void {
    for (const direction of this.directions) direction.finish();
  }

  close(closure: Closure): void {
    this.finish();
    if (this.closed) return;
    this.closed = true;
    const { frame, timeMs } = this.context.packet;
    this.context.outbox.post(() => {
      if (this.association) this.context.sink.closed(this.association, frame, timeMs, closure);
      this.association = undefined;
      this.wasClosed = true;
    });
  }

  private postMessage(from: Side, message: CaptureMessage): void {
    const copy = { ...message, bytes: copyOf(message.bytes) };
    this.context.outbox.post(() => this.tellMessage(from, copy), copy.bytes.length);
  }

  private tellMessage(from: Side, message: CaptureMessage): void {
    const association = this.association ?? this.open(message);
    if (!association) return;
    this.gaps = 0;
    this.counter.count++;
    this.context.sink.message(association, from, message);
  }

  private tellGap(from: Side): void {
    const association = this.association ?? (this.wasClosed ? undefined : this.open());
    if (this.gaps & (1 << from)) return;
    this.gaps |= 1 << from;
    if (!association) return;
    this.context.tally.gaps++;
    this.context.sink.gap(association, from);
  }

  /** Messages that come after the close, as when an abort crosses them, make a new association with no handshake. */
  private open(first?: CaptureMessage): CaptureAssociation | undefined {
    const { protocol, transport, ends, udpPorts, streams, seen, lastSeenMs, ahead, madeUp, wasClosed } = this;
    if (!protocol) return undefined;
    const { tally, sink } = this.context;
    const initiator = wasClosed ? undefined : this.initiator;
    const { frame, timeMs } = wasClosed && first ? first : { frame: this.firstFrame, timeMs: this.firstTimeMs };
    const [id, handshake] = [++tally.associations, initiator !== undefined];
    this.association = {
      id,
      protocol,
      transport,
      ends,
      udpPorts,
      handshake,
      initiator,
      streams,
      seen,
      lastSeenMs,
      ahead,
      madeUp,
      frame,
      timeMs,
    };
    this.counter = tally.messages[protocol];
    sink.opened(this.association);
    // Gaps from before the protocol was known.
    const untold = wasClosed ? 0 : this.gaps;
    this.gaps = 0;
    for (const side of [0, 1] as const) if (untold & (1 << side)) this.tellGap(side);
    return this.association;
  }
}
