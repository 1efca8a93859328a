// Section 4.3.4.6 of each RFC.
import { ErrorCode } from '../../codec/index.js';
import { sameBytes, utf8 } from '../../support/bytes.js';
import type { PeerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { tolerateError } from './errors.js';

const EMPTY = new Uint8Array();

function awaitSignOfLife(step: Step, peer: PeerState): void {
  if (step.profile.features.heartbeat) step.startTimer('peer-silent', peer.id, 2 * step.profile.timers.beat);
}

export const heartbeat: Procedure = {
  receives: {
    BEAT(step, peer, { params: { heartbeatData } }) {
      // A gateway may discard whatever comes before ASP Up, and an ASP may keep still until its ASP Up Ack.
      const beforeUp = !peer.up && peer.own.state === 'down';
      step.send(peer, 'BEAT_ACK', { heartbeatData }, 'heartbeat-acknowledged', {
        need: beforeUp ? 'optional' : 'required',
        demands: [
          {
            because: 'heartbeat-data-echoed',
            key: 'heartbeatData',
            text: 'The Heartbeat Data came back changed',
            holds: (seen) => sameBytes(seen.heartbeatData ?? EMPTY, heartbeatData ?? EMPTY),
          },
        ],
      });
      if (beforeUp)
        step.send(peer, 'ERR', { errorCode: ErrorCode.UnexpectedMessage }, 'error-unexpected-message', {
          need: 'tolerated',
        });
    },
    // The sender alone decides what an acknowledgement tells it, and whether a stray one is worth an Error.
    BEAT_ACK(step, peer) {
      if (step.judging) tolerateError(step, peer);
    },
  },
  unasked: {
    BEAT: (step) => step.permit(),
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
