import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { contract } from '../transport/contract.js';
import { bundle } from './lab/bundle.js';
import { GATEWAY_ADDRESS, labFile, startLab, TESTER_ADDRESS, type ExecResult, type Lab } from './lab/lab.js';

const scripts = bundle('asp-up', 'contract-runner', 'echo', 'failover');
const limit = { timeoutMs: 120_000 };
const allOk = Object.fromEntries(Object.keys(contract).map((name) => [name, 'ok']));
const aspUpAck = ['01000304 stream 0 ppid 3'];
// Where the host has SCTP of its own, the raw stack cannot run, and these tests fail.
const userland = [
  ['sctp-udp', 'auto'],
  ['sctp', 'userland'],
] as const;

async function printed(running: Promise<ExecResult>) {
  const { status, stdout, stderr } = await running;
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

let host: Lab;
let guest: Lab;
const onHost = (name: string, ...values: string[]) => host.exec(scripts.command(name, ...values), limit);
const inGuest = (name: string, ...values: string[]) => guest.execInGuest(scripts.command(name, ...values), limit);

beforeAll(async () => {
  const config = labFile('osmo-stp.cfg');
  host = await startLab({ config });
  guest = await startLab({ config, tester: 'guest' });
});

afterAll(async () => {
  await host?.stop();
  await guest?.stop();
  scripts.remove();
});

describe('the contract', () => {
  test('raw IP', async () => {
    expect(await printed(onHost('contract-runner', 'sctp', 'userland', '127.0.0.1'))).toEqual(allOk);
  });

  test('TCP over IPv6', async () => {
    expect(await printed(onHost('contract-runner', 'tcp', 'auto', '::1'))).toEqual(allOk);
  });

  test.each(['127.0.0.1', '::1', '127.0.0.1 127.0.0.2', '::1 127.0.0.1'])('kernel on %s', async (hosts) => {
    expect(await printed(inGuest('contract-runner', 'sctp', 'kernel', ...hosts.split(' ')))).toEqual(allOk);
  });

  test('a multi-homed association outlives its first path', async () => {
    expect(await printed(inGuest('failover'))).toEqual({ echoed: 12 });
  });
});

describe('osmo-stp acknowledges ASP Up', () => {
  test.each(userland)('over %s, after every kind of ending', async (kind, stack) => {
    for (const ending of ['close', 'abort', 'vanish', 'close']) {
      expect((await printed(onHost('asp-up', kind, stack, ending, '20'))).replies).toEqual(aspUpAck);
    }
  });

  test.each(userland)('over %s, after a killed run', async (kind, stack) => {
    expect((await onHost('asp-up', kind, stack, 'die')).status).toBe(137);
    expect((await printed(onHost('asp-up', kind, stack, 'close', '3'))).replies).toEqual(aspUpAck);
  });

  test('over the kernel stack, which auto prefers', async () => {
    const result = await printed(inGuest('asp-up', 'sctp', 'auto', 'close', '20'));
    expect(result).toMatchObject({ transport: 'kernel SCTP', replies: aspUpAck });
  });

  test('and its console answers', async () => {
    expect(await host.console('show cs7 instance 0 asp')).toMatch(/m3ua-1 .*ASP_DOWN/);
  });
});

describe.each(userland)('%s against the kernel', (kind, stack) => {
  test('connects, and restarts', async () => {
    const listener = host.execInGuest(scripts.command('echo', 'sctp', 'kernel', 'listen', GATEWAY_ADDRESS), limit);
    expect(await printed(onHost('echo', kind, stack, 'connect', GATEWAY_ADDRESS))).toEqual(['echoed', 'echoed']);
    expect(await printed(listener)).toEqual(['accepted', 'restart', 'accepted', 'peer']);
  });

  test('listens, also for osmo-stp as an ASP', async ({ onTestFinished }) => {
    const config = join(host.folder, `asp-${kind}.cfg`);
    const asp = [
      'asp out 5000 0 m3ua',
      ` remote-ip ${TESTER_ADDRESS}`,
      ` local-ip ${GATEWAY_ADDRESS}`,
      ' role asp',
      ' sctp-role client',
    ];
    const server = ['as out m3ua', ' asp out', ' routing-key 10 0.1.2'];
    const instance = ['point-code 0.1.2', ...asp, ...server].map((line) => ` ${line}`);
    const encapsulate = kind === 'sctp-udp';

    const lab = await startLab({ encapsulate });
    onTestFinished(lab.stop);
    const listener = lab.exec(scripts.command('echo', kind, stack, 'listen', TESTER_ADDRESS), limit);
    const client = lab.execInGuest(scripts.command('echo', 'sctp', 'kernel', 'connect', TESTER_ADDRESS), limit);
    expect(await printed(client)).toEqual(['echoed']);
    expect(await printed(listener)).toEqual(['accepted', 'peer']);

    writeFileSync(config, ['line vty', ' no login', 'cs7 instance 0', ...instance, ''].join('\n'));
    const aspLab = await startLab({ config, encapsulate });
    onTestFinished(aspLab.stop);
    const first = aspLab.exec(scripts.command('echo', kind, stack, 'hear', TESTER_ADDRESS), limit);
    expect(await printed(first)).toEqual(['01000301']);
  });
});

test.each(userland)('two processes meet over %s on loopback, and both end', async (kind, stack) => {
  const listener = onHost('echo', kind, stack, 'listen', '127.0.0.1');
  expect(await printed(onHost('echo', kind, stack, 'connect', '127.0.0.1'))).toEqual(['echoed', 'echoed']);
  expect(await printed(listener)).toEqual(['accepted', 'restart', 'accepted', 'peer']);
});

describe('a stack that cannot run says what to do', () => {
  test.each([
    ['no kernel support', () => onHost('asp-up', 'sctp', 'kernel', 'close'), /modprobe sctp/],
    ['raw IP beside the kernel', () => inGuest('asp-up', 'sctp', 'userland', 'close'), /Set transport.stack/],
    [
      'no privilege',
      () => host.exec(['setpriv', '--bounding-set=-net_raw', ...scripts.command('asp-up', 'sctp', 'auto', 'close')]),
      /CAP_NET_RAW/,
    ],
    [
      'a foreign address, raw IP',
      () => onHost('echo', 'sctp', 'userland', 'listen', GATEWAY_ADDRESS),
      /does not belong/,
    ],
    ['a foreign address, UDP', () => onHost('echo', 'sctp-udp', 'auto', 'listen', GATEWAY_ADDRESS), /does not belong/],
    ['a foreign address, TCP', () => onHost('echo', 'tcp', 'auto', 'listen', GATEWAY_ADDRESS), /does not belong/],
    ['a foreign address, kernel', () => inGuest('echo', 'sctp', 'kernel', 'listen', '192.0.2.9'), /does not belong/],
  ])('%s', async (_name, run, advice) => {
    const { stderr } = await run();
    expect(/^UserError: .*/m.exec(stderr)?.[0]).toMatch(advice);
  });
});

test('a lab that stops leaves nothing behind', async () => {
  const lab = await startLab();
  const child = lab.spawn(['sleep', '600']);
  const exited = new Promise((resolve) => child.on('exit', (_status, signal) => resolve(signal)));
  await lab.stop();
  expect(await exited).toBe('SIGKILL');
  expect(execFileSync('ip', ['netns'], { encoding: 'utf8' })).not.toContain(lab.namespace);
  expect(existsSync(lab.folder)).toBe(false);
  await expect(lab.execInGuest(['true'])).rejects.toThrow(/has ended/);
});
