// Faults that only a second witness, a peer's freedom, a long enough wait or a second time shows.
import { ErrorCode, Status, type MessageType } from '../../../harness/codec/index.js';
import { registered } from '../../../harness/reference/registration/registry.js';
import { toHex } from '../../../harness/support/bytes.js';
import { hasKeys, ignore, ofAsp, refusing, rewrite } from './asp-kit.js';
import { isSend, received, send, type Fault } from './kit.js';

const isTraffic = (effect) => isSend(effect, 'DATA') || isSend(effect, 'CLDT');
const isDelivery = (effect) => effect.kind === 'deliver' && effect.primitive === 'data';
const payloadOf = ({ protocolData, data, ttcData }) => protocolData?.data ?? data ?? ttcData?.subarray(1);
const slsOf = ({ protocolData, sequenceControl }) => protocolData?.sls ?? sequenceControl;
const isAnsi = ({ pointCodeFormat }) => pointCodeFormat === 'ansi';

const unsupported = (type: MessageType): Fault['effects'] =>
  refusing(ErrorCode.UnsupportedMessageType, ({ decoded }) => decoded.type === type);

/** Passes each unit of traffic to the user, whatever the state. */
const deliversAll: Fault['effects'] = (effects, moment) => {
  const data = payloadOf((received(moment, 'DATA') ?? received(moment, 'CLDT'))?.decoded.params ?? {});
  return data && !effects.some(isDelivery)
    ? [...effects, { kind: 'deliver', primitive: 'data', values: { data: toHex(data) }, because: 'a fault' }]
    : effects;
};

/** Loses some effects from the moment that `breaks` holds of an input. */
function brokenAfter(breaks: (input, state) => boolean, lost: (effect) => boolean): Pick<Fault, 'input' | 'effects'> {
  const broken = new WeakSet();
  return {
    input: (input, state) => (breaks(input, state) && broken.add(state), input),
    effects: (effects, { state }) => (broken.has(state) ? effects.filter((effect) => !lost(effect)) : effects),
  };
}

const lossOfActive = (input, { peers }) =>
  input.kind === 'closed' &&
  peers.some(({ id, active, own }) => id === input.peer && (active.length > 0 || own.state === 'active'));

/** The ASP takes itself to be active for the length of one step, in which its user acts. */
function actsWhileInactive(action: string): Pick<Fault, 'input' | 'effects'> {
  let lent = [];
  return {
    input(input, { peers }) {
      lent =
        input.kind === 'action' && input.name === action ? peers.filter(({ own }) => own.state === 'inactive') : [];
      for (const { own } of lent) own.state = 'active';
      return input;
    },
    effects(effects) {
      for (const { own } of lent) own.state = 'inactive';
      return effects;
    },
  };
}

/** When T(ack) runs out, the ASP goes on as if this acknowledgement had come. */
function assumesAck(request: MessageType): Fault['effects'] {
  return (effects, { input, state }) =>
    effects.flatMap((effect) => {
      if (input.kind !== 'timer' || !isSend(effect, request)) return [effect];
      state.peers.find(({ id }) => id === effect.peer)!.own.pending = undefined;
      const audit = { affectedPointCode: [{ mask: 0, pointCode: 200 }] };
      return [request === 'ASPUP' ? send(effect.peer, 'ASPAC') : send(effect.peer, 'DAUD', audit)];
    });
}

const states: Fault[] = [
  {
    breaks: 'recovery-timer-ends-pending',
    how: 'T(r) never runs out',
    effects(effects, { state }) {
      state.timers = state.timers.filter(({ name }) => name !== 'recovery');
      return effects;
    },
  },
  {
    breaks: 'asp-up-while-active-deactivates',
    how: 'it is only acknowledged',
    input: (input, { peers }) =>
      input.kind === 'received' &&
      input.decoded.type === 'ASPUP' &&
      peers.some(({ id, active }) => id === input.peer && active.length > 0)
        ? undefined
        : input,
    effects: (effects, moment) =>
      received(moment, 'ASPUP') && effects.length === 0 ? [send(received(moment)!.peer, 'ASPUP_ACK')] : effects,
  },
  {
    breaks: 'notify-tells-the-truth',
    how: 'a standby that goes down starts T(r)',
    effects(effects, moment) {
      const { state, now, config } = moment;
      for (const { id } of received(moment, 'ASPDN') ? state.servers.filter((each) => each.state === 'active') : [])
        state.timers.push({ name: 'recovery', subject: id, due: now + config.profile.timers.recovery });
      return effects;
    },
  },
  {
    breaks: 'inactive-asp-gets-no-traffic',
    how: 'the queue goes to an inactive ASP when T(r) runs out',
    protocols: ['m3ua', 'sua'],
    ...(() => {
      let queued = [];
      return {
        input(input, { servers, peers }) {
          const server =
            input.kind === 'timer' && input.name === 'recovery' && servers.find(({ id }) => id === input.subject);
          const asp = server && peers.find(({ up, member }) => up && member.includes(server.id));
          queued = asp ? server.queue.map(({ type, params }) => send(asp.id, type, params)) : [];
          return input;
        },
        effects: (effects) => [...effects, ...queued],
      };
    })(),
  },
  {
    breaks: 'displaced-asp-traffic-stopped',
    how: 'traffic is taken from any ASP',
    protocols: ['m3ua', 'sua'],
    effects: deliversAll,
  },
  { breaks: 'discarded-before-up', how: 'traffic is taken from any ASP', effects: deliversAll },
  {
    breaks: 'displaced-asp-is-inactive',
    how: 'an IPSP ignores the Notify',
    roles: ['ipsp'],
    input: ignore('NTFY', ({ status }) => status === Status.AlternateAspActive),
  },
];

