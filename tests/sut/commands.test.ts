// A profile's commands, as real processes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { loadProfile, resolveProfile } from '../../harness/profile/load.js';
import { exitStatus } from '../../harness/results/outcome.js';
import { runSuite } from '../../harness/runner/run.js';
import { serveReference } from '../../harness/serve/serve-reference.js';
import { CommandActions } from '../../harness/sut/command-actions.js';
import { externalSut } from '../../harness/sut/sut.js';
import { suite } from '../../suites/index.js';
import { purpose } from '../../suites/kit.js';
import { freePort, workspace } from '../cli/cli.js';
import { buildPlanted } from '../generators/process.js';

const planted = buildPlanted();
afterAll(planted.remove);

async function settings(role = 'sgp') {
  return {
    protocol: 'm3ua',
    role,
    transport: { kind: 'tcp', port: await freePort() },
    applicationServers: [{ routingContext: 1, trafficMode: 'override', asps: [{ id: 1 }] }],
    timers: { recovery: '200ms', ack: '2s' },
    patience: { connect: '60s' },
  };
}

/** The reference, running already, judged with these actions. */
async function judgeRunning(actions, options, role?, more = {}) {
  const plain = await settings(role);
  const served = await serveReference(resolveProfile(plain));
  onTestFinished(() => served.stop());
  return runSuite(await externalSut(resolveProfile({ ...plain, ...more, actions })), suite, options);
}

const lives = (pid: number) => {
  try {
    return process.kill(pid, 0) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
};

test('a start that fails late does not let an older process on its port be certified', async () => {
  const run = await judgeRunning(
    { start: 'sleep 0.6; echo "bind: address in use" >&2; exit 1' },
    { only: ['aspsm/up'] },
  );
  expect(run.stopReason).toMatch(/actions\.start exited with status 1: bind: address in use\. Another process answers/);
  expect(run.cases).toMatchObject([{ verdict: 'inconclusive' }]);
  expect(exitStatus([run])).toBe(2);
});

test('nor an older process that connects, whose cases are then void', async () => {
  const { folder } = workspace({});
  const flag = join(folder, 'fail');
  const plain = await settings('asp');
  const served = await serveReference(resolveProfile(plain));
  onTestFinished(() => served.stop());
  const start = `until [ -e '${flag}' ]; do sleep 0.05; done; echo "no licence" >&2; exit 1`;
  const sut = await externalSut(resolveProfile({ ...plain, actions: { start, up: `touch '${flag}'` } }));
  const fails = purpose({
    id: 'own/start-fails',
    summary: 'Has the start command fail.',
    covers: ['heartbeat-acknowledged'],
    async run({ peers }) {
      await peers.down();
      await sut.actions.run('up');
      await vi.waitUntil(() => sut.actions.hasExited!(), { timeout: 30_000 });
    },
  });
  const first = suite.purposes.find(({ id }) => id === 'asp-requests/up');
  const run = await runSuite(sut, { ...suite, purposes: [first, fails] });
  expect(run.cases.map(({ verdict, findings }) => [verdict, findings])).toEqual(Array(2).fill(['inconclusive', []]));
  expect(run.stopReason).toContain('no licence');
});

test('a stop that hangs is reported with its output', async () => {
  const actions = { start: 'true', stop: 'echo "waiting for the lock"; sleep 60' };
  const run = await judgeRunning(actions, { only: ['aspsm/up'] }, 'sgp', { patience: { action: '1s' } });
  expect(run.notes).toContainEqual(
    expect.stringMatching(/actions\.stop did not end within 1 s .*waiting for the lock/),
  );
});

test('an action that exits with status 77 skips its case', async () => {
  const actions = { send: 'echo "no SS7 side" >&2; exit 77' };
  const run = await judgeRunning(actions, { only: ['traffic/reaches-active-asp'] });
  expect(run.cases).toMatchObject([
    { verdict: 'skipped', reason: expect.stringMatching(/not supported: no SS7 side/) },
  ]);
});

test('the children of an action end with the run', async () => {
  const { folder } = workspace({ ...(await settings()), actions: { send: 'sleep 600 & echo $!' } });
  const actions = new CommandActions(loadProfile(join(folder, 'sut.yaml')));
  const pid = Number(await actions.run('send'));
  expect(lives(pid)).toBe(true);
  await actions.close();
  await vi.waitUntil(() => !lives(pid), { timeout: 10_000 });
});

test('a crash has the last output and the signal as its log, and the next case a new process', async () => {
  const plain = await settings();
  const start = planted.command(resolveProfile(plain), ['shortContext']);
  const kills = purpose({
    id: 'own/kills',
    summary: 'Sends a Routing Context of no octets.',
    covers: ['error-parameter-field'],
    async run({ peers }) {
      const asp = await peers.inactive();
      asp.sendBytes(Buffer.from('010004010000000c00060004', 'hex'));
      await asp.expect('ERR');
    },
  });
  const sound = suite.purposes.find(({ id }) => id === 'asptm/active');
  const sut = await externalSut(resolveProfile({ ...plain, actions: { start } }));
  expect((await runSuite(sut, { ...suite, purposes: [kills, sound] })).cases).toMatchObject([
    { findings: [{ kind: 'crash', requirement: 'no-crash', log: 'listening\n[actions.start was ended by SIGKILL]' }] },
    { verdict: 'pass' },
  ]);
});
