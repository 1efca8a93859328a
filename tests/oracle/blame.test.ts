import { describe, expect, test } from 'vitest';
import { ErrorCode, Status, tables, toFrame, writeFrame } from '../../harness/codec/index.js';
import { trafficForms } from '../../harness/reference/common/traffic.js';
import { toHex } from '../../harness/support/bytes.js';
import { RC, watch } from './watch.js';

const { ProtocolError, UnexpectedMessage, UnsupportedMessageClass, InvalidVersion, InvalidRoutingContext } = ErrorCode;
const AN_ERROR = { errorCode: ProtocolError };
const undefinedClass = (frame) => void (frame.messageClass = 99);
const DATA = { protocolData: { opc: 1, dpc: 2, si: 5, ni: 0, mp: 0, sls: 0, data: Uint8Array.of(1, 2, 3, 4) } };

describe('an Error after our Error and a probe', () => {
  const probed = () => watch().up().send('ERR', AN_ERROR).send('BEAT');

  test('that quotes the probe is the wrong reply to the probe', () => {
    const talk = probed().error(ProtocolError, -1);
    expect([talk.cause.type, talk.end()]).toEqual(['BEAT', ['heartbeat-acknowledged']]);
  });

  test('that quotes our Error answers it', () => {
    const talk = probed().error(ProtocolError, -2);
    expect([talk.cause.type, talk.get('BEAT_ACK').end()]).toEqual(['ERR', ['error-never-answers-error']]);
  });

  test('that quotes nothing answers our Error if the probe then gets its own reply', () => {
    const talk = probed().error(ProtocolError);
    expect(talk.found).toEqual([]);
    expect(talk.get('BEAT_ACK').end()).toEqual(['error-never-answers-error']);
    expect(talk.judgements[0].cause.type).toBe('ERR');
  });

  test('and the probe if it does not', () => {
    expect(probed().error(ProtocolError).end()).toEqual(['heartbeat-acknowledged']);
  });

  test('answers a probe of an undefined class, with the wrong code too', () => {
    const talk = watch().up().send('ERR', AN_ERROR).send('BEAT', {}, undefinedClass);
    expect(talk.error(ProtocolError).end()).toEqual(['error-unsupported-class']);
  });

  test('may answer a Heartbeat before ASP Up, once', () => {
    const talk = watch().send('ERR', AN_ERROR).send('BEAT').error(ProtocolError);
    expect([talk.cause.type, talk.found]).toEqual(['BEAT', []]);
    expect(talk.error(ProtocolError).found).toEqual(['error-never-answers-error']);
  });

  test('is no answer to our Error once the SUT has passed that', () => {
    expect(probed().get('BEAT_ACK').error(ProtocolError).end()).toEqual(['error-answers-an-error-event']);
  });
});

describe('a tolerance', () => {
  test("does not come with the acknowledgement of the SUT's own Heartbeat", () => {
    const data = { heartbeatData: Uint8Array.of(7) };
    const talk = watch().up().get('BEAT', data).get('BEAT', data, 1).send('BEAT_ACK', data).send('BEAT_ACK', data);
    expect(talk.send('ERR', AN_ERROR).error(ProtocolError).end()).toEqual(['error-never-answers-error']);
  });

  const stray = () => watch().up().send('BEAT_ACK');

  test('holds for one Error', () => {
    expect(stray().error(UnexpectedMessage).end()).toEqual([]);
    expect(stray().error(UnexpectedMessage).error(UnexpectedMessage).end()).toEqual(['error-answers-an-error-event']);
  });

  test('lapses with a reply to a later message, unless the Error quotes its own', () => {
    expect(stray().beat().error(UnexpectedMessage).end()).toEqual(['error-answers-an-error-event']);
    expect(stray().beat().error(UnexpectedMessage, -2).end()).toEqual([]);
  });

  test('outlasts a reply on another stream, and one to a message on another', () => {
    expect(stray().send('BEAT').get('BEAT_ACK', {}, 2).error(UnexpectedMessage).end()).toEqual([]);
    expect(stray().send('BEAT', {}, undefined, 2).get('BEAT_ACK').error(UnexpectedMessage).end()).toEqual([]);
  });

  test('does not hold for a code that cannot be about its message, or for a quote of another', () => {
    expect(stray().error(InvalidVersion).end()).toEqual(['error-answers-an-error-event']);
    expect(stray().send('ERR', AN_ERROR).error(ProtocolError, -1).end()).toEqual(['error-never-answers-error']);
  });

  test('may be what an Error was for, though it looks like the one that is due', () => {
    const talk = watch().active().send('BEAT_ACK').send('ASPUP', { aspId: 1 }).error(UnexpectedMessage);
    talk.get('ASPUP_ACK').error(UnexpectedMessage);
    expect(talk.get('NTFY', { status: Status.AsPending, ...RC }).end()).toEqual([]);
  });

  test('does not hide what the Error that is due lacks', () => {
    const talk = stray().send('BEAT', {}, undefinedClass).error(UnsupportedMessageClass);
    expect(talk.end()).toEqual(['error-unsupported-has-diagnostic']);
  });
});

