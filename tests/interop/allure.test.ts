import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../scripts/chromium.js';
import { produce, read, scratch, sigspec } from '../reports/commands.js';
import { hostileRun, mixedRun } from '../results/fixtures.js';

test('Allure generates its report, with our counts and with hostile text as text', async () => {
  const [out, report] = [scratch(), scratch()];
  await produce(out, [mixedRun(), hostileRun()]);
  // The second time replaces the first report.
  for (let time = 0; time < 2; time++) expect((await sigspec('allure', out, '--out', report)).status).toBe(0);
  expect((await sigspec('verify', out)).status).toBe(0);

  // The single page holds each of Allure's data files in base64.
  const html = read(report, 'index.html');
  const embedded = (name: string) =>
    JSON.parse(Buffer.from(new RegExp(`${name}['"], ?['"]([^'"]+)`).exec(html)![1]!, 'base64').toString());
  expect(embedded('widgets/summary.json').statistic).toEqual({
    passed: 6,
    failed: 3,
    broken: 2,
    skipped: 4,
    unknown: 0,
    total: 15,
  });

  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true });
  const uid = /"name":"<\/script>[^{}]*?"uid":"(\w+)"/.exec(JSON.stringify(embedded('data/suites.json')))![1];
  await page.goto(`${pathToFileURL(join(report, 'index.html')).href}#testresult/${uid}`);
  await page.getByText('Exchange').first().waitFor();
  expect(await page.locator('body').innerText()).toContain('<img src=x');
  expect(await page.locator('img[src=x]').count()).toBe(0);
});
