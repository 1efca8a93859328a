// Messages that are given to SCTP for unordered delivery, though their order matters.
import type { MessageType } from '../../../harness/codec/index.js';
import type { Fault } from './kit.js';

function unordered(breaks: string, types: MessageType[], more: Partial<Fault> = {}): Fault {
  return {
    breaks,
    how: `${types.join(' and ')} unordered`,
    packet: (packet, { type }) => (types.includes(type!) ? { ...packet, unordered: true } : packet),
    ...more,
  };
}

export const faults: Fault[] = [
  unordered('management-sent-in-sequence', ['ASPAC', 'ASPAC_ACK']),
  unordered('m2ua-management-sequenced', ['ASPAC', 'ASPAC_ACK']),
  unordered('ordered-delivery-selected', ['CLDT']),
  unordered('ordered-delivery-selected', ['COAK']),
  unordered('snm-stream-and-order', ['DUNA', 'DAVA']),
];
