// Which of the oracle's judgements hold for any input, however odd. The rest are left to the conformance cases.
import {
  decode,
  MessageClass,
  PROTOCOL_VERSION,
  type Decoded,
  type Defect,
  type Span,
} from '../../harness/codec/index.js';
import type { Catalogue } from '../../harness/oracle/catalogue.js';
import { checkMessage } from '../../harness/oracle/message-rules.js';
import type { Judgement } from '../../harness/oracle/oracle.js';
import { MAX_RANGE } from '../../harness/reference/scope.js';
import type { Config } from '../../harness/reference/step.js';
import { isTrafficClass } from '../../harness/reference/streams.js';
import type { Finding } from '../../harness/results/results.js';
import { asBuffer } from '../../harness/support/bytes.js';
import type { Packet } from '../../harness/transport/association.js';
import { groundToRefuse } from './acceptance.js';
import type { WireMessage } from './wire-message.js';

const OF_HEADER = ['version', 'class', 'type'];
const REPLY = /_(ACK|CFM|RSP)$/;
/** Of so many inputs, the last so many malformed ones may still come back. */
const MAX_RECENT = 128;
const MAX_ECHOED = 16;
const MAX_GRANTED = 4096;
/** What only the origin of some traffic can break, which here is sigspec. */
const OF_PAYLOAD = ['no-mtp3-management-in-data', 'pdu-within-mtp3-limit'];
/** What a relay need not look at. */
const OF_MEANING = ['mandatory-parameters-present', 'parameter-values-valid', 'reserved-bits-zero', 'parameter-order'];

/** A SUT may take what these let it refuse. If it then acknowledges wrongly, a valid input names the right requirement. */
const OF_CHOICE = ['error-unexpected-parameter', 'error-invalid-stream', 'error-protocol-error'];

/** An Error is to draw none. A header has few ways to be wrong, and each has an Error Code of its own. */
function hasOneRightError(input: WireMessage): boolean {
  const { type } = input;
  if (type && input.bytes[0] === PROTOCOL_VERSION) return type === 'ERR';
  const { defects } = input.decoded;
  return type === 'ERR' || (defects.length === 1 && OF_HEADER.includes(defects[0]?.kind ?? ''));
}

function isReply({ type }: Decoded): boolean {
  return type !== undefined && REPLY.test(type);
}

/** Links and registrations last longer than a script, and the oracle sees only that. */
function outlastsScript({ messageClass }: Decoded): boolean {
  return isTrafficClass(messageClass) || messageClass === MessageClass.RKM || messageClass === MessageClass.IIM;
}

export class ReplyPolicy {
  /** Nothing that comes counts, since the SUT may have read something else than was sent. */
  deaf = false;
  /** The latest inputs. */
  private recent: WireMessage[] = [];
  /** Keys that the SUT has handed out. They may outlive the exchange that the oracle knows. */
  private readonly granted = new Set<number | string>();

  constructor(
    private readonly config: Config,
    private readonly catalogue: Catalogue,
  ) {}

  sent(input: WireMessage): void {
    if (this.recent.push(input) > 2 * MAX_RECENT) this.recent = this.recent.slice(-MAX_RECENT);
  }

  received({ type, params }: Decoded): void {
    if (type !== 'REG_RSP') return;
    for (const result of params.registrationResult ?? [])
      for (const key of this.config.scope.read(result))
        if (result.registrationStatus === 0 && this.granted.size < MAX_GRANTED) this.granted.add(key);
  }

  /** A rerun must come to what a replay would, which knows of no earlier input. */
  forget(): void {
    this.recent.length = 0;
  }

  /** False for a reply that `counts` would pass over whatever the oracle made of it. */
  mayCount(packet: Packet, decoded: Decoded, streams: number, causes: readonly WireMessage[]): boolean {
    if (checkMessage(this.config.table, this.catalogue, decoded, packet, streams).length > 0) return true;
    if (decoded.type === 'ERR') return causes.some(hasOneRightError);
    return isReply(decoded) && (!outlastsScript(decoded) || causes.some((cause) => cause.decoded.defects.length > 0));
  }

  /** An Error names what it refuses, and traffic is passed on as it came, so their faults may be ours. */
  private isEcho({ requirement, marks: [mark] = [] }: Finding, { bytes, decoded }: WireMessage): boolean {
    if (OF_PAYLOAD.includes(requirement)) return true;
    const malformed = this.recent
      .map((input) => input.decoded)
      .filter(({ defects }) => defects.length > 0)
      .slice(-MAX_ECHOED);
    const relayed = ({ messageClass }: Decoded): boolean => isTrafficClass(messageClass);
    if (OF_MEANING.includes(requirement) && relayed(decoded) && malformed.some(relayed)) return true;
    if (!mark || requirement === 'padding-zero') return false;
    const spans: Span[] = [];
    decode(this.config.table, bytes, spans);
    const span = spans.findLast(({ offset, length }) => offset <= mark.offset && mark.offset < offset + length);
    if (!span) return false;
    const parameter = asBuffer(bytes).subarray(span.offset, span.offset + span.length);
    // Text that is not valid may come back in another encoding.
    const isOurValue = ({ kind, key }: Defect): boolean =>
      kind === 'value' && key === span.param?.key && span.param?.layout.shape === 'text';
    return malformed.some((sent) => asBuffer(sent.bytes).includes(parameter) || sent.defects.some(isOurValue));
  }

  /** Whether it can be a finding that `observed` is the wrong answer to `cause`. */
  heeds(cause: WireMessage | undefined, observed: WireMessage | undefined): boolean {
    if (this.deaf || !cause || cause.standIn || !observed) return false;
    const reply = observed.decoded;
    // A SUT may have limits of its own, and may notice any one of an input's faults first.
    if (reply.type === 'ERR') return hasOneRightError(cause);
    return isReply(reply) && cause.decoded.messageClass === reply.messageClass;
  }

  /** Whether all that is in this reply would be a finding if it were wrong. */
  judges(cause: WireMessage | undefined, observed: WireMessage): boolean {
    return this.heeds(cause, observed) && !outlastsScript(observed.decoded);
  }

  counts({ finding, cause, observed, about }: Judgement<WireMessage>): boolean {
    // Dropping an odd input is no acceptance of it. The conformance cases ask for each reply that is due.
    if (!observed || finding.level === 'may' || finding.message.endsWith('did not come')) return false;
    if (about === 'form') return !this.isEcho(finding, observed);
    if (!cause || !this.heeds(cause, observed)) return false;
    if (observed.decoded.type === 'ERR') {
      if (cause.decoded.type === 'ERR') return finding.requirement === 'error-never-answers-error';
      return about === 'course' && finding.expected !== undefined;
    }
    const hadToRefuse = groundToRefuse(this.config.table, cause.decoded) !== undefined;
    if (hadToRefuse && finding.expected?.startsWith('Error')) return true;
    if (!hadToRefuse && OF_CHOICE.includes(finding.requirement)) return false;
    if (outlastsScript(observed.decoded)) return false;
    const keys = this.config.scope.read(cause.decoded.params);
    // The reference reads only the start of a long range.
    return keys.length < MAX_RANGE && !keys.some((key) => this.granted.has(key));
  }
}
