// Campaigns in memory, where a hang costs no time.
import { rmSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { loadReproducer } from '../../generators/campaign/reproducer.js';
import { sendsOf } from '../../generators/script.js';
import { decode, encode, ErrorCode, sua } from '../../harness/codec/index.js';
import { exitStatus } from '../../harness/results/outcome.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { COLUMNS, referenceProfile } from '../../suites/reference-profiles.js';
import { sample } from '../sample.js';
import { isSend, plant, received, send } from '../suites/faults/kit.js';
import { whimsicalSut } from '../suites/whimsy.js';
import { planted } from './plants.js';
import { campaign, plantedSut, replayed, scratch, smallProfile } from './support.js';

const folder = scratch();
afterAll(() => rmSync(folder, { recursive: true }));

describe('a correct SUT draws no finding', () => {
  async function expectClean(sut, inputs: number) {
    const { run, findings } = await campaign(sut, folder, { inputs });
    expect(findings).toEqual([]);
    expect(run).toMatchObject({ complete: true, fuzz: { inputs } });
    expect(run.notes).toBeUndefined();
    const { messages, parameters, anomalies } = run.fuzz!.coverage;
    for (const { covered, total } of [messages, parameters, anomalies]) expect(covered).toBe(total);
    expect(exitStatus([run])).toBe(0);
  }

  test.each(sample(COLUMNS, 3))('%s %s, using its freedoms at random', (protocol, role) =>
    expectClean(whimsicalSut(referenceProfile(protocol, role), 1), 1500),
  );

  test.each([
    ['sgp', 'closesOnGarbage'],
    ['asp', 'closesOnGarbage'],
    ['ipsp', 'ignoresGarbage'],
    ['sgp', 'ignoresEarlyHeartbeats'],
  ] as const)('an %s that %s', (role, habit) => expectClean(plantedSut(smallProfile('m3ua', role), [habit]), 1500));

  test.each(['older', 'newer'])('a gateway that drops the %s of two associations, and closes on garbage', (which) => {
    let current;
    const wrap = (association) => {
      const loser = which === 'older' ? current : current && association;
      void loser?.abort();
      if (loser !== association) current = association;
      void association.ended.then(() => current === association && (current = undefined));
      return planted(association, ['closesOnGarbage'], { crash() {}, hang() {} });
    };
    return expectClean(inProcessSut(smallProfile('m3ua', 'sgp'), { wrap }), 1000);
  });

  test.each([16, 0])('the reference in memory with %i streams, for a profile that names TCP', (streams) =>
    expectClean(inProcessSut(smallProfile('m3ua', 'sgp', { transport: { kind: 'tcp' } }), { streams }), 3000),
  );

  test('a slow ASP that drops what it has to refuse', () => {
    let sent = 0;
    const effects = (all) => all.filter((effect) => !isSend(effect, 'ERR'));
    return expectClean(plant(smallProfile('m3ua', 'asp'), { effects, latency: () => (sent++ * 7) % 23 }), 3000);
  });

  test('an ASP whose Errors for Heartbeats cross the next probe', () => {
    const effects = (all, moment) => {
      const beat = received(moment, 'BEAT');
      return beat?.decoded.version === 1
        ? [send(beat.peer, 'ERR', { errorCode: ErrorCode.UnsupportedMessageType })]
        : all;
    };
    return expectClean(plant(smallProfile('m3ua', 'asp'), { effects }), 1500);
  });

  test('an ASP that exits when its association ends', () => {
    let exited = false;
    const wrap = (association) => {
      exited = false;
      void association.ended.then(() => {
        if (!stopping) void run('stop');
        exited = true;
      });
      return association;
    };
    let stopping = false;
    const sut = inProcessSut(smallProfile('m3ua', 'asp'), { wrap });
    const { run } = sut.actions;
    sut.actions.hasExited = () => exited;
    sut.actions.run = (name, values) => {
      stopping = true;
      return run(name, values).finally(() => (stopping = false));
    };
    return expectClean(sut, 1000);
  });
});

describe('crashes and hangs', () => {
  test.each([
    {
      column: ['m3ua', 'sgp'],
      names: ['zeroLength', 'shortContext', 'nested', 'boundary', 'sequence', 'whileActive', 'longInfo'],
      ids: [
        'crash/asp-identifier-unusual-value',
        'crash/aspia-daud-aspac',
        'crash/destination-point-code-short-value',
        'crash/routing-context-short-value',
        'hang/dereg-req-when-active',
        'hang/info-string-long-value',
        'hang/length-under-4',
      ],
    },
    {
      column: ['m2ua', 'asp'],
      names: ['zeroLength', 'ackSequence'],
      ids: ['crash/aspia-ack-ntfy-aspup-ack', 'hang/length-under-4'],
    },
    { column: ['m3ua', 'ipsp'], names: ['manyKeys'], ids: ['crash/routing-key-repeated-parameter'] },
    { column: ['sua', 'ipsp'], names: ['digitCount'], ids: [expect.stringMatching(/^crash\/global-title-/)] },
  ])('$column: each is listed once, shrunk, avoided and replayed', async ({ column: [protocol, role], names, ids }) => {
    const profile = smallProfile(protocol, role);
    const sut = plantedSut(profile, names);
    const found = await campaign(sut, folder, { inputs: 8000 });
    expect(found.ids).toEqual(ids);
    expect(exitStatus([found.run])).toBe(1);
    expect(sut.starts).toBeLessThan(8 * names.length);
    for (const { kind, stimulus, reproducer, message } of found.findings) {
      expect(sendsOf(loadReproducer(reproducer!).steps)).toHaveLength(message.includes(', then') ? 3 : 1);
      expect((await replayed(plantedSut(profile, names), reproducer!)).findings).toMatchObject([{ kind, stimulus }]);
      expect(await replayed(plantedSut(profile, []), reproducer!)).toMatchObject({ verdict: 'pass' });
    }
  });

  test('one that needs the reference of a live SUA connection is found, and replays under another', async () => {
    const profile = referenceProfile('sua', 'sgp');
    const sut = (reference: number) => {
      const mark = Buffer.from(`01050008${reference.toString(16)}`, 'hex');
      return plantedSut(profile, [], false, (association, fate) => {
        const [send, attach] = [association.send.bind(association), association.attach.bind(association)];
        association.send = (packet) => {
          const { type, params } = decode(sua, packet.bytes);
          const bytes = type === 'COAK' && encode(sua, { type, params: { ...params, sourceReference: reference } });
          send(bytes ? { ...packet, bytes } : packet);
        };
        const kills = ({ bytes }) => decode(sua, bytes).type === 'COIT' && Buffer.from(bytes).includes(mark);
        association.attach = ({ packet, closed }) =>
          attach({ closed, packet: (each) => (kills(each) ? fate.crash() : packet(each)) });
        return association;
      });
    };
    const { ids, findings } = await campaign(sut(0x51c0ffee), folder, { inputs: 5000, enough: 1 });
    expect(ids).toEqual(['crash/core-coit']);
    expect((await replayed(sut(0x7e57ab1e), findings[0].reproducer)).findings).toMatchObject([{ kind: 'crash' }]);
  });

  test('a SUT that dies for good ends the campaign, with a reproducer that works', async () => {
    const profile = smallProfile('m3ua', 'sgp');
    const { run, findings } = await campaign(plantedSut(profile, ['shortContext'], true), folder);
    expect(run).toMatchObject({ complete: false, stopReason: expect.stringContaining('did not come back') });
    expect(findings).toMatchObject([{ kind: 'crash', message: expect.stringContaining('Routing Context') }]);
    expect(await replayed(plantedSut(profile, ['shortContext']), findings[0]!.reproducer!)).toMatchObject({
      verdict: 'fail',
    });
  });
});

describe('a supervised gateway that takes one association at a time', () => {
  function supervised(canAsk: boolean) {
    let [pid, current] = [100, undefined];
    const fate = { crash: () => void (pid++, run('start')), hang() {} };
    const wrap = (association) => {
      if (current) void association.abort();
      current ??= association;
      void association.ended.then(() => current === association && (current = undefined));
      return planted(association, ['closesOnGarbage', 'boundary'], fate);
    };
    const sut = inProcessSut(smallProfile('m3ua', 'sgp'), { wrap });
    const { run } = sut.actions;
    sut.actions.has = (name) => canAsk && name === 'alive';
    sut.actions.run = async (name, values) => (name === 'alive' ? `${pid}\n` : run(name, values));
    return run('start').then(() => sut);
  }

  test('shows its crashes through actions.alive, and its legal closes are none', async () => {
    const { run, ids, findings } = await campaign(await supervised(true), folder, { inputs: 4000 });
    expect(ids).toEqual(['crash/asp-identifier-unusual-value']);
    expect(run.notes).toBeUndefined();
    expect((await replayed(await supervised(true), findings[0]!.reproducer!)).findings).toMatchObject([
      { kind: 'crash' },
    ]);
  });

  test('draws a note that says what is missing without that action', async () => {
    const { run } = await campaign(await supervised(false), folder, { inputs: 100 });
    expect(run.notes).toEqual([expect.stringContaining('actions.alive')]);
  });
});

test('the rate limit spaces the inputs', async () => {
  // The virtual clock may skip to the end of T(r) whenever the campaign reports its progress.
  const sut = inProcessSut(smallProfile('m3ua', 'sgp', { timers: { recovery: '20ms' } }));
  await campaign(sut, folder, { inputs: 101, rate: 20 });
  expect(sut.clock.now()).toBeGreaterThan(4990);
  expect(sut.clock.now()).toBeLessThan(6000);
});