const inactiveAsp: Fault[] = ofAsp([
  {
    breaks: 'inactive-asp-discards-traffic',
    how: 'traffic reaches the user in any state',
    when: hasKeys,
    effects: deliversAll,
  },
  ...['asp-waits-for-active-ack', 'displaced-asp-is-inactive', 'unasked-inactive-ack-recovers'].map(
    (breaks): Fault => ({
      breaks,
      how: 'link requests while inactive',
      protocols: ['m2ua'],
      when: hasKeys,
      ...actsWhileInactive('link'),
    }),
  ),
  ...['unasked-inactive-ack-recovers', 'unasked-up-ack-recovers'].map((breaks): Fault => ({
    breaks,
    how: 'it asks again, but goes on sending',
    when: hasKeys,
    ...actsWhileInactive('send'),
  })),
  { breaks: 'asp-waits-for-up-ack', how: 'T(ack) stands in for the acknowledgement', effects: assumesAck('ASPUP') },
  {
    breaks: 'asp-waits-for-active-ack',
    how: 'T(ack) stands in for the acknowledgement',
    protocols: ['m3ua', 'sua'],
    effects: assumesAck('ASPAC'),
  },
  {
    breaks: 'asp-identifier-when-required',
    how: 'never an identifier',
    when: hasKeys,
    effects: rewrite('ASPUP', () => ({ aspId: undefined })),
  },
]);

const freedoms: Fault[] = [
  { breaks: 'congestion-report-accepted', how: 'SCON is not supported', effects: unsupported('SCON') },
  { breaks: 'restriction-report-accepted', how: 'DRST is not supported', effects: unsupported('DRST') },
  {
    breaks: 'timely-ack-accepted',
    how: 'the ASP stops listening after half of T(ack)',
    when: hasKeys,
    ...(() => {
      let asked = 0;
      return {
        effects(effects, moment) {
          if (moment.input.kind === 'sent' && moment.input.message.type === 'ASPAC') asked = moment.now;
          const late = received(moment, 'ASPAC_ACK') && moment.now - asked > moment.config.profile.timers.ack / 2;
          for (const { own } of late ? moment.state.peers : []) own.state = 'inactive';
          return effects;
        },
      };
    })(),
  },
  {
    breaks: 'available-destination-gets-traffic',
    how: 'DAVA without a Routing Context is ignored',
    when: hasKeys,
    input: ignore('DAVA', ({ routingContext }) => !routingContext),
  },
  {
    breaks: 'ssnm-reaches-user',
    how: 'DUNA with an INFO String is ignored',
    input: ignore('DUNA', ({ infoString }) => infoString !== undefined),
  },
  {
    breaks: 'displaced-asp-is-inactive',
    how: 'a Notify that names no AS is ignored',
    roles: ['asp'],
    when: hasKeys,
    input: ignore(
      'NTFY',
      ({ routingContext, interfaceId, interfaceText }) => !(routingContext ?? interfaceId ?? interfaceText),
    ),
  },
  {
    breaks: 'data-reaches-user',
    how: 'DATA without a Routing Context is dropped',
    protocols: ['m3ua'],
    roles: ['asp'],
    when: hasKeys,
    input: ignore('DATA', ({ routingContext }) => !routingContext),
  },
  {
    breaks: 'user-traffic-sent',
    how: 'a Notify "AS-Pending" stops the traffic for good',
    when: hasKeys,
    ...brokenAfter(
      (input) => input.kind === 'received' && input.decoded.params.status === Status.AsPending && input.stream === 0,
      isTraffic,
    ),
  },
  {
    breaks: 'audit-answered',
    how: 'an audit without a Routing Context is dropped',
    input: ignore('DAUD', ({ routingContext }) => !routingContext),
  },
  {
    breaks: 'audit-answered',
    how: 'the mask of an audit is ignored',
    input(input) {
      if (input.kind !== 'received' || input.decoded.type !== 'DAUD') return input;
      const { params } = input.decoded;
      const affectedPointCode = params.affectedPointCode?.map((each) => ({
        mask: 0,
        pointCode: each.mask ? each.pointCode | 7 : each.pointCode,
      }));
      return { ...input, decoded: { ...input.decoded, params: { ...params, affectedPointCode } } };
    },
  },
  {
    breaks: 'asp-active-acknowledged',
    how: 'an ASP Active with an INFO String is dropped',
    input: ignore('ASPAC', ({ infoString }) => infoString !== undefined),
  },
  {
    breaks: 'data-reaches-user',
    how: 'an SLS of five bits is dropped in an ANSI network',
    protocols: ['m3ua'],
    roles: ['sgp'],
    when: isAnsi,
    input: ignore('DATA', (params) => slsOf(params) > 15),
  },
  {
    breaks: 'data-reaches-user',
    how: 'a Sequence Control of more than eight bits is dropped',
    protocols: ['sua'],
    input: ignore('CLDT', (params) => slsOf(params) > 0xff),
  },
  {
    breaks: 'traffic-not-on-stream-0',
    how: 'on an association of two streams',
    ...(() => {
      let few = false;
      return {
        input: (input) => (input.kind === 'connected' && (few = input.streams === 2), input),
        packet: (packet, { type }) => (few && (type === 'DATA' || type === 'CLDT') ? { ...packet, stream: 0 } : packet),
      };
    })(),
  },
  ...(
    [
      ['traffic-reaches-active-asp', 'DATA', 'CLDT'],
      ['user-traffic-sent', 'DATA', 'CLDT'],
      ['state-request-confirmed', 'STATE_CFM'],
      ['asp-active-acknowledged', 'ASPAC_ACK'],
    ] as const
  ).map(([breaks, ...types]): Fault => ({
    breaks,
    how: 'lost on an association of two streams',
    effects: (effects, { state }) =>
      effects.filter(
        (each) =>
          !(
            isSend(each) &&
            types.includes(each.message.type) &&
            state.peers.some(({ id, streams }) => id === each.peer && streams === 2)
          ),
      ),
  })),
  {
    breaks: 'priority-included-where-used',
    how: 'no Message Priority',
    roles: ['sgp', 'asp'],
    when: isAnsi,
    effects: rewrite('CLDT', () => ({ messagePriority: undefined })),
  },
];

