import { describe, expect, test } from 'vitest';
import { ErrorCode, Status } from '../../harness/codec/index.js';
import { RC, watch } from './watch.js';

test('one Notify without a Routing Context reports on every AS', () => {
  expect(watch().up().end()).toEqual([]);
});

test('acknowledgements may come in parts, each followed by its Notify', () => {
  const talk = watch()
    .up()
    .send('ASPAC', { routingContext: [10, 20] });
  for (const context of [20, 10])
    talk
      .get('ASPAC_ACK', { routingContext: [context] })
      .get('NTFY', { status: Status.AsActive, routingContext: [context] });
  expect(talk.end()).toEqual([]);
});

test('a part that is never acknowledged is missed', () => {
  const both = { routingContext: [10, 20] };
  expect(
    watch()
      .up()
      .send('ASPAC', both)
      .get('ASPAC_ACK', RC)
      .get('NTFY', { status: Status.AsActive, ...both })
      .end(),
  ).toEqual(['asp-active-acknowledged']);
});

test.each([
  [0, ['notify-follows-ack']],
  [1, []],
])('a Notify on stream %i that comes before an acknowledgement on stream 0 draws %j', (stream, found) => {
  expect(
    watch()
      .up()
      .send('ASPAC', RC)
      .get('NTFY', { status: Status.AsActive, ...RC }, stream)
      .get('ASPAC_ACK', RC)
      .end(),
  ).toEqual(found);
});

test.each([
  [{ errorCode: ErrorCode.InvalidRoutingContext, routingContext: [999] }, []],
  [{ errorCode: ErrorCode.NoConfiguredAsForAsp }, []],
  [{ errorCode: ErrorCode.InvalidRoutingContext }, ['error-names-invalid-key']],
  [{ errorCode: ErrorCode.InvalidRoutingContext, ...RC }, ['error-names-invalid-key']],
  [{ errorCode: ErrorCode.ProtocolError }, ['asp-active-unknown-key-refused']],
])('an ASP Active with an unknown Routing Context, answered with %j, draws %j', (error, found) => {
  expect(
    watch()
      .up()
      .send('ASPAC', { routingContext: [999] })
      .get('ERR', error)
      .end(),
  ).toEqual(found);
});

test.each([
  ['m3ua', ['error-never-answers-error']],
  ['sua', []],
])('an Error that answers an Error in %s draws %j', (protocol, found) => {
  expect(watch(protocol).up().send('ERR').get('ERR', { errorCode: ErrorCode.MissingParameter }).end()).toEqual(found);
});

test('after a wrong reply the state is unknown, and what follows is no further fault', () => {
  const talk = watch()
    .up()
    .send('ASPAC', { ...RC, trafficMode: 2 })
    .get('ASPAC_ACK', { ...RC, trafficMode: 2 });
  expect(talk.get('NTFY', { status: Status.AsActive, ...RC }).end()).toEqual(['asp-active-mode-refused']);
  expect(talk.oracle.lost).toBe(true);
});

test('a message with an unknown parameter may be taken or refused, but not ignored', () => {
  const sent = () =>
    watch()
      .up()
      .send('ASPUP', { aspId: 1 }, (frame) => frame.tlvs.push({ tag: 0x7000, value: new Uint8Array(4) }));
  expect(sent().get('ASPUP_ACK').end()).toEqual([]);
  expect(sent().get('ERR', { errorCode: ErrorCode.UnexpectedParameter }).end()).toEqual([]);
  expect(sent().end()).toEqual(['error-unexpected-parameter']);
});

describe('T(r) of 2 s', () => {
  test.each([
    [1700, ['recovery-timer-ends-pending']],
    [1800, []],
    [2200, []],
    [2300, ['recovery-timer-ends-pending']],
  ])('running out after %i ms draws %j', (time, found) => {
    expect(
      watch()
        .pending()
        .at(time)
        .get('NTFY', { status: Status.AsInactive, ...RC })
        .end(),
    ).toEqual(found);
  });

  test('an ASP Active at about that time may find the AS in either state', () => {
    const asked = () => watch().pending().at(2000).send('ASPAC', RC);
    const activated = (talk) =>
      talk
        .get('ASPAC_ACK', RC)
        .get('NTFY', { status: Status.AsActive, ...RC })
        .end();
    expect(activated(asked())).toEqual([]);
    expect(activated(asked().get('NTFY', { status: Status.AsInactive, ...RC }))).toEqual([]);
  });
});

test('a Notify that the set-up never brought does not take the place of a later one just like it', () => {
  const talk = watch('m3ua', { unknown: true }).send('ASPUP', { aspId: 1 }).get('ASPUP_ACK');
  talk.send('ASPAC', RC).get('ASPAC_ACK', RC).get('NTFY', { status: Status.AsActive });
  talk.send('ASPIA', RC).get('ASPIA_ACK').get('NTFY', { status: Status.AsPending });
  expect(talk.oracle.awaiting((_, because) => because === 'as-pending-notified')).toBe(false);
});

test('nor does it take the place of the one that T(r) brings', () => {
  const talk = watch('m3ua', { unknown: true }).send('ASPUP', { aspId: 1 }).get('ASPUP_ACK');
  talk.send('ASPAC', RC).get('ASPAC_ACK', RC).get('NTFY', { status: Status.AsActive });
  talk.send('ASPIA', RC).get('ASPIA_ACK').get('NTFY', { status: Status.AsPending });
  talk.at(2000).get('NTFY', { status: Status.AsInactive });
  expect(talk.oracle.states.map(({ servers }) => servers[0].state)).not.toContain('pending');
});

test('a Notify that was true when it left may cross the next request', () => {
  const talk = watch('sua').send('ASPUP', { aspId: 1 }).get('ASPUP_ACK').get('NTFY', { status: Status.AsInactive });
  talk.send('ASPAC', RC).get('NTFY', { status: Status.AsInactive, ...RC });
  talk.get('ASPAC_ACK', RC).get('NTFY', { status: Status.AsActive, ...RC });
  expect(talk.found).toEqual([]);
  expect(talk.get('NTFY', { status: Status.AsInactive, ...RC }).found).toEqual(['notify-tells-the-truth']);
});

test('an optional Notify of a pending state that an earlier case left does not make its T(r) run out', () => {
  const talk = watch('m3ua', { unknown: true, anonymous: true }).send('ASPUP').get('ASPUP_ACK').send('ASPAC', RC);
  talk.get('NTFY', { status: Status.AsPending, ...RC }).get('ASPAC_ACK', RC);
  talk.get('NTFY', { status: Status.AsActive, ...RC }).oracle.settle(1);
  expect(talk.found).toEqual([]);
});
