import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { loadResults } from '../../harness/results/load.js';
import { SIGSPEC } from './lab/judge.js';
import { labFile, startLab, type Lab } from './lab/lab.js';

/** With these a short value is among the first inputs, ahead of the hangs, which take most of 20 s to shrink. */
const SEEDS = { m3ua: '11', sua: '10' };

/** Restarts the gateway whenever the file appears. Gives the way to end that. */
function restartOn(file: string, lab: Lab) {
  let watching = true;
  const watch = async () => {
    for (; watching; await sleep(20)) if (existsSync(file)) await lab.restartGateway().then(() => rmSync(file));
  };
  const watched = watch();
  return () => {
    watching = false;
    return watched;
  };
}

// Most of the time goes on waiting for restarts, so the two labs run side by side.
describe.concurrent.each(['m3ua', 'sua'])('fuzzing osmo-stp as a %s gateway', (protocol) => {
  let lab: Lab;
  beforeAll(async () => void (lab = await startLab({ config: labFile('osmo-stp.cfg') })));
  afterAll(() => lab?.stop());

  test('runs to its end, finds the abort on a short value, and every finding replays', async ({
    expect,
    onTestFinished,
  }) => {
    const [profile, out, again] = ['lab.yaml', 'fuzz', 'replay'].map((name) => join(lab.folder, name));
    // A supervisor does not notice a hang, so `stop` asks this process for a restart and waits for it.
    const request = join(lab.folder, 'restart');
    const stop = `touch '${request}'; while [ -e '${request}' ]; do sleep 0.02; done`;
    const settings = parse(readFileSync(labFile(`osmo-stp-${protocol}.yaml`), 'utf8'));
    writeFileSync(profile!, stringify({ ...settings, lab: true, actions: { start: 'true', stop } }));
    onTestFinished(restartOn(request, lab));
    const { status, stderr } = await lab.exec([
      ...SIGSPEC,
      'fuzz',
      profile!,
      '--time',
      '20s',
      '--seed',
      SEEDS[protocol],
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
