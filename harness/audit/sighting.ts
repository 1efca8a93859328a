import type { CaptureAssociation, CaptureMessage, Side } from '../capture/capture.js';
import { decode, MessageClass, type Decoded, type MessageType, type Table } from '../codec/index.js';

/** One message of a capture, in memory of its own. It is the evidence that the oracle hands back. */
export interface Sighting extends CaptureMessage {
  readonly from: Side;
  readonly decoded: Decoded;
}

export function sightingOf(table: Table, from: Side, message: CaptureMessage): Sighting {
  const { stream, ppid, unordered, position, acknowledged, frame, timeMs } = message;
  const bytes = new Uint8Array(message.bytes);
  return { from, bytes, decoded: decode(table, bytes), stream, ppid, unordered, position, acknowledged, frame, timeMs };
}

export function otherSide(side: Side): Side {
  return side === 0 ? 1 : 0;
}

/** Whether a message is user traffic, which neither changes an ASP's state nor has to be answered at this layer. */
export function isTraffic({ type, messageClass }: Decoded): boolean {
  return type === 'DATA' || (type !== undefined && messageClass >= MessageClass.CL && messageClass <= MessageClass.CO);
}

/** Whether a message asks for a change of an ASP's state. */
export function isRequest({ decoded: { type } }: Sighting): boolean {
  return type === 'ASPUP' || type === 'ASPDN' || type === 'ASPAC' || type === 'ASPIA';
}

/** The request that a reply of this type answers; undefined if it is no reply. */
export function requestOf(type: MessageType | undefined): MessageType | undefined {
  if (type?.endsWith('_ACK')) return type.slice(0, -4) as MessageType;
  return type?.endsWith('_RSP') || type?.endsWith('_CFM') ? (`${type.slice(0, -4)}_REQ` as MessageType) : undefined;
}

/** An end's first address, as it stands before a port. */
export function addressOf({ ends }: CaptureAssociation, side: Side): string {
  const address = ends[side].addresses[0] ?? 'unknown';
  return address.includes(':') ? `[${address}]` : address;
}

/** "192.0.2.1:2905" */
export function nameOf(association: CaptureAssociation, side: Side): string {
  return `${addressOf(association, side)}:${association.ends[side].port}`;
}
