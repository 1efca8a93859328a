// The pcapng blocks of a trace, little-endian.
import { padded } from '../codec/table.js';
import { Block, BYTE_ORDER_MAGIC, LinkType } from './numbers.js';

const OPTION_COMMENT = 1;
const OPTION_APPLICATION = 4;
const END_OF_OPTIONS = Buffer.alloc(4);
/** In UTF-16 units, each of which takes at most 3 of an option's 65,535 octets. */
const LONGEST_TEXT = 2000;

function textOption(code: number, text: string): Buffer {
  const value = Buffer.from(text.slice(0, LONGEST_TEXT));
  const option = Buffer.allocUnsafe(4 + padded(value.length)).fill(0);
  option.writeUInt16LE(code, 0);
  option.writeUInt16LE(value.length, 2);
  option.set(value, 4);
  return option;
}

/** A block of 32-bit words followed by parts, each padded. */
function block(type: number, words: readonly number[], parts: readonly Buffer[]): Buffer {
  const length = parts.reduce((sum, part) => sum + padded(part.length), 12 + 4 * words.length);
  const bytes = Buffer.allocUnsafe(length).fill(0);
  let at = bytes.writeUInt32LE(length, bytes.writeUInt32LE(type, 0));
  for (const word of words) at = bytes.writeUInt32LE(word, at);
  for (const part of parts) {
    bytes.set(part, at);
    at += padded(part.length);
  }
  bytes.writeUInt32LE(length, at);
  return bytes;
}

/** A section header, and one raw IP interface that counts microseconds. */
export function fileHeader(comment: string, application: string): Buffer {
  const [version, unknownLength, noSnapLength] = [1, 0xffffffff, 0];
  return Buffer.concat([
    block(
      Block.Section,
      [BYTE_ORDER_MAGIC, version, unknownLength, unknownLength],
      [textOption(OPTION_COMMENT, comment), textOption(OPTION_APPLICATION, application), END_OF_OPTIONS],
    ),
    block(Block.Interface, [LinkType.Raw, noSnapLength], []),
  ]);
}

export function commentOption(comment: string): Buffer {
  return textOption(OPTION_COMMENT, comment);
}

export function packetBlock(packet: Buffer, microseconds: number, comment: Buffer): Buffer {
  const time = [Math.floor(microseconds / 2 ** 32), microseconds % 2 ** 32];
  return block(Block.EnhancedPacket, [0, ...time, packet.length, packet.length], [packet, comment, END_OF_OPTIONS]);
}
