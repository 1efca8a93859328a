import { CaptureParser } from '../../harness/capture/index.js';
import type { CaptureAssociation, CaptureMessage, CaptureOptions, CaptureSink } from '../../harness/capture/index.js';
import { toHex } from '../../harness/support/bytes.js';
import { join, pcap, tlv, u32, type Frame } from './wire.js';

/** A heartbeat that carries the number `n`, and `extra` more octets. */
export function beat(n: number, extra = 0): Buffer {
  const parameter = tlv(9, u32(n), Buffer.alloc(extra, 0xee));
  return join('01000303', u32(8 + parameter.length), parameter);
}

/** Writes down each call, a heartbeat as `FROM>NUMBER`, and insists that none comes outside `opened` and `closed`. */
export class Recorder implements CaptureSink {
  readonly events: string[] = [];
  readonly associations: CaptureAssociation[] = [];
  readonly messages: (CaptureMessage & { hex: string; from: number; id: number })[] = [];
  private readonly open = new Set<CaptureAssociation>();

  opened: CaptureSink['opened'] = (association) => {
    this.associations.push(association);
    this.open.add(association);
    this.note(association, 'opened');
  };

  message: CaptureSink['message'] = (association, from, message) => {
    const hex = toHex(message.bytes);
    this.messages.push({ ...message, hex, from, id: association.id });
    this.note(association, `${from}>${hex.startsWith('01000303') ? parseInt(hex.slice(24, 32), 16) : hex}`);
  };

  gap: CaptureSink['gap'] = (association, from) => this.note(association, `${from}>gap`);

  closed: CaptureSink['closed'] = (association, _frame, _timeMs, { cause, by }) => {
    this.note(association, by === undefined ? cause : `${by}>${cause}`);
    this.open.delete(association);
  };

  private note(association: CaptureAssociation, event: string): void {
    if (!this.open.has(association)) throw new Error(`${event} on an association that is not open`);
    this.events.push(association.id === 1 ? event : `#${association.id}:${event}`);
  }
}

export function parse(file: Uint8Array, options: CaptureOptions = {}, pieceSize = file.length) {
  const recorder = new Recorder();
  const parser = new CaptureParser(options, recorder);
  for (let at = 0; at < file.length; at += pieceSize) parser.push(file.subarray(at, at + pieceSize));
  const summary = parser.end();
  const { events, associations, messages } = recorder;
  return { summary, events, associations, messages, story: events.join(' ') };
}

/** The calls that these raw IP frames draw, in one line. */
export function story(frames: (Buffer | Frame)[], options?: CaptureOptions): string {
  return parse(pcap(frames), options).story;
}
