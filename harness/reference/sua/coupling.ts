// A gateway that joins two connection sections: RFC 3868, sections 1.3.2, 1.5.3 and A.3.2.
// A judge does not run this. It takes each section by itself, as one whose other end may be anywhere.
import type { Message, Params } from '../../codec/index.js';
import { activeIn } from '../sgp/application-server.js';
import type { PeerState, ServerState } from '../state.js';
import type { Step } from '../step.js';
import { Cause } from './causes.js';
import { confirm, refusalOf } from './establishment.js';
import { nextHopCount } from './hop-counter.js';
import { addSection, allocate, dropSection, hasRoom, heardOn, sectionWith, sendOn, type Section } from './sections.js';

/** The reference of the far end where that is free, or one of the gateway's own. */
function referenceFor(step: Step, far: number | undefined): number {
  return step.choose('rewrite', 'keep') === 'keep' ? allocate(step, far) : allocate(step);
}

export function relayRequest(step: Step, peer: PeerState, server: ServerState, request: Params): void {
  const active = activeIn(step, server);
  const next = active[(request.sequenceControl ?? 0) % active.length];
  const hopCount = nextHopCount(step, request);
  const refuse = (cause: keyof typeof Cause, because: string): void =>
    step.send(peer, 'COREF', refusalOf(request, Cause[cause]), because, { need: 'voluntary' });
  if (hopCount === 0) return refuse('RefusedForHopCounter', 'hop-counter-violation');
  if (!next) return refuse('DestinationInaccessible', 'connection-request-answered');
  if (!hasRoom(step, 2)) return refuse('NoResources', 'connection-request-answered');

  const incoming = addSection(step, peer, request, { remote: request.sourceReference });
  const outgoing = addSection(step, next, request, {
    context: Number(server.config.keys[0] ?? 0),
    local: referenceFor(step, request.sourceReference),
    partner: incoming.id,
  });
  incoming.partner = outgoing.id;
  sendOn(step, outgoing, 'CORE', { ...request, hopCount }, 'connection-relayed');
  heardOn(step, outgoing);
}

/** Passes a message to the other section of its connection. */
export function relayOn(step: Step, section: Section, { type, params }: Message): void {
  const other = sectionWith(step, section.partner);
  if (!other) return dropSection(step, section);
  if ((type === 'COAK' || type === 'COREF') !== (section.phase === 'connecting')) return;
  if (type === 'COAK') {
    confirm(step, section, params);
    Object.assign(other, { phase: 'open', class: section.class, local: referenceFor(step, params.sourceReference) });
    heardOn(step, other);
  }
  sendOn(step, other, type, params, 'connection-relayed');
  if (type === 'COREF' || type === 'RELCO') for (const each of [section, other]) dropSection(step, each);
}

/** Ends the other side of a connection that has lost this section. */
export function releasePartner(step: Step, section: Section): void {
  const other = sectionWith(step, section.partner);
  if (!other) return;
  const because = 'connection-outlives-association';
  if (other.phase === 'open') sendOn(step, other, 'RELRE', { sccpCause: Cause.AccessFailure }, because);
  else if (other.remote !== undefined)
    sendOn(step, other, 'COREF', { sccpCause: Cause.DestinationInaccessible }, because);
  dropSection(step, other);
}
