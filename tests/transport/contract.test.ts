import { describe, test } from 'vitest';
import { createMemoryTransport } from '../../harness/transport/memory.js';
import { createTcpTransport } from '../../harness/transport/tcp.js';
import { createUdpTransport } from '../../harness/transport/userland/udp.js';
import { contract, type Traits } from './contract.js';
import { fixedPort, rig, type Rig } from './rig.js';

const sctp: Traits = { streams: true, vanish: true, absent: 'refused' };
const tcp: Traits = { streams: false, vanish: false, absent: 'refused' };

function memoryRig(streams?: number) {
  const transport = createMemoryTransport({ streams });
  return rig(transport, transport);
}

const transports: [string, Traits, () => Promise<Rig>][] = [
  ['memory', sctp, memoryRig],
  ['memory without streams', tcp, () => memoryRig(0)],
  ['TCP', tcp, () => rig(createTcpTransport(), createTcpTransport())],
  [
    'SCTP over UDP',
    sctp,
    (udpPort = fixedPort()) => rig(createUdpTransport({ udpPort }), createUdpTransport({ udpPort })),
  ],
];

describe.each(transports)('%s', (_name, traits, makeRig) => {
  test.for(Object.entries(contract))('%s', async ([, check], { onTestFinished }) => {
    const made = await makeRig();
    onTestFinished(made.close);
    await check(made, traits);
  });
});
