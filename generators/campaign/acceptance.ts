// Some answers show that an input was taken, yet the oracle passes them or blames something else: they may also come
// unasked, or silence was allowed too. Here they are held against the input that the RFC says to refuse.
import {
  messageSpec,
  summarizeMessage,
  type Decoded,
  type Defect,
  type MessageType,
  type Table,
} from '../../harness/codec/index.js';
import { violation, type Catalogue } from '../../harness/oracle/catalogue.js';
import { evidenceOf, type Judgement } from '../../harness/oracle/oracle.js';
import { treatmentOf, type Treatment } from '../../harness/reference/common/treatment.js';
import type { Finding } from '../../harness/results/results.js';
import type { WireMessage } from './wire-message.js';

const ANSWERS = new Map<MessageType | undefined, readonly (MessageType | undefined)[]>([
  ['BEAT', ['BEAT_ACK']],
  ['ASPDN', ['ASPDN_ACK']],
  ['ASPIA', ['ASPIA_ACK']],
  ['DAUD', ['DAVA', 'DUNA', 'DRST', 'SCON']],
  ['CORE', ['COAK']],
  ['RELRE', ['RELCO']],
  ['RESRE', ['RESCO']],
  ['DATA', ['DATA_ACK']],
  ['ESTABLISH_REQ', ['ESTABLISH_CFM']],
  ['RELEASE_REQ', ['RELEASE_CFM']],
  // What an ASP does next.
  ['ASPUP_ACK', ['ASPAC']],
  ['ASPDN_ACK', ['ASPUP']],
  ['ASPIA_ACK', ['ASPAC']],
]);

/** The oracle reads no meaning into one of these if it repeats the invalid value of its request. */
const ECHOING = new Map<MessageType | undefined, MessageType>([
  ['ASPAC', 'ASPAC_ACK'],
  ['STATE_REQ', 'STATE_CFM'],
  ['RETRIEVAL_REQ', 'RETRIEVAL_CFM'],
]);

function answers({ type }: WireMessage, answer: WireMessage): boolean {
  if (ANSWERS.get(type)?.includes(answer.type)) return true;
  return answer.type !== undefined && ECHOING.get(type) === answer.type && answer.decoded.defects.length > 0;
}

/** What an input has to be refused for, and how. */
interface Ground {
  defect: Defect;
  refusal: Extract<Treatment, { is: 'refused' }>;
}

export interface Acceptance extends Ground {
  input: WireMessage;
  answer: WireMessage;
}

/** Undefined if some reading of the RFC lets a message of this form be taken. */
export function groundToRefuse({ name }: Table, decoded: Decoded): Ground | undefined {
  let first: Ground | undefined;
  for (const defect of decoded.defects) {
    const refusal = treatmentOf(name, decoded, defect);
    if (refusal.is === 'garbage') return undefined;
    if (refusal.is === 'refused') first ??= { defect, refusal };
  }
  return first;
}

/** Undefined unless `answer` is the usual one to `input`, which had to be refused. */
export function acceptanceOf(
  table: Table,
  input: WireMessage | undefined,
  answer: WireMessage,
): Acceptance | undefined {
  if (input?.peer !== answer.peer || !answers(input, answer)) return undefined;
  const [asked, reported] = [input, answer].map(({ decoded }) => decoded.params.affectedPointCode);
  // The state of another destination is no answer to an audit.
  if (input.type === 'DAUD' && asked && !asked.some(({ pointCode }) => pointCode === reported?.[0]?.pointCode))
    return undefined;
  const ground = groundToRefuse(table, input.decoded);
  return ground && { ...ground, input, answer };
}

/** An acknowledgement looks like a stray one if an Error about something else has passed for the refusal. */
export function strayAcceptance(
  table: Table,
  { finding, cause, observed }: Judgement<WireMessage>,
): Acceptance | undefined {
  if (finding.requirement !== 'message-fits-state-and-role' || !cause || !observed) return undefined;
  const ground = groundToRefuse(table, cause.decoded);
  return ground && { ...ground, input: cause, answer: observed };
}

export function acceptanceFinding(
  table: Table,
  catalogue: Catalogue,
  { input, answer, defect, refusal }: Acceptance,
): Finding {
  const [asked, answered] = [input, answer].map(({ type }) => type && messageSpec(table, type).name);
  const errors = refusal.codes.map((errorCode) => summarizeMessage(table, { type: 'ERR', params: { errorCode } }));
  return violation(
    catalogue,
    refusal.because,
    `${asked ?? 'The message'} had to be refused, and drew ${answered}: ${defect.text}`,
    {
      ...evidenceOf(input, answer),
      expected: errors.join(', or '),
      event: answer.index,
    },
  );
}
