// One end of many round trips. It prints what `path` said of them as JSON.
//   path.ts KIND STACK listen HOST
//   path.ts KIND STACK connect HOST
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { TransportSettings } from '../../../harness/profile/profile.js';
import type { Association } from '../../../harness/transport/association.js';
import { openTransport } from '../../../harness/transport/open.js';
import { message, watch } from '../../transport/rig.js';

const ROUNDS = 100;
const [kind, stack, side, ...hosts] = process.argv.slice(2);
const transport = await openTransport({ kind, stack, udpPort: 9899 } as TransportSettings);
const place = { hosts, port: 5000, timeoutMs: 60_000 };

async function meet(): Promise<Association> {
  if (side === 'listen') return new Promise((resolve) => void transport.listen(place, resolve));
  // The other end may not listen yet.
  return transport.connect(place).catch(() => sleep(100).then(meet));
}

const { association, packets, closed } = watch(await meet());
let [recovered, losses] = [false, 0];
for (let round = 0; round < ROUNDS; round++) {
  const packet = { bytes: message(16, round), stream: round % 3, ppid: 3, ...(round % 2 ? { unordered: true } : {}) };
  if (side === 'listen') assert.deepEqual(await packets.take(), packet);
  association.send(packet);
  recovered ||= association.path!().recovering;
  losses = association.path!().losses;
  if (side === 'connect') assert.deepEqual(await packets.take(), packet);
}
await (side === 'connect' ? association.close() : closed);
await transport.close();
console.log(JSON.stringify({ awaitedSack: recovered, sawLoss: losses > 0 }));
