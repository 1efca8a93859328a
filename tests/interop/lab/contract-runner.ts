// Holds a transport against the contract, and prints each check's failure or "ok" as JSON.
//   contract-runner.ts KIND STACK HOST...
import type { TransportSettings } from '../../../harness/profile/profile.js';
import { openTransport } from '../../../harness/transport/open.js';
import { contract, type Traits } from '../../transport/contract.js';
import { rig } from '../../transport/rig.js';

const [kind, stack, ...hosts] = process.argv.slice(2);
const settings = { kind, stack } as TransportSettings;
const raw = stack === 'userland';
const traits: Traits = { streams: kind !== 'tcp', vanish: raw, absent: raw ? 'timeout' : 'refused' };
const results: Record<string, string> = {};

for (const [name, check] of Object.entries(contract)) {
  const made = await rig(await openTransport(settings), await openTransport(settings), hosts);
  let timer: NodeJS.Timeout | undefined;
  const stalled = new Promise<string>((resolve) => (timer = setTimeout(resolve, 30_000, 'stalled')));
  results[name] = await Promise.race([check(made, traits).then(() => 'ok', String), stalled]);
  clearTimeout(timer);
  await made.close();
}
// The process must now end by itself: a socket or timer left behind fails the test.
console.log(JSON.stringify(results));
