import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { once } from 'node:events';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { freePort, sigspec, start, workspace } from '../cli/cli.js';
import type { PlantName } from './plants.js';
import { buildPlanted } from './process.js';
import { smallProfile, smallSettings } from './support.js';

const process = buildPlanted();
afterAll(process.remove);

async function sutWith(names: PlantName[]) {
  const transport = { kind: 'tcp', port: await freePort() };
  const actions = { start: process.command(smallProfile('m3ua', 'sgp', { transport }), names) };
  return { port: transport.port, ...workspace(smallSettings('m3ua', 'sgp', { transport, actions })) };
}

test('Ctrl-C keeps the findings and leaves no SUT; a replay exits 1 while the fault is there, and 0 once it is not', async () => {
  const [faulty, mended] = [await sutWith(['shortContext']), await sutWith([])];
  const { child, printed, ended } = start(['fuzz', 'sut.yaml', '--time', '10min', '--seed', '1'], faulty.folder);
  await printed('crash/routing-context-short-value');
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 1, stderr: '' });
  await expect(once(connect(faulty.port, '127.0.0.1'), 'connect')).rejects.toThrow('ECONNREFUSED');

  const [run] = faulty.results().runs;
  expect(run).toMatchObject({ kind: 'fuzz', seed: 1, complete: false, stopReason: 'Interrupted' });
  const [finding] = run.cases[0].findings;
  expect(finding).toMatchObject({ kind: 'crash', stimulus: expect.stringMatching(/^0100/), observed: null });
  const reproducer = join(faulty.folder, 'sigspec-results', finding.reproducer);
  const replays = await Promise.all(
    [faulty, mended].map(({ folder }) => sigspec(['replay', 'sut.yaml', reproducer], folder)),
  );
  expect(replays.map(({ status }) => status)).toEqual([1, 0]);
  expect(faulty.results().runs[0].cases[0]).toMatchObject({ id: run.cases[0].id, verdict: 'fail' });
  expect(existsSync(reproducer)).toBe(true);
});

test('a campaign ends by itself with status 0, and with 2 if nothing listens or a flag is wrong', async () => {
  const sound = await sutWith([]);
  const absent = workspace(smallSettings('m3ua', 'sgp', { transport: { kind: 'tcp', port: await freePort() } }));
  const [passed, unreached, refused] = await Promise.all([
    sigspec(['fuzz', 'sut.yaml', '--time', '2s', '--shard', '2/3', '--out', 'out'], sound.folder),
    sigspec(['fuzz', 'sut.yaml'], absent.folder),
    sigspec(['fuzz', 'sut.yaml', '--time', '30'], absent.folder),
  ]);
  expect(passed.status).toBe(0);
  expect(sound.results('out').runs).toMatchObject([{ complete: true, shards: [{ index: 2, count: 3 }] }]);
  expect(unreached).toMatchObject({ status: 2, stdout: expect.stringContaining('cannot be reached') });
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/--time: .*without a unit/) });
});
