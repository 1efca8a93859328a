// The oracle blames the likeliest fault. Of a capture, only what no unseen message or setting could excuse is kept.
import { ErrorCode, MessageClass, type MessageType } from '../codec/index.js';
import type { Judgement } from '../oracle/oracle.js';
import type { Role } from '../profile/profile.js';
import { isTraffic, requestOf, type Sighting } from './sighting.js';
import { INVALID_MESSAGES, PROVABLE } from './topics.js';

/** What the audit knows of one end at one moment. */
export interface Knowledge {
  role: Role | undefined;
  /** It may be an IPSP that has only been seen on one side of its procedures. */
  mayBeIpsp: boolean;
  /** The oracle has seen every message since the handshake. */
  whole: boolean;
  /** No reply is still due to a message that the oracle has not seen. */
  inStep: boolean;
  /** The same holds on every stream, and not only on those where a reply has been seen. */
  hasHistory: boolean;
  /** The types of message that it has been sent. */
  asked: ReadonlySet<MessageType | undefined>;
}

/** Errors that a node's configuration or state may put in place of any other. */
const CIRCUMSTANTIAL: readonly (number | undefined)[] = [
  ErrorCode.InvalidInterfaceIdentifier,
  ErrorCode.UnsupportedInterfaceIdentifierType,
  ErrorCode.UnsupportedTrafficMode,
  ErrorCode.UnexpectedMessage,
  ErrorCode.InvalidStreamIdentifier,
  ErrorCode.RefusedManagementBlocking,
  ErrorCode.AspIdentifierRequired,
  ErrorCode.InvalidAspIdentifier,
  ErrorCode.InvalidNetworkAppearance,
  ErrorCode.InvalidRoutingContext,
  ErrorCode.NoConfiguredAsForAsp,
];

/** Every node has these. Any other class it may lack, and say so whatever else is wrong with the message. */
const COMMON_CLASSES: readonly number[] = [MessageClass.MGMT, MessageClass.ASPSM, MessageClass.ASPTM];

/** What an IPSP breaks under any exchange model, as long as it has been sent neither this request nor its Ack. */
const BEFORE_EXCHANGE: Record<string, 'ASPUP' | 'ASPAC' | undefined> = {
  'ipsp-waits-for-up': 'ASPUP',
  'down-asp-gets-no-messages': 'ASPUP',
  'inactive-asp-gets-no-traffic': 'ASPAC',
};

/** Whether enough is known of an end to hold it to a requirement. */
export function canJudge(requirement: string, { role, mayBeIpsp, whole, hasHistory, asked }: Knowledge): boolean {
  const premise = PROVABLE.get(requirement)?.premise;
  if (premise === 'history') return role !== undefined && hasHistory;
  if (premise !== 'state') return premise === 'nothing' || (premise === 'role' && role !== undefined);
  const first = BEFORE_EXCHANGE[requirement];
  if (role === 'ipsp') return whole && first !== undefined && !asked.has(first) && !asked.has(`${first}_ACK`);
  // In a double exchange, what a node may send depends on its peer's requests, which may predate the capture.
  return role === 'sgp' || (role === 'asp' && (whole || !mayBeIpsp));
}

/** Whether the oracle took one message to have come in place of a reply, or found that none came. */
function blamesReply({ about, finding, observed }: Judgement<Sighting>): boolean {
  return (
    about === 'course' && (!observed || (finding.expected !== undefined && finding.expected !== 'No such message'))
  );
}

function isWrongReply(observed: Sighting, cause: Sighting): boolean {
  const { type, params } = observed.decoded;
  if (params.errorCode === ErrorCode.UnsupportedMessageClass && !COMMON_CLASSES.includes(cause.decoded.messageClass))
    return false;
  // A valid request may be refused for reasons of any kind.
  if (type === 'ERR') return cause.decoded.defects.length > 0 && !CIRCUMSTANTIAL.includes(params.errorCode);
  return requestOf(type) !== undefined && requestOf(type) === cause.decoded.type;
}

/** Whether a message that comes later may turn out to be the reply that a judgement finds wanting. */
export function mayBeExcused(judgement: Judgement<Sighting>): boolean {
  // The confirmation that came may be a copy of another ASP's.
  return blamesReply(judgement) || judgement.observed?.decoded.type?.endsWith('_CFM') === true;
}

/** What a request breaks by getting no reply of any kind, whatever the state and the configuration. */
export const ALWAYS_ANSWERED: Partial<Record<MessageType, string>> = {
  ASPUP: 'asp-up-acknowledged',
  ASPDN: 'asp-down-acknowledged',
};

/** Whether a judgement stands however the messages crossed and however the node is set up. */
export function isCertain(judgement: Judgement<Sighting>, knowledge: Knowledge): boolean {
  const { finding, cause, observed } = judgement;
  if (!canJudge(finding.requirement, knowledge)) return false;
  if (PROVABLE.get(finding.requirement)?.topic === INVALID_MESSAGES && !cause?.decoded.defects.length) return false;
  // Most traffic passes the oracle by, so the message that it has in mind may not be the one that an Error is about.
  if (cause && isTraffic(cause.decoded) && observed?.decoded.type === 'ERR')
    return finding.requirement === 'error-names-invalid-key' && knowledge.inStep;
  if (!observed) return !cause || !isTraffic(cause.decoded);
  if (!knowledge.inStep) return false;
  // Unlike the other acknowledgements, it never comes unasked or in parts.
  if (knowledge.whole && observed.decoded.type === 'ASPUP_ACK' && cause?.decoded.type === 'ASPDN') return true;
  if (finding.requirement === 'message-fits-state-and-role') {
    const request = requestOf(observed.decoded.type);
    return request !== undefined && knowledge.whole && !knowledge.asked.has(request);
  }
  return !blamesReply(judgement) || (knowledge.hasHistory && cause !== undefined && isWrongReply(observed, cause));
}
