// Writes every format for 10,000 cases, and opens the page in Chromium.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { encode, m3ua, type Message } from '../harness/codec/index.js';
import type { CaseResult, Requirement, Results, TraceEvent } from '../harness/results/results.js';
import { toHex, utf8 } from '../harness/support/bytes.js';
import type * as Folder from '../reports/folder/folder.js';
import type * as Write from '../reports/write.js';
import { launchChromium } from '../scripts/chromium.js';
import { built } from './built.js';
import type { Figure } from './figure.js';

const CASES = 10_000;
const REQUIREMENTS = 400;
const STARTED = '2025-01-01T00:00:00.000Z';

/** Ten messages, two of them seen in no other case. Every tenth case fails with a finding of its own. */
function sampleCase(index: number): CaseResult {
  const heartbeatData = utf8(`case ${index}`);
  const routingContext = [index % 50];
  const messages: Message[] = [
    { type: 'ASPUP', params: { aspId: 1 } },
    { type: 'ASPUP_ACK', params: {} },
    { type: 'ASPAC', params: { routingContext } },
    { type: 'ASPAC_ACK', params: { routingContext } },
    { type: 'BEAT', params: { heartbeatData } },
    { type: 'BEAT_ACK', params: { heartbeatData } },
    { type: 'ASPIA', params: { routingContext } },
    { type: 'ASPIA_ACK', params: { routingContext } },
    { type: 'ASPDN', params: {} },
    { type: 'ASPDN_ACK', params: {} },
  ];
  const trace = messages.map((message, at): TraceEvent => ({
    at,
    kind: at % 2 ? 'received' : 'sent',
    peer: 'ASP 1',
    stream: 0,
    ppid: 3,
    hex: toHex(encode(m3ua, message)),
  }));
  const requirement = `requirement-${index % REQUIREMENTS}`;
  const fails = index % 10 === 0;
  const [stimulus = null, observed = null] = trace.slice(4).map(({ hex }) => hex);
  return {
    id: `topic-${index % 20}/case-${index}`,
    topic: `topic-${index % 20}`,
    summary: 'A heartbeat is acknowledged with the data that it carried.',
    verdict: fails ? 'fail' : 'pass',
    covers: [requirement],
    held: { [requirement]: [5], 'requirement-1': [1, 3, 5, 7, 9] },
    startedAt: STARTED,
    durationMs: 10,
    findings: fails
      ? [
          {
            kind: 'violation',
            requirement,
            level: 'must',
            rfc: 4666,
            section: '3.5.6',
            message: `Fault ${index}`,
            stimulus,
            observed,
            event: 5,
          },
        ]
      : [],
    trace,
  };
}

function sampleResults(): Results {
  const requirements = Array.from({ length: REQUIREMENTS }, (_, index): Requirement => ({
    id: `requirement-${index}`,
    rfc: 4666,
    section: '3.5.6',
    level: 'must',
    basis: 'keyword',
    roles: ['sgp'],
    text: 'A heartbeat is echoed.',
  }));
  const cases = Array.from({ length: CASES }, (_, index) => sampleCase(index));
  return {
    version: 1,
    tool: { name: 'sigspec', version: 'bench' },
    runs: [
      {
        name: 'bench',
        protocol: 'm3ua',
        role: 'sgp',
        kind: 'run',
        startedAt: STARTED,
        durationMs: CASES * 10,
        complete: true,
        requirements,
        cases,
      },
    ],
  };
}

async function secondsFor(work: () => unknown): Promise<number> {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

/** From navigation until the page is painted and has unpacked its cases, so that any click works. */
async function secondsToOpen(file: string): Promise<number> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    return await secondsFor(async () => {
      await page.goto(pathToFileURL(file).href);
      await page.evaluate('unpacked');
      await page.evaluate('new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)))');
    });
  } finally {
    await browser.close();
  }
}

export async function measure(): Promise<Figure[]> {
  const { ResultsFolder } = await built<typeof Folder>('reports/folder/folder.js');
  const { writeReports } = await built<typeof Write>('reports/write.js');
  const results = sampleResults();
  const root = mkdtempSync(join(tmpdir(), 'sigspec-bench-'));
  try {
    const written = await secondsFor(() => {
      const folder = new ResultsFolder(root);
      writeReports(folder, results);
      folder.seal();
    });
    const page = join(root, 'index.html');
    return [
      { name: 'report of 10,000 cases: writing every format', value: written, unit: 's', atMost: 5 },
      { name: 'report of 10,000 cases: opening index.html', value: await secondsToOpen(page), unit: 's', atMost: 2 },
      { name: 'report of 10,000 cases: size of index.html', value: statSync(page).size / 1e6, unit: 'MB' },
    ];
  } finally {
    rmSync(root, { recursive: true });
  }
}
