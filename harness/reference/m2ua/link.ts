// The MTP2 link behind each Interface Identifier: simulated by a live gateway, and pieced together by the judge.
import type { Params } from '../../codec/index.js';
import { slice, type Key, type PeerId } from '../state.js';
import type { Step } from '../step.js';

/** MTP2 counts MSUs modulo 128, from 127 after alignment, and so holds at most 127 unacknowledged ones. */
const SEQUENCE_NUMBERS = 128;
const FIRST_SEQUENCE = SEQUENCE_NUMBERS - 1;
/** Past this many links, the one that was first used is forgotten. */
const MAX_LINKS = 1024;

export interface Link {
  key: Key;
  /** The subject of its timer. */
  id: number;
  /** Undefined where the judge cannot tell. */
  service: 'in' | 'out' | 'aligning' | undefined;
  emergency: boolean;
  localOutage: boolean;
  remoteOutage: boolean;
  congestion: number;
  discard: number;
  /** The far end has stopped acknowledging MSUs. */
  stalled: boolean;
  /** The sequence numbers of the last MSU sent, and of the last one received. */
  fsn: number;
  bsn: number;
  /** The retransmit queue: the Protocol Data of the unacknowledged MSUs up to `fsn`, oldest first. */
  queue: Params[];
  /** The judge's counts of Release Requests and retrievals that have not ended, and of audits that may repeat a report. */
  releases: number;
  retrievals: number;
  audits: number;
  /** Where the judge saw the last Retrieval Complete Indication, and the last Congestion Indication. */
  completed?: { stream: number | undefined };
  reported?: { peer: PeerId; stream: number | undefined; congestion?: number; discard?: number };
}

const links = slice('links', () => ({ last: 0, all: [] as Link[] }));

/** A link that has not been used yet. The gateway aligns its links by itself, which section 3.3.1.3 allows. */
export function newLink(step: Step, key: Key, id = 0): Link {
  return {
    key,
    id,
    service: step.judging ? undefined : step.profile.features.liveLink === false ? 'out' : 'in',
    emergency: false,
    localOutage: false,
    remoteOutage: false,
    congestion: 0,
    discard: 0,
    stalled: false,
    fsn: FIRST_SEQUENCE,
    bsn: FIRST_SEQUENCE,
    queue: [],
    releases: 0,
    retrievals: 0,
    audits: 0,
  };
}

export function allLinks(step: Step): readonly Link[] {
  return links(step.state).all;
}

export function linkOf(step: Step, key: Key): Link {
  const kept = links(step.state);
  const known = kept.all.find((link) => link.key === key);
  if (known) return known;
  const link = newLink(step, key, ++kept.last);
  if (kept.all.push(link) > MAX_LINKS) kept.all.shift();
  return link;
}

/** Alignment has succeeded, which starts the sequence numbers afresh. */
export function enterService(link: Link): void {
  Object.assign(link, { service: 'in', fsn: FIRST_SEQUENCE, bsn: FIRST_SEQUENCE, queue: [], stalled: false });
}

/** The link has failed or been stopped. Its queue and sequence numbers stay, for changeover. */
export function leaveService(step: Step, link: Link): void {
  step.stopTimer('proving', link.id);
  Object.assign(link, { service: 'out', remoteOutage: false, congestion: 0, discard: 0, reported: undefined });
}

/** Sends an MSU to the far end. Gives false if the link cannot take it. */
export function transmit(link: Link, { data, ttcData }: Params): boolean {
  if (link.service !== 'in' || link.localOutage || link.queue.length >= FIRST_SEQUENCE) return false;
  link.fsn = (link.fsn + 1) % SEQUENCE_NUMBERS;
  if (link.stalled) link.queue.push({ data, ttcData });
  return true;
}

/** Takes an MSU from the far end. Gives false if the link cannot. */
export function accept(link: Link): boolean {
  if (link.service !== 'in' || link.localOutage) return false;
  link.bsn = (link.bsn + 1) % SEQUENCE_NUMBERS;
  return true;
}

/** Empties the queue, and gives the MSUs after the one that the far end accepted last. Undefined if there is no such. */
export function retrieve(link: Link, accepted: number | undefined): Params[] | undefined {
  if (link.service !== 'out' || accepted === undefined || accepted >= SEQUENCE_NUMBERS) return undefined;
  const count = (link.fsn - accepted + SEQUENCE_NUMBERS) % SEQUENCE_NUMBERS;
  if (count > link.queue.length) return undefined;
  const queue = link.queue.splice(0);
  return queue.slice(queue.length - count);
}

/** The judge no longer knows the state of any link, nor what was last reported of it. */
export function forgetLinks(step: Step): void {
  if (step.judging) for (const link of allLinks(step)) Object.assign(link, { service: undefined, reported: undefined });
}