describe('a finding says what came', () => {
  test('in place of an Error', () => {
    const talk = watch('sua').up().send('BEAT_ACK').send('BEAT', {}, undefinedClass).error(ProtocolError);
    expect(talk.texts()).toEqual([
      'The SUT sent Error "Protocol Error", and not the Error "Unsupported Message Class" that was due',
    ]);
    expect(talk.judgements[0].finding.observed).toMatch(/^01000000/);
  });

  test('in place of the acknowledgement for the good one of two contexts', () => {
    const talk = watch()
      .up()
      .send('ASPAC', { routingContext: [10, 999] })
      .get('ERR', { errorCode: InvalidRoutingContext, routingContext: [999] });
    expect(talk.texts()[0]).toBe(
      'The SUT sent Error "Invalid Routing Context", and not the ASP Active Ack that was due',
    );
    expect(talk.judgements[0].finding).toMatchObject({
      requirement: 'asp-active-acknowledged',
      stimulus: toHex(talk.sent.at(-1)!.bytes),
    });
  });

  test('for a part of the request', () => {
    const talk = watch()
      .up()
      .send('ASPAC', { routingContext: [998, 999] });
    expect(talk.get('ERR', { errorCode: InvalidRoutingContext, routingContext: [998] }).texts()).toEqual([
      'The Error "Invalid Routing Context" answers only a part of the request, and none came for Routing Context 999',
    ]);
  });

  test("but not a request of the SUT's own", () => {
    const talk = watch('m3ua', { role: 'asp' }).get('ASPUP').send('ASPUP_ACK').send('BEAT', {}, undefinedClass);
    expect(talk.get('ASPAC').texts()).toEqual(['The Error "Unsupported Message Class" that was due did not come']);
  });

  test('too soon', () => {
    const talk = watch().up().send('ASPAC', RC);
    expect(
      talk
        .get('NTFY', { status: Status.AsActive, ...RC })
        .get('ASPAC_ACK', RC)
        .texts(),
    ).toEqual(['The Notify "AS Active" came before the ASP Active Ack that it has to follow']);
  });
});

test('several faults are each named, and nothing else is', () => {
  const talk = watch().send('ASPUP', { aspId: 1 }).get('ASPUP_ACK');
  talk.send('ASPAC', { routingContext: [999] }).error(ProtocolError, -1);
  talk.send('ASPAC', { ...RC, trafficMode: 1 }).get('ASPAC_ACK', RC);
  talk.send('NTFY', { status: Status.AsActive }).error(UnexpectedMessage, -1);
  talk.send('ASPIA', RC).get('ASPIA_ACK', RC).at(2500).beat();
  expect(new Set(talk.end())).toEqual(
    new Set([
      'asp-active-unknown-key-refused',
      'asp-active-ack-reflects-mode',
      'as-state-change-notified',
      'as-pending-notified',
    ]),
  );
  expect(talk.oracle.lost).toBe(false);
});

test('an IPSP that refuses our ASP Up is still judged once its own is acknowledged', () => {
  const talk = watch('m3ua', { role: 'ipsp' }).send('ASPUP', { aspId: 1 }).error(UnexpectedMessage);
  talk.get('ASPUP').send('ASPUP_ACK', { aspId: 1 }).send('NTFY', { status: Status.AsInactive });
  talk.send('ASPAC', { ...RC, trafficMode: 1 }).get('ASPAC_ACK', RC);
  expect(talk.found).toEqual(['asp-up-acknowledged', 'asp-active-ack-reflects-mode']);
});

test.each([
  ['NTFY', { status: Status.AsActive, routingContext: [20] }],
  ['DATA', { ...DATA, routingContext: [20] }],
])('%s shows that an ASP Active has activated an AS that it did not name', (type, params) => {
  const talk = watch().active().at(5000);
  expect(talk.get(type, params, type === 'DATA' ? 1 : 0).end()).toEqual(['asp-active-only-named-servers']);
});

test.each([
  [ErrorCode.UnsupportedMessageType, ['congestion-report-accepted']],
  [ErrorCode.InvalidParameterValue, []],
])('an SCON from an active ASP, answered with Error %i, draws %j', (code, found) => {
  const talk = watch().active();
  talk.send('SCON', { ...RC, affectedPointCode: [{ mask: 0, pointCode: 5 }] });
  expect(talk.error(code, -1).end()).toEqual(found);
});

