// One end of an exchange between two stacks. It prints what happened as JSON.
//   echo.ts KIND STACK listen HOST   echoes, until an association ends by other means than a restart
//   echo.ts KIND STACK connect HOST  checks the echo of short and long messages; restarts once if it can
//   echo.ts KIND STACK hear HOST     listens, and gives the first four octets of the first message
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { TransportSettings } from '../../../harness/profile/profile.js';
import { toHex } from '../../../harness/support/bytes.js';
import type { Packet } from '../../../harness/transport/association.js';
import { openTransport } from '../../../harness/transport/open.js';
import { Mailbox, message, watch } from '../../transport/rig.js';

const [kind, stack, side, ...hosts] = process.argv.slice(2);
const transport = await openTransport({ kind, stack, udpPort: 9899 } as TransportSettings);
const port = 5000;
const events: string[] = [];

async function connect() {
  for (const deadline = Date.now() + 60_000; ; await sleep(100)) {
    try {
      return await transport.connect({ hosts, port, localPort: 5001, timeoutMs: 2000 });
    } catch (thrown) {
      if (Date.now() > deadline) throw thrown;
    }
  }
}

async function exchange() {
  const { association, packets } = watch(await connect());
  const sent = [8, 65536, 100, 262144, 12].map((length, stream) => ({ bytes: message(length), stream, ppid: 3 }));
  for (const packet of sent) association.send(packet);
  for (const packet of sent) assert.deepEqual(await packets.take(), packet);
  events.push('echoed');
  return association;
}

if (side === 'listen') {
  await new Promise<void>((resolve, reject) => {
    const listening = transport.listen({ hosts, port }, (association) => {
      events.push('accepted');
      association.attach({
        packet: (packet) => association.send(packet),
        closed: ({ cause }) => events.push(cause) && cause !== 'restart' && resolve(),
      });
    });
    listening.catch(reject);
  });
} else if (side === 'hear') {
  // Of any association: osmo-stp may shut its first one down unused.
  const packets = new Mailbox<Packet>();
  await transport.listen({ hosts, port }, (association) => association.attach({ packet: packets.put, closed() {} }));
  const { bytes } = await packets.take();
  events.push(toHex(bytes.subarray(0, 4)));
} else {
  let association = await exchange();
  if (association.vanish) association = await association.vanish().then(exchange);
  await association.close();
}
await transport.close();
console.log(JSON.stringify(events));