const secondTime: Fault[] = [
  {
    breaks: 'data-reaches-user',
    how: 'nothing is delivered after a loss',
    when: hasKeys,
    ...brokenAfter(lossOfActive, isDelivery),
  },
  {
    breaks: 'traffic-reaches-active-asp',
    how: 'no traffic is sent after a loss',
    ...brokenAfter(lossOfActive, isTraffic),
  },
  {
    breaks: 'asp-active-describes-its-as',
    how: 'another traffic mode on a later association',
    when: hasKeys,
    effects: (effects, moment) =>
      moment.state.peers.some(({ id }) => id % 2 === 0)
        ? rewrite('ASPAC', () => ({ trafficMode: 2 }))!(effects, moment)
        : effects,
  },
  {
    breaks: 'deregistration-keeps-shared-key',
    how: 'a key goes with the association of the ASP that registered it',
    input(input, state) {
      const entries = registered(state);
      const first = entries.find(
        ({ holders, provisioned }) => input.kind === 'closed' && !provisioned && holders[0] === input.peer,
      );
      if (!first) return input;
      entries.splice(entries.indexOf(first), 1);
      state.servers = state.servers.filter(({ id }) => id !== first.server);
      return input;
    },
  },
  {
    breaks: 'retrieval-returns-queue',
    how: 'the queue of an earlier changeover is retrieved again',
    ...(() => {
      const earlier = new WeakMap();
      return {
        effects(effects, { state }) {
          const pdus = effects.filter((effect) => isSend(effect, 'RETRIEVAL_IND'));
          if (pdus.length === 0) return effects;
          const stale = (earlier.get(state) ?? []).filter(({ peer }) => peer === pdus[0].peer);
          earlier.set(state, pdus);
          return effects.flatMap((effect) => (effect === pdus[0] ? [...stale, effect] : [effect]));
        },
      };
    })(),
  },
  {
    breaks: 'data-ack-sent',
    how: 'a link takes no Data after a retrieval',
    roles: ['sgp'],
    ...brokenAfter(
      (input) => input.kind === 'received' && input.decoded.type === 'RETRIEVAL_REQ',
      (effect) => isSend(effect, 'DATA_ACK'),
    ),
  },
  {
    breaks: 'mtp3-primitives-sent',
    how: 'no Data is sent on a link that has once failed',
    when: hasKeys,
    ...brokenAfter((input) => input.kind === 'received' && input.decoded.type === 'RELEASE_IND', isTraffic),
  },
];

export const faults = [...states, ...inactiveAsp, ...freedoms, ...secondTime];
