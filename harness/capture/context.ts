import type { ProtocolName } from '../codec/table.js';
import type { CaptureOptions, CaptureSink } from './capture.js';
import { Outbox } from './outbox.js';
import { Packet } from './packet.js';
import { Unread } from './unread.js';

export interface Tally {
  messages: Record<ProtocolName, { count: number }>;
  associations: number;
  gaps: number;
  tooLong: number;
  evicted: number;
}

/** What all the associations of one capture share. */
export class Context {
  readonly packet: Packet = new Packet();
  readonly unread: Unread = new Unread(this.packet);
  readonly outbox: Outbox = new Outbox();
  readonly tally: Tally = {
    messages: { m2ua: { count: 0 }, m3ua: { count: 0 }, sua: { count: 0 } },
    associations: 0,
    gaps: 0,
    tooLong: 0,
    evicted: 0,
  };
  /** Octets taken up by unfinished messages. */
  reassembling: number = 0;

  constructor(
    readonly options: CaptureOptions,
    readonly sink: CaptureSink,
  ) {}
}
