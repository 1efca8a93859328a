// The capture reader throws nothing but UserError, and reads the same however the file is cut into pieces.
import { strictEqual } from 'node:assert';
import type { CaptureSink } from '../../../harness/capture/capture.js';
import { CaptureParser } from '../../../harness/capture/parser.js';
import { toHex } from '../../../harness/support/bytes.js';
import { UserError } from '../../../harness/support/errors.js';
import type { Check } from '../target.js';

function read(bytes: Uint8Array, piece: number): string {
  const events: string[] = [];
  const sink: CaptureSink = {
    opened: ({ id, protocol }) => void events.push(`opened ${id} ${protocol}`),
    message: ({ id }, from, message) => void events.push(`${id} ${from} ${message.frame} ${toHex(message.bytes)}`),
    gap: ({ id }, from) => void events.push(`gap ${id} ${from}`),
    closed: ({ id }, frame) => void events.push(`closed ${id} ${frame}`),
  };
  try {
    const parser = new CaptureParser({}, sink);
    for (let at = 0; at < bytes.length; at += piece) parser.push(bytes.subarray(at, at + piece));
    const { frames, firstTimeMs = 0, lastTimeMs = 0 } = parser.end();
    return [...events, frames, new Date(firstTimeMs).toISOString(), new Date(lastTimeMs).toISOString()].join('\n');
  } catch (error) {
    if (error instanceof UserError) return 'refused';
    throw error;
  }
}

export function prepare(): Check {
  return (bytes) => strictEqual(read(bytes, 1 + (bytes.length % 61)), read(bytes, bytes.length));
}
