// Sends ASP Up from each of several ports, round after round, and prints the distinct first replies as JSON.
//   asp-up.ts KIND STACK ENDING [ROUNDS]
// ENDING is close, abort, vanish, or die (the process kills itself with its associations open).
import type { TransportSettings } from '../../../harness/profile/profile.js';
import { fromHex, toHex } from '../../../harness/support/bytes.js';
import type { Packet } from '../../../harness/transport/association.js';
import { openTransport } from '../../../harness/transport/open.js';

const [kind, stack, ending, rounds = '1'] = process.argv.slice(2);
const peer = { hosts: ['192.0.2.2'], port: 2905, localHosts: ['192.0.2.1'] };
const transport = await openTransport({ ...peer, kind, stack, listen: false, udpPort: 9899 } as TransportSettings);
const replies = new Set<string>();
const started = performance.now();

for (let round = 0; round < Number(rounds); round++) {
  for (const localPort of [3001, 3003]) {
    const association = await transport.connect({ ...peer, localPort, timeoutMs: 5000 });
    const { bytes, stream, ppid } = await new Promise<Packet>((resolve, reject) => {
      association.attach({ packet: resolve, closed: ({ cause }) => reject(new Error(`${cause} in round ${round}`)) });
      association.send({ bytes: fromHex('0100030100000008'), stream: 0, ppid: 3 });
    });
    replies.add(`${toHex(bytes.subarray(0, 4))} stream ${stream} ppid ${ppid}`);
    if (ending !== 'die') await association[ending as 'close' | 'abort' | 'vanish']!();
  }
}
const ms = Math.round(performance.now() - started);
console.log(JSON.stringify({ transport: transport.description, replies: [...replies], ms }));
// Waits first, so that the peer has nothing left to send to the dead socket.
if (ending === 'die') setTimeout(() => process.kill(process.pid, 'SIGKILL'), 300);
else await transport.close();
