// A profile drafted from a real capture of osmo-stp is one that it agrees with.
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { loadProfile } from '../../harness/profile/load.js';
import { loadResults } from '../../harness/results/load.js';
import { SIGSPEC } from './lab/judge.js';
import { GATEWAY_ADDRESS, labFile, startLab, TESTER_ADDRESS, type Lab } from './lab/lab.js';

let lab: Lab;
beforeAll(async () => void (lab = await startLab({ config: labFile('osmo-stp.cfg') })));
afterAll(() => lab?.stop());

const sigspec = (...argv: string[]) => lab.exec([...SIGSPEC, ...argv], { cwd: lab.folder, timeoutMs: 300_000 });
const only = (patterns: string[]) => patterns.flatMap((pattern) => ['--only', pattern]);

/** What tshark sees on the wire while `work` goes on. */
async function capture(file: string, work: () => Promise<unknown>): Promise<void> {
  const tshark = lab.spawn(['tshark', '-n', '-i', 'tap0', '-w', file]);
  let said = '';
  tshark.stderr!.on('data', (text) => (said += text));
  while (!said.includes('Capture started') && tshark.exitCode === null) await sleep(50);
  expect(tshark.exitCode, said).toBeNull();
  await work();
  // The kernel hands packets over in blocks, after a delay.
  await sleep(1000);
  tshark.kill('SIGINT');
  await once(tshark, 'close');
}

const working = ['aspsm/up', 'asptm/active', 'asptm/inactive', 'asptm/override-takeover', 'traffic/*'];

it.each(['m3ua', 'sua'])('drafts its %s profile', async (protocol) => {
  const known = labFile(`osmo-stp-${protocol}.yaml`);
  const [wire, file, out] = ['pcapng', 'yaml', 'out'].map((suffix) => join(lab.folder, `${protocol}.${suffix}`));
  await capture(wire!, async () => {
    expect((await sigspec('run', known, ...only(working), '--out', `${out}-captured`)).stderr).toBe('');
  });
  const init = await sigspec('init', file!, '--from', wire!, '--role', 'sgp');
  expect(init.status, init.stderr).toBe(0);

  const [drafted, truth] = [loadProfile(file!), loadProfile(known)];
  const { port } = truth.transport;
  expect(drafted).toMatchObject({
    protocol,
    lab: false,
    transport: { kind: 'sctp-udp', hosts: [GATEWAY_ADDRESS], localHosts: [TESTER_ADDRESS], port, listen: false },
  });
  // It returns the SUA traffic of one AS for another.
  expect(drafted.features.relay).toBe(protocol === 'm3ua' || undefined);
  expect(drafted.applicationServers.length).toBeGreaterThanOrEqual(3);
  for (const { routingContext, trafficMode, pointCode, asps } of drafted.applicationServers) {
    const real = truth.applicationServers.find((server) => server.routingContext === routingContext)!;
    expect({ trafficMode, pointCode }).toEqual({
      trafficMode: real.trafficMode,
      pointCode: pointCode && real.pointCode,
    });
    expect(real.asps).toEqual(expect.arrayContaining(asps));
  }

  const doctor = await sigspec('doctor', file!);
  expect(doctor.status, doctor.stdout + doctor.stderr).toBe(0);

  await sigspec('run', file!, ...only(working), '--out', out!);
  const verdicts = (folder: string) =>
    new Map(loadResults(folder).results.runs[0]!.cases.map((c) => [c.id, c.verdict]));
  const [now, before] = [verdicts(out!), verdicts(`${out}-captured`)];
  const judged = [...now].filter(([, verdict]) => verdict !== 'skipped');
  expect(judged.length).toBeGreaterThan(3);
  expect(judged).toEqual(judged.map(([id]) => [id, before.get(id)]));
});
