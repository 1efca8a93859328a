// Faults of an ASP that do not follow from dropping or altering one of the reference's effects.
import { ErrorCode, Status, type MessageType, type Params } from '../../../harness/codec/index.js';
import type { Effect } from '../../../harness/reference/effects.js';
import { isSend, mistime, received, send, type Fault, type Moment } from './kit.js';

function rewrite(type: MessageType, change: (params: Params) => Params): Fault['effects'] {
  return (effects) =>
    effects.map((effect) =>
      isSend(effect, type)
        ? { ...effect, message: { type, params: { ...effect.message.params, ...change(effect.message.params) } } }
        : effect,
    );
}

function ignore(type: MessageType, which: (params: Params) => boolean = () => true): Fault['input'] {
  return (input) =>
    input.kind === 'received' && input.decoded.type === type && which(input.decoded.params) ? undefined : input;
}

/** Changes the parameters of a message before the machine sees it. */
function misread(types: MessageType[], change: (params: Params) => Params): Fault['input'] {
  return (input) =>
    input.kind === 'received' && types.some((type) => type === input.decoded.type)
      ? {
          ...input,
          decoded: { ...input.decoded, params: { ...input.decoded.params, ...change(input.decoded.params) } },
        }
      : input;
}

/** The ASP takes one message for another. */
function mistake(type: MessageType, other: MessageType): Fault['input'] {
  return (input) =>
    input.kind === 'received' && input.decoded.type === type
      ? { ...input, decoded: { ...input.decoded, type: other, params: {} } }
      : input;
}

/** The ASP takes itself to be in this state whenever its user sends. */
function sendsWhile(state: string): Fault['input'] {
  return (input, { peers }) => {
    if (input.kind === 'action' && input.name === 'send')
      for (const { own } of peers) if (own.state === state) own.state = 'active';
    return input;
  };
}

function after(type: MessageType, more: (peer: number, moment: Moment) => Effect[]): Fault['effects'] {
  return (effects, moment) =>
    effects.flatMap((effect) => [effect, ...(isSend(effect, type) ? more(effect.peer, moment) : [])]);
}

const INFO_STRING_TAG = 4;

const registersOnly = ({ applicationServers: [first] }) =>
  first.routingContext === undefined && first.interfaceIds.length === 0;
const hasKeys = (profile) => !registersOnly(profile);
const twoServers = ({ applicationServers }) => applicationServers.length > 1;
const resends = ({ features }) => features.retransmission === true;
const audits = ({ features }) => features.audit === true;
const shifted = ({ routingContext, interfaceId }: Params): Params => ({
  routingContext: routingContext?.map((key) => key + 500),
  interfaceId: interfaceId?.map((key) => key + 500),
});

/** Only one kind of request has the wrong T(ack). */
function mistimeAck(type: MessageType, factor: number): Fault['effects'] {
  return (effects, { input, state, now }) => {
    if (input.kind === 'sent' && input.message.type === type)
      for (const timer of state.timers) if (timer.name === 'ack') timer.due = now + (timer.due - now) * factor;
    return effects;
  };
}

