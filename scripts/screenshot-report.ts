// Makes the README's picture from a results folder: npx tsx scripts/screenshot-report.ts RESULTS [docs/report.png]
import { basename } from 'node:path';
import { loadResults } from '../harness/results/load.js';
import type { Run } from '../harness/results/results.js';
import { htmlPage } from '../reports/html/page.js';
import { launchChromium } from './chromium.js';

const WIDTH = 1400;
const FAULTS = 11;

/** The folder that the profile lay in means nothing to a reader of the README. */
function withoutFolders(run: Run): Run {
  if (!run.source) return run;
  const file = basename(run.source.file);
  const shorten = (word: string): string => (basename(word) === file ? file : word);
  const cases = run.cases.map((result) => ({ ...result, rerun: result.rerun?.replace(/\S+/g, shorten) }));
  return { ...run, source: { ...run.source, file }, cases };
}

const [folder = 'sigspec-results', path = 'docs/report.png'] = process.argv.slice(2);
const { results } = loadResults(folder);
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 900 } });
  await page.setContent(htmlPage({ ...results, runs: results.runs.map(withoutFolders) }));
  // Down to the end of the worst faults, or of the summary if there are few.
  const faults = page.locator('.faults tbody tr');
  const last = await (
    (await faults.count()) > FAULTS ? faults.nth(FAULTS - 1) : page.locator('#summary')
  ).boundingBox();
  if (last) await page.setViewportSize({ width: WIDTH, height: Math.ceil(last.y + last.height) });
  await page.screenshot({ path });
  console.log(`wrote ${path}`);
} finally {
  await browser.close();
}
