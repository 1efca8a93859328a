// Campaigns in memory against SUTs that live, and answer wrongly.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { ReplyPolicy } from '../../generators/campaign/reply-policy.js';
import { loadReproducer } from '../../generators/campaign/reproducer.js';
import { sendsOf } from '../../generators/script.js';
import { decode, ErrorCode, Status, tables } from '../../harness/codec/index.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { fromHex } from '../../harness/support/bytes.js';
import { referenceProfile } from '../../suites/reference-profiles.js';
import { sample } from '../sample.js';
import { damage, isSend, plant, received, send } from '../suites/faults/kit.js';
import { campaign, replayed, scratch, smallProfile } from './support.js';

const folder = scratch();
afterAll(() => rmSync(folder, { recursive: true }));

// Violations get a share of the real time, so on a busy machine a short campaign could pass one over.
beforeAll(() => void vi.useFakeTimers({ toFake: ['performance'] }));
afterAll(() => void vi.useRealTimers());

/** A SUT that is blind to one kind of defect, in one type of message or in all. */
const overlooking = (kind: string, type?: string) => ({
  input: (input) =>
    input.kind === 'received' && (!type || input.decoded.type === type)
      ? { ...input, decoded: { ...input.decoded, defects: input.decoded.defects.filter((each) => each.kind !== kind) } }
      : input,
});

const changing = (type, params) => ({
  effects: (all) =>
    all.map((effect) =>
      isSend(effect, type) ? { ...effect, message: { type, params: { ...effect.message.params, ...params } } } : effect,
    ),
});

async function expectReplays(profile, fault, { requirement, reproducer }) {
  expect(sendsOf(loadReproducer(reproducer).steps)).toHaveLength(1);
  expect((await replayed(plant(profile, fault), reproducer)).findings).toMatchObject([{ requirement }]);
  expect(await replayed(inProcessSut(profile), reproducer)).toMatchObject({ verdict: 'pass' });
}

test.each([
  ['error-parameter-field', overlooking('parameter-length')],
  ['error-invalid-version', overlooking('version')],
  ['reserved-octet-zero', { packet: damage('ERR', (frame) => void (frame.reserved = 1)) }],
])('%s is found, shrunk to one message and replayed', async (requirement, fault) => {
  const profile = smallProfile('m3ua', 'sgp');
  const { findings } = await campaign(plant(profile, fault), folder, { inputs: 1500 });
  const finding = findings.find((each) => each.requirement === requirement)!;
  expect(finding).toMatchObject({ kind: 'violation', stimulus: expect.any(String), observed: expect.any(String) });
  await expectReplays(profile, fault, finding);
});

const ACCEPTANCES = [
  ['m3ua', 'sgp', 'ASPDN', 'ASPDN_ACK'],
  ['m3ua', 'ipsp', 'ASPIA', 'ASPIA_ACK'],
  ['sua', 'sgp', 'DAUD', 'DAVA'],
  ['sua', 'sgp', 'CORE', 'COAK'],
  ['sua', 'asp', 'RELRE', 'RELCO'],
  ['m2ua', 'sgp', 'RELEASE_REQ', 'RELEASE_CFM'],
  ['m2ua', 'asp', 'ASPUP_ACK', 'ASPAC'],
  ['m3ua', 'asp', 'ASPDN_ACK', 'ASPUP'],
  ['sua', 'asp', 'ASPIA_ACK', 'ASPAC'],
] as const;

test.each(sample(ACCEPTANCES, 3))(
  'an %s %s that takes a %s of another version is shown by its %s',
  async (protocol, role, type, answer) => {
    const [profile, fault] = [referenceProfile(protocol, role), overlooking('version', type)];
    const { ids, findings } = await campaign(plant(profile, fault), folder, { inputs: 40_000, enough: 1 });
    expect(ids).toEqual(['violation/error-invalid-version']);
    const [{ stimulus, observed, expected }] = findings;
    expect([stimulus, observed].map((hex) => decode(tables[protocol], fromHex(hex)).type)).toEqual([type, answer]);
    expect(expected).toContain('Invalid Version');
    await expectReplays(profile, fault, findings[0]);
  },
);

test.each([
  ['from an active ASP is no finding', true, []],
  ['from any ASP is one', false, ['violation/asp-active-mode-refused']],
])('acknowledging an undefined traffic mode %s', async (_, onlyIfActive, expected) => {
  const effects = (all, moment) => {
    const request = received(moment, 'ASPAC');
    const asp = moment.state.peers.find(({ id }) => id === request?.peer);
    const refused =
      all.some(({ because }) => because === 'asp-active-mode-refused') && request.decoded.defects.length > 0;
    if (!refused || !asp.up || (onlyIfActive && asp.active.length === 0)) return all;
    const { trafficMode, routingContext } = request.decoded.params;
    return [send(asp.id, 'ASPAC_ACK', { trafficMode, routingContext })];
  };
  const { ids } = await campaign(plant(smallProfile('m3ua', 'sgp'), { effects }), folder, { inputs: 12_000 });
  expect(ids).toEqual(expected);
});

