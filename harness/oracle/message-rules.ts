// What must hold of every message that a SUT sends, whatever its state.
import {
  diagnoseDialect,
  HEADER_LENGTH,
  MessageClass,
  type Decoded,
  type DefectKind,
  type Table,
} from '../codec/index.js';
import { LONGEST_PDU, pduOf } from '../reference/m2ua/maup.js';
import type { Finding } from '../results/results.js';
import type { Packet } from '../transport/association.js';
import { MAX_MESSAGE } from '../transport/limits.js';
import { violation, type Catalogue } from './catalogue.js';
import { suaOrderFault } from './sua-order.js';

/** Parameters that a message does not list are allowed, for forward compatibility, so they have no entry. */
const REQUIREMENT_OF: Partial<Record<DefectKind, string>> = {
  'short-header': 'message-length-correct',
  version: 'version-is-1',
  reserved: 'reserved-octet-zero',
  'message-length': 'message-length-correct',
  'final-padding': 'message-length-includes-padding',
  class: 'message-is-defined',
  type: 'message-is-defined',
  'parameter-length': 'parameter-length-correct',
  'value-length': 'parameter-length-correct',
  padding: 'padding-zero',
  'repeated-parameter': 'parameter-not-repeated',
  'missing-parameter': 'mandatory-parameters-present',
  order: 'parameter-order',
  value: 'parameter-values-valid',
  'reserved-bits': 'reserved-bits-zero',
};

/** A broken requirement and what is wrong. It counts only for protocols whose catalogue has the requirement. */
export type Broken = [requirement: string, text: string];

type Rule = (decoded: Decoded, packet: Packet, context: { table: Table; streams: number }) => Broken | undefined;

const streamRule: Rule = ({ type, messageClass }, { stream }, { table, streams }) => {
  if (stream === undefined || type === 'BEAT' || type === 'BEAT_ACK') return undefined;
  const { MGMT, ASPSM, RKM, MAUP } = MessageClass;
  if (stream === 0) {
    const isData = type === 'DATA' || type === 'CLDT' || type === 'CODT' || messageClass === MAUP;
    // RFC 4666 alone makes no exception for an association of one stream.
    return isData && (streams !== 1 || table.name === 'm3ua')
      ? ['traffic-not-on-stream-0', 'Traffic was sent on stream 0']
      : undefined;
  }
  const isManagement =
    messageClass === ASPSM ||
    messageClass === RKM ||
    (messageClass === MGMT && !(type === 'NTFY' && table.name === 'm3ua'));
  return isManagement ? ['management-on-stream-0', `A management message was sent on stream ${stream}`] : undefined;
};

const ppidRule: Rule = (_decoded, { ppid }, { table }) => {
  if (ppid === undefined || ppid === table.ppid) return undefined;
  return [
    ppid === 0 ? 'ppid-names-protocol' : 'ppid-is-no-other',
    `The payload protocol identifier is ${ppid}, not ${table.ppid}`,
  ];
};

const mtp3ManagementRule: Rule = ({ params }) =>
  params.protocolData?.si === 0
    ? ['no-mtp3-management-in-data', 'DATA carries an MTP3 management message (Service Indicator 0)']
    : undefined;

const suaOrderRule: Rule = (decoded, _packet, { table }) => suaOrderFault(table, decoded);

const pduLengthRule: Rule = ({ messageClass, params }) => {
  const length = messageClass === MessageClass.MAUP ? (pduOf(params)?.length ?? 0) : 0;
  return length > LONGEST_PDU
    ? ['pdu-within-mtp3-limit', `The Protocol Data has ${length} octets, more than any MTP3 message`]
    : undefined;
};

const RULES: readonly Rule[] = [pduLengthRule, suaOrderRule, streamRule, ppidRule, mtp3ManagementRule];

const NONE: readonly Finding[] = [];

/**
 * The faults of one message in itself: syntax, mandatory parameters, padding, stream and payload protocol identifier.
 * @param streams how many streams the association has, or 0 if that is not known
 */
export function checkMessage(
  table: Table,
  catalogue: Catalogue,
  decoded: Decoded,
  packet: Packet,
  streams: number,
): readonly Finding[] {
  let findings = decoded.defects.length > 0 ? syntaxFindings(table, catalogue, decoded) : NONE;
  const context = { table, streams };
  for (const rule of RULES) {
    const broken = decoded.type && rule(decoded, packet, context);
    if (broken && catalogue.has(broken[0])) findings = [...findings, violation(catalogue, ...broken)];
  }
  return findings;
}

function syntaxFindings(table: Table, catalogue: Catalogue, { bytes, defects }: Decoded): Finding[] {
  // Of a message that claims more than any transport takes, only the start is at hand, so its body is not judged.
  const cut = bytes.length >= HEADER_LENGTH && new DataView(bytes.buffer, bytes.byteOffset).getUint32(4) > MAX_MESSAGE;
  const faults = defects.filter(
    ({ kind, offset }) =>
      catalogue.has(REQUIREMENT_OF[kind] ?? '') && !(cut && (offset >= HEADER_LENGTH || kind === 'missing-parameter')),
  );
  const dialect = faults.length > 0 ? diagnoseDialect(table, bytes) : undefined;
  if (dialect)
    return [
      violation(catalogue, 'layout-is-the-rfcs', dialect.text, {
        marks: defects.map(({ offset, length }) => ({ offset, length })),
      }),
    ];
  return faults.map(({ kind, text, section, offset, length }) =>
    violation(catalogue, REQUIREMENT_OF[kind] ?? '', text, { section, marks: [{ offset, length }] }),
  );
}
