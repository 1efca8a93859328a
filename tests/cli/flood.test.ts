// Each sigspec here has a small heap, so one that kept what it is sent would die of it.
import { once } from 'node:events';
import { connect } from 'node:net';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { fromHex, toHex } from '../../harness/support/bytes.js';
import type { Transport } from '../../harness/transport/association.js';
import { freePort, listen, sigspec, start, workspace } from './cli.js';
import { flood, FLOODS, transportOf } from './flood.js';

const hosts = ['127.0.0.1'];
const gateway = (transport: object) => ({
  protocol: 'm3ua',
  role: 'sgp',
  transport,
  patience: { reply: '60s', connect: '2s' },
});

beforeEach(() => {
  vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=96');
  return () => void vi.unstubAllEnvs();
});

async function run(transport: object) {
  const { folder, results } = workspace(gateway(transport));
  const { status, stdout } = await sigspec(
    ['run', 'sut.yaml', '--only', 'aspsm/up', '--only', 'aspsm/up-repeated'],
    folder,
  );
  const { cases } = results().runs[0];
  const broken = [...new Set(cases.flatMap(({ findings }) => findings.map(({ requirement }) => requirement)))].sort();
  return { status, stdout, cases, broken };
}

async function runAgainst(kind: string, bytes: Uint8Array, most?: number) {
  const { transport, settings } = await transportOf(kind);
  const { port } = await transport.listen({ hosts, port: 0 }, (association) => void flood(association, bytes, most));
  return run({ ...settings, port });
}

describe('run', () => {
  test.each([
    ['tcp', 'heartbeats'],
    ['tcp', 'long DUNAs'],
    ['sctp-udp', 'Notifies'],
  ])('over %s, a flood of %s ends each case, and no reply is called missing', async (kind, name) => {
    const { cases, broken } = await runAgainst(kind, FLOODS[name]);
    expect(cases.map(({ verdict }) => verdict)).not.toContain('pass');
    expect(cases[1].reason).toContain('The SUT flooded ASP 1');
    expect(broken).not.toContain('asp-up-acknowledged');
  });

  test.each(['tcp', 'sctp-udp'])('over %s, a flood of garbage fails by its form', async (kind) => {
    const { status, broken } = await runAgainst(kind, FLOODS.garbage);
    expect([status, broken]).toEqual([1, expect.arrayContaining(['version-is-1'])]);
  });

  test('a Message Length of 4 GB is named as the fault, and the body that never came is not', async () => {
    const { status, broken } = await runAgainst('tcp', FLOODS['4 GB'], 1);
    expect([status, broken]).toEqual([1, ['message-length-correct']]);
  });

  test('a server of another protocol is not judged', async () => {
    const { port } = await listen((socket) => socket.write('SSH-2.0-Example\r\n'));
    const { status, stdout } = await run({ kind: 'tcp', host: hosts[0], port });
    expect([status, stdout]).toEqual([2, expect.stringContaining('no M3UA message, starting 5353482d')]);
  });
});

describe('serve', () => {
  async function serving(kind: string) {
    const { transport, settings } = await transportOf(kind);
    const port = await freePort();
    await start(['serve', 'sut.yaml'], workspace(gateway({ ...settings, port })).folder).printed('listening');
    return { transport, port, associate: () => transport.connect({ hosts, port, timeoutMs: 60_000 }) };
  }

  async function expectAnswer(associate: () => ReturnType<Transport['connect']>) {
    const association = await associate();
    association.send({ bytes: fromHex('0100030200000008'), ppid: 3 });
    const answer = await new Promise((resolve) =>
      association.attach({ packet: ({ bytes }) => resolve(toHex(bytes)), closed: resolve }),
    );
    expect(answer).toBe('0100030500000008');
  }

  test.each(['tcp', 'sctp-udp'])('over %s, answers one client while others flood it', async (kind) => {
    const { associate } = await serving(kind);
    const floods = await Promise.all(
      Object.values(FLOODS).map(async (bytes) => ({
        done: flood(await associate(), bytes, Math.min(1000, 5e5 / bytes.length)),
      })),
    );
    await expectAnswer(associate);
    await Promise.all(floods.map(({ done }) => done));
    await expectAnswer(associate);
  });

  test('drops clients that never read', async () => {
    const { port, associate } = await serving('tcp');
    const dropped = Array.from({ length: 12 }, async () => {
      const socket = connect(port, hosts[0]).on('error', () => undefined);
      onTestFinished(() => void socket.destroy());
      await once(socket.pause(), 'connect');
      while (!socket.destroyed) await new Promise((resolve) => socket.write(FLOODS['long heartbeats'], resolve));
    });
    await Promise.all(dropped);
    await expectAnswer(associate);
  });

  test('binds only to the address in its profile', async () => {
    const { port, transport } = await serving('tcp');
    await expect(transport.connect({ hosts: ['127.0.0.2'], port, timeoutMs: 60_000 })).rejects.toThrow(/refused/);
  });
});
