import { once } from 'node:events';
import { chmodSync, mkdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createMachine } from '../../harness/reference/machine.js';
import { requestAction, valuesIn } from '../../harness/serve/control-client.js';
import { checkRequest } from '../../harness/serve/control-requests.js';
import { MAX_CLIENTS, openControl } from '../../harness/serve/control-server.js';
import { controlPath, MAX_REQUEST } from '../../harness/serve/control-socket.js';
import { DeliveryLog, MAX_DELIVERED } from '../../harness/serve/delivery-log.js';
import { referenceProfile } from '../../suites/reference-profiles.js';
import { workspace } from '../cli/cli.js';

afterEach(() => void vi.unstubAllEnvs());

function profileFile() {
  const { folder } = workspace({});
  vi.stubEnv('TMPDIR', folder);
  return join(folder, 'sut.yaml');
}

async function served(perform = async (request) => JSON.stringify(request)) {
  const file = profileFile();
  const control = await openControl(file, perform);
  onTestFinished(() => control.close());
  return file;
}

const ALIVE = { action: 'alive', values: {} };

describe('the control socket', () => {
  test('carries a request, under any name of the file, in a folder for this user alone', async () => {
    const file = await served();
    symlinkSync(file, `${file}.link`);
    const request = { action: 'send', values: { data: 'é\n'.repeat(40_000) } };
    expect(JSON.parse(await requestAction(`${file}.link`, request))).toEqual(request);
    expect(statSync(dirname(controlPath(file))).mode & 0o777).toBe(0o700);
  });

  test('is refused in a folder that others can enter', () => {
    const file = profileFile();
    chmodSync(dirname(controlPath(file)), 0o755);
    expect(() => controlPath(file)).toThrow('only you can enter');
  });

  test('keeps its path short enough under a long TMPDIR', () => {
    const file = profileFile();
    const long = join(dirname(file), 'x'.repeat(100));
    mkdirSync(long);
    vi.stubEnv('TMPDIR', long);
    expect(controlPath(file).length).toBeLessThan(104);
  });

  test('replaces what a dead process left, and not what a live one holds', async () => {
    const file = profileFile();
    writeFileSync(controlPath(file), '');
    await expect(requestAction(file, ALIVE)).rejects.toThrow('Nothing serves');
    const control = await openControl(file, async () => 'first');
    await expect(openControl(file, async () => 'second')).rejects.toThrow('Another sigspec serve');
    expect(await requestAction(file, ALIVE)).toBe('first');
    await control.close();
    await expect(requestAction(file, ALIVE)).rejects.toThrow('Nothing serves');
  });

  test.each([
    ['no JSON', 'hello\n', 'not JSON'],
    ['null', 'null\n', 'has an'],
    ['a value that is no text', '{"action":"send","values":{"opc":1}}\n', 'of text'],
    ['an endless line', 'x'.repeat(2 * MAX_REQUEST), 'longer than'],
  ])('answers %s with an error, and goes on', async (_, text, error) => {
    const file = await served();
    const socket = connect(controlPath(file)).on('error', () => undefined);
    socket.write(text);
    expect(JSON.parse((await once(socket, 'data'))[0]).error).toContain(error);
    socket.destroy();
    expect(await requestAction(file, ALIVE)).toContain('alive');
  });

  test('drops idle connections to let an action in', async () => {
    const file = await served();
    const idle = Array.from({ length: MAX_CLIENTS + 10 }, () => connect(controlPath(file)).resume());
    await Promise.all(idle.slice(0, 10).map((socket) => once(socket, 'close')));
    expect(await requestAction(file, ALIVE)).toContain('alive');
  });

  test('is not waited on for ever', async () => {
    const file = await served(() => new Promise(() => undefined));
    await expect(requestAction(file, ALIVE, 20)).rejects.toThrow('did not answer');
  });
});

test('values are read from the environment', () => {
  expect(valuesIn({ SIGSPEC_ROUTING_CONTEXT: '7', HOME: '/' })).toEqual({ routingContext: '7' });
});

test.each([
  ['m3ua', 'sgp', 'link', {}, 'has no action "link"'],
  ['m3ua', 'sgp', 'constructor', {}, 'has no action'],
  ['m3ua', 'sgp', 'start', {}, 'sigspec serve itself'],
  ['m3ua', 'sgp', 'send', { data: 'abc' }, 'SIGSPEC_DATA has to be'],
  ['m3ua', 'sgp', 'send', { sls: '256' }, 'SIGSPEC_SLS has to be'],
  ['m3ua', 'sgp', 'destination', { state: 'available' }, 'SIGSPEC_POINT_CODE has to be'],
  ['m2ua', 'sgp', 'link', { event: 'melt' }, 'one of fail, stall, congestion, rpo-enter'],
] as const)('%s %s refuses %s %j', (protocol, role, action, values, message) => {
  const { config } = createMachine(referenceProfile(protocol, role));
  expect(() => checkRequest(config, { action, values })).toThrow(message);
});

test('the log of deliveries keeps the newest whole lines within its bound', () => {
  const log = new DeliveryLog();
  for (let n = 0; n < 100; n++)
    log.add({ kind: 'deliver', primitive: 'data', values: { n, data: 'ab'.repeat(20_000) }, because: '' });
  const text = log.take();
  expect(text.length).toBeLessThanOrEqual(MAX_DELIVERED);
  expect(text.split('\n').at(-2)).toMatch(/^data n=99 /);
  expect(text).toMatch(/^data n=/);
  expect(log.take()).toBe('');
});
