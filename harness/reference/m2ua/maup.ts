// What both ends know of MAUP messages: sections 3.2 and 3.3.1.
import { LinkEvent, LinkState, RetrievalAction, type MessageType, type Params } from '../../codec/index.js';
import type { Profile } from '../../profile/profile.js';
import { toHex } from '../../support/bytes.js';
import { isError, tolerateError } from '../common/errors.js';
import type { Demand } from '../effects.js';
import type { ActionValues } from '../procedure.js';
import type { Key, PeerState } from '../state.js';
import type { SendOptions, Step } from '../step.js';

/** The Service Information Octet and the longest Signalling Information Field of a narrowband link. */
export const NARROWBAND_PDU = 273;
/** The longest MTP3 message of any variant: that of a high speed link (MTP3b). */
export const LONGEST_PDU = 4096;
/** An MSU has its Service Information Octet and at least two more. */
const SHORTEST_PDU = 3;

/** The values of State, Event and Action, by the names that actions and `delivered` lines use. */
export const STATE_NAMES = {
  'lpo-set': LinkState.LpoSet,
  'lpo-clear': LinkState.LpoClear,
  'emergency-set': LinkState.EmergencySet,
  'emergency-clear': LinkState.EmergencyClear,
  'flush-buffers': LinkState.FlushBuffers,
  continue: LinkState.Continue,
  'clear-rtb': LinkState.ClearRtb,
  audit: LinkState.Audit,
  'congestion-clear': LinkState.CongestionClear,
  'congestion-accept': LinkState.CongestionAccept,
  'congestion-discard': LinkState.CongestionDiscard,
} as const;
export const EVENT_NAMES = {
  'rpo-enter': LinkEvent.RpoEnter,
  'rpo-exit': LinkEvent.RpoExit,
  'lpo-enter': LinkEvent.LpoEnter,
  'lpo-exit': LinkEvent.LpoExit,
} as const;
export const RETRIEVAL_NAMES = { bsn: RetrievalAction.Bsn, messages: RetrievalAction.Messages } as const;

type Names = Readonly<Record<string, number>>;

export function nameOf(names: Names, value: number | undefined): string {
  return Object.keys(names).find((name) => names[name] === value) ?? String(value);
}

export function valueOf(names: Names, name: string | undefined): number | undefined {
  return name !== undefined && Object.hasOwn(names, name) ? names[name] : undefined;
}

/** The Interface Identifier in the M2UA header. */
export function interfaceOf({ interfaceId, interfaceText }: Params): Key {
  return interfaceId?.[0] ?? interfaceText?.[0] ?? 0;
}

/** The M2UA header for a link. */
export function header(key: Key): Params {
  return typeof key === 'string'
    ? { interfaceId: undefined, interfaceText: [key] }
    : { interfaceId: [key], interfaceText: undefined };
}

/** The link that an action names, out of a node's own: by default the first, and any integer if it has none. */
export function interfaceIn({ interfaceId }: ActionValues, keys: readonly Key[]): Key | undefined {
  if (keys.length === 0) return wholeNumber(interfaceId) ?? 0;
  return keys.find((key) => interfaceId === undefined || String(key) === interfaceId);
}

/** An action's value, if it is a number that fits a parameter. */
export function wholeNumber(value: string | undefined, max = 0xffff_ffff): number | undefined {
  return value !== undefined && /^\d+$/.test(value) && Number(value) <= max ? Number(value) : undefined;
}

/** The MTP3 message in either form of Protocol Data. */
export function pduOf({ data, ttcData }: Params): Uint8Array | undefined {
  return data ?? ttcData?.subarray(1);
}

/** The values by which a `delivered` line shows Protocol Data. */
export function pduValues(params: Params): Record<string, string> {
  const pdu = pduOf(params);
  return pdu?.length ? { data: toHex(pdu) } : {};
}

/** Whether any link of this node could carry the PDU, whatever its speed. */
export function isOrdinary({ features }: Profile, params: Params): boolean {
  const length = pduOf(params)?.length ?? 0;
  const ownForm = (params.ttcData !== undefined) === (features.ttc === true);
  return ownForm && length >= SHORTEST_PDU && length <= NARROWBAND_PDU;
}

/** Demands that a reply is about the link of its request. */
export function namesLink(key: Key): Demand {
  return {
    because: 'maup-names-its-link',
    key: typeof key === 'string' ? 'interfaceText' : 'interfaceId',
    text: 'The M2UA header does not carry the Interface Identifier of the request',
    holds: (seen) => seen.errorCode !== undefined || interfaceOf(seen) === key,
  };
}

/** Demands that a reply repeats a value of its request. A message that stands in for the reply has no such value. */
export function echoes(key: 'state' | 'action' | 'correlationId', of: Params, because: string, name: string): Demand {
  const holds: Demand['holds'] = (seen) => seen[key] === undefined || seen[key] === of[key];
  return { because, key, holds, text: `The ${name} is not the one that was received` };
}

/** Sends a MAUP message about one link. */
export function sendMaup(
  step: Step,
  peer: PeerState,
  key: Key,
  [type, params]: readonly [MessageType, Params?],
  because: string,
  options?: SendOptions,
): void {
  step.send(peer, type, { ...header(key), ...params }, because, options);
}

/**
 * Section 3.3.1.2: Data with a Correlation Id is acknowledged, and other Data is not.
 * @param carriable the link is known to be in service, so that there is no ground for an Error
 */
export function acknowledgeData(step: Step, peer: PeerState, params: Params, carriable: boolean): void {
  const { correlationId } = params;
  const key = interfaceOf(params);
  const ordinary = isOrdinary(step.profile, params);
  const refusable = !carriable || !ordinary;
  if (refusable && step.judging && !peer.stranger) tolerateError(step, peer);
  if (correlationId === undefined) return;
  sendMaup(step, peer, key, ['DATA_ACK', { correlationId }], 'data-ack-sent', {
    // What is no MSU of this variant may be dropped as bogus.
    need: ordinary || !step.judging ? 'required' : 'optional',
    accepts: (seen) => seen.type === 'DATA_ACK' || (refusable && isError(seen)),
    demands: [echoes('correlationId', params, 'data-ack-echoes-id', 'Correlation Id'), namesLink(key)],
  });
}

/** Rules on a Data Acknowledge that no Correlation Id called for. */
export function ruleOnDataAck(step: Step): void {
  // The Data may have passed before a capture began.
  if (step.judging === 'capture') step.permit();
  else step.breach('data-ack-only-for-correlation-id', 'A Data Acknowledge came for no Data with a Correlation Id');
}
