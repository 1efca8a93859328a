import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { freePort, listen, SIGSPEC, sigspec, start, workspace } from '../cli.js';

function gateway(port: number, more: object = {}) {
  return {
    protocol: 'm3ua',
    role: 'sgp',
    transport: { kind: 'tcp', host: '127.0.0.1', port },
    applicationServers: [{ routingContext: 10, trafficMode: 'override', pointCode: 10, asps: [{ id: 1 }, { id: 2 }] }],
    patience: { reply: '1s', silence: '30ms' },
    ...more,
  };
}

async function served(more: object = {}) {
  const space = workspace(gateway(await freePort(), more));
  await start(['serve', 'sut.yaml'], space.folder).printed('listening');
  return space;
}

const verdicts = (run) => Object.fromEntries(run.cases.map(({ id, verdict }) => [id, verdict]));

describe('a SUT that cannot be judged', () => {
  test.each([
    ['absent', undefined, 'cannot be reached'],
    ['mute', (socket) => socket.resume(), 'answers nothing'],
    ['hangs up', (socket) => socket.end(), 'closes it without a word'],
  ])('%s: passes no case, and the run says so without trying each', async (_, accept, words) => {
    let associations = 0;
    const port = accept ? (await listen((socket) => (associations++, accept(socket)))).port : await freePort();
    const { folder, results } = workspace(gateway(port, { patience: { reply: '200ms' } }));
    const { status, stdout } = await sigspec(['run', 'sut.yaml'], folder);
    const [run] = results().runs;
    expect(status).toBe(2);
    expect(stdout).toContain(words);
    expect(run.complete).toBe(false);
    expect(new Set(Object.values(verdicts(run)))).toEqual(new Set(['inconclusive', 'skipped']));
    // One that hangs up may be starting, and so is tried for as long as a reply may take.
    expect(associations).toBeLessThan(words.includes('closes') ? 6 : 3);
  });

  test('one that only echoes what it is sent passes no case', async () => {
    const { port } = await listen((socket) => socket.pipe(socket));
    const { folder, results } = workspace(
      gateway(port, { patience: { reply: '50ms', silence: '10ms', connect: '200ms' }, timers: { recovery: '100ms' } }),
    );
    expect((await sigspec(['run', 'sut.yaml'], folder)).status).toBe(1);
    expect(Object.values(verdicts(results().runs[0]))).not.toContain('pass');
  });
});

test('the reference passes over TCP, and every report is written', async () => {
  const { folder, results } = await served();
  const { status, stdout } = await sigspec(['run', 'sut.yaml', '--only', 'aspsm', '--only', 'heartbeat/echo*'], folder);
  expect(status, stdout).toBe(0);
  expect(verdicts(results().runs[0])).toMatchObject({
    'aspsm/up': 'pass',
    'aspsm/up-blocked': 'skipped',
    'heartbeat/echo-13-octets': 'pass',
  });
  for (const file of ['index.html', 'junit.xml', 'trace.pcapng', 'allure-results', 'manifest.json'])
    expect(existsSync(join(folder, 'sigspec-results', file))).toBe(true);
});

test('a failure shows its section, both messages and the command that runs it again; --bail stops there', async () => {
  const port = await freePort();
  const server = workspace(
    gateway(port, {
      applicationServers: [{ routingContext: 10, trafficMode: 'loadshare', asps: [{ id: 1 }, { id: 2 }] }],
    }),
  );
  await start(['serve', 'sut.yaml'], server.folder).printed('listening');
  const { folder, results } = workspace(gateway(port));
  const { status, stdout } = await sigspec(['run', 'sut.yaml', '--only', 'asptm/*', '--bail', '--force'], folder);
  expect(status).toBe(1);
  for (const text of [
    '4.3.4.3',
    'ASP Active Ack',
    'Unsupported Traffic Mode',
    'sigspec run sut.yaml --only asptm/active-override',
  ])
    expect(stdout).toContain(text);
  expect(results().runs[0]).toMatchObject({
    complete: false,
    cases: [{ verdict: 'pass' }, { id: 'asptm/active-override', verdict: 'fail' }],
  });
});

