import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { loadResults } from '../../harness/results/load.js';
import { SIGSPEC } from './lab/judge.js';
import { labFile, startLab, type Lab } from './lab/lab.js';

// Most of the time goes on waiting for restarts, so the two labs run side by side.
describe.concurrent.each(['m3ua', 'sua'])('fuzzing osmo-stp as a %s gateway', (protocol) => {
  let lab: Lab;
  beforeAll(async () => void (lab = await startLab({ config: labFile('osmo-stp.cfg'), supervise: true })));
  afterAll(() => lab?.stop());

  test('runs to its end, finds the abort on a short value, and every finding replays', async ({ expect }) => {
    const [profile, out, again] = ['lab.yaml', 'fuzz', 'replay'].map((name) => join(lab.folder, name));
    writeFileSync(profile!, `${readFileSync(labFile(`osmo-stp-${protocol}.yaml`), 'utf8')}lab: true\n`);
    const { status, stderr } = await lab.exec([
      ...SIGSPEC,
      'fuzz',
      profile!,
      '--time',
      '20s',
      '--seed',
      '1',
      '--out',
      out!,
    ]);
    expect({ status, stderr }).toEqual({ status: 1, stderr: '' });

    const [run] = loadResults(out!).results.runs;
    expect(run).toMatchObject({ complete: true });
    expect(run!.cases.map(({ id }) => id)).toContainEqual(expect.stringMatching(/^crash\/.*short-value/));
    for (const { kind, requirement, reproducer } of run!.cases.flatMap(({ findings }) => findings)) {
      const replay = await lab.exec([...SIGSPEC, 'replay', profile!, join(out!, reproducer!), '--out', again!]);
      expect(replay.status, reproducer).toBe(1);
      expect(loadResults(again!).results.runs[0]!.cases[0]!.findings[0], reproducer).toMatchObject({
        kind,
        requirement,
      });
    }
  });
});
