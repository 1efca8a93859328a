// Campaigns against a small C gateway, built with AFL++'s compiler, with a sanitizer, and with neither.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { freePort, sigspec, start, workspace } from '../cli/cli.js';
import { smallSettings } from '../generators/support.js';

const SOURCE = fileURLToPath(new URL('small-gateway.c', import.meta.url));

async function gateway(compiler: string, ...flags: string[]) {
  const port = await freePort();
  const actions = { start: `exec ./gateway ${port}` };
  const made = workspace(smallSettings('m3ua', 'sgp', { transport: { kind: 'tcp', port }, actions }));
  const env = { ...process.env, AFL_QUIET: '1', AFL_DONT_OPTIMIZE: '1' };
  execFileSync(compiler, ['-O0', '-g', ...flags, SOURCE, '-o', join(made.folder, 'gateway')], { env });
  return made;
}

/** Fuzzes until a crash is listed, for 120 s at most, and replays that. */
async function crashOf({ folder, results }, ...flags: string[]) {
  const { child, printed, ended } = start(['fuzz', 'sut.yaml', '--time', '120s', '--seed', '1', ...flags], folder);
  await Promise.race([printed('crash/'), ended]);
  child.kill('SIGINT');
  await ended;
  const [run] = results().runs;
  const crash = run.cases.flatMap(({ findings }) => findings).find(({ kind }) => kind === 'crash');
  const replay = await sigspec(
    ['replay', 'sut.yaml', `sigspec-results/${crash?.reproducer}`, '--out', 'again'],
    folder,
  );
  expect(replay.status).toBe(1);
  return { run, crash };
}

test('--guided finds four octets that are compared one by one, and the next campaign goes on from its corpus', async () => {
  const sut = await gateway('afl-cc');
  const { run, crash } = await crashOf(sut, '--guided');
  expect(crash).toMatchObject({
    message: expect.stringMatching(/Assertion .*the four octets/),
    stimulus: expect.stringContaining('539c37d1'),
  });
  const kept = readdirSync(join(sut.folder, 'sigspec-corpus', 'guided-m3ua-sgp')).length;
  await sigspec(['fuzz', 'sut.yaml', '--guided', '--inputs', String(20 * kept), '--seed', '2'], sut.folder);
  // All but the way into the assertion.
  expect(sut.results().runs[0].fuzz.edges).toBeGreaterThanOrEqual(run.fuzz.edges - 2);
}, 240_000);

test('--guided says so if the SUT never writes to the map', async () => {
  const { status, stdout } = await sigspec(['fuzz', 'sut.yaml', '--guided'], (await gateway('gcc')).folder);
  expect({ status, stdout }).toEqual({ status: 2, stdout: expect.stringContaining('never wrote to the coverage map') });
});

test('undefined behaviour that the gateway lives through is a finding', async () => {
  const { crash } = await crashOf(await gateway('gcc', '-fsanitize=shift'));
  expect(crash.message).toMatch(/Destination State Audit.*small-gateway.c:\d+:\d+: runtime error: shift exponent/);
}, 240_000);