test('a context that the SUT refuses stops the run, and doctor names the same key', async () => {
  const port = await freePort();
  await start(['serve', 'sut.yaml'], workspace(gateway(port, { timers: { recovery: '200ms' } })).folder).printed(
    'listening',
  );
  const wrong = workspace(gateway(port, { applicationServers: [{ routingContext: 11, asps: [{ id: 1 }] }] }));
  for (const command of ['run', 'doctor']) {
    const { status, stdout } = await sigspec([command, 'sut.yaml'], wrong.folder);
    expect(status).toBe(2);
    expect(stdout).toMatch(/sut\.yaml:\d+:\d+: applicationServers\[0\]\.routingContext: is 11, .* it names 10/);
  }
  expect(wrong.results().runs[0].cases.flatMap(({ findings }) => findings)).toEqual([]);

  const right = workspace(gateway(port));
  expect(await sigspec(['doctor', 'sut.yaml'], right.folder)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('timers.recovery: '),
  });
  await sigspec(['run', 'sut.yaml', '--only', 'aspsm/up*', '--exclude', 'aspsm/up-*'], right.folder);
  expect(right.results().runs[0]).toMatchObject({
    exclude: ['aspsm/up-*'],
    cases: [{ id: 'aspsm/up', verdict: 'pass' }],
  });
});

test('merged shards equal the whole run, and a missing shard is reported', async () => {
  const { folder, results } = await served();
  const run = (...args) => sigspec(['run', 'sut.yaml', '--only', 'aspsm/up*', ...args], folder);
  await run('--out', 'whole');
  await run('--shard', '1/2', '--out', 'one');
  await run('--shard', '2/2', '--out', 'two');
  expect((await sigspec(['report', 'two', 'one', '--out', 'merged'], folder)).status).toBe(0);
  expect(results('merged').runs.map((each) => Object.entries(verdicts(each)))).toEqual([
    Object.entries(verdicts(results('whole').runs[0])),
  ]);
  const partial = await sigspec(['report', 'one', '--out', 'partial'], folder);
  expect(partial.status).toBe(2);
  expect(partial.stdout).toMatch(/missing/i);
});

test.each(['SIGINT', 'SIGKILL'] as const)('%s leaves the finished cases, marked incomplete', async (signal) => {
  const { folder, results } = await served();
  const { child, printed, ended } = start(['run', 'sut.yaml'], folder);
  await printed('aspsm/up-wrong-version');
  child.kill(signal);
  const { status } = await ended;
  const [run] = results().runs;
  expect(status).toBe(signal === 'SIGINT' ? 2 : null);
  expect(run.complete).toBe(false);
  expect(verdicts(run)['aspsm/up']).toBe('pass');
  expect(run.cases.length).toBeLessThan(run.planned.selected);
});

test('Ctrl-C ends the SUT that the run started', async () => {
  const { folder } = workspace(
    gateway(await freePort(), {
      actions: { start: `echo $$ > pid; exec ${SIGSPEC} serve sut.yaml` },
      patience: { connect: '60s' },
    }),
  );
  const { child, printed, ended } = start(['run', 'sut.yaml'], folder);
  await printed('aspsm/up-repeated');
  child.kill('SIGINT');
  await ended;
  expect(() => process.kill(Number(readFileSync(join(folder, 'pid'), 'utf8')), 0)).toThrow('ESRCH');
});

test.each([
  [['run', 'nothing.yaml'], 'nothing.yaml'],
  [['run', 'sut.yaml', '--only', 'no-such-case'], 'No case matches'],
  [['run', 'sut.yaml', '--exclude', 'no-such-case'], 'No case matches --exclude'],
  [['run', 'sut.yaml', '--only', 'aspsm/up', '--exclude', 'aspsm'], 'leaves no case'],
  [['list', '--exclude', 'no-such-case'], 'Nothing matches --exclude'],
  [['run', 'sut.yaml', '--shard', '3/2'], '--shard takes I/N'],
  [['run', 'sut.yaml', '--no-such-flag'], 'unknown option'],
  [['no-such-command'], 'unknown command'],
])('%j is refused with status 2 and no stack trace', async (args, words) => {
  const { status, stderr } = await sigspec(args, workspace(gateway(1)).folder);
  expect(status).toBe(2);
  expect(stderr).toContain(words);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('list shows cases, and requirements with their coverage', async () => {
  const cases = await sigspec(['list', '--protocol', 'M3UA', '--role', 'sgp', '--exclude', 'asptm', '--json']);
  expect(cases.stdout).not.toContain('"asptm/');
  expect(JSON.parse(cases.stdout)).toContainEqual(
    expect.objectContaining({ id: 'aspsm/up', covers: ['asp-up-acknowledged'] }),
  );
  const requirements = await sigspec(['list', '--requirements', '--only', 'error-never-answers-error']);
  expect(requirements.stdout).toContain('RFC 4666 3.8.1  MUST');
  expect(requirements.stdout).toContain('page 63, paragraph 8; basis: keyword');
  expect(requirements.stdout).toContain('errors/error-without-code-unanswered');
  expect(requirements.stdout).not.toContain('RFC 3868 3');
});
