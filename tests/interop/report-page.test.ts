import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import type { Run } from '../../harness/results/results.js';
import { printable } from '../../harness/support/text.js';
import { launchChromium } from '../../scripts/chromium.js';
import { produce, read, scratch } from '../reports/commands.js';
import { finding, HOSTILE, hostileRun, mixedRun, result, run } from '../results/fixtures.js';

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

/** Opens the report of these runs. Any error, broken policy or further request fails the test. */
async function open(runs: Run[], hash = '') {
  const out = scratch();
  await produce(out, runs);
  const url = pathToFileURL(join(out, 'index.html')).href;
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, offline: true });
  const complaints: string[] = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => request.url().startsWith(url) || complaints.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });
  await page.goto(url + hash);
  await page.evaluate('unpacked');
  const inView = (selector: string) =>
    expect
      .poll(
        async () => {
          const box = await page.locator(selector).first().boundingBox();
          return box !== null && box.y >= 0 && box.y + box.height <= 720;
        },
        { timeout: 10_000 },
      )
      .toBe(true);
  const listed = () =>
    expect.poll(() => page.locator('.case:visible > summary > code').allTextContents(), { timeout: 10_000 });
  return { page, out, inView, listed };
}

test('the first screen has the facts, and the first failure’s evidence is one click from it', async () => {
  const { page, inView } = await open([mixedRun({ only: ['*/*'] })]);
  await inView('#summary');
  const summary = await page.locator('#summary').innerText();
  for (const fact of ['gateway.yaml', 'M3UA SGP', '2025-03-01 02:00:00 UTC', 'sigspec 0.', '42', 'Failed', 'FILTERED'])
    expect(summary).toContain(fact);

  await page.click('#first-failure a');
  await inView('#finding-1-1 mark');
  expect(await page.locator('#finding-1-1 mark').innerText()).toBe('00 00 00 19');
  await page.click('#finding-1-1 a:text("asptm/unknown-context")');
  await inView('.case[open] .finding');
  expect(await page.locator('.case[open] .faulty').innerText()).toMatch(/Error .*stream 0/);
});

test('filters, search and matrix cells narrow the list', async () => {
  const { page, listed } = await open([mixedRun(), run([result('asptm/other', 'fail')], { name: 'second' })]);
  await page.selectOption('[name=verdict]', 'fail');
  await listed().toEqual(['asptm/unknown-context', 'asptm/inactive-context', 'asptm/other']);
  await page.fill('[name=q]', 'STATE-is-kept');
  await listed().toEqual(['asptm/unknown-context']);
  expect(await page.locator('#shown').innerText()).toBe('Filtered: showing 1 of 14 cases.');
  await page.click('#matrix a:has-text("1 fail")');
  await listed().toEqual(['asptm/other']);
  await page.click('button:text("Clear")');
  await listed().toHaveLength(14);
  await page.selectOption('#standing', 'not tested');
  expect(await page.locator('[data-standing]:visible code').allTextContents()).toEqual([
    'key-is-registered',
    'uncovered',
    'layer-is-told',
  ]);
});

test('a case opens to its ladder and an arrow to its message', async () => {
  const { page } = await open([mixedRun()]);
  expect(await page.locator('.ladder').count()).toBe(0);
  await page.click('.case > summary:has-text("asptm/unknown-context")');
  expect(await page.locator('.lane').allTextContents()).toEqual(['ASP 1', 'ASP 2', 'SUT']);
  await page.click('.setup .sent > summary');
  expect(await page.locator('.arrow[open] .message').innerText()).toMatch(
    /ASP Identifier\s+1\s+00 11 00 08 00 00 00 01/,
  );
});

test('links reach a case far down a long list, its requirement, and a case that a filter hid', async () => {
  const many = Array.from({ length: 3000 }, (_, index) => result(`bulk/${index}`));
  const { page, inView } = await open(
    [mixedRun({ cases: [...many, ...mixedRun().cases] })],
    '#case-1-asptm/unknown-context',
  );
  await inView('.case[open] dl');
  await page.click('.case[open] a:text("state-is-kept")');
  await inView('#requirement-1-state-is-kept');
  await page.fill('[name=q]', 'bulk/2999');
  expect(await page.locator('#shown').innerText()).toBe('Filtered: showing 1 of 3013 cases.');
  await page.click('#requirement-1-state-is-kept a:text("asptm/unknown-context")');
  await inView('.case[open] dl');
});

test('a requirement that is met leads to the events that were held against it', async () => {
  const { page, inView } = await open([mixedRun()], '#requirement-1-up-is-acked');
  await page.click('#requirement-1-up-is-acked a:text("#2")');
  await inView('.case[open] .held');
  expect(await page.locator('.held').innerText()).toContain('ASP Up Ack');
});

test('printing has the evidence of every finding', async () => {
  const cases = Array.from({ length: 260 }, (_, index) =>
    result(`a/${index}`, 'fail', { findings: [finding(`fault-${index}`)] }),
  );
  const { page } = await open([run(cases)]);
  await page.pdf();
  expect(await page.locator('#findings .finding[open] > dl').count()).toBe(260);
});

test('hostile text stays text in the page and in well-formed JUnit', async () => {
  const { page, out } = await open([hostileRun()]);
  await page.click('#findings dt:text("Exchange") + dd a');
  await page.click('.case[open] .arrow > summary');
  expect(await page.locator('h1').textContent()).toContain(printable(HOSTILE));
  expect(await page.locator('.arrow[open] .message').innerText()).toContain('<img src=x');
  expect(await page.locator('img').count()).toBe(0);

  // Chromium's XML parser is strict, and it is not the one that wrote the file.
  const blank = await browser.newPage();
  const parsed = await blank.evaluate(`{
    const xml = new DOMParser().parseFromString(${JSON.stringify(read(out, 'junit.xml'))}, 'text/xml');
    [xml.querySelectorAll('parsererror').length, xml.querySelector('testcase').getAttribute('name')];
  }`);
  expect(parsed).toEqual([0, printable(HOSTILE)]);
});
