// Faults at the end of an association, and silence on a byte stream. All in memory.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { loadReproducer } from '../../generators/campaign/reproducer.js';
import { keepsFraming } from '../../harness/sut/framing.js';
import { campaign, plantedSut, replayed, scratch, smallProfile } from './support.js';

const folder = scratch();
afterAll(() => rmSync(folder, { recursive: true }));

const overTcp = smallProfile('m3ua', 'sgp', { transport: { kind: 'tcp' } });

/** Puts handlers of each association's own in front of the SUT's. */
const before = (handlersFor) => (association, fate) => {
  const attach = association.attach.bind(association);
  association.attach = (handlers) => attach({ ...handlers, ...handlersFor(handlers, fate, association) });
  return association;
};

const crashesOnCloseAfter = (arms: (bytes: Uint8Array) => boolean) =>
  before((handlers, fate) => {
    let armed = false;
    return {
      packet: (packet) => ((armed ||= arms(packet.bytes)), handlers.packet(packet)),
      closed: (closure) => (handlers.closed(closure), armed && closure.cause === 'peer' && fate.crash()),
    };
  });

test.each([
  ['crash/truncated-header', (bytes) => !keepsFraming(bytes), ['reach', 'send']],
  ['crash/dropped-association', (bytes) => bytes[2] === 9 && bytes[3] === 3, ['reach', 'send', 'drop']],
])('%s is listed once, whichever input ends the association', async (id, arms, steps) => {
  const sut = () => plantedSut(overTcp, [], false, crashesOnCloseAfter(arms));
  const { ids, findings } = await campaign(sut(), folder, { inputs: 1500 });
  expect(ids).toEqual([id]);
  expect(loadReproducer(findings[0].reproducer).steps.map((step) => step.do)).toEqual(steps);
  expect((await replayed(sut(), findings[0].reproducer)).findings).toMatchObject([{ kind: 'crash' }]);
});

test('an association that a long message silences for good is a hang', async () => {
  const { ids, findings } = await campaign(plantedSut(overTcp, ['hugeHeartbeat']), folder, {
    inputs: 20_000,
    enough: 1,
  });
  expect(ids).toEqual(['hang/heartbeat-data-long-value']);
  expect(await replayed(plantedSut(overTcp, ['hugeHeartbeat']), findings[0].reproducer)).toMatchObject({
    verdict: 'fail',
  });
});

test('a reader that loses its place in a long message, and waits for more octets, is none', async () => {
  let lost = 0;
  const reader = before((handlers, _fate, association) => {
    let wanted = 0;
    return {
      packet(packet) {
        if (wanted > 0) return void ((wanted -= packet.bytes.length) <= 0 && association.abort());
        if (packet.bytes.length > 4096) [wanted, lost] = [4000, lost + 1];
        else handlers.packet(packet);
      },
    };
  });
  const { ids, run } = await campaign(plantedSut(overTcp, [], false, reader), folder, { inputs: 3000 });
  expect({ ids, notes: run.notes }).toEqual({ ids: [], notes: undefined });
  expect(lost).toBeGreaterThan(5);
});

test('a probe that is lost in the flurry after one input is no hang', async () => {
  let lost = 0;
  const overwhelmed = before((handlers) => {
    let full = false;
    return {
      packet(packet) {
        const dropped = full && packet.bytes[2] === 3;
        // Only an ASP Up is ever answered as a probe.
        if (packet.bytes[2] === 3 && packet.bytes[3] !== 1) return;
        full = !dropped && packet.bytes[2] === 4 && packet.bytes.length > 200;
        if (dropped) lost++;
        else handlers.packet(packet);
      },
    };
  });
  const sut = plantedSut(smallProfile('m2ua', 'sgp'), [], false, overwhelmed);
  const { ids } = await campaign(sut, folder, { inputs: 1500 });
  expect(ids.filter((id) => !id.startsWith('violation'))).toEqual([]);
  expect(lost).toBeGreaterThan(0);
});

test('the crash of an ASP counts, though its association ends before its exit is known', async () => {
  const file = join(folder, 'asp.yaml');
  const steps = [{ reach: 'inactive' }, { send: '01000403 0000000c 00060004' }];
  writeFileSync(file, JSON.stringify({ version: 1, protocol: 'm3ua', role: 'asp', finding: { kind: 'crash' }, steps }));
  const sut = plantedSut(smallProfile('m3ua', 'asp'), ['shortContext']);
  const { hasExited } = sut.actions;
  let since;
  sut.actions.hasExited = () => hasExited() && sut.clock.now() > (since ??= sut.clock.now());
  expect((await replayed(sut, file)).findings).toMatchObject([{ kind: 'crash' }]);
});
