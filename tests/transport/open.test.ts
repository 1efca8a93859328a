import { expect, onTestFinished, test } from 'vitest';
import type { TransportSettings } from '../../harness/profile/profile.js';
import { UserError } from '../../harness/support/errors.js';
import { openTransport } from '../../harness/transport/open.js';
import { fixedPort, rig } from './rig.js';

async function open(kind: TransportSettings['kind']) {
  const transport = await openTransport({
    kind,
    stack: 'auto',
    hosts: [],
    port: 0,
    localHosts: [],
    listen: false,
    udpPort: fixedPort(),
  });
  onTestFinished(() => transport.close());
  return transport;
}

test.each(['tcp', 'sctp-udp'] as const)('%s resolves host names', async (kind) => {
  const transport = await open(kind);
  const { connect } = await rig(transport, transport, ['localhost']);
  expect((await connect({ localHosts: ['localhost'] })).remoteHost).toBe('127.0.0.1');
});

test.each([
  ['tcp', ['127.0.0.1', '127.0.0.2'], /one address for each side/],
  ['sctp-udp', ['127.0.0.1', '127.0.0.2'], /one address for each side/],
  ['sctp-udp', ['::1'], /Give an IPv4 address/],
] as const)('%s refuses %j and says what to do', async (kind, hosts, advice) => {
  const transport = await open(kind);
  const attempts = [
    () => transport.connect({ hosts, port: 2905, timeoutMs: 100 }),
    () => transport.listen({ hosts, port: 0 }, () => undefined),
  ];
  for (const attempt of attempts) {
    await expect(attempt()).rejects.toThrow(UserError);
    await expect(attempt()).rejects.toThrow(advice);
  }
});
