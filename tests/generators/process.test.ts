// Campaigns against a SUT process on loopback. Each ends once it has found what was planted.
import { rmSync } from 'node:fs';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { loadReproducer } from '../../generators/campaign/reproducer.js';
import { sendsOf } from '../../generators/script.js';
import { externalSut } from '../../harness/sut/sut.js';
import { freePort } from '../cli/cli.js';
import type { PlantName } from './plants.js';
import { buildPlanted, freeUdpPort } from './process.js';
import { campaign, replayed, scratch, smallProfile } from './support.js';

const folder = scratch();
const process = buildPlanted();
afterAll(() => {
  rmSync(folder, { recursive: true });
  process.remove();
});

const patience = { reply: '1s' };
const tcp = async () => ({ kind: 'tcp', port: await freePort() });
const sctpUdp = async () => ({ kind: 'sctp-udp', udpPort: await freeUdpPort() });

test('over TCP, a SUT that sigspec starts: each crash and hang is found, shrunk and replayed', async () => {
  const names: PlantName[] = ['zeroLength', 'nested', 'sequence'];
  const settings = { transport: await tcp(), patience };
  const start = process.command(smallProfile('m3ua', 'sgp', settings), names);
  const profile = smallProfile('m3ua', 'sgp', { ...settings, actions: { start } });
  const { ids, findings } = await campaign(await externalSut(profile), folder, { enough: names.length });
  expect(ids).toEqual(['crash/aspia-daud-aspac', 'crash/destination-point-code-short-value', 'hang/length-under-4']);
  for (const { kind, reproducer, message } of findings) {
    expect(sendsOf(loadReproducer(reproducer!).steps)).toHaveLength(message.includes(', then') ? 3 : 1);
    expect((await replayed(await externalSut(profile), reproducer!)).findings).toMatchObject([{ kind }]);
  }
});

test.each([
  ['sgp', sctpUdp],
  ['asp', tcp],
])('a supervisor does not hide the crash of an %s, and a legal close is none', async (role, transport) => {
  const profile = smallProfile('sua', role, { transport: await transport(), patience });
  onTestFinished(await process.run(profile, ['closesOnGarbage', 'shortContext'], true));
  const { ids } = await campaign(await externalSut(profile), folder, { enough: 1 });
  expect(ids).toEqual(['crash/routing-context-short-value']);
});

test('over TCP, the unchanged reference draws no finding, though framing is lost again and again', async () => {
  const profile = smallProfile('m2ua', 'sgp', { transport: await tcp() });
  onTestFinished(await process.run(profile, []));
  const { run, findings } = await campaign(await externalSut(profile), folder, { inputs: 1000 });
  expect(findings).toEqual([]);
  expect(run.complete).toBe(true);
  expect(run.fuzz!.coverage.anomalies.covered).toBe(run.fuzz!.coverage.anomalies.total);
});
