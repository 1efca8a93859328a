// What one message shows in itself, whatever the capture missed.
import { ErrorCode, MessageClass, type Decoded, type ParamKey, type Table } from '../codec/index.js';
import { violation, type Catalogue } from '../oracle/catalogue.js';
import { checkMessage } from '../oracle/message-rules.js';
import type { Finding } from '../results/results.js';
import type { Packet } from '../transport/association.js';
import { isTraffic } from './sighting.js';
import { FORMAT } from './topics.js';

/** The requirement that a message in the layout of a draft breaks. */
export const DIALECT = 'layout-is-the-rfcs';

type Companion = readonly [requirement: string, key: ParamKey, name: string];
const DIAGNOSTIC: Companion = ['error-unsupported-has-diagnostic', 'diagnostic', 'Diagnostic Information'];

/**
 * The parameter that an Error Code never comes without. Invalid Routing Context is not here, since it also answers
 * an ASP Active that named none: only the oracle, which has seen the request, can tell.
 */
const COMPANIONS: ReadonlyMap<number | undefined, Companion> = new Map<number, Companion>([
  [ErrorCode.UnsupportedMessageClass, DIAGNOSTIC],
  [ErrorCode.UnsupportedMessageType, DIAGNOSTIC],
  [ErrorCode.InvalidNetworkAppearance, ['error-names-network-appearance', 'networkAppearance', 'Network Appearance']],
  [
    ErrorCode.DestinationStatusUnknown,
    ['error-status-unknown-names-destination', 'affectedPointCode', 'Affected Point Code'],
  ],
]);

/** @param streams how many streams the sender is known to have, at least */
export function formFindings(
  table: Table,
  catalogue: Catalogue,
  decoded: Decoded,
  packet: Packet,
  streams: number,
): readonly Finding[] {
  const findings = checkMessage(table, catalogue, decoded, packet, streams);
  // A draft has its own rules on streams and the rest, so its messages are held to none of the RFC's.
  if (findings.length > 1 && findings[0]?.requirement === DIALECT) return [findings[0]];
  const companion = decoded.type === 'ERR' && decoded.defects.length === 0 && COMPANIONS.get(decoded.params.errorCode);
  if (!companion || decoded.params[companion[1]] !== undefined || !catalogue.has(companion[0])) return findings;
  const text = `The Error lacks the ${companion[2]} that its code calls for`;
  return [...findings, violation(catalogue, companion[0], text)];
}

/** The requirements that `formFindings` really puts to the test on this message. */
export function formRequirements(decoded: Decoded, { stream, ppid }: Packet): string[] {
  const { type, params, messageClass } = decoded;
  const { MGMT, ASPSM } = MessageClass;
  const isManagement = (messageClass === MGMT || messageClass === ASPSM) && !type?.startsWith('BEAT');
  const companion = COMPANIONS.get(params.errorCode);
  return [
    ...(FORMAT.requirements.nothing ?? []),
    ...(stream && isTraffic(decoded) ? ['traffic-not-on-stream-0'] : []),
    ...(stream === 0 && isManagement ? ['management-on-stream-0'] : []),
    ...(ppid === undefined ? [] : ['ppid-names-protocol', 'ppid-is-no-other']),
    ...(params.protocolData ? ['no-mtp3-management-in-data'] : []),
    ...(companion ? [companion[0]] : []),
  ];
}
