// The table of connection sections: RFC 3868, sections 1.3.2 and A.3.2.
import { messageSpec, type MessageType, type Params } from '../../codec/index.js';
import { slice, type PeerId, type PeerState } from '../state.js';
import type { SendOptions, Step } from '../step.js';
import { isOpen } from './roles.js';

/** A live node refuses connections past this many sections, and a judge forgets the oldest. */
export const MAX_SECTIONS = 64;
/** The window that the reference offers in class 3. */
export const CREDIT = 4;

/** Flow control in one connection of class 3. Numbers count modulo 128. */
export interface Window {
  /** The next P(S) to send, and the first that the peer has not acknowledged. */
  next: number;
  acknowledged: number;
  /** The next P(S) that is due from the peer. */
  expected: number;
  credit: number;
  /** Data that waits for the window to open. */
  waiting: Uint8Array[];
}

/** The part of a connection between the node and one peer. */
export interface Section {
  id: number;
  peer: PeerId;
  context: number;
  /** The node's own reference, and the peer's. Each is absent until its side has spoken. */
  local?: number;
  remote?: number;
  class: number;
  phase: 'connecting' | 'open' | 'resetting' | 'releasing';
  window: Window;
  /** At a relay, the section on the other side. */
  partner?: number;
  /** The node is for certain the end of this connection and still holds it, so its answers are owed. */
  certain: boolean;
}

export const sections = slice('sua-sections', () => ({ last: 0, list: [] as Section[] }));

export function freshWindow(credit = CREDIT): Window {
  return { next: 0, acknowledged: 0, expected: 0, credit, waiting: [] };
}

export function hasRoom(step: Step, count: number): boolean {
  return step.judging !== undefined || sections(step.state).list.length + count <= MAX_SECTIONS;
}

/** Enters the section that a CORE opens, whichever side sent it. */
export function addSection(step: Step, peer: PeerState, request: Params, more: Partial<Section>): Section {
  const table = sections(step.state);
  const section: Section = {
    id: ++table.last,
    peer: peer.id,
    context: request.routingContext?.[0] ?? 0,
    class: request.protocolClass?.class ?? 2,
    phase: 'connecting',
    window: freshWindow(request.credit),
    certain: false,
    ...more,
  };
  if (table.list.push(section) > MAX_SECTIONS) table.list.shift();
  return section;
}

export function dropSection(step: Step, { id }: Section): void {
  const table = sections(step.state);
  table.list = table.list.filter((section) => section.id !== id);
  step.stopTimer('ias', id);
  step.stopTimer('iar', id);
}

export function sectionWith(step: Step, id: number | undefined): Section | undefined {
  return sections(step.state).list.find((section) => section.id === id);
}

/** The newest section with this peer that has a reference as the node's own, or as the peer's. */
export function sectionOf(
  step: Step,
  peer: PeerState,
  side: 'local' | 'remote',
  reference: number | undefined,
): Section | undefined {
  if (reference === undefined) return undefined;
  return sections(step.state).list.findLast((section) => section.peer === peer.id && section[side] === reference);
}

/** A reference that is not in use: the wanted one if it is free. */
export function allocate(step: Step, wanted = sections(step.state).last): number {
  const { list } = sections(step.state);
  let reference = wanted % 2 ** 32;
  while (list.some(({ local }) => local === reference)) reference = (reference + 1) % 2 ** 32;
  return reference;
}

/** Sends a message of a connection, with its references and on its stream. By default the oracle does not wait for it. */
export function sendOn(
  step: Step,
  section: Section,
  type: MessageType,
  params: Params,
  because: string,
  options: SendOptions = {},
): void {
  const peer = step.peer(section.peer);
  if (!peer || !isOpen(step, peer)) return;
  const lists = (key: keyof Params): boolean =>
    messageSpec(step.config.table, type).slots.some(({ param }) => param.key === key);
  const named: Params = {
    ...params,
    routingContext: [section.context],
    sourceReference: lists('sourceReference') ? section.local : undefined,
    destinationReference: lists('destinationReference') ? section.remote : undefined,
  };
  step.send(peer, type, named, because, { need: 'voluntary', flow: section.id, ...options });
  if (section.phase === 'open' && section.partner === undefined)
    step.startTimer('ias', section.id, step.profile.timers.ias);
}

/** Starts T(iar) afresh. It also ends a section whose peer never finishes opening or releasing it. */
export function heardOn(step: Step, section: Section): void {
  step.startTimer('iar', section.id, step.profile.timers.iar);
}
