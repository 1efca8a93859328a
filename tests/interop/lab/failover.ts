// Opens a multi-homed association inside the guest, takes the first address of each side away, and sends a message.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createKernelTransport } from '../../../harness/transport/native/kernel.js';
import { message, rig } from '../../transport/rig.js';

if (!readFileSync('/proc/cpuinfo', 'utf8').includes('User Mode Linux')) throw new Error('Run this in the guest only.');

const [hosts, localHosts] = [
  ['198.51.100.1', '203.0.113.1'],
  ['198.51.100.2', '203.0.113.2'],
];
const ip = (line: string) => execFileSync('ip', line.split(' '));
for (const host of [...hosts, ...localHosts]) ip(`addr add ${host}/32 dev lo`);

const transport = createKernelTransport();
const { near, far } = await (await rig(transport, transport, hosts)).pair({ localHosts });
// Heartbeats must first confirm the second path.
await sleep(2000);
for (const host of [hosts[0], localHosts[0]]) ip(`route del table local ${host}`);
near.association.send({ bytes: message(12) });
far.association.send(await far.packets.take());
console.log(JSON.stringify({ echoed: (await near.packets.take()).bytes.length }));
await transport.close();