test('a malformed ASP Up that is taken while active, with its Error first, is an acceptance', async () => {
  const { input } = overlooking('parameter-length', 'ASPUP');
  const fault = {
    input: (given, state) => (state.peers.some(({ active }) => active.length > 0) ? input(given) : given),
    effects: (all) => all.toSorted((a, b) => Number(isSend(b, 'ERR')) - Number(isSend(a, 'ERR'))),
  };
  const { ids } = await campaign(plant(smallProfile('m3ua', 'sgp'), fault), folder, { inputs: 12_000 });
  expect(ids).toEqual(['violation/error-parameter-field']);
});

test('a State Confirm that repeats an undefined State is an acceptance, and no echo', async () => {
  const [profile, fault] = [referenceProfile('m2ua', 'sgp'), overlooking('value', 'STATE_REQ')];
  const { ids, findings } = await campaign(plant(profile, fault), folder, { inputs: 40_000, enough: 1 });
  expect(ids).toEqual(['violation/error-invalid-value']);
  await expectReplays(profile, fault, findings[0]);
});

test.each([
  ['as it came', 0, []],
  ['with other padding', 1, ['violation/padding-zero']],
])('a Heartbeat with bad padding that is returned %s', async (_, change, expected) => {
  let last;
  const sut = plant(smallProfile('m3ua', 'sgp'), {
    input: (input) => ((last = input.decoded), input),
    packet(packet, { type }) {
      const onlyPadding = last?.defects.length === 1 && last.defects[0].kind === 'padding';
      if (type !== 'BEAT_ACK' || !onlyPadding) return packet;
      const bytes = Uint8Array.from(last.bytes);
      bytes[3] = packet.bytes[3];
      bytes[bytes.length - 1] ^= change;
      return { ...packet, bytes };
    },
  });
  expect((await campaign(sut, folder, { inputs: 12_000, enough: 1 })).ids).toEqual(expected);
});

test('a damaged Notify of AS-PENDING replays on a fresh SUT', async () => {
  const profile = smallProfile('m3ua', 'sgp');
  const fault = {
    packet: damage('NTFY', (frame, { params }) => void (frame.reserved = Number(params.status === Status.AsPending))),
  };
  const { findings } = await campaign(plant(profile, fault), folder, { inputs: 3000, enough: 1 });
  expect((await replayed(plant(profile, fault), findings[0].reproducer)).findings).toMatchObject([
    { requirement: 'reserved-octet-zero' },
  ]);
});

test('a malformed Heartbeat that is acknowledged is not mixed up with the probe behind it', async () => {
  const [profile, fault] = [smallProfile('m3ua', 'sgp'), overlooking('parameter-length', 'BEAT')];
  const { ids, findings } = await campaign(plant(profile, fault), folder, { inputs: 8000 });
  expect(ids).toEqual(['violation/error-parameter-field']);
  await expectReplays(profile, fault, findings[0]);
});

test('a SUT that changes the Heartbeat Data draws that finding alone', async () => {
  const sut = plant(smallProfile('m3ua', 'sgp'), changing('BEAT_ACK', { heartbeatData: Uint8Array.of(1) }));
  expect((await campaign(sut, folder, { inputs: 6000 })).ids).toEqual(['violation/heartbeat-data-echoed']);
});

test('a fault that needs what an earlier exchange left behind replays on a fresh SUT', async () => {
  const profile = smallProfile('m3ua', 'sgp');
  // The Ack is damaged if the ASP came up while its AS was pending, and has sent an audit since.
  function leaning() {
    const [late, audited] = [new Set(), new Set()];
    let damaged = false;
    return plant(profile, {
      effects(all, moment) {
        const { peer, decoded } = received(moment) ?? {};
        // A restarted SUT numbers its associations afresh.
        if (moment.input.kind === 'connected' && moment.input.peer === 1)
          for (const set of [late, audited]) set.clear();
        if (decoded?.type === 'ASPUP' && !late.has(peer) && !late.has(-peer))
          late.add(moment.state.servers[0].state === 'pending' ? peer : -peer);
        if (decoded?.type === 'DAUD') audited.add(peer);
        damaged = late.has(peer) && audited.has(peer);
        return all;
      },
      packet: damage('ASPAC_ACK', (frame) => void (frame.reserved = Number(damaged))),
    });
  }
  const { ids, findings } = await campaign(leaning(), folder, { inputs: 8000, enough: 1 });
  expect(ids).toEqual(['violation/reserved-octet-zero']);
  expect(findings[0].message).not.toContain('may not show');
  expect((await replayed(leaning(), findings[0].reproducer)).findings).toMatchObject([
    { requirement: 'reserved-octet-zero' },
  ]);
});

