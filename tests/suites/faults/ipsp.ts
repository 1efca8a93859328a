// Faults of an IPSP that cannot be derived from the reference's effects.
import { ErrorCode, type MessageType } from '../../../harness/codec/index.js';
import { isSend, mistime, received, send, type Fault } from './kit.js';

const isDouble = ({ features }) => features.doubleExchange === true;
const isSingle = ({ features }) => features.doubleExchange === false;

/** The SUT works in another model than its profile claims. */
const inModel = (doubleExchange: boolean): Fault['profile'] => {
  return (profile) => ({ ...profile, features: { ...profile.features, doubleExchange } });
};

/** It never sends this request once its peer has got there. */
function omitsOwn(type: MessageType, done: (peer) => boolean): Fault['effects'] {
  return (effects, { state }) =>
    effects.filter((each) => !(isSend(each, type) && state.peers.some((peer) => peer.id === each.peer && done(peer))));
}

/** It stops waiting on this acknowledgement, and makes nothing else of it. */
function ignores(type: MessageType): Fault['input'] {
  return (input, state) => {
    if (input.kind !== 'received' || input.decoded.type !== type) return input;
    state.timers = state.timers.filter(({ name }) => name !== 'ack');
    return undefined;
  };
}

const all: Fault[] = [
  ...(['ASPUP', 'ASPAC', 'ASPIA', 'ASPDN'] as const).map((type): Fault => ({
    breaks: 'ipsp-either-end-starts',
    how: `an ${type} that crosses its own is dropped`,
    input: (input, { peers }) =>
      input.kind === 'received' &&
      input.decoded.type === type &&
      peers.some(({ id, own }) => id === input.peer && own.pending?.type === type)
        ? undefined
        : input,
  })),
  {
    breaks: 'ipsp-waits-for-up',
    how: 'ASP Active right behind ASP Up',
    effects: (effects) => effects.flatMap((each) => (isSend(each, 'ASPUP') ? [each, send(each.peer, 'ASPAC')] : each)),
  },
  { breaks: 'ipsp-single-exchange-suffices', how: 'it wants a double one', when: isSingle, profile: inModel(true) },
  {
    breaks: 'ipsp-single-exchange-suffices',
    how: 'its own ASP Up leaves the peer down',
    when: isSingle,
    input: ignores('ASPUP_ACK'),
  },
  {
    breaks: 'inactive-asp-gets-no-traffic',
    how: 'its own ASP Inactive leaves the peer active',
    when: isSingle,
    input: ignores('ASPIA_ACK'),
  },
  {
    breaks: 'down-asp-gets-no-messages',
    how: 'its own ASP Down leaves the peer up',
    when: isSingle,
    input: ignores('ASPDN_ACK'),
  },
  ...(
    [
      ['m3ua', 'inactive-asp-gets-no-traffic'],
      ['sua', 'ipsp-double-exchange-follows-sgp'],
    ] as const
  ).map(([protocol, breaks]): Fault => ({
    breaks,
    how: 'its own ASP Active makes the peer active in a double exchange',
    protocols: [protocol],
    when: isDouble,
    effects(effects, moment) {
      const peer = moment.state.peers.find(({ id }) => id === received(moment, 'ASPAC_ACK')?.peer);
      if (peer) peer.active = [...peer.member];
      for (const server of moment.state.servers) if (peer?.active.includes(server.id)) server.state = 'active';
      return effects;
    },
  })),
  {
    breaks: 'traffic-names-its-as',
    how: "it sends traffic under its own Routing Context and not the peer's",
    when: isDouble,
    effects: (effects, { config }) =>
      effects.map((each) => {
        if (!isSend(each, 'DATA') && !isSend(each, 'CLDT')) return each;
        const params = { ...each.message.params, routingContext: [config.profile.ownRoutingContext!] };
        return { ...each, message: { ...each.message, params } };
      }),
  },
  {
    breaks: 'ipsp-double-exchange-of-up',
    how: "its peer's ASP Up is enough for it",
    when: isDouble,
    effects: omitsOwn('ASPUP', ({ up }) => up),
  },
  {
    breaks: 'ipsp-double-exchange-of-active',
    how: "its peer's ASP Active is enough for it",
    when: isDouble,
    effects: omitsOwn('ASPAC', ({ active }) => active.length > 0),
  },
  {
    breaks: 'ipsp-double-exchange-of-inactive',
    how: "its peer's ASP Inactive is enough for it",
    when: isDouble,
    effects: omitsOwn('ASPIA', ({ active }) => active.length === 0),
  },
  {
    breaks: 'ipsp-notify-accepted',
    how: 'a Notify is unexpected',
    effects(effects, moment) {
      const notify = received(moment, 'NTFY');
      return notify ? [send(notify.peer, 'ERR', { errorCode: ErrorCode.UnexpectedMessage })] : effects;
    },
  },
  {
    breaks: 'no-mtp3-management-in-data',
    how: 'its DATA has the Service Indicator of MTP3 management',
    effects: (effects) =>
      effects.map((each) => {
        if (!isSend(each, 'DATA')) return each;
        const { params } = each.message;
        return {
          ...each,
          message: { type: 'DATA', params: { ...params, protocolData: { ...params.protocolData!, si: 0 } } },
        };
      }),
  },
  ...['up', 'down', 'active', 'inactive'].flatMap((goal) => [
    { breaks: `ack-timer-paces-${goal}`, how: "an IPSP's T(ack) is too short", profile: mistime('ack', 0.5) },
    { breaks: `ack-timer-resends-${goal}`, how: "an IPSP's T(ack) is too long", profile: mistime('ack', 1.5) },
  ]),
];

export const faults = all.map((fault): Fault => ({ ...fault, roles: ['ipsp'] }));
