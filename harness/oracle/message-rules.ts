// What must hold of every message that a SUT sends, whatever its state.
import { MessageClass, messageSpec, type Decoded, type MessageType, type Table } from '../codec/index.js';
import type { Features } from '../profile/profile.js';
import { LONGEST_PDU, pduOf } from '../reference/m2ua/maup.js';
import { isTrafficClass } from '../reference/streams.js';
import type { Finding } from '../results/results.js';
import type { Packet } from '../transport/association.js';
import { violation, type Catalogue } from './catalogue.js';
import { suaOrderFault, suaOrderTested } from './sua-order.js';
import { syntaxFindings, syntaxMet } from './syntax-rules.js';

const { MGMT, ASPSM, RKM, MAUP, SSNM, CO } = MessageClass;

/** A message of a defined type, with its envelope. */
interface Sent {
  table: Table;
  type: MessageType;
  decoded: Decoded;
  packet: Packet;
  streams: number;
  features: Features;
}

/** It counts only for protocols whose catalogue has the requirement. */
interface Rule {
  requirement: string;
  /** Whether it applies to this very message. */
  binds(sent: Sent): boolean;
  /** What is wrong with a message that it binds, if anything. */
  fault(sent: Sent): string | false;
}

const nameOf = ({ table, type }: Sent): string => messageSpec(table, type).name;
const isHeartbeat = ({ type }: Sent): boolean => type === 'BEAT' || type === 'BEAT_ACK';
const isOverSctp = ({ packet }: Sent): boolean => packet.stream !== undefined;
const ppidText = ({ table, packet }: Sent): string =>
  `The payload protocol identifier is ${packet.ppid}, not ${table.ppid}`;

function ordered(requirement: string, binds: Rule['binds']): Rule {
  return {
    requirement,
    binds: (sent) => isOverSctp(sent) && binds(sent),
    fault: (sent) => sent.packet.unordered === true && `${nameOf(sent)} was sent with unordered delivery`,
  };
}

function isManagement(sent: Sent): boolean {
  const { messageClass } = sent.decoded;
  return !isTrafficClass(messageClass) && messageClass !== SSNM && !isHeartbeat(sent);
}

const RULES: readonly Rule[] = [
  {
    requirement: 'pdu-within-mtp3-limit',
    binds: ({ decoded }) => decoded.messageClass === MAUP && pduOf(decoded.params) !== undefined,
    fault({ decoded }) {
      const length = pduOf(decoded.params)?.length ?? 0;
      return length > LONGEST_PDU && `The Protocol Data has ${length} octets, more than any MTP3 message`;
    },
  },
  {
    requirement: 'traffic-not-on-stream-0',
    // RFC 4666 alone makes no exception for an association of one stream.
    binds: ({ table, type, decoded, packet, streams }) =>
      packet.stream !== undefined &&
      (type === 'DATA' || type === 'CLDT' || type === 'CODT' || decoded.messageClass === MAUP) &&
      (streams !== 1 || table.name === 'm3ua'),
    fault: (sent) => sent.packet.stream === 0 && `${nameOf(sent)} was sent on stream 0`,
  },
  {
    requirement: 'management-on-stream-0',
    binds(sent) {
      const { messageClass } = sent.decoded;
      const exempt = isHeartbeat(sent) || (sent.type === 'NTFY' && sent.table.name === 'm3ua');
      const hasChoice = isOverSctp(sent) && (sent.streams !== 1 || sent.packet.stream !== 0);
      return hasChoice && (messageClass === MGMT || messageClass === ASPSM || messageClass === RKM) && !exempt;
    },
    fault: (sent) => sent.packet.stream !== 0 && `${nameOf(sent)} was sent on stream ${sent.packet.stream}`,
  },
  {
    requirement: 'ppid-names-protocol',
    binds: ({ table, packet: { ppid } }) => ppid === 0 || ppid === table.ppid,
    fault: (sent) => sent.packet.ppid === 0 && ppidText(sent),
  },
  {
    requirement: 'ppid-is-no-other',
    binds: ({ packet }) => packet.ppid !== undefined,
    fault: (sent) => sent.packet.ppid !== 0 && sent.packet.ppid !== sent.table.ppid && ppidText(sent),
  },
  {
    requirement: 'no-mtp3-management-in-data',
    binds: ({ decoded }) => decoded.params.protocolData !== undefined,
    fault: ({ decoded }) =>
      decoded.params.protocolData?.si === 0 && 'DATA carries an MTP3 management message (Service Indicator 0)',
  },
  {
    requirement: 'priority-included-where-used',
    binds: ({ table, type, features }) =>
      features.messagePriority === true &&
      messageSpec(table, type).slots.some(({ param }) => param.key === 'messagePriority'),
    fault: (sent) => sent.decoded.params.messagePriority === undefined && `${nameOf(sent)} has no Message Priority`,
  },
  ordered('management-sent-in-sequence', isManagement),
  ordered('m2ua-management-sequenced', isManagement),
  ordered(
    'ordered-delivery-selected',
    ({ type, decoded }) =>
      decoded.messageClass === CO || (type === 'CLDT' && decoded.params.protocolClass?.class === 1),
  ),
  ordered('snm-stream-and-order', ({ type }) => type === 'DUNA' || type === 'DAVA' || type === 'DRST'),
];

const NO_CLAIMS: Features = {};
const NONE: readonly Finding[] = [];

/**
 * The faults of one message in itself: syntax, mandatory parameters, padding, and how it was given to SCTP.
 * @param streams how many streams the association has, or 0 if that is not known
 * @param features what the SUT's profile claims
 */
export function checkMessage(
  table: Table,
  catalogue: Catalogue,
  decoded: Decoded,
  packet: Packet,
  streams: number,
  features: Features = NO_CLAIMS,
): readonly Finding[] {
  let findings = decoded.defects.length > 0 ? syntaxFindings(table, catalogue, decoded) : NONE;
  const { type } = decoded;
  if (!type) return findings;
  const order = suaOrderFault(table, decoded);
  if (order) findings = [...findings, violation(catalogue, ...order)];
  const sent = { table, type, decoded, packet, streams, features };
  for (const { requirement, binds, fault } of RULES) {
    const text = binds(sent) && fault(sent);
    if (text && catalogue.has(requirement)) findings = [...findings, violation(catalogue, requirement, text)];
  }
  return findings;
}

/** The requirements of `checkMessage` that this message could have broken, and does not. Some may be another protocol's. */
export function rulesMet(
  table: Table,
  decoded: Decoded,
  packet: Packet,
  streams: number,
  features: Features = NO_CLAIMS,
): string[] {
  const met = syntaxMet(table, decoded);
  const { type } = decoded;
  if (!type) return met;
  if (!suaOrderFault(table, decoded)) met.push(...suaOrderTested(table, decoded));
  const sent = { table, type, decoded, packet, streams, features };
  for (const { requirement, binds, fault } of RULES) if (binds(sent) && !fault(sent)) met.push(requirement);
  return met;
}