test('an ASP whose ASP Active was acknowledged late may send traffic, whatever made it seem to have given up', () => {
  const talk = watch('m3ua', { role: 'asp' }).get('ASPUP').send('ASPUP_ACK').get('ASPAC', RC);
  talk.at(1500).send('ASPAC_ACK', RC);
  talk.send('DAVA', { ...RC, affectedPointCode: [{ mask: 0, pointCode: 5 }] }).error(UnexpectedMessage, -1);
  expect(talk.get('DATA', { ...DATA, ...RC }, 1).end()).toEqual([]);
});

test('an Error that the acknowledgement then follows was a stray one, and no refusal', () => {
  const talk = watch().send('ASPUP', { aspId: 1 }).error(UnexpectedMessage);
  expect(talk.found).toEqual(['asp-up-acknowledged']);
  expect(talk.get('ASPUP_ACK').beat().end()).toEqual(['error-answers-an-error-event']);
});

test.each([
  [true, ['priority-included-where-used']],
  [undefined, []],
])('with messagePriority %s, a CLDT without one draws %j', (messagePriority, found) => {
  const traffic = { data: Uint8Array.of(1), opc: 1, dpc: 2, sls: 0, si: 3, ssn: 6 };
  const { params } = trafficForms.sua.write(traffic, { features: {} });
  const talk = watch('sua', { features: { messagePriority } }).active();
  expect(talk.get('CLDT', { ...params, ...RC }, 1).end()).toEqual(found);
});

test('the order of an unordered message is not judged, only that it is one', () => {
  const talk = watch().up().send('ASPAC', RC);
  talk.get('NTFY', { status: Status.AsActive, ...RC }, 0, { unordered: true }).get('ASPAC_ACK', RC);
  expect(talk.get('BEAT', {}, 0, { unordered: true }).end()).toEqual(['management-sent-in-sequence']);
});

describe('the form of a message', () => {
  const written = (protocol, type, params, edit) => {
    const frame = toFrame(tables[protocol], { type, params });
    edit(frame);
    return writeFrame(frame);
  };

  test('is not blamed for a value of the wrong size that we sent', () => {
    const oversized = (frame) => frame.tlvs.push({ tag: 4, value: new Uint8Array(256).fill(65) });
    const ack = written('m3ua', 'ASPDN_ACK', {}, oversized);
    expect(watch().send('ASPDN', {}, oversized).getBytes(ack).end()).toEqual([]);
    expect(watch().send('ASPDN').getBytes(ack).end()).toEqual(['parameter-length-correct']);
  });

  test.each([
    ['sua', 'status', []],
    ['sua', 'routingContext', ['parameter-not-repeated']],
    ['m3ua', 'status', ['parameter-not-repeated']],
  ])('in %s with its %s twice draws %j', (protocol, key, found) => {
    const twice = (frame) => frame.tlvs.push(frame.tlvs[key === 'status' ? 0 : 1]);
    const notify = written(protocol, 'NTFY', { status: Status.AsActive, ...RC }, twice);
    expect(watch(protocol).active().getBytes(notify).end()).toEqual(found);
  });
});

describe('a profile', () => {
  test.each([1, 60_000])('without T(r) lets it run out after %i ms', (time) => {
    const talk = watch('m3ua', { timers: {} }).pending().at(time).beat();
    expect(talk.get('NTFY', { status: Status.AsInactive, ...RC }).end()).toEqual([]);
    expect(talk.held.has('recovery-timer-ends-pending')).toBe(false);
  });

  test('without T(r) misses no Notify of it', () => {
    expect(watch('m3ua', { timers: {} }).pending().at(60_000).end()).toEqual([]);
  });

  test.each([
    [{}, []],
    [{ routingContext: [0] }, ['asp-active-describes-its-as', 'traffic-names-its-as']],
  ])('with no Routing Context makes of an ASP that sends %j: %j', (keys, found) => {
    const talk = watch('m3ua', { role: 'asp', applicationServers: [{ routingContext: 'none' }] });
    talk.get('ASPUP').send('ASPUP_ACK').get('ASPAC', keys).send('ASPAC_ACK', keys);
    expect(talk.get('DATA', { ...DATA, ...keys }, 1).end()).toEqual(found);
  });

  test.each([
    [false, ['asp-up-blocked-refused']],
    [true, []],
  ])('with upWhileBlocked %s makes of an ASP Up Ack to a locked-out ASP: %j', (upWhileBlocked, found) => {
    const applicationServers = [{ routingContext: 10, asps: [{ id: 1, blocked: true }] }];
    expect(watch('m3ua', { applicationServers, features: { upWhileBlocked } }).up().end()).toEqual(found);
  });
});
