// Which messages follow from one of the peer's, and so cannot rightly stand before it in a capture.
import type { Side } from '../capture/capture.js';
import { MessageClass, type Decoded, type MessageType } from '../codec/index.js';
import { PATIENCE_MS } from './limits.js';
import { isTraffic, otherSide, requestOf, type Sighting } from './sighting.js';

/** The message from the peer that one is waiting for. */
export interface Need {
  /** `request`: it answers that message. `leave`: it should not have been sent before that acknowledgement. */
  kind: 'request' | 'leave';
  isMetBy(decoded: Decoded): boolean;
}

const INVALID = 'invalid';
const MAX_OPEN = 64;
/** A reply this long after a request is more likely to belong to the next one. */
const STALE_MS = 1000;

/** A name that a request shares with its replies. Undefined for a message that asks for none. */
function questionOf({ type, params, defects, messageClass }: Decoded): string | undefined {
  if (type === undefined || defects.length > 0) return INVALID;
  if (type === 'DATA' && (messageClass !== MessageClass.MAUP || params.correlationId === undefined)) return undefined;
  return /^(ASP..|BEAT|DATA|DAUD|CORE|RELRE|RESRE)$|_REQ$/.test(type) ? type : undefined;
}

/** The type of message that one answers, if it is an answer. */
function answeredBy({ type, messageClass }: Decoded): MessageType | undefined {
  if (type === 'COAK' || type === 'COREF') return 'CORE';
  if (type === 'RELCO' || type === 'RESCO') return type === 'RELCO' ? 'RELRE' : 'RESRE';
  return messageClass === MessageClass.SSNM && type !== 'DAUD' && type !== 'DUPU' ? 'DAUD' : requestOf(type);
}

/** The questions that are open on one association. */
export class Causes {
  /** By the side that asked, oldest first. */
  private readonly open: [Sighting[], Sighting[]] = [[], []];

  /** Takes the next message in the order that has been settled on. */
  note(message: Sighting): void {
    const { from, decoded, timeMs } = message;
    const [own, others] = [this.open[from], this.open[otherSide(from)]];
    const answered = others.length > 0 ? others.findLastIndex((question) => answers(decoded, question.decoded)) : -1;
    if (answered >= 0) others.splice(answered, 1);
    while (own[0] && (own.length >= MAX_OPEN || own[0].timeMs < timeMs - PATIENCE_MS)) own.shift();
    if (questionOf(decoded)) own.push(message);
  }

  /** What a message lacks, if it is to come next. */
  needOf({ from, decoded, timeMs }: Sighting): Need | undefined {
    if (decoded.type !== 'ERR' && !answeredBy(decoded)) return this.leaveFor(from, decoded);
    const isMetBy = (question: Decoded): boolean => answers(decoded, question);
    const isOpen = this.open[otherSide(from)].some((each) => each.timeMs > timeMs - STALE_MS && isMetBy(each.decoded));
    return isOpen ? undefined : { kind: 'request', isMetBy };
  }

  private leaveFor(from: Side, decoded: Decoded): Need | undefined {
    const own = this.open[from];
    if (own.length === 0 || decoded.messageClass === MessageClass.ASPSM) return undefined;
    const awaits = (type: MessageType): boolean => own.some((question) => question.decoded.type === type);
    const needsActive = isTraffic(decoded) || decoded.messageClass === MessageClass.MAUP;
    const request = awaits('ASPUP') ? 'ASPUP' : needsActive && awaits('ASPAC') ? 'ASPAC' : undefined;
    return request && { kind: 'leave', isMetBy: ({ type }) => requestOf(type) === request };
  }
}

function answers(reply: Decoded, question: Decoded): boolean {
  if (reply.type === 'ERR') return question.type !== 'ERR' && questionOf(question) !== undefined;
  return question.type !== undefined && answeredBy(reply) === question.type && questionOf(question) !== undefined;
}
