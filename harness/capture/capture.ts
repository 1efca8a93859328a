// What the capture reader hands to its user.
import type { ProtocolName } from '../codec/table.js';

/** An index into an association's `ends`. */
export type Side = 0 | 1;

export interface CaptureEnd {
  /** Those seen in packets or listed in the handshake. More may be added as the capture goes on. */
  readonly addresses: readonly string[];
  readonly port: number;
}

/** One SCTP association or TCP connection that carries SIGTRAN. The same object is given to every call about it. */
export interface CaptureAssociation {
  /** From 1, in the order of `opened`. */
  readonly id: number;
  readonly protocol: ProtocolName;
  readonly transport: 'sctp' | 'sctp-udp' | 'tcp';
  readonly ends: readonly [CaptureEnd, CaptureEnd];
  /** SCTP over UDP: the UDP port of each end. */
  readonly udpPorts: readonly [number, number] | undefined;
  /** Its start is in the capture, so nothing was sent before the first message or gap. */
  readonly handshake: boolean;
  /** The end that began the handshake. */
  readonly initiator: Side | undefined;
  /** SCTP, when both halves of the handshake were seen: how many streams each end may send on. */
  readonly streams: readonly [number, number] | undefined;
  /** Whether any packet at all has been seen from each end. It is kept up to date. */
  readonly seen: readonly [boolean, boolean];
  /** The time of the latest packet from each end, or -Infinity. It is kept up to date, and may run ahead of the calls. */
  readonly lastSeenMs: readonly [number, number];
  /** Whether a packet from each end has stood in the file before one that it follows from. It is kept up to date. */
  readonly ahead: readonly [boolean, boolean];
  /**
   * Its SCTP layer is not in the capture, or has verification tag 0, which no stack uses: a tool such as text2pcap
   * wrapped these messages. Every one is delivered, and the streams and even the directions may be invented.
   */
  readonly madeUp: boolean;
  /** Where it first shows. */
  readonly frame: number;
  readonly timeMs: number;
}

export interface CaptureMessage {
  /** Never overwritten, but a view of a far larger buffer: copy it to keep it for long. */
  readonly bytes: Uint8Array;
  /** Undefined over TCP. */
  readonly stream?: number;
  readonly ppid?: number;
  /** It travelled with SCTP's U bit. */
  readonly unordered?: boolean;
  /**
   * SCTP: where it ends among all that its sender sent, and how far that sender had by then acknowledged its peer. If
   * one message's `acknowledged` exceeds another's `position`, it was sent after that one had arrived.
   */
  readonly position?: number;
  readonly acknowledged?: number;
  /** The frame that completed it, numbered from 1 as in Wireshark. */
  readonly frame: number;
  /** That frame's time, since 1970. It steps back where packets were reordered. */
  readonly timeMs: number;
}

export interface Closure {
  /** `restart`: a new association took its place. `evicted`: it may well go on, but the reader had to forget it. */
  readonly cause: 'shutdown' | 'abort' | 'restart' | 'evicted';
  /** The end that shut it down or aborted it. */
  readonly by?: Side;
}

/** Calls come in the order of the capture, except that a message which came late is put back in its place. */
export interface CaptureSink {
  /** Comes just before the association's first message or gap. */
  opened(association: CaptureAssociation): void;
  message(association: CaptureAssociation, from: Side, message: CaptureMessage): void;
  /** At this point `from` sent something that the capture does not hold. */
  gap(association: CaptureAssociation, from: Side): void;
  /** Not called for an association that is still up when the capture ends. */
  closed(association: CaptureAssociation, frame: number, timeMs: number, closure: Closure): void;
}

export interface CaptureOptions {
  /** Take everything that looks like SIGTRAN, on any port, as this protocol. */
  protocol?: ProtocolName;
  /** The same, but only for what names no protocol by its payload protocol identifier or its ports. */
  unnamed?: ProtocolName;
}

/** What a parser found in its bytes. */
export interface ParseSummary {
  frames: number;
  /** The earliest and latest time of a frame, since 1970. Both are valid dates. */
  firstTimeMs?: number;
  lastTimeMs?: number;
  messages: Partial<Record<ProtocolName, number>>;
  associations: number;
  gaps: number;
  /** The frames that could not be read, and may hold SIGTRAN. `notes` says why. */
  unread: number;
  /** A sentence, if the file is cut off or damaged. What came before that point was delivered. */
  damage?: string;
  /** Sentences for the user on everything that was not read, `damage` first. */
  notes: string[];
}

export interface CaptureSummary extends ParseSummary {
  /** Of the file as it is stored, compressed or not. */
  sha256: string;
}
