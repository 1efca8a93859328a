// Makes the README's picture from a results folder: npx tsx scripts/screenshot-report.ts RESULTS [docs/report.png]
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from './chromium.js';

const [folder = 'sigspec-results', path = 'docs/report.png'] = process.argv.slice(2);
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  await page.goto(pathToFileURL(resolve(folder, 'index.html')).href);
  // Down to the end of the first finding, or of the matrix if there is none.
  const last = await page
    .locator('#matrix, #findings .finding:first-of-type')
    .nth(Math.min(1, await page.locator('#findings .finding').count()))
    .boundingBox();
  await page.setViewportSize({ width: 1400, height: Math.ceil(last ? last.y + last.height + 10 : 900) });
  await page.screenshot({ path });
  console.log(`wrote ${path}`);
} finally {
  await browser.close();
}
