// What one message shows in itself, whatever the capture missed.
import { ErrorCode, type Decoded, type ParamKey, type Table } from '../codec/index.js';
import { violation, type Catalogue } from '../oracle/catalogue.js';
import { checkMessage, rulesMet } from '../oracle/message-rules.js';
import type { Finding } from '../results/results.js';
import type { Packet } from '../transport/association.js';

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

const MAX_SHAPES = 4096;

/** Tells which requirements `formFindings` really puts to the test, but only once for messages of one shape. */
export class FormCredit {
  private readonly shapes = new Set<number>();

  constructor(private readonly table: Table) {}

  /** Whether a message is the first of its type, length and envelope. Past a limit, only its type and padding count. */
  isNew({ messageClass, messageType, params }: Decoded, packet: Packet, streams: number): boolean {
    const { bytes, stream, ppid, unordered } = packet;
    const detail = (params.errorCode ?? params.protocolClass?.class ?? 0) & 31;
    const envelope =
      (stream === undefined ? 0 : stream === 0 ? 1 : 2) +
      (streams > 1 ? 4 : 0) +
      (unordered ? 8 : 0) +
      (ppid === this.table.ppid ? 16 : 0);
    const size =
      (this.shapes.size < MAX_SHAPES ? (bytes.length >> 2) & 0xff : 0) * 2 + (bytes[bytes.length - 1] === 0 ? 1 : 0);
    const shape = ((((messageClass & 15) * 16 + (messageType & 15)) * 32 + detail) * 32 + envelope) * 512 + size;
    return !this.shapes.has(shape) && !!this.shapes.add(shape);
  }

  of(decoded: Decoded, packet: Packet, streams: number): string[] {
    const { type, params, defects } = decoded;
    const companion = type === 'ERR' && defects.length === 0 && COMPANIONS.get(params.errorCode);
    const met = rulesMet(this.table, decoded, packet, streams);
    return companion && params[companion[1]] !== undefined ? [...met, companion[0]] : met;
  }
}
