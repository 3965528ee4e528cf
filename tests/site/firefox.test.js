/** The calculator, the widget and a lesson in Firefox. Playwright drives only a build of its own, so Puppeteer drives this one. */

import puppeteer from 'puppeteer-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { BROWSER_ENVIRONMENT, FIREFOX, serve } from '../browser/harness.js';
import { FCC_F } from '../package/module.js';
import { SN_DIFFUSIVITY_700, shown } from '../page/calculator.js';
import { scratch, write } from './support.js';

const folder = scratch();

// A contributor may lack Firefox. CI may not.
describe.skipIf(!FIREFOX && !process.env.CI)('in Firefox', () => {
  let browser, site, host, page;
  const errors = [];
  beforeAll(async () => {
    [site, host] = await Promise.all([serve(), serve(folder)]);
    browser = await puppeteer.launch({ browser: 'firefox', executablePath: FIREFOX, env: BROWSER_ENVIRONMENT });
    page = await browser.newPage();
    page.on('pageerror', (error) => errors.push(error.message));
    await page.setViewport({ width: 1440, height: 900 });
  });
  afterAll(() => Promise.all([browser?.close(), site?.close(), host?.close()]));
  afterEach(() => expect(errors).toEqual([]));

  const numbers = (selector) => page.$$eval(selector, (all) => all.map(({ value }) => Number(value)));
  const headline = () => numbers('lw-calculator >>> .headline > :first-child .value data');
  const click = async (selector) => (await page.waitForSelector(selector)).click();

  test('the calculator solves, follows an edit, and makes a link that opens', async () => {
    await page.goto(site.url);
    await expect.poll(headline).toEqual([shown(SN_DIFFUSIVITY_700)]);
    await page.waitForSelector('lw-calculator >>> lw-plot >>> polyline');
    await page.waitForSelector('lw-calculator >>> lw-member >>> .moves');

    const entropy = await page.waitForSelector('lw-calculator >>> [aria-label="Formation entropy"]');
    await entropy.evaluate((input) => (input.focus(), input.select()));
    await page.keyboard.type('0\n');
    // The entropy was ln 12.
    await expect.poll(headline).toEqual([shown(SN_DIFFUSIVITY_700 / 12)]);

    await click('lw-calculator >>> [aria-label="Share"]');
    const link = () => page.$eval('lw-share >>> textarea', ({ value }) => value).catch(() => '');
    await expect.poll(link).toContain('#v1=');
    const address = await link();
    await page.evaluate(() => [localStorage, sessionStorage].forEach((storage) => storage.clear()));
    await page.goto('about:blank');
    await page.goto(address);
    await expect.poll(headline).toEqual([shown(SN_DIFFUSIVITY_700 / 12)]);
  });

  test('the rest of the solver and of the page come on demand', async () => {
    await page.goto(`${site.url}index.html#preset=fe-c`);
    await click('lw-calculator >>> #tab-friction');
    // As in docs/javascript.md.
    await expect
      .poll(() => page.$$eval('lw-calculator >>> .peaks .value', (all) => all.map((one) => one.textContent)))
      .toEqual(['316.5 K']);
  });

  test('the widget works on another site', async () => {
    write(folder, {
      'index.html': `<!doctype html><script src="${site.url}latticewalk-widget.js"></script><lattice-walk preset="fcc-tracer"></lattice-walk>`,
    });
    await page.goto(host.url);
    await expect.poll(() => numbers('lattice-walk >>> data')).toEqual([expect.closeTo(FCC_F, 7)]);
  });

  test('the offline file shows a lesson', async () => {
    await page.goto(`${site.url}latticewalk-offline.html#lesson=five-frequency`);
    await expect.poll(() => numbers('lw-lessons >>> lattice-walk >>> data')).toEqual([shown(-1 / FCC_F), shown(FCC_F)]);
  });
});