const requests: Fault[] = [
  {
    breaks: 'asp-begins-with-up',
    how: 'a later association begins with ASP Active',
    effects: (effects, { input }) =>
      input.kind === 'connected' && input.peer > 1 ? [send(input.peer, 'ASPAC')] : effects,
  },
  {
    breaks: 'asp-gives-its-identifier',
    how: 'another identifier',
    when: hasKeys,
    effects: rewrite('ASPUP', () => ({ aspId: 77 })),
  },
  {
    breaks: 'asp-identifier-given-when-required',
    how: 'never an identifier',
    when: hasKeys,
    effects: rewrite('ASPUP', () => ({ aspId: undefined })),
  },
  {
    breaks: 'asp-waits-for-up-ack',
    how: 'ASP Active right behind ASP Up',
    effects: after('ASPUP', (peer) => [send(peer, 'ASPAC')]),
  },
  {
    breaks: 'asp-waits-for-up-ack',
    how: 'an Error is taken for the acknowledgement',
    input: mistake('ERR', 'ASPUP_ACK'),
  },
  { breaks: 'asp-waits-for-up-ack', how: 'an ASP Down Ack is taken for it', input: mistake('ASPDN_ACK', 'ASPUP_ACK') },
  { breaks: 'asp-waits-for-up-ack', how: 'traffic while down', when: hasKeys, input: sendsWhile('down') },
  {
    breaks: 'asp-active-describes-its-as',
    how: 'the keys of another AS',
    when: hasKeys,
    effects: rewrite('ASPAC', shifted),
  },
  {
    breaks: 'asp-active-describes-its-as',
    how: 'another traffic mode',
    when: hasKeys,
    effects: rewrite('ASPAC', () => ({ trafficMode: 2 })),
  },
  {
    breaks: 'asp-active-lists-its-ases',
    how: 'no list',
    when: twoServers,
    effects: rewrite('ASPAC', () => ({ routingContext: undefined })),
  },
  { breaks: 'asp-waits-for-active-ack', how: 'traffic while inactive', input: sendsWhile('inactive') },
  {
    breaks: 'asp-waits-for-active-ack',
    how: 'an audit right behind ASP Active',
    protocols: ['m3ua', 'sua'],
    effects: after('ASPAC', (peer) => [send(peer, 'DAUD', { affectedPointCode: [{ mask: 0, pointCode: 200 }] })]),
  },
  {
    breaks: 'asp-waits-for-active-ack',
    how: 'one acknowledgement is taken for all ASes',
    protocols: ['m3ua', 'sua'],
    when: twoServers,
    input: misread(['ASPAC_ACK'], () => ({ routingContext: undefined })),
  },
  {
    breaks: 'displaced-asp-is-inactive',
    how: 'the Notify is ignored',
    input: ignore('NTFY', ({ status }) => status === Status.AlternateAspActive),
  },
  {
    breaks: 'user-traffic-sent',
    how: 'displaced in every AS at once',
    when: twoServers,
    input: misread(['NTFY'], () => ({ routingContext: undefined })),
  },
  ...(['ASPUP', 'ASPAC', 'ASPIA', 'ASPDN'] as const).flatMap((type): Fault[] => [
    {
      breaks: 'ack-timer-paces-requests',
      how: `${type} resent too soon`,
      when: resends,
      effects: mistimeAck(type, 0.5),
    },
    { breaks: 'ack-timer-resends', how: `${type} resent too late`, when: resends, effects: mistimeAck(type, 1.5) },
  ]),
  {
    breaks: 'ack-ends-resending',
    how: 'T(ack) runs on after the ASP Active Ack',
    when: resends,
    effects(effects, moment) {
      const { state, now, config } = moment;
      const peer = state.peers.find(({ id }) => id === received(moment, 'ASPAC_ACK')?.peer);
      if (!peer) return effects;
      peer.own.pending = { type: 'ASPAC', keys: peer.own.active ?? [], sentAt: now };
      state.timers.push({ name: 'ack', subject: peer.id, due: now + config.profile.timers.ack });
      return effects;
    },
  },
  {
    breaks: 'asp-reconnects-after-silence',
    how: 'a silent association is kept',
    effects: (effects) => effects.filter(({ kind }) => kind !== 'close'),
  },
  { breaks: 'unasked-down-ack-recovers', how: 'the acknowledgement is ignored', input: ignore('ASPDN_ACK') },
  { breaks: 'unasked-inactive-ack-recovers', how: 'the acknowledgement is ignored', input: ignore('ASPIA_ACK') },
  {
    breaks: 'error-answers-an-error-event',
    how: 'a Notify of a failed ASP is refused',
    effects(effects, moment) {
      const notify = received(moment, 'NTFY');
      const errorCode = ErrorCode.InvalidParameterValue;
      return notify?.decoded.params.status === Status.AspFailure ? [send(notify.peer, 'ERR', { errorCode })] : effects;
    },
  },
];

