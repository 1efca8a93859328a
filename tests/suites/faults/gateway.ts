import { Status } from '../../../harness/codec/index.js';
import type { Effect } from '../../../harness/reference/effects.js';
import { isSend, mistime, received, send, type Fault } from './kit.js';

const isTraffic = (effect: Effect) => isSend(effect, 'DATA') || isSend(effect, 'CLDT');

/** Copies each unit of traffic to the other peers that pass a test. */
function copyTraffic(to: (peer, receiver) => boolean): Fault['effects'] {
  return (effects, { state }) =>
    effects.flatMap((effect) => {
      if (!isSend(effect) || !isTraffic(effect)) return [effect];
      const receiver = state.peers.find(({ id }) => id === effect.peer)!;
      return [
        effect,
        ...state.peers
          .filter((peer) => peer !== receiver && peer.up && to(peer, receiver))
          .map(({ id }) => ({ ...effect, peer: id })),
      ];
    });
}

const sameAs = (peer, receiver) => peer.member[0] === receiver.member[0];

export const faults: Fault[] = [
  {
    breaks: 'lost-association-takes-asp-down',
    how: 'a lost association goes unnoticed',
    input: (input, state) =>
      input.kind === 'closed' && state.peers.some(({ id, active }) => id === input.peer && active.length)
        ? undefined
        : input,
  },
  {
    breaks: 'down-asp-gets-no-messages',
    how: 'a Notify after ASP Down Ack',
    effects: (effects) =>
      effects.flatMap((effect) =>
        isSend(effect, 'ASPDN_ACK') ? [effect, send(effect.peer, 'NTFY', { status: Status.AsInactive })] : [effect],
      ),
  },
  {
    breaks: 'down-asp-gets-no-messages',
    how: 'ASP Active acknowledged before ASP Up',
    effects: (effects, moment) =>
      received(moment, 'ASPAC') &&
      effects.some((effect) => isSend(effect) && effect.because === 'error-unexpected-message')
        ? [send(received(moment)!.peer, 'ASPAC_ACK')]
        : effects,
  },
  {
    breaks: 'notify-tells-the-truth',
    how: 'AS-Pending after every ASP Inactive',
    effects: (effects) =>
      effects.flatMap((effect) =>
        isSend(effect, 'ASPIA_ACK') ? [effect, send(effect.peer, 'NTFY', { status: Status.AsPending })] : [effect],
      ),
  },
  {
    breaks: 'notify-tells-the-truth',
    how: 'every AS is run in override mode',
    effects(effects, moment) {
      const joiner = moment.state.peers.find(({ id }) => id === received(moment, 'ASPAC')?.peer);
      const others = moment.state.peers.filter(
        (peer) => joiner && peer !== joiner && peer.active.some((id) => joiner.active.includes(id)),
      );
      return [
        ...effects,
        ...others.map(({ id }) => send(id, 'NTFY', { status: Status.AlternateAspActive, aspId: joiner!.aspId })),
      ];
    },
  },
  {
    breaks: 'failure-change-names-asp',
    how: 'a failure is reported without the ASP',
    effects: (effects, { input }) =>
      input.kind === 'closed'
        ? effects.flatMap((effect) =>
            !isSend(effect, 'NTFY')
              ? [effect]
              : effect.need === 'optional'
                ? []
                : [{ ...effect, message: { type: 'NTFY', params: { ...effect.message.params, aspId: undefined } } }],
          )
        : effects,
  },
  {
    breaks: 'as-active-with-n-asps',
    how: 'pending as soon as there are fewer than n',
    effects: (effects) =>
      effects.map((effect) =>
        isSend(effect) && effect.because === 'insufficient-asps-notified'
          ? send(effect.peer, 'NTFY', { status: Status.AsPending })
          : effect,
      ),
  },
  {
    breaks: 'recovery-timer-cancelled',
    how: 'T(r) runs on after an ASP Active',
    effects: (() => {
      const running = new WeakMap();
      return (effects, { state, input }) => {
        if (input.kind === 'received' && input.decoded.type === 'ASPAC')
          state.timers.push(...(running.get(state) ?? []).filter((timer) => !state.timers.includes(timer)));
        running.set(
          state,
          state.timers.filter(({ name }) => name === 'recovery'),
        );
        return effects;
      };
    })(),
  },
  {
    breaks: 'pending-queues-traffic',
    how: 'the queue is emptied backwards',
    effects: (effects, moment) =>
      received(moment, 'ASPAC')
        ? [...effects.filter((effect) => !isTraffic(effect)), ...effects.filter(isTraffic).reverse()]
        : effects,
  },
  {
    breaks: 'inactive-asp-gets-no-traffic',
    how: 'the standby gets a copy',
    effects: copyTraffic((peer, receiver) => sameAs(peer, receiver) && peer.active.length === 0),
  },
  {
    breaks: 'loadshare-selects-one-asp',
    how: 'loadshare is run as broadcast',
    effects: copyTraffic((peer, receiver) => sameAs(peer, receiver) && peer.active.length > 0),
  },
  {
    breaks: 'traffic-follows-routing-key',
    how: 'another AS gets a copy',
    effects: copyTraffic((peer, receiver) => !sameAs(peer, receiver) && peer.active.length > 0),
  },
  {
    breaks: 'broadcast-tags-first-traffic',
    how: 'the same Correlation Id each time',
    effects: (effects) =>
      effects.map((effect) =>
        isSend(effect) && isTraffic(effect) && effect.message.params.correlationId
          ? { ...effect, message: { ...effect.message, params: { ...effect.message.params, correlationId: 1 } } }
          : effect,
      ),
  },
  {
    breaks: 'no-mtp3-management-in-data',
    how: 'MTP3 management is relayed',
    roles: ['sgp'],
    effects(effects, moment) {
      const { protocolData } = received(moment, 'DATA')?.decoded.params ?? {};
      return protocolData?.si === 0
        ? moment.state.peers
            .filter(({ id }) => id !== received(moment)!.peer)
            .map(({ id }) => send(id, 'DATA', { protocolData }))
        : effects;
    },
  },
  {
    breaks: 'point-code-list-accepted',
    how: 'only the first point code is answered',
    roles: ['sgp'],
    effects: (effects, moment) => (received(moment, 'DAUD') ? effects.slice(0, 1) : effects),
  },
  {
    breaks: 'error-status-unknown-names-destination',
    how: 'status withheld without the point code',
    effects: (effects, moment) =>
      received(moment, 'DAUD') ? [send(received(moment)!.peer, 'ERR', { errorCode: 0x14 })] : effects,
  },
  {
    breaks: 'inactive-ack-after-traffic-stops',
    how: 'traffic stops when one of two ASPs leaves',
    effects(effects, { state }) {
      const lost = ({ peer }) =>
        state.peers.some(
          (other) =>
            other.up &&
            other.active.length === 0 &&
            sameAs(
              other,
              state.peers.find(({ id }) => id === peer),
            ),
        );
      return effects.filter((effect) => !(isSend(effect) && isTraffic(effect) && lost(effect)));
    },
  },
  { breaks: 'heartbeat-period', how: 'T(beat) too short', profile: mistime('beat', 0.6) },
  { breaks: 'heartbeat-period', how: 'T(beat) too long', profile: mistime('beat', 1.4) },
  {
    breaks: 'heartbeat-stops-for-silent-peer',
    how: 'the peer is given up too soon',
    effects(effects, { state, now, config }) {
      for (const timer of state.timers)
        if (timer.name === 'peer-silent') timer.due = Math.min(timer.due, now + 1.2 * config.profile.timers.beat);
      return effects;
    },
  },
];
