import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadResults } from '../harness/results/load.js';
import type { CaseResult } from '../harness/results/results.js';
import { messageOf } from '../harness/support/errors.js';
import type * as Library from '../index.js';
import { COLUMNS } from '../suites/reference-profiles.js';
import { labFile, startLab } from '../tests/interop/lab/lab.js';
import { built, CLI } from './built.js';
import type { Figure } from './figure.js';

const ran = ({ verdict }: CaseResult): boolean => verdict !== 'skipped';

/** From a cold start, with the catalogues still to be read. */
async function againstReference(): Promise<Figure[]> {
  const { builtInSuite: suite, inProcessSut, referenceProfile, runSuite } = await built<typeof Library>('index.js');
  const began = performance.now();
  const cases: CaseResult[] = [];
  for (const [protocol, role] of COLUMNS)
    cases.push(
      ...(await runSuite(inProcessSut(referenceProfile(protocol, role)), suite, { exclude: ['tour'] })).cases.filter(
        ran,
      ),
    );
  const seconds = Math.round(performance.now() - began) / 1000;
  return [
    {
      name: `All ${cases.length} written cases of the eight columns against the reference`,
      value: seconds,
      unit: 's',
      atMost: 5,
    },
    // A case that ends early is quick for the wrong reason.
    {
      name: 'Of those, not passed',
      value: cases.filter(({ verdict }) => verdict !== 'pass').length,
      unit: 'cases',
      atMost: 0,
    },
  ];
}

function demo(): Figure {
  const out = mkdtempSync(join(tmpdir(), 'sigspec-bench-'));
  const began = performance.now();
  try {
    execFileSync(process.execPath, [CLI, 'demo', '--out', out], { stdio: 'ignore' });
    return { name: 'sigspec demo', value: Math.round(performance.now() - began) / 1000, unit: 's', atMost: 20 };
  } finally {
    rmSync(out, { recursive: true });
  }
}

async function againstOsmoStp(): Promise<Figure[]> {
  const lab = await startLab({ config: labFile('osmo-stp.cfg') });
  try {
    const out = join(lab.folder, 'results');
    const cli = [process.execPath, CLI];
    const { stderr } = await lab.exec([...cli, 'run', labFile('osmo-stp-m3ua.yaml'), '--out', out]);
    const [run] = stderr.startsWith('sigspec:') ? [] : loadResults(out).results.runs;
    if (!run?.complete) throw new Error(`The run did not reach its end: ${run?.stopReason ?? stderr}`);
    const prompt = run.cases.filter((result) => ran(result) && !result.waited && result.topic !== 'setup');
    const times = prompt.map(({ durationMs }) => durationMs).sort((a, b) => a - b);
    return [
      {
        name: `The median of the ${times.length} M3UA cases against osmo-stp that wait for no timer or silence`,
        value: times[times.length >> 1] ?? NaN,
        unit: 'ms',
        atMost: 50,
      },
      {
        name: `The whole M3UA run against osmo-stp, ${run.cases.filter(ran).length} cases`,
        value: run.durationMs / 1000,
        unit: 's',
        atMost: 90,
      },
    ];
  } finally {
    await lab.stop();
  }
}

export async function measure(): Promise<Figure[]> {
  const figures = [...(await againstReference()), demo()];
  try {
    return [...figures, ...(await againstOsmoStp())];
  } catch (cause) {
    throw Object.assign(new Error(`Against osmo-stp: ${messageOf(cause)}`, { cause }), { figures });
  }
}
