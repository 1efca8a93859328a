// Opening and refusing connections: RFC 3868, sections 3.3.3 to 3.3.5.
import type { Message, Params } from '../../codec/index.js';
import { toHex } from '../../support/bytes.js';
import { ssnAddress, trafficFrom } from '../common/traffic.js';
import type { Demand, Seen } from '../effects.js';
import type { ActionValues } from '../procedure.js';
import type { PeerState } from '../state.js';
import type { SendOptions, Step } from '../step.js';
import { isPlain, isReachable, isTestUser } from './addresses.js';
import { Cause, type SccpCause } from './causes.js';
import { isOpen } from './roles.js';
import {
  addSection,
  allocate,
  CREDIT,
  dropSection,
  hasRoom,
  heardOn,
  sectionOf,
  sendOn,
  type Section,
} from './sections.js';

/** Whether the profile claims a protocol class; undefined if it neither claims nor denies it. */
export function claimsClass({ profile: { features } }: Step, protocolClass: number | undefined): boolean | undefined {
  return protocolClass === 3 ? features.class3 : protocolClass === 2 && (features.class2 ?? features.class3);
}

/** With another ASP active beside it, a peer cannot count on getting the answers of its own connections. */
export function isAlone(step: Step, peer: PeerState): boolean {
  return step.state.peers.every((other) => other === peer || !other.active.some((id) => peer.active.includes(id)));
}

/** What a COAK or a COREF has to say of the request that it answers. */
export function answerDemands(request: Params): (Demand & Required<Pick<Demand, 'holds' | 'text'>>)[] {
  return [
    {
      because: 'references-name-the-connection',
      key: 'destinationReference',
      text: 'The Destination Reference Number is not the Source Reference Number of the request',
      holds: (seen) => seen.destinationReference === request.sourceReference,
    },
    {
      because: 'connection-answer-has-address',
      key: 'destinationAddress',
      text: 'The answer has no Destination Address, though the request had a Source Address',
      binds: () => request.sourceAddress !== undefined,
      holds: (seen) => request.sourceAddress === undefined || seen.destinationAddress !== undefined,
    },
  ];
}

export function refusalOf(request: Params, sccpCause: SccpCause): Params {
  return {
    routingContext: request.routingContext?.slice(0, 1),
    destinationReference: request.sourceReference,
    sccpCause,
    destinationAddress: request.sourceAddress,
  };
}

/** Enters what the node has answered to a request, if that was a COAK. */
export function learnAnswer(step: Step, peer: PeerState, { type, params }: Seen, certain = false): void {
  if (type !== 'COAK' || !step.judging) return;
  const references = { local: params.sourceReference, remote: params.destinationReference };
  addSection(step, peer, params, { ...references, phase: 'open', certain });
}

/** Answers a CORE as the end of the connection. */
export function answerRequest(step: Step, peer: PeerState, request: Params): void {
  const { sourceReference: remote, sourceAddress, destinationAddress, protocolClass, data } = request;
  const twin = sectionOf(step, peer, 'remote', remote);
  if (twin) twin.certain = false;
  const certain =
    claimsClass(step, protocolClass?.class) === true &&
    step.judging !== 'capture' &&
    isTestUser(step, peer, destinationAddress) &&
    (sourceAddress === undefined || isPlain(sourceAddress)) &&
    request.routingContext?.length === 1 &&
    (request.hopCount ?? 2) > 1 &&
    isAlone(step, peer) &&
    !twin;
  const { id } = peer;
  const options: SendOptions = {
    need: certain ? 'required' : step.judging ? 'optional' : 'voluntary',
    accepts: ({ type, params }: Message) =>
      (type === 'COAK' || type === 'COREF') && (certain || params.destinationReference === remote),
    demands: answerDemands(request),
    then(next, seen) {
      const asker = next.peer(id);
      if (asker) learnAnswer(next, asker, seen, certain);
    },
  };
  const because = 'connection-request-answered';
  const offered = claimsClass(step, 2) !== false && isReachable(step, destinationAddress);
  if (!offered || !hasRoom(step, 1)) {
    const cause = offered ? Cause.NoResources : Cause.DestinationInaccessible;
    return step.send(peer, 'COREF', refusalOf(request, cause), because, options);
  }

  const granted = protocolClass?.class === 3 && claimsClass(step, 3) !== false ? 3 : 2;
  const section = addSection(step, peer, request, { local: allocate(step), remote, class: granted, phase: 'open' });
  const answer: Params = {
    protocolClass: { class: granted, returnOnError: 0 },
    sequenceControl: request.sequenceControl,
    credit: granted === 3 ? Math.min(request.credit ?? CREDIT, CREDIT) : undefined,
    destinationAddress: sourceAddress,
  };
  section.window.credit = answer.credit ?? CREDIT;
  sendOn(step, section, 'COAK', answer, because, options);
  // A judge learns the section, and the SUT's reference for it, from the answer.
  if (step.judging) return dropSection(step, section);
  heardOn(step, section);
  if (data) step.deliver('data', { data: toHex(data) }, 'connection-data-reaches-user');
}

/** The node's own request has been acknowledged. */
export function confirm(step: Step, section: Section, answer: Params): void {
  const granted = answer.protocolClass?.class ?? 2;
  section.certain &&= granted <= section.class;
  Object.assign(section, { phase: 'open', remote: answer.sourceReference, class: granted });
  section.window.credit = answer.credit ?? section.window.credit;
  if (section.partner === undefined) step.startTimer('ias', section.id, step.profile.timers.ias);
}

/** Asks for a connection, as the `connection` action tells it to. */
export function originate(step: Step, values: ActionValues): void {
  const context = Number(values.routingContext ?? 0);
  const open = step.state.peers.filter((each) => isOpen(step, each));
  const peer =
    open.find(({ active }) => active.some((id) => step.server(id)?.config.keys.includes(context))) ?? open[0];
  if (!peer || step.judging || !hasRoom(step, 1)) return;
  const { opc, dpc, ssn, sls } = trafficFrom(values);
  const flowControl = values.class === '3';
  const request: Params = {
    routingContext: [context],
    protocolClass: { class: flowControl ? 3 : 2, returnOnError: 0 },
    destinationAddress: ssnAddress(dpc, ssn),
    sourceAddress: ssnAddress(opc, ssn),
    sequenceControl: sls,
    ...(flowControl && { sequenceNumber: { received: 0, more: 0, sent: 0 }, credit: CREDIT }),
  };
  const section = addSection(step, peer, request, { local: allocate(step) });
  sendOn(step, section, 'CORE', request, 'connection-follows-user');
  heardOn(step, section);
}
