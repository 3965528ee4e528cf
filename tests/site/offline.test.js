/** latticewalk-offline.html, alone in a folder and with the network off. */

import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { LESSONS } from '../../www/lessons/catalogue.ts';
import { encodeLink } from '../../www/shared/link.ts';
import { CHANNELS } from '../browser/channels.js';
import { DIST, launch, openPage } from '../browser/harness.js';
import { scratch } from './support.js';

const file = join(scratch(), 'a renamed copy.html');
cpSync(join(DIST, 'latticewalk-offline.html'), file);
const url = pathToFileURL(file).href;
const browser = await launch();
afterAll(() => browser.close());

test('it holds the calculator and every lesson, and asks for nothing else', async () => {
  const { page, requests, errors } = await openPage(browser, `${url}#preset=ni-si`, { offline: true });
  const reversal = page
    .locator('lw-calculator')
    .getByText(/1073\sK/)
    .first();
  await reversal.waitFor();

  await page.getByRole('link', { name: 'Lessons' }).click();
  for (const { slug, title } of LESSONS) {
    await page.getByTitle(title, { exact: true }).click();
    await expect.poll(() => page.locator(`lw-lesson-${slug} details data`).count()).toBeGreaterThan(0);
  }
  await page.getByRole('link', { name: 'Calculator', exact: true }).click();
  await reversal.waitFor();

  expect(requests.filter((request) => !request.startsWith(url) && !/^(blob|data):/.test(request))).toEqual([]);
  expect(errors).toEqual([]);
});

test("a lesson's problem opens in the same file's calculator", async () => {
  const { page, context } = await openPage(browser, `${url}#lesson=five-frequency`, { offline: true });
  const [calculator] = await Promise.all([
    context.waitForEvent('page'),
    page.getByRole('link', { name: 'Open in the calculator' }).click(),
  ]);
  await expect.poll(() => calculator.title()).toContain('Five-frequency model');
});

test('it holds the licences', async () => {
  const { page, context } = await openPage(browser, url, { offline: true });
  const [texts] = await Promise.all([
    context.waitForEvent('page'),
    page.getByRole('link', { name: 'Licences' }).click(),
  ]);
  expect(await texts.locator('pre').textContent()).toBe(readFileSync(join(DIST, 'third-party-licenses.txt'), 'utf8'));
});

test('it shares a costly problem among several workers', async () => {
  const { page, errors } = await openPage(browser, url + (await encodeLink(CHANNELS)), { offline: true });
  await page.locator('.fits').waitFor();
  // The quick one, the side one, and one for each of four batches.
  expect(page.workers()).toHaveLength(6);
  expect(errors).toEqual([]);
});
