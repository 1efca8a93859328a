// examples/osmo-stp as a vendor would run it, in the lab's guest, whose kernel has SCTP.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../harness/support/package.js';
import { SIGSPEC } from './lab/judge.js';
import { startLab, type Lab } from './lab/lab.js';

let lab: Lab;
let folder: string;
const sigspec = (...args: string[]) => lab.execInGuest([...SIGSPEC, ...args], { cwd: folder, timeoutMs: 800_000 });

beforeAll(async () => {
  lab = await startLab();
  folder = join(lab.folder, 'example');
  cpSync(join(PACKAGE_ROOT, 'examples/osmo-stp'), folder, { recursive: true });
  const profile = readFileSync(join(folder, 'm3ua.yaml'), 'utf8');
  writeFileSync(join(folder, 'context.yaml'), profile.replace('routingContext: 20', 'routingContext: 21'));
  writeFileSync(join(folder, 'port.yaml'), profile.replace('localPort: 3004', 'localPort: 3014'));
}, 120_000);

afterAll(() => lab.stop());

test('doctor agrees, and has tried each action', async () => {
  const { status, stdout } = await sigspec('doctor', 'm3ua.yaml');
  expect(status, stdout).toBe(0);
  for (const action of ['start', 'alive', 'destination'])
    expect(stdout).toMatch(new RegExp(`^  actions.${action} `, 'm'));
}, 300_000);

test.each([
  ['context.yaml', /context\.yaml:\d+:5: applicationServers\[1\]\.routingContext: is 21/],
  ['port.yaml', /applicationServers\[1\]\.asps\[1\]\.localPort: is 3014/],
])(
  'a run of %s stops, names the key and blames nothing',
  async (file, key) => {
    const { status, stdout } = await sigspec('run', file, '--out', `out-${file}`);
    expect(status).toBe(2);
    expect(stdout).toMatch(key);
  },
  300_000,
);

test('the run judges every case that applies, those that need the actions among them', async () => {
  const { status, stdout } = await sigspec('run', 'm3ua.yaml');
  const [run] = JSON.parse(readFileSync(join(folder, 'sigspec-results/results.json'), 'utf8')).runs;
  expect({ status, complete: run.complete }, stdout).toEqual({ status: 1, complete: true });
  expect(run.cases.filter(({ verdict }) => verdict === 'error' || verdict === 'inconclusive')).toEqual([]);
  const acted = run.cases.filter(({ trace }) =>
    trace.some(({ kind, text }) => kind === 'action' && text.startsWith('destination')),
  );
  expect(acted.map(({ verdict }) => verdict)).toContain('pass');
  expect(acted.map(({ verdict }) => verdict)).toContain('skipped');
}, 900_000);
