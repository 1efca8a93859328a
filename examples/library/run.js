// Runs built-in cases and one's own from code, over TCP, and writes the reports.
import { fileURLToPath } from 'node:url';
import { builtInSuite, extendSuite, externalSut, loadProfile, reportRuns, runSuite, serveReference } from 'sigspec';
import { purposes, requirements } from './purposes.js';

const profile = loadProfile(process.argv[2] ?? fileURLToPath(new URL('gateway.yaml', import.meta.url)));
const suite = extendSuite(builtInSuite, { purposes, requirements });

// The reference stands in for your gateway.
const gateway = await serveReference(profile);
try {
  const run = await runSuite(await externalSut(profile), suite, { only: ['acme', 'heartbeat/echo-*'] });
  process.exitCode = await reportRuns([run], { out: 'sigspec-results' });
} finally {
  await gateway.stop();
}
