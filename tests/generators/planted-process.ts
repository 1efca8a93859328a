// A SUT process: the reference with faults planted. Its arguments are a resolved profile, as JSON, and their names.
import { createMachine } from '../../harness/reference/machine.js';
import { realClock } from '../../harness/support/clock.js';
import { LiveNode } from '../../harness/serve/live-node.js';
import { serve } from '../../harness/serve/serve.js';
import { openTransport } from '../../harness/transport/open.js';
import { planted, type PlantName } from './plants.js';

const [json, ...names] = process.argv.slice(2);
const profile = JSON.parse(json!);
const fate = {
  crash: () => process.kill(process.pid, 'SIGKILL'),
  hang: () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
};
const node = new LiveNode(createMachine(profile), realClock);
const adopt = node.adopt.bind(node);
node.adopt = (association) => adopt(planted(association, names as PlantName[], fate));
await serve(node, profile, await openTransport(profile.transport), realClock, (error) => {
  throw error;
});
console.log('listening');
