// `sigspec check` on the trace of a run against osmo-stp, with no profile.
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { loadResults } from '../../harness/results/load.js';
import type { Finding } from '../../harness/results/results.js';
import { COMMAND, sigspec } from '../cli/cli.js';
import { labFile, startLab, type Lab } from './lab/lab.js';

let lab: Lab;
beforeAll(async () => void (lab = await startLab({ config: labFile('osmo-stp.cfg') })));
afterAll(() => lab?.stop());

/** In each of these sigspec breaks a rule on purpose, which is not the gateway's fault. */
const DELIBERATE = ['aspsm/up-wrong-version', 'aspsm/active-before-up'];

const requirements = (findings: Finding[]) => [...new Set(findings.map(({ requirement }) => requirement))].sort();

it.each([
  {
    protocol: 'm3ua',
    cases: [
      'asptm/active-unknown-key',
      'errors/error-without-code-unanswered',
      'traffic/broadcast-every-copy',
      'deregistration/unknown-context',
    ],
    gateway: [
      'deregistration-echoes-context',
      'error-names-invalid-key',
      'error-never-answers-error',
      'error-unexpected-names-context',
      'traffic-not-on-stream-0',
    ],
    tester: ['asp-waits-for-up-ack', 'mandatory-parameters-present', 'version-is-1'],
  },
  {
    protocol: 'sua',
    cases: ['asptm/active-unknown-key', 'errors/traffic-while-inactive'],
    gateway: ['error-names-invalid-key'],
    tester: ['asp-waits-for-active-ack', 'asp-waits-for-up-ack', 'version-is-1'],
  },
])('finds the $protocol faults again, each at the end that made it', async ({ protocol, cases, gateway, tester }) => {
  const [ran, checked] = [join(lab.folder, `run-${protocol}`), join(lab.folder, `check-${protocol}`)];
  const only = [...DELIBERATE, ...cases].flatMap((id) => ['--only', id]);
  const profile = labFile(`osmo-stp-${protocol}.yaml`);
  const run = await lab.exec([process.execPath, ...COMMAND, 'run', profile, ...only, '--out', ran]);
  expect(run.status, run.stdout + run.stderr).toBe(1);
  const check = await sigspec(['check', join(ran, 'trace.pcapng'), '--out', checked]);
  expect(check.status, check.stdout + check.stderr).toBe(1);

  const findingsIn = (folder: string) =>
    loadResults(folder).results.runs[0]!.cases.flatMap(({ findings, incidental = [] }) => [...findings, ...incidental]);
  const [live, audited] = [findingsIn(ran), findingsIn(checked)];
  const at = (address: string) => audited.filter(({ message }) => message.includes(`At fault: ${address}:`));
  expect(requirements(at('198.18.0.1'))).toEqual(gateway);
  expect(requirements(at('198.19.0.1'))).toEqual(tester);
  for (const { requirement, observed } of at('198.18.0.1'))
    expect(live).toContainEqual(expect.objectContaining({ requirement, observed }));
  for (const { frame } of audited) expect(frame).toBeGreaterThan(0);
});
