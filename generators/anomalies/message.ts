// Anomalies of the common header, of a message's extent, and of its SCTP envelope.
import { HEADER_LENGTH, writeFrame, type Frame } from '../../harness/codec/index.js';
import type { Input } from '../script.js';
import { filled, type MessageAnomaly } from './anomaly.js';

function written(frame: Frame, changes: Partial<Frame>[]): Input[] {
  return changes.map((change) => ({ bytes: writeFrame({ ...frame, ...change }) }));
}

function withLengths(frame: Frame, lengths: (size: number) => number[]): Input[] {
  const changes = lengths(writeFrame(frame).length).map((length) => ({ length }));
  return written(frame, changes);
}

/** The message's first octets, with a Message Length that agrees. */
function cut(bytes: Uint8Array, length: number): Input {
  const start = Buffer.from(bytes.subarray(0, length));
  start.writeUInt32BE(length, 4);
  return { bytes: start };
}

export const MESSAGE_ANOMALIES: readonly MessageAnomaly[] = [
  { name: 'wrong version', inputs: (frame) => written(frame, [{ version: 2 }, { version: 0 }, { version: 255 }]) },
  { name: 'reserved octet set', inputs: (frame) => written(frame, [{ reserved: 0xff }]) },
  {
    name: 'wrong class',
    inputs(frame, { classes }) {
      const foreign = [1, 5, 6, 7, 8, 9, 10, 11].filter((messageClass) => !classes.has(messageClass));
      const changes = [...foreign, 127, 128, 255].map((messageClass) => ({ messageClass }));
      return written(frame, changes);
    },
  },
  {
    name: 'wrong type',
    inputs(frame, { messages }) {
      const types = messages.filter((spec) => spec.messageClass === frame.messageClass).map((spec) => spec.messageType);
      const wrong = [0, Math.max(...types) + 1, 127, 128, 255].filter((type) => !types.includes(type));
      const changes = wrong.map((messageType) => ({ messageType }));
      return written(frame, changes);
    },
  },
  { name: 'header length under 8', inputs: (frame) => withLengths(frame, () => [0, 4, 7]) },
  {
    name: 'header length short',
    inputs: (frame) => withLengths(frame, (size) => (size > HEADER_LENGTH ? [size - 1, size - 4] : [])),
  },
  { name: 'header length long', inputs: (frame) => withLengths(frame, (size) => [size + 1, size + 4]) },
  { name: 'header length huge', inputs: (frame) => withLengths(frame, () => [0x10000, 0x80000000, 0xffffffff]) },
  {
    name: 'truncated header',
    inputs: (frame) => [1, 4, 7].map((length) => ({ bytes: writeFrame(frame).subarray(0, length) })),
  },
  {
    name: 'truncated body',
    inputs(frame) {
      const bytes = writeFrame(frame);
      const lengths = new Set([bytes.length - 1, bytes.length - 4, HEADER_LENGTH + 2, HEADER_LENGTH + 4]);
      return [...lengths].filter((at) => at > HEADER_LENGTH && at < bytes.length).map((at) => cut(bytes, at));
    },
  },
  { name: 'no parameters', inputs: (frame) => (frame.tlvs.length > 0 ? written(frame, [{ tlvs: [] }]) : []) },
  {
    name: 'trailing octets',
    inputs: (frame) =>
      written(frame, [{ trailer: filled(4, 0) }, { trailer: filled(2, 0xff) }, { trailer: filled(8, 0xff) }]),
  },
  {
    name: 'unknown parameter',
    inputs: (frame) =>
      written(
        frame,
        [0, 0x7fff, 0xffff].flatMap((tag) => [
          { tlvs: [...frame.tlvs, { tag, value: filled(4, 1) }] },
          { tlvs: [{ tag, value: filled(0, 0) }, ...frame.tlvs] },
        ]),
      ),
  },
  {
    name: 'foreign parameter',
    inputs(frame, { byCode, byTag }) {
      const { slots = [] } = byCode.get(frame.messageClass * 256 + frame.messageType) ?? {};
      const foreign = [...byTag.keys()].filter((tag) => !slots.some(({ param }) => param.tag === tag));
      const changes = foreign.map((tag) => ({ tlvs: [...frame.tlvs, { tag, value: Uint8Array.of(0, 0, 0, 1) }] }));
      return written(frame, changes);
    },
  },
  {
    name: 'wrong stream',
    sctp: true,
    inputs: (frame) => [0, 1, 0xffff].map((stream) => ({ bytes: writeFrame(frame), stream })),
  },
  {
    name: 'wrong payload protocol identifier',
    sctp: true,
    inputs: (frame, table) => [0, table.ppid + 1, 0xffffffff].map((ppid) => ({ bytes: writeFrame(frame), ppid })),
  },
];
