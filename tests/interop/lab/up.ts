// Starts a lab for manual work: npx tsx tests/interop/lab/up.ts [CONFIG] [--encapsulate] [--supervise]
// It prints the name of the namespace, for `ip netns exec`, and stays until SIGTERM or Ctrl-C.
import { existsSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { messageOf } from '../../../harness/support/errors.js';
import { labFile, startLab } from './lab.js';

/** npx does not pass SIGTERM on, but the shell that it runs tsx in, our grandparent, does end. */
function whenNpxEnds(stop: () => void): void {
  if (process.env.npm_command !== 'exec') return;
  const shell = /^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${process.ppid}/status`, 'utf8'))![1];
  setInterval(() => existsSync(`/proc/${shell}`) || stop(), 200).unref();
}

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { encapsulate: { type: 'boolean' }, supervise: { type: 'boolean' } },
  });
  const lab = await startLab({ config: positionals[0] ?? labFile('osmo-stp.cfg'), ...values });
  for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => void lab.stop());
  whenNpxEnds(() => void lab.stop());
  console.log(lab.namespace);
} catch (thrown) {
  console.error(messageOf(thrown));
  process.exitCode = 2;
}
