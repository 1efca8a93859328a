// Connection-oriented service, protocol classes 2 and 3: RFC 3868, sections 3.3 and 8.
// The RFC leaves most of the procedure to ITU-T Q.714, so a judge holds a SUT to little here: see `Section.certain`.
import type { Message, MessageType, Params } from '../../codec/index.js';
import { fromHex } from '../../support/bytes.js';
import { tolerateError } from '../common/errors.js';
import type { Seen } from '../effects.js';
import type { ActionValues, Received } from '../procedure.js';
import type { PeerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { relayTarget } from './addresses.js';
import { Cause, type SccpCause } from './causes.js';
import { relayOn, relayRequest, releasePartner } from './coupling.js';
import { answerRequest, confirm, isAlone, learnAnswer, originate } from './establishment.js';
import { flush, receiveAcknowledgement, receiveData, requestReset, restart, sendData } from './flow-control.js';
import { returns } from './returns.js';
import { admitsTraffic, ruleOnSent } from './roles.js';
import {
  addSection,
  CREDIT,
  dropSection,
  heardOn,
  sectionOf,
  sections,
  sectionWith,
  sendOn,
  type Section,
} from './sections.js';

const TYPES = ['CORE', 'COAK', 'COREF', 'RELRE', 'RELCO', 'RESRE', 'RESCO', 'CODT', 'CODA', 'COERR', 'COIT'] as const;

function release(step: Step, section: Section, sccpCause: SccpCause, because: string): void {
  section.phase = 'releasing';
  step.stopTimer('ias', section.id);
  sendOn(step, section, 'RELRE', { sccpCause }, because);
  heardOn(step, section);
}

/** Answers a RELRE or a RESRE. A request of the node's own may have crossed it, and then stands for the answer. */
function complete(step: Step, peer: PeerState, section: Section, type: 'RELCO' | 'RESCO', because: string): void {
  const { local, remote } = section;
  const owed = section.certain && isAlone(step, peer);
  const types: MessageType[] = type === 'RELCO' ? ['RELCO', 'RELRE'] : ['RESCO', 'RESRE', 'RELRE'];
  const accepts = ({ type: seen, params }: Message): boolean =>
    (owed ? types.includes(seen) : seen === type) &&
    (params.destinationReference === remote || (owed && params.sourceReference === local));
  const { id } = section;
  sendOn(step, section, type, {}, because, {
    need: owed ? 'required' : step.judging ? 'optional' : 'voluntary',
    accepts,
    demands: (['destinationReference', 'sourceReference'] as const).map((key) => ({
      because: 'references-name-the-connection',
      key,
      text: 'The references of the answer are not those of the request, turned round',
    })),
    then(next, seen) {
      const held = sectionWith(next, id);
      if (held && seen.type !== type) dropSection(next, held);
    },
  });
}

/** Whether a message agrees with what the node holds of its connection. */
function fits(section: Section, { type, params }: Message): boolean {
  const { sourceReference = section.remote, protocolClass } = params;
  const usesClass3 = type === 'RESRE' || type === 'RESCO' || type === 'CODA';
  return (
    sourceReference === section.remote &&
    (protocolClass?.class ?? section.class) === section.class &&
    (section.class === 3 || !usesClass3)
  );
}

function receiveAtEnd(step: Step, peer: PeerState, section: Section, message: Message): void {
  const { type, params } = message;
  if (section.phase === 'connecting') {
    if (type === 'COAK') confirm(step, section, params);
    else if (type === 'COREF') dropSection(step, section);
    return;
  }
  if (type === 'COERR' || type === 'COAK' || type === 'COREF' || !fits(section, message)) {
    // Q.714 has most of these end the connection, some without a word.
    if (step.judging) dropSection(step, section);
    else if (section.phase !== 'releasing') release(step, section, Cause.Inconsistent, 'connection-error-reported');
    return;
  }
  section.certain &&= String(params.routingContext) === String(section.context);
  if (type === 'RELRE') complete(step, peer, section, 'RELCO', 'release-completed');
  if (type === 'RELRE' || (type === 'RELCO' && (step.judging || section.phase === 'releasing')))
    return dropSection(step, section);
  if (section.phase === 'releasing') return;
  if (type === 'RESRE') {
    if (section.phase === 'open') complete(step, peer, section, 'RESCO', 'reset-confirmed');
    restart(section, 'open');
  } else if (step.judging) {
    // The judge does not count sequence numbers, so a reset of the SUT's own may be on its way.
    section.certain &&= section.class === 2 && (type === 'COIT' || params.sequenceNumber !== undefined);
  } else if (type === 'RESCO' && section.phase === 'resetting') {
    section.phase = 'open';
    flush(step, section);
  } else if (type === 'CODT') receiveData(step, section, params);
  else if (type === 'CODA') receiveAcknowledgement(step, section, params);
}

function receive(step: Step, peer: PeerState, message: Received): void {
  const { type, params } = message;
  returns(step.state).invited ||= params.protocolClass?.returnOnError === 1;
  if (!admitsTraffic(step, peer, message)) return;
  // A node may lack the class, the route or the connection.
  tolerateError(step, peer);
  if (type === 'CORE') {
    const server = step.judging ? undefined : relayTarget(step, peer, params);
    return server ? relayRequest(step, peer, server, params) : answerRequest(step, peer, params);
  }
  const section = sectionOf(step, peer, 'local', params.destinationReference);
  if (!section) return receiveStray(step, peer, message);
  heardOn(step, section);
  if (section.partner === undefined) receiveAtEnd(step, peer, section, message);
  else relayOn(step, section, message);
}

/** A message for a connection that the node does not hold with this peer. */
function receiveStray(step: Step, peer: PeerState, { type, params }: Message): void {
  const { routingContext, sourceReference, destinationReference } = params;
  // A node may keep one table for all its peers.
  for (const section of sections(step.state).list) section.certain &&= section.local !== destinationReference;
  const answer: Params = {
    routingContext: routingContext?.slice(0, 1),
    sourceReference: destinationReference,
    destinationReference: sourceReference,
  };
  if (type === 'RELRE') step.send(peer, 'RELCO', answer, 'unknown-connection-handled', { need: 'voluntary' });
}

/** The node's user, or the far end of a connection, may do anything at any time. The judge only takes note. */
function ruleOnMessage(step: Step, peer: PeerState, message: Seen): void {
  const { type, params } = message;
  ruleOnSent(step, peer, message);
  if (type === 'CORE') return void addSection(step, peer, params, { local: params.sourceReference });
  if (type === 'COAK') return learnAnswer(step, peer, message);
  const section = sectionOf(step, peer, 'remote', params.destinationReference);
  if (!section) return;
  if (type === 'CODA' && section.class === 2 && section.certain)
    step.breach('acknowledgement-only-in-class-3', 'A CODA was sent on a connection of class 2');
  else if (type !== 'CODT' && type !== 'CODA' && type !== 'COIT') dropSection(step, section);
}

function act(step: Step, values: ActionValues): void {
  const { operation } = values;
  if (operation === 'connect') return originate(step, values);
  const section = sections(step.state).list.find(({ local }) => local === Number(values.reference));
  if (!section || section.partner !== undefined || section.phase === 'connecting') return;
  if (step.judging) return void (section.certain &&= operation === 'send');
  const data = fromHex(values.data ?? '00');
  const because = 'connection-follows-user';
  if (operation === 'send') sendData(step, section, data);
  else if (operation === 'release') release(step, section, Cause.UserRelease, because);
  else if (operation === 'expedite' && section.class === 3) sendOn(step, section, 'CODT', { data }, because);
  else if (operation === 'reset' && section.class === 3) requestReset(step, section, Cause.UserReset, because);
}

/** The RFC does not say whether a connection outlasts its ASP's activity. */
function doubt(step: Step, peer: PeerState): void {
  for (const section of sections(step.state).list) section.certain &&= section.peer !== peer.id;
}

function forget(step: Step, peer: PeerState): void {
  for (const section of sections(step.state).list.filter((each) => each.peer === peer.id)) {
    dropSection(step, section);
    releasePartner(step, section);
  }
}

export const connections: Procedure = {
  receives: Object.fromEntries(TYPES.map((type) => [type, receive])),
  unasked: Object.fromEntries(TYPES.map((type) => [type, ruleOnMessage])),
  actions: { connection: act },
  aspActivated: doubt,
  ownChanged: doubt,
  aspReset: forget,
  closed: forget,
  timers: {
    ias(step, id) {
      const section = sectionWith(step, id);
      if (!section) return;
      const { next: sent, expected: received } = section.window;
      const protocolClass = { class: section.class, returnOnError: 0 };
      const params = { protocolClass, sequenceNumber: { received, more: 0, sent }, credit: CREDIT };
      sendOn(step, section, 'COIT', params, 'inactivity-test-sent');
    },
    iar(step, id) {
      const section = sectionWith(step, id);
      if (!section) return;
      releasePartner(step, section);
      section.partner = undefined;
      if (section.phase === 'connecting' || section.phase === 'releasing') dropSection(step, section);
      else release(step, section, Cause.InactivityExpired, 'silent-connection-released');
    },
  },
};
