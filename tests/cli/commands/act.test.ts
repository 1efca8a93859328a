import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadProfile } from '../../../harness/profile/load.js';
import { createMachine } from '../../../harness/reference/machine.js';
import { actionsOf } from '../../../harness/serve/control-requests.js';
import { freePort, sigspec, start, workspace } from '../cli.js';

const EXAMPLES = fileURLToPath(new URL('../../../examples/profiles', import.meta.url));
const SLOW = { timeout: 120_000 };

/** An example, moved to a free TCP port and given time for a loaded machine. */
async function example(name: string, actions = {}) {
  const profile = parse(readFileSync(join(EXAMPLES, name), 'utf8'));
  const transport = { kind: 'tcp', host: '127.0.0.1', localHost: '127.0.0.1', port: await freePort() };
  const patience = { ...profile.patience, reply: '20s', connect: '60s' };
  return workspace({ ...profile, transport, patience, actions: { ...profile.actions, ...actions } });
}

const only = (...ids: string[]) => ids.flatMap((id) => ['--only', id]);
const verdicts = ({ runs: [{ cases }] }) => Object.fromEntries(cases.map(({ id, verdict }) => [id, verdict]));

test.each(readdirSync(EXAMPLES))('%s names only actions that serve has', (name) => {
  const profile = loadProfile(join(EXAMPLES, name));
  expect(['start', ...actionsOf(createMachine(profile).config)]).toEqual(
    expect.arrayContaining(Object.keys(profile.actions)),
  );
});

test('an action that works passes its case; one that fails or is missing does not', SLOW, async () => {
  const { folder, results } = await example('m3ua-sgp.yaml', {
    start: undefined,
    unblock: undefined,
    destination: 'SIGSPEC_STATE=sideways sigspec act sut.yaml',
  });
  const server = start(['serve', 'sut.yaml'], folder);
  await server.printed('listening');
  const second = sigspec(['serve', 'sut.yaml'], folder);
  const cases = only('traffic/from-asp-accepted', 'aspsm/up-blocked', 'destinations/congested');
  expect((await sigspec(['run', 'sut.yaml', ...cases], folder)).status).toBe(2);
  expect(verdicts(results())).toEqual({
    'traffic/from-asp-accepted': 'pass',
    'aspsm/up-blocked': 'skipped',
    'destinations/congested': 'inconclusive',
  });
  expect(JSON.stringify(results())).toContain('SIGSPEC_STATE has to be one of');
  expect(await second).toMatchObject({ status: 2, stderr: expect.stringContaining('Another sigspec serve') });

  expect(await sigspec(['act', 'sut.yaml', 'stop'], folder)).toEqual({ status: 0, stdout: '', stderr: '' });
  expect((await server.ended).status).toBe(0);
});

test('a run starts the SUT itself, over the socket of one that was killed', SLOW, async () => {
  const { folder, results } = await example('m2ua-sgp.yaml');
  const killed = start(['serve', 'sut.yaml'], folder);
  await killed.printed('listening');
  killed.child.kill('SIGKILL');
  await killed.ended;
  expect((await sigspec(['run', 'sut.yaml', ...only('aspsm/up-blocked')], folder)).status).toBe(0);
  expect(verdicts(results())).toEqual({ 'aspsm/up-blocked': 'pass' });
});
