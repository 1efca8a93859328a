import type { CaptureMessage } from '../capture/capture.js';
import { MessageClass, type Decoded } from '../codec/index.js';
import { PATIENCE_MS, STEADY_MS } from './limits.js';
import { isTraffic } from './sighting.js';

const MAX_KINDS = 1024;

/** What the oracle goes by in a unit of traffic: its type, and the AS that it names. Negative if it names none. */
function kindOf({ messageClass, messageType, params }: Decoded): number {
  const code = (messageClass & 15) * 16 + (messageType & 15);
  const key = params.routingContext?.[0] ?? params.interfaceId?.[0] ?? params.interfaceText?.length;
  return key === undefined ? -1 - code : key * 256 + code;
}

/** M2UA's Data with a Correlation Id, whose Data Acknowledge the oracle has to expect. */
function asksForAck({ messageClass, params }: Decoded): boolean {
  return messageClass === MessageClass.MAUP && params.correlationId !== undefined;
}

/** Whether a message may change what the oracle makes of traffic. Heartbeats and the state of destinations do not. */
export function mayMoveState(decoded: Decoded): boolean {
  const { type, messageClass, defects } = decoded;
  const isAside = type === 'BEAT' || type === 'BEAT_ACK' || messageClass === MessageClass.SSNM;
  return !isTraffic(decoded) && !(isAside && defects.length === 0);
}

/**
 * The traffic of one direction that need not be put to the oracle: its like has been, with no fault found and
 * no change of state since. The oracle would only repeat itself. The form of every message is checked regardless.
 */
export class SteadyTraffic {
  private readonly kinds = new Set<number>();
  private until: number = -Infinity;
  /** From this time on, no message is still crossing a change of state. */
  private settledAt: number = -Infinity;
  /** How many messages have passed the oracle by, and a copy of the last. */
  private passed: number = 0;
  private readonly last = { bytes: new Uint8Array(), length: 0, stream: 0, ppid: 0, frame: 0, timeMs: 0 };

  /** Takes a faultless unit of traffic off the oracle's hands, if it can. */
  absorbs(decoded: Decoded, message: CaptureMessage, now: number): boolean {
    return now <= this.until && this.kinds.has(kindOf(decoded)) && this.skips(decoded, message);
  }

  /** The same, whether or not the oracle has seen its like. */
  skips(decoded: Decoded, { bytes, stream, ppid, frame, timeMs }: CaptureMessage): boolean {
    if (asksForAck(decoded)) return false;
    const { last } = this;
    if (last.bytes.length < bytes.length) last.bytes = new Uint8Array(2 * bytes.length);
    last.bytes.set(bytes);
    last.length = bytes.length;
    last.stream = stream ?? -1;
    last.ppid = ppid ?? -1;
    last.frame = frame;
    last.timeMs = timeMs;
    this.passed++;
    return true;
  }

  /** The oracle has judged this unit of traffic and found no fault. */
  admit(decoded: Decoded, now: number): void {
    const kind = kindOf(decoded);
    const [other = kind] = this.kinds;
    // An Error is held to more where the traffic names its AS, so the last message must be able to stand for all.
    if (now > this.until || this.kinds.size >= MAX_KINDS || other < 0 !== kind < 0) {
      this.kinds.clear();
      this.until = now > this.settledAt ? Infinity : now + STEADY_MS;
    }
    this.kinds.add(kind);
  }

  /** Something has happened that may change what the oracle makes of traffic. */
  interrupt(now: number): void {
    this.settledAt = now + 2 * PATIENCE_MS;
    this.until = -Infinity;
  }

  /** A message to stand for one of those that passed the oracle by, each of which may draw an Error. */
  recall(): CaptureMessage | undefined {
    if (this.passed === 0) return undefined;
    this.passed--;
    const { bytes, length, stream, ppid, frame, timeMs } = this.last;
    const known = (value: number): number | undefined => (value < 0 ? undefined : value);
    return { bytes: bytes.subarray(0, length), stream: known(stream), ppid: known(ppid), frame, timeMs };
  }
}
