import { MessageClass, messageSpec, type MessageType, type Table } from '../codec/index.js';

const TRAFFIC_CLASSES: readonly number[] = [MessageClass.TRANSFER, MessageClass.MAUP, MessageClass.CL, MessageClass.CO];

/** Whether a class carries user traffic or, in M2UA, link control. */
export function isTrafficClass(messageClass: number): boolean {
  return TRAFFIC_CLASSES.includes(messageClass);
}

/** The stream of a traffic flow: never stream 0 while there is another. */
export function dataStream(streams: number, flow = 0): number {
  return streams > 1 ? 1 + (flow % (streams - 1)) : 0;
}

/** A stream that every RFC allows for this message, out of `streams`. */
export function streamFor(table: Table, type: MessageType, streams: number, flow?: number): number {
  return flow !== undefined || isTrafficClass(messageSpec(table, type).messageClass) ? dataStream(streams, flow) : 0;
}