/** A gateway that damages its answer to an audit once so many earlier associations have sent one, until it is restarted. */
function wornBy(associations: number) {
  const auditors = new Set();
  let audited = false;
  const sut = plant(referenceProfile('m3ua', 'sgp'), {
    input: (input) => ((audited = input.decoded?.type === 'DAUD') && auditors.add(input.peer), input),
    packet: damage('DAVA', (frame) => void (frame.reserved = Number(audited && auditors.size > associations))),
  });
  const { run } = sut.actions;
  sut.actions.hasExited = () => false;
  sut.actions.run = (name, values) => (name === 'start' && auditors.clear(), run(name, values));
  return sut;
}

test.each([
  ['plays its steps twice', 1, 2, false],
  ['says that it may not replay', 3, 1, true],
])('a violation that needs earlier associations %s', async (_, associations, sends, warns) => {
  const { findings } = await campaign(wornBy(associations), folder, { inputs: 8000, enough: 1 });
  const [{ message, reproducer }] = findings;
  expect(sendsOf(loadReproducer(reproducer).steps)).toHaveLength(sends);
  expect(message.includes('a replay may not show it')).toBe(warns);
  expect((await replayed(wornBy(associations), reproducer)).findings).toHaveLength(warns ? 0 : 1);
});

test('a gateway may refuse an ASP Down, and take the ASP down all the same', async () => {
  const { input } = overlooking('version', 'ASPDN');
  const effects = (all, moment) => {
    const request = received(moment, 'ASPDN');
    const refuses = request && request.decoded.version !== 1;
    return refuses ? [...all, send(request.peer, 'ERR', { errorCode: ErrorCode.InvalidVersion })] : all;
  };
  const { ids } = await campaign(plant(smallProfile('m3ua', 'sgp'), { input, effects }), folder, { inputs: 8000 });
  expect(ids).toEqual([]);
});

test('the late Error for a probe that came before ASP Up is no answer to the Error that is sent next', async () => {
  const file = join(folder, 'late.yaml');
  const finding = { kind: 'violation', requirement: 'error-never-answers-error' };
  const error = { send: '01000000 00000010 000c0008 00000007' };
  const steps = [{ reach: 'down' }, error, error, error];
  writeFileSync(file, JSON.stringify({ version: 1, protocol: 'm3ua', role: 'sgp', finding, steps }));
  // Every Heartbeat draws its Ack and an Error, and every other one of those Errors is late.
  const owing = new Set();
  const effects = (all, moment) => {
    const beat = received(moment, 'BEAT');
    if (!beat) return all;
    const refusal = send(beat.peer, 'ERR', { errorCode: ErrorCode.UnexpectedMessage });
    if (owing.delete(beat.peer)) return [refusal, ...all, refusal];
    owing.add(beat.peer);
    return all;
  };
  const sut = plant(smallProfile('m3ua', 'sgp'), { effects });
  expect(await replayed(sut, file)).toMatchObject({ verdict: 'pass' });
});

test('a wrong acknowledgement is not blamed on a parameter that the SUT was free to skip', async () => {
  const sut = plant(smallProfile('m3ua', 'sgp'), changing('ASPAC_ACK', { routingContext: [501] }));
  const { ids } = await campaign(sut, folder, { inputs: 6000 });
  expect(ids).toContain('violation/asp-active-ack-names-keys');
  expect(ids).not.toContain('violation/error-unexpected-parameter');
});

const WRONG_REPLIES = [
  ['another traffic mode in the Ack', changing('ASPAC_ACK', { trafficMode: 2 })],
  ['one Error Code for everything', changing('ERR', { errorCode: ErrorCode.ProtocolError })],
  ['a value of any length', overlooking('value-length')],
] as const;

test.each(sample(WRONG_REPLIES, 1))(
  '%s draws the same findings as when the oracle hears of every reply',
  async (_, fault) => {
    const found = async () => (await campaign(plant(smallProfile('m3ua', 'sgp'), fault), folder, { inputs: 3000 })).ids;
    const sparing = await found();
    const always = vi.spyOn(ReplyPolicy.prototype, 'mayCount').mockReturnValue(true);
    onTestFinished(() => always.mockRestore());
    expect(sparing).not.toEqual([]);
    expect(await found()).toEqual(sparing);
    expect(always).toHaveBeenCalled();
  },
);
