// Faults in an ASP's requests, and in what it makes of the answers.
import { ackRule } from '../../../harness/reference/asp/pursuit.js';
import { ErrorCode, Status, type MessageType, type Params } from '../../../harness/codec/index.js';
import {
  after,
  hasKeys,
  ignore,
  misread,
  mistake,
  ofAsp,
  resends,
  rewrite,
  sendsWhile,
  shifted,
  twoServers,
} from './asp-kit.js';
import { received, send, type Fault } from './kit.js';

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
  {
    breaks: 'asp-inactive-describes-its-as',
    how: 'the keys of another AS',
    when: hasKeys,
    effects: rewrite('ASPIA', shifted),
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
      breaks: ackRule('paces', type),
      how: `${type} resent too soon`,
      when: resends,
      effects: mistimeAck(type, 0.5),
    },
    { breaks: ackRule('resends', type), how: `${type} resent too late`, when: resends, effects: mistimeAck(type, 1.5) },
  ]),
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

/** The request comes once more, as if its T(ack) had not been stopped. */
function runsOn(type: MessageType): Fault {
  const name = 'forgotten';
  let params: Params = {};
  return {
    breaks: ackRule('ends', type),
    how: `T(ack) runs on after the acknowledgement of ${type}`,
    roles: ['asp', 'ipsp'],
    effects(effects, moment) {
      const { input, state, now, config } = moment;
      if (input.kind === 'timer' && input.name === name) return [send(input.subject, type, params)];
      if (input.kind === 'sent' && input.message.type === type) ({ params } = input.message);
      const ack = received(moment, `${type}_ACK` as MessageType);
      if (ack) state.timers.push({ name, subject: ack.peer, due: now + config.profile.timers.ack });
      return effects;
    },
  };
}

export const faults = [...ofAsp(requests), ...(['ASPUP', 'ASPAC', 'ASPIA', 'ASPDN'] as const).map(runsOn)];
