// Heartbeats and T(beat): section 4.3.4.6.
import { expiryWindow } from '../../harness/reference/tolerance.js';
import {
  purpose,
  sameBytes,
  type Arrival,
  type Context,
  type MessageType,
  type Needs,
  type Peer,
  type Purpose,
} from '../kit.js';
import { echoing } from './controls.js';
import { UP_STATES } from './steps.js';
import { checkExpiry, needsTimer } from './timer-steps.js';

const sendsBeats = (periods: number): Needs => ({
  features: { heartbeat: true },
  ...needsTimer('beat', periods),
});

/** Every octet value, so that nothing that treats the data as text gets through. */
const pattern = (length: number): Uint8Array => Uint8Array.from({ length }, (_, index) => (index * 37 + 255) & 0xff);

/**
 * Waits for the Heartbeat that begins the next period. A node may send one on each stream in a period, so one
 * that is early counts only if its stream has had its turn.
 */
async function nextRound(context: Context, peer: Peer, first: Arrival): Promise<Arrival> {
  const { timers, patience } = context.profile;
  const { earliest, latest } = expiryWindow(timers.beat, patience);
  for (const served = new Set([first.stream]); ;) {
    const next = await peer.expect('BEAT', {}, { within: latest + patience.reply });
    if (served.has(next.stream) || next.at - first.at >= earliest) return next;
    served.add(next.stream);
  }
}

export const heartbeat: Purpose[] = [
  ...UP_STATES.map((state) =>
    purpose({
      id: `heartbeat/answered-while-${state}`,
      summary: `A Heartbeat with no data is answered while the ASP is ${state}.`,
      covers: ['heartbeat-acknowledged'],
      async run({ peers }) {
        const peer = await peers[state]();
        peer.send('BEAT');
        await peer.expect('BEAT_ACK');
      },
    }),
  ),
  purpose({
    id: 'heartbeat/before-up',
    summary: 'A Heartbeat before ASP Up is answered or discarded, and the ASP can still come up.',
    covers: ['heartbeat-acknowledged'],
    async run({ peers }) {
      const peer = await peers.down();
      peer.send('BEAT', { heartbeatData: pattern(4) });
      await peer.maybe(['BEAT_ACK', 'ERR']);
      await peers.up(peer);
    },
  }),
  ...[0, 8, 13, 200, 600, 5000].map((length) =>
    purpose({
      id: `heartbeat/echo-${length}-octets`,
      summary: `Heartbeat Data of ${length} octets comes back unchanged.`,
      covers: [
        'heartbeat-data-echoed',
        ...(length % 4 ? ['padding-zero', 'message-length-includes-padding', 'parameter-length-correct'] : []),
      ],
      // RFC 3331 3.1.5 allows no message longer than one of MTP3.
      protocols: length > 272 ? ['m3ua', 'sua'] : undefined,
      async run(context) {
        const { check } = context;
        const peer = await echoing(context);
        peer.send('BEAT', { heartbeatData: pattern(length) });
        const observed = await peer.expect('BEAT_ACK', {}, { because: 'heartbeat-acknowledged' });
        // The oracle names a wrong length, after which nothing can be said of the value.
        if (observed.defects.some(({ kind }) => kind.endsWith('length'))) return;
        const echoed = sameBytes(observed.params.heartbeatData ?? pattern(0), pattern(length));
        check(echoed, 'The Heartbeat Data came back changed', { observed });
      },
    }),
  ),
  purpose({
    id: 'heartbeat/burst',
    summary: 'Each of 20 Heartbeats sent back to back is answered.',
    covers: ['heartbeat-acknowledged'],
    async run(context) {
      const peer = await echoing(context);
      const burst = Array.from({ length: 20 }, (_, index) => Uint8Array.of(1, 2, 3, index));
      for (const heartbeatData of burst) peer.send('BEAT', { heartbeatData });
      for (let left = burst.length; left > 0; left--) await peer.expect('BEAT_ACK');
    },
  }),
  purpose({
    id: 'heartbeat/period',
    summary: 'A node that sends heartbeats sends one every T(beat), or one on each stream, no sooner and no later.',
    covers: ['heartbeat-period'],
    needs: sendsBeats(3),
    async run(context) {
      const { peers, profile, latest, exchange } = context;
      const { beat } = profile.timers;
      const peer = await peers.active();
      const within = latest(beat) + profile.patience.reply;
      exchange.waited = true;
      // The first may come at any time, as the timer may have started with the association.
      peer.inbox = [];
      let previous = await peer.expect('BEAT', {}, { within });
      for (let round = 0; round < 2; round++) {
        const next = await nextRound(context, peer, previous);
        checkExpiry(context, 'beat', previous, next);
        previous = next;
      }
    },
  }),
  purpose({
    id: 'heartbeat/silent-peer-given-up',
    summary: 'A peer that stops answering is kept for 2*T(beat), and is then sent no more heartbeats.',
    covers: ['heartbeat-stops-for-silent-peer'],
    needs: sendsBeats(6),
    async run({ peers, profile, latest, check, exchange }) {
      const { beat } = profile.timers;
      const peer = await peers.active();
      peer.inbox = [];
      const within = latest(beat) + profile.patience.reply;
      const answered = await exchange.setup(() => peer.expect('BEAT', {}, { within }));
      // Any answer at all would show the SUT that its peer is there.
      for (const type of Object.keys(peer.reflexes) as MessageType[]) peer.reflexes[type] = undefined;
      exchange.waited = true;
      // The 2*T(beat) may be counted from the last answer, or from the first Heartbeat that got none.
      await exchange.until(() => peer.closure, latest(3 * beat));
      const kept = exchange.clock.now() - answered.at;
      check(kept >= 1.5 * beat, `The SUT gave up on its peer after ${Math.round(kept)} ms, short of 2*T(beat)`);
      peer.inbox = [];
      const observed = await peer.maybe('BEAT', {}, latest(beat));
      check(!observed, 'Heartbeats went on long after the peer had been silent for 2*T(beat)', { observed });
    },
  }),
];
