// Section 4.3.4.6 of each RFC.
import { ErrorCode, type Params } from '../../codec/index.js';
import { sameBytes, toHex, utf8 } from '../../support/bytes.js';
import { slice, type PeerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { isError, tolerateError } from './errors.js';

const EMPTY = new Uint8Array();

/** Enough for one Heartbeat on each stream. Older ones are forgotten. */
const MAX_UNACKNOWLEDGED = 64;

/** The node's own Heartbeats that have not been acknowledged, as a judge has seen them. */
const unacknowledged = slice('heartbeats', (): string[] => []);

function markOf({ id }: PeerState, { heartbeatData = EMPTY }: Params): string {
  return `${id} ${toHex(heartbeatData)}`;
}

function awaitSignOfLife(step: Step, peer: PeerState): void {
  if (step.profile.features.heartbeat) step.startTimer('peer-silent', peer.id, 2 * step.profile.timers.beat);
}

/** A gateway may discard whatever comes before ASP Up, and an ASP may keep still until its ASP Up Ack. */
function isBeforeUp(peer: PeerState): boolean {
  return !peer.up && peer.own.state === 'down';
}

export const heartbeat: Procedure = {
  receives: {
    BEAT(step, peer, { params: { heartbeatData } }) {
      const beforeUp = isBeforeUp(peer);
      step.send(peer, 'BEAT_ACK', { heartbeatData }, 'heartbeat-acknowledged', {
        need: beforeUp ? 'optional' : 'required',
        or: beforeUp ? [{ type: 'ERR', params: { errorCode: ErrorCode.UnexpectedMessage } }] : undefined,
        accepts: beforeUp ? (seen) => seen.type === 'BEAT_ACK' || isError(seen) : undefined,
        demands: [
          {
            because: 'heartbeat-data-echoed',
            key: 'heartbeatData',
            text: 'The Heartbeat Data came back changed',
            holds: (seen) =>
              seen.errorCode !== undefined || sameBytes(seen.heartbeatData ?? EMPTY, heartbeatData ?? EMPTY),
          },
        ],
      });
    },
    // The sender alone decides whether a stray acknowledgement is worth an Error. One that it asked for is not.
    BEAT_ACK(step, peer, { params }) {
      if (!step.judging) return;
      const waiting = unacknowledged(step.state);
      const index = waiting.indexOf(markOf(peer, params));
      if (index >= 0) waiting.splice(index, 1);
      if (index < 0 || isBeforeUp(peer)) tolerateError(step, peer);
    },
  },
  unasked: {
    BEAT(step, peer, { params }) {
      step.permit();
      const waiting = unacknowledged(step.state);
      if (waiting.push(markOf(peer, params)) > MAX_UNACKNOWLEDGED) waiting.shift();
    },
  },
  connected(step, peer) {
    if (step.profile.features.heartbeat) step.startTimer('beat', peer.id, step.profile.timers.beat);
    awaitSignOfLife(step, peer);
  },
  heard: awaitSignOfLife,
  closed(step, peer) {
    step.stopTimer('beat', peer.id);
    step.stopTimer('peer-silent', peer.id);
  },
  timers: {
    beat(step, id) {
      const peer = step.peer(id);
      if (!peer) return;
      step.send(peer, 'BEAT', { heartbeatData: utf8(Math.round(step.now).toString()) }, 'heartbeat-period', {
        need: 'voluntary',
      });
      step.startTimer('beat', id, step.profile.timers.beat);
    },
    'peer-silent'(step, id) {
      const peer = step.peer(id);
      if (peer) step.close(peer, 'heartbeat-stops-for-silent-peer');
    },
  },
};
