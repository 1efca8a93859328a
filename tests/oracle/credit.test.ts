import { expect, test } from 'vitest';
import { ErrorCode, Status } from '../../harness/codec/index.js';
import { RC, watch } from './watch.js';

const holds = (talk, ...requirements: string[]) => requirements.map((id) => talk.held.has(id));

test('a reply earns its requirement, and only the demands that applied', () => {
  const demands = ['asp-active-acknowledged', 'asp-active-ack-names-keys', 'asp-active-ack-reflects-mode'];
  expect(holds(watch().active(), ...demands)).toEqual([true, true, false]);
});

test('a refusal in place of a reply earns nothing', () => {
  const stranger = watch('m3ua', { applicationServers: undefined }).send('ASPUP').get('ASPUP_ACK');
  stranger.send('ASPAC', RC).get('ERR', { errorCode: ErrorCode.NoConfiguredAsForAsp, ...RC });
  expect(stranger.found).toEqual([]);
  expect(holds(stranger, 'asp-active-acknowledged', 'asp-active-ack-names-keys')).toEqual([false, false]);
});

test('the demands on an Error that withholds a status are not met by an answer', () => {
  const audit = { ...RC, affectedPointCode: [{ mask: 0, pointCode: 5 }] };
  const audited = () => watch().active().send('DAUD', audit);
  const id = 'error-status-unknown-names-destination';
  expect(holds(audited().get('DUNA', audit), id)).toEqual([false]);
  expect(holds(audited().get('ERR', { errorCode: ErrorCode.DestinationStatusUnknown, ...audit }), id)).toEqual([true]);
});

test('order is met only on one stream', () => {
  const notified = (stream) =>
    watch().send('ASPUP', { aspId: 1 }).get('ASPUP_ACK').get('NTFY', { status: Status.AsInactive }, stream);
  expect([0, 1].flatMap((stream) => holds(notified(stream), 'notify-follows-ack'))).toEqual([true, false]);
});

test('T(r) is met by an expiry in its window', () => {
  const talk = watch().pending();
  expect(holds(talk, 'recovery-timer-ends-pending')).toEqual([false]);
  talk.at(2000).get('NTFY', { status: Status.AsInactive, ...RC });
  expect(holds(talk, 'recovery-timer-ends-pending')).toEqual([true]);
});

test('rules on the envelope are met only where there is one, and by the messages that they bind', () => {
  const rules = [
    'management-on-stream-0',
    'ppid-is-no-other',
    'management-sent-in-sequence',
    'traffic-not-on-stream-0',
  ];
  expect(holds(watch().up(), ...rules)).toEqual([true, true, true, false]);
  expect(holds(watch('m3ua', { streams: 0 }).up(), ...rules)).toEqual([false, false, false, false]);
});

test('rules on padding are met only by a message that has some', () => {
  const rules = ['version-is-1', 'padding-zero', 'message-length-includes-padding'];
  const beat = (octets) => watch().get('BEAT', { heartbeatData: new Uint8Array(octets) });
  expect(holds(beat(4), ...rules)).toEqual([true, false, false]);
  expect(holds(beat(5), ...rules)).toEqual([true, true, true]);
});

test('a prohibition is met by its stimulus, once a later reply shows the SUT alive', () => {
  const id = 'error-never-answers-error';
  const talk = watch().up().send('ERR', { errorCode: ErrorCode.ProtocolError }).at(5000).get('BEAT');
  expect(holds(talk, id)).toEqual([false]);
  expect(talk.beat().held.get(id)).toMatchObject({ type: 'ERR' });
});

test('and not if it was broken', () => {
  const talk = watch().up().send('ERR', { errorCode: ErrorCode.ProtocolError }).error(ErrorCode.ProtocolError);
  expect(holds(talk.at(5000).beat(), 'error-never-answers-error')).toEqual([false]);
});

test('what only some of the surviving states require is not met', () => {
  const talk = watch('m3ua', { unknown: true, anonymous: true }).up();
  expect(holds(talk, 'asp-up-acknowledged', 'as-state-change-notified')).toEqual([true, false]);
});

test('an oracle that is lost holds form alone', () => {
  const talk = watch();
  talk.oracle.giveUp();
  expect(holds(talk.up(), 'version-is-1', 'asp-up-acknowledged')).toEqual([true, false]);
});
