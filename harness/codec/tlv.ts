// The wire format with no rules attached, so that invalid messages can be written as easily as valid ones.
import { HEADER_LENGTH, PROTOCOL_VERSION } from './constants.js';
import { padded } from './table.js';

export interface Tlv {
  tag: number;
  /** The value's octets; for a nesting parameter, those that come before its children. */
  value: Uint8Array;
  children?: Tlv[];
  /** Written in place of the true Parameter Length. */
  length?: number;
  /** Written in place of the true padding. */
  padding?: Uint8Array;
}

/** A message by its wire format. Each optional field replaces the valid value. */
export interface Frame {
  messageClass: number;
  messageType: number;
  tlvs: Tlv[];
  version?: number;
  reserved?: number;
  length?: number;
  /** Octets after the last parameter. */
  trailer?: Uint8Array;
}

/** The true Parameter Length. */
export function lengthOf(tlv: Tlv): number {
  return 4 + tlv.value.length + (tlv.children ? spanOf(tlv.children) : 0);
}

function spanOf(tlvs: readonly Tlv[]): number {
  let span = 0;
  for (const tlv of tlvs) span += tlv.padding ? lengthOf(tlv) + tlv.padding.length : padded(lengthOf(tlv));
  return span;
}

function writeTlvs(tlvs: readonly Tlv[], out: Buffer, start: number): number {
  let at = start;
  for (const tlv of tlvs) {
    const header = at;
    out.set(tlv.value, at + 4);
    at += 4 + tlv.value.length;
    if (tlv.children) at = writeTlvs(tlv.children, out, at);
    const length = at - header;
    if (tlv.length === undefined && length > 0xffff)
      throw new RangeError(`Parameter ${tlv.tag} is too long: ${length} octets`);
    out.writeUInt16BE(tlv.tag, header);
    out.writeUInt16BE(tlv.length ?? length, header + 2);
    if (tlv.padding) {
      out.set(tlv.padding, at);
      at += tlv.padding.length;
    } else {
      for (const end = header + padded(length); at < end; at++) out[at] = 0;
    }
  }
  return at;
}

export function writeFrame(frame: Frame): Uint8Array {
  // Every octet is written below, so pooled memory is safe.
  const out = Buffer.allocUnsafe(HEADER_LENGTH + spanOf(frame.tlvs) + (frame.trailer?.length ?? 0));
  out[0] = frame.version ?? PROTOCOL_VERSION;
  out[1] = frame.reserved ?? 0;
  out[2] = frame.messageClass;
  out[3] = frame.messageType;
  out.writeUInt32BE(frame.length ?? out.length, 4);
  const end = writeTlvs(frame.tlvs, out, HEADER_LENGTH);
  if (frame.trailer) out.set(frame.trailer, end);
  return out;
}
