import type { CaptureOptions, CaptureSink, ParseSummary } from './capture.js';
import { Context } from './context.js';
import { Network } from './ip.js';
import { stripLink, UNKNOWN_LINK } from './link.js';
import type { FrameHandler } from './records.js';
import { Sctp } from './sctp.js';
import { Tcp } from './tcp.js';

/** The end of the year 9999. */
const LATEST_TIME_MS = 253_402_300_799_999;

/** Passes each frame up through the layers, and keeps the totals. */
export class Frames implements FrameHandler {
  private readonly context: Context;
  private readonly sctp: Sctp;
  private readonly tcp: Tcp;
  private readonly network: Network;
  private readonly unknownLinkTypes = new Set<number>();
  private snapped: number = 0;
  private firstTimeMs: number = Infinity;
  private lastTimeMs: number = -Infinity;

  constructor(options: CaptureOptions, sink: CaptureSink) {
    this.context = new Context(options, sink);
    this.sctp = new Sctp(this.context);
    this.tcp = new Tcp(this.context);
    this.network = new Network(this.context.packet, this.sctp, this.tcp);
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
    if (original > captured) this.snapped++;
    packet.point(view, start, start + captured, Math.max(0, original - captured));
    const etherType = stripLink(linkType, packet);
    if (etherType === UNKNOWN_LINK) this.unknownLinkTypes.add(linkType);
    else this.network.receive(etherType);
    outbox.deliver();
  }

  skipFrame(): void {
    this.context.packet.frame++;
  }

  finish(): ParseSummary {
    const { packet, outbox, tally } = this.context;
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
      unknownLinkTypes: [...this.unknownLinkTypes],
      notes: this.notes(),
    };
  }

  private notes(): string[] {
    const { unnamed, tooLong, evicted } = this.context.tally;
    const linkTypes = [...this.unknownLinkTypes];
    const notes: [number, string][] = [
      [
        linkTypes.length,
        `Frames of link type ${linkTypes.slice(0, 8).join(', ')} are not understood and were not read.`,
      ],
      [this.snapped, `Frames cut short by the snap length: ${this.snapped}. A message that was cut is not read.`],
      [
        unnamed,
        `Associations that look like SIGTRAN, but whose payload protocol identifier and ports name no protocol: ${unnamed}. Read them with --protocol.`,
      ],
      [tooLong, `Messages that were not read because they exceed the reassembly limits: ${tooLong}.`],
      [evicted, `Associations that were forgotten because too many were open at once: ${evicted}.`],
    ];
    return notes.filter(([count]) => count > 0).map(([, note]) => note);
  }
}