const destinations: Fault[] = [
  {
    breaks: 'traffic-names-its-as',
    how: 'a link of another AS is established',
    protocols: ['m2ua'],
    when: ({ features }) => !features.ttc,
    effects: rewrite('ESTABLISH_REQ', shifted),
  },
  {
    breaks: 'no-mtp3-management-in-data',
    how: 'a route set test follows the traffic',
    effects: after('DATA', (peer) => [
      send(peer, 'DATA', { protocolData: { opc: 1, dpc: 2, si: 0, ni: 0, mp: 0, sls: 0, data: Uint8Array.of(0x15) } }),
    ]),
  },
  {
    breaks: 'any-order-accepted',
    how: 'an INFO String has to come last',
    effects(effects, moment) {
      const notify = received(moment, 'NTFY');
      const { bytes, params } = notify?.decoded ?? {};
      const early = params?.infoString && params.routingContext && bytes?.[17] === INFO_STRING_TAG;
      return notify && early ? [send(notify.peer, 'ERR', { errorCode: ErrorCode.UnexpectedParameter })] : effects;
    },
  },
  {
    breaks: 'traffic-names-its-as',
    how: 'always the first AS',
    protocols: ['m3ua', 'sua'],
    when: twoServers,
    input: (input) =>
      input.kind === 'action' ? { ...input, values: { ...input.values, routingContext: undefined } } : input,
  },
  {
    breaks: 'ssnm-reaches-user',
    how: 'masks are ignored',
    input: misread(['DUNA'], ({ affectedPointCode }) => ({
      affectedPointCode: affectedPointCode?.map((each) => ({ ...each, mask: 0 })),
    })),
  },
  {
    breaks: 'ssnm-reaches-user',
    how: 'only the first point code of a list',
    input: misread(['DUNA'], ({ affectedPointCode }) => ({ affectedPointCode: affectedPointCode?.slice(0, 1) })),
  },
  {
    breaks: 'ssnm-reaches-user',
    how: 'SCON is not supported',
    effects(effects, moment) {
      const report = received(moment, 'SCON');
      const diagnostic = report?.decoded.bytes;
      return report ? [send(report.peer, 'ERR', { errorCode: ErrorCode.UnsupportedMessageType, diagnostic })] : effects;
    },
  },
  {
    breaks: 'user-traffic-sent',
    how: 'masks are one bit too wide',
    input: misread(['DUNA'], ({ affectedPointCode }) => ({
      affectedPointCode: affectedPointCode?.map((each) => ({ ...each, mask: each.mask + 1 })),
    })),
  },
  { breaks: 'unavailable-destination-gets-no-traffic', how: 'DUNA is ignored', input: ignore('DUNA') },
  { breaks: 'available-destination-gets-traffic', how: 'DAVA is ignored', input: ignore('DAVA') },
  {
    breaks: 'user-told-of-overall-state',
    how: 'every DUNA reaches the user',
    when: ({ features }) => features.severalGateways === true,
    effects(effects, moment) {
      const dpc = received(moment, 'DUNA')?.decoded.params.affectedPointCode?.[0]?.pointCode;
      return dpc === undefined
        ? effects
        : [{ kind: 'deliver', primitive: 'pause', values: { dpc }, because: 'a fault' }];
    },
  },
  { breaks: 'audit-repeats', how: 'timer too short', when: audits, profile: mistime('audit', 0.5) },
  { breaks: 'audit-repeats', how: 'timer too long', when: audits, profile: mistime('audit', 1.5) },
  { breaks: 'audit-ends-with-dava', how: 'DAVA is ignored', when: audits, input: ignore('DAVA') },
  {
    breaks: 'no-audit-without-congestion',
    how: 'any SCON starts it',
    when: audits,
    input: misread(['SCON'], () => ({ congestionLevel: 1 })),
  },
];

const sameIds = (keys?: Params[]) => keys?.map((key) => ({ ...key, localKeyId: 1 }));

const registration: Fault[] = [
  {
    breaks: 'asp-local-key-ids-unique',
    how: 'one identifier for all keys',
    when: registersOnly,
    effects: rewrite('REG_REQ', ({ routingKey, linkKey }) => ({
      routingKey: sameIds(routingKey),
      linkKey: sameIds(linkKey),
    })),
  },
  {
    breaks: 'asp-uses-assigned-context',
    how: 'active under another',
    when: registersOnly,
    effects: rewrite('ASPAC', shifted),
  },
  {
    breaks: 'asp-uses-assigned-context',
    how: 'another is deregistered',
    when: registersOnly,
    effects: rewrite('DEREG_REQ', shifted),
  },
  {
    breaks: 'asp-uses-assigned-context',
    how: 'a refusal is taken for success',
    when: registersOnly,
    input: misread(['REG_RSP'], ({ registrationResult }) => ({
      registrationResult: registrationResult?.map((result) => ({ ...result, registrationStatus: 0 })),
    })),
  },
  {
    breaks: 'asp-inactive-before-deregistering',
    how: 'deregisters while active',
    input(input, { peers }) {
      if (input.kind === 'action' && input.name === 'deregister') for (const { own } of peers) own.state = 'inactive';
      return input;
    },
  },
  {
    breaks: 'asp-deregisters-before-down',
    how: 'goes down at once',
    input(input, { peers }) {
      if (input.kind === 'action' && input.name === 'down') for (const { own } of peers) own.registration = undefined;
      return input;
    },
  },
];

export const faults: Fault[] = [...requests, ...destinations, ...registration].map((fault) => ({
  ...fault,
  roles: ['asp'],
}));
