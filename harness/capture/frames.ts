import type { CaptureOptions, CaptureSink, ParseSummary } from './capture.js';
import { Context } from './context.js';
import { receiveExportedPdu } from './exported-pdu.js';
import { Network } from './ip.js';
import { stripLink } from './link.js';
import { LinkType } from './numbers.js';
import { NO_ADDRESS } from './packet.js';
import type { FrameHandler } from './records.js';
import { Sctp } from './sctp.js';
import { Tcp } from './tcp.js';
import { DONE } from './unread.js';

/** The end of the year 9999. */
const LATEST_TIME_MS = 253_402_300_799_999;

/** Passes each frame up through the layers, and keeps the totals. */
export class Frames implements FrameHandler {
  private readonly context: Context;
  private readonly sctp: Sctp;
  private readonly tcp: Tcp;
  private readonly network: Network;
  private firstTimeMs: number = Infinity;
  private lastTimeMs: number = -Infinity;

  constructor(options: CaptureOptions, sink: CaptureSink) {
    this.context = new Context(options, sink);
    this.sctp = new Sctp(this.context);
    this.tcp = new Tcp(this.context);
    this.network = new Network(this.context, this.sctp, this.tcp);
  }

  frame(linkType: number, view: DataView, start: number, captured: number, original: number, timeMs: number): void {
    const { packet, outbox } = this.context;
    packet.frame++;
    // A frame with no usable time keeps that of the one before.
    if (timeMs >= 0 && timeMs <= LATEST_TIME_MS) {
      packet.timeMs = timeMs;
      if (timeMs < this.firstTimeMs) this.firstTimeMs = timeMs;
      if (timeMs > this.lastTimeMs) this.lastTimeMs = timeMs;
    }
    packet.point(view, start, start + captured, Math.max(0, original - captured));
    this.network.receive(stripLink(linkType, this.context) ?? this.receiveAboveIp(linkType));
    outbox.deliver();
  }

  skipFrame(): void {
    this.context.packet.frame++;
  }

  finish(): ParseSummary {
    const { packet, outbox, tally, unread } = this.context;
    this.network.finish();
    this.sctp.finish();
    this.tcp.finish();
    outbox.deliver();
    const counts = Object.entries(tally.messages).map(([protocol, { count }]) => [protocol, count] as const);
    return {
      frames: packet.frame,
      ...(this.lastTimeMs >= 0 && { firstTimeMs: this.firstTimeMs, lastTimeMs: this.lastTimeMs }),
      messages: Object.fromEntries(counts.filter(([, count]) => count > 0)),
      associations: tally.associations,
      gaps: tally.gaps,
      unread: unread.frames,
      notes: [...unread.notes(), ...this.notes()],
    };
  }

  /** Takes a frame that has no IP header of its own. Gives the EtherType of what is left, or DONE. */
  private receiveAboveIp(linkType: number): number {
    const { packet, unread } = this.context;
    packet.source = packet.destination = NO_ADDRESS;
    if (linkType === LinkType.ExportedPdu) return receiveExportedPdu(this.context, this.sctp);
    if (linkType !== LinkType.Sctp) return unread.doubt(`of the unknown link type ${linkType}`);
    this.sctp.receive(0, 0);
    return DONE;
  }

  private notes(): string[] {
    const { tooLong, evicted } = this.context.tally;
    const notes: [number, string][] = [
      [tooLong, `Messages that were not read because they exceed the reassembly limits: ${tooLong}.`],
      [evicted, `Associations that were forgotten because too many were open at once: ${evicted}.`],
    ];
    return notes.filter(([count]) => count > 0).map(([, note]) => note);
  }
}
