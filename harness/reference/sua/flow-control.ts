// Data on a connection, and the flow control of class 3: RFC 3868, sections 1.4.2, 3.3.1, 3.3.2 and 3.10.7.
import type { Params } from '../../codec/index.js';
import { toHex } from '../../support/bytes.js';
import type { Step } from '../step.js';
import { Cause, type SccpCause } from './causes.js';
import { CREDIT, freshWindow, sendOn, type Section } from './sections.js';

const MODULUS = 128;
/** The user's data past this many messages is dropped while the window is shut. */
const MAX_WAITING = 256;

function distance(from: number, to: number): number {
  return (to - from + MODULUS) % MODULUS;
}

/** Sends what the window allows. */
export function flush(step: Step, section: Section): void {
  const { window } = section;
  while (
    section.phase === 'open' &&
    distance(window.acknowledged, window.next) < Math.min(window.credit, MODULUS - 1)
  ) {
    const data = window.waiting.shift();
    if (!data) return;
    const sequenceNumber = { received: window.expected, more: 0, sent: window.next };
    window.next = (window.next + 1) % MODULUS;
    sendOn(step, section, 'CODT', { sequenceNumber, data }, 'connection-follows-user');
  }
}

export function sendData(step: Step, section: Section, data: Uint8Array): void {
  if (section.class === 2) {
    const sequenceNumber = { received: 0, more: 0, sent: 0 };
    return sendOn(step, section, 'CODT', { sequenceNumber, data }, 'connection-follows-user');
  }
  if (section.window.waiting.length < MAX_WAITING) section.window.waiting.push(data);
  flush(step, section);
}

/** Puts the sequence numbers back to 0. */
export function restart(section: Section, phase: 'open' | 'resetting'): void {
  section.window = freshWindow(section.window.credit);
  section.phase = phase;
}

export function requestReset(step: Step, section: Section, sccpCause: SccpCause, because: string): void {
  sendOn(step, section, 'RESRE', { sccpCause }, because);
  restart(section, 'resetting');
}

/** Takes the peer's P(R). Gives false if it acknowledges what was never sent. */
function acknowledge({ window }: Section, received: number): boolean {
  if (distance(window.acknowledged, received) > distance(window.acknowledged, window.next)) return false;
  window.acknowledged = received;
  return true;
}

export function receiveData(step: Step, section: Section, { sequenceNumber, data = new Uint8Array() }: Params): void {
  if (section.phase !== 'open') return;
  if (!sequenceNumber) {
    // Class 2 has no expedited data, so this is ordinary data from a careless sender.
    step.deliver(section.class === 3 ? 'expedited' : 'data', { data: toHex(data) }, 'connection-data-reaches-user');
    if (section.class === 3) sendOn(step, section, 'CODA', {}, 'expedited-data-acknowledged');
    return;
  }
  if (section.class === 3) {
    const { window } = section;
    if (sequenceNumber.sent !== window.expected || !acknowledge(section, sequenceNumber.received))
      return requestReset(step, section, Cause.OutOfOrder, 'missequencing-detected');
    window.expected = (window.expected + 1) % MODULUS;
    sendOn(step, section, 'CODA', { receiveSequenceNumber: window.expected, credit: CREDIT }, 'data-acknowledged');
    flush(step, section);
  }
  step.deliver('data', { data: toHex(data) }, 'connection-data-reaches-user');
}

export function receiveAcknowledgement(step: Step, section: Section, { receiveSequenceNumber, credit }: Params): void {
  if (section.phase !== 'open' || section.class !== 3 || receiveSequenceNumber === undefined) return;
  if (!acknowledge(section, receiveSequenceNumber))
    return requestReset(step, section, Cause.OutOfOrder, 'missequencing-detected');
  section.window.credit = credit ?? section.window.credit;
  flush(step, section);
}
