import { HEADER_LENGTH } from '../codec/constants.js';
import type { CaptureMessage } from './capture.js';
import { Direction, type Piece } from './direction.js';
import { Reassembly } from './reassembly.js';
import { hasSigtranPort, isHeader, messageLength, protocolByPort, startsMessage } from './recognise.js';

/** Cuts what one end of a TCP connection sent into messages, and looks for a message's start when that is not known. */
export class TcpDirection extends Direction {
  /** The sequence number of its SYN. */
  syn: number | undefined;
  sentFin: boolean = false;
  private readonly pending: Reassembly = new Reassembly(this.flow.context);
  /** How the start of the next message is known: from the SYN, from a search, or not at all. */
  private boundary: 'certain' | 'found' | 'unknown' = 'unknown';
  /** Padding that the last message's length left out, and that its sender may or may not send. */
  private padding: number = 0;

  synchronise(syn: number): void {
    if (this.syn !== undefined || this.hasCarriedData) return;
    this.syn = syn;
    this.boundary = 'certain';
    this.startAt((syn + 1) | 0);
  }

  protected consume(piece: Piece, overlap: number): void {
    const { pending } = this;
    const bytes = overlap === 0 ? piece.bytes : piece.bytes.subarray(overlap);
    let kept: boolean;
    if (pending.length === 0) {
      const used = this.cutMessages(bytes, piece);
      kept = used === bytes.length || pending.append(bytes.subarray(used), piece);
    } else {
      kept = pending.append(bytes, piece);
      if (kept) pending.drop(this.cutMessages(pending.bytes, pending));
    }
    if (!kept && this.flow.protocol) this.flow.context.tally.tooLong++;
    if (!kept || piece.cut) this.skip();
  }

  protected skip(): void {
    this.pending.clear();
    this.boundary = 'unknown';
    this.flow.gap(this.side);
  }

  protected behind(): void {
    // A retransmission or a keep-alive: nothing new.
  }

  protected rewinds(): boolean {
    return this.syn === undefined;
  }

  protected abandon(): void {
    if (this.pending.length > 0) this.skip();
  }

  /** Delivers the whole messages in `bytes`, and returns how many octets are done with. */
  private cutMessages(bytes: Uint8Array, { frame, timeMs }: Pick<CaptureMessage, 'frame' | 'timeMs'>): number {
    const { flow, side } = this;
    let at = 0;
    while (at < bytes.length) {
      if (this.boundary === 'unknown') {
        const starts = startsMessage(bytes, at);
        if (starts === 'too-soon') break;
        if (starts) [this.boundary, this.padding] = ['found', 0];
        else if (at++ === 0) this.passOver(frame);
        continue;
      }
      // A message starts with its version, which is not zero.
      if (this.padding > 0 && bytes[at] === 0) {
        this.padding--;
        at++;
        continue;
      }
      this.padding = 0;
      if (at + HEADER_LENGTH > bytes.length) break;
      const length = messageLength(bytes, at);
      if (!this.believes(bytes, at, length)) {
        // Where the boundary is certain the sender is at fault, and its header is the evidence.
        if (this.boundary === 'certain' && flow.protocol) {
          flow.message(side, { bytes: bytes.subarray(at, at + HEADER_LENGTH), frame, timeMs });
        }
        this.boundary = 'unknown';
        flow.gap(side);
        this.passOver(frame);
        at++;
        continue;
      }
      if (at + length > bytes.length) break;
      flow.message(side, { bytes: bytes.subarray(at, at + length), frame, timeMs });
      this.padding = -length & 3;
      at += length;
    }
    return at;
  }

  private passOver(frame: number): void {
    const { flow } = this;
    const { unread } = flow.context;
    if (flow.protocol || hasSigtranPort(flow))
      unread.doubt('of TCP with octets that start no message, such as TLS', frame);
    else unread.other('TCP');
  }

  /** Whether to follow the header at `at`. The first that is followed settles the protocol. */
  private believes(bytes: Uint8Array, at: number, length: number): boolean {
    const { flow } = this;
    if (length === 0) return false;
    if (flow.protocol) return true;
    const byPort = protocolByPort(flow, bytes.subarray(at));
    // On a SIGTRAN port, a first message with a wrong version or class is still one.
    if (!isHeader(bytes, at) && !(byPort && bytes[at + 1] === 0)) return false;
    const { protocol, unnamed } = flow.context.options;
    flow.protocol = protocol ?? byPort ?? unnamed;
    return flow.protocol !== undefined;
  }
}
