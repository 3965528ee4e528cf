/** The manual as the site has it. */

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { accessibilityFindings, DIST, launch, openPage, ROOT, serve } from '../browser/harness.js';

const browser = await launch();
const site = await serve();
afterAll(() => Promise.all([browser.close(), site.close()]));

const folder = join(DIST, 'manual');
const pages = readdirSync(folder).filter((name) => name.endsWith('.html'));
const read = (name) => readFileSync(join(folder, name), 'utf8');

test('it has every page of docs/, and each link leads to a file and a heading', () => {
  const sources = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  expect(pages).toEqual(expect.arrayContaining(sources.map((name) => name.replace('.md', '.html'))));
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/<(?:a|img|link|script)\b[^>]* (?:href|src)="(?!https?:|data:)([^"#]*)#?([^"]*)"/g)]
      .filter(
        ([, file, anchor]) =>
          !existsSync(join(folder, file)) ||
          (anchor && !read(file || page).includes(`id="${decodeURIComponent(anchor)}"`)),
      )
      .map(([, file, anchor]) => `${page}: ${file}#${anchor}`),
  );
  expect(broken).toEqual([]);
});

test('no link reads as the name of a Markdown page, and no excerpt of a search as TeX', () => {
  expect(pages.flatMap((page) => read(page).match(/\.html[^>]*>[\w/-]+\.md<\/a>/g) ?? [])).toEqual([]);
  expect(read('search.json')).not.toMatch(/mathrm|\\\\sum/);
});

test.each(pages)('%s fits a phone, is accessible, and its formulas and widgets work', async (name) => {
  const options = { viewport: { width: 390, height: 844 }, colorScheme: 'dark' };
  const { page, context, errors, requests } = await openPage(browser, `${site.url}manual/${name}`, options);
  for (const widget of await page.locator('lattice-walk').all()) {
    await widget.scrollIntoViewIfNeeded();
    await widget.locator('footer').waitFor();
  }
  expect(await page.locator('.katex-error, [role="alert"]').count()).toBe(0);
  expect(await page.locator('main :is(p, td, li):not(:has(code, .katex))').allInnerTexts()).not.toContainEqual(
    expect.stringMatching(/\$.*\$/),
  );
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  // A table of prose is a list here, so none of its words is off the screen.
  const spills = (tables) => tables.filter((table) => table.scrollWidth > table.parentElement.clientWidth).length;
  expect(await page.locator('table.prose').evaluateAll(spills)).toBe(0);
  expect(await accessibilityFindings(page)).toEqual([]);
  expect([errors, requests.filter((url) => !url.startsWith(site.url) && !/^(blob|data):/.test(url))]).toEqual([[], []]);
  await context.close();
});

test('the calculator leads to it, and a search to a heading with a formula and a live widget', async () => {
  const { page, context } = await openPage(browser, site.url);
  await page.getByRole('link', { name: 'Manual' }).click();
  const search = page.getByRole('searchbox');
  await search.fill('<img src=x> zzzz');
  await page.getByText('Nothing was found for “<img src=x> zzzz”.').waitFor();
  await search.fill('vacancy drag');
  await page.getByRole('link', { name: /^The physics: Drag/ }).click();
  await page.waitForURL(/physics.html#drag$/);
  await page.locator('lattice-walk').getByText('1073 K').waitFor();
  await expect
    .poll(() =>
      page.evaluate(() =>
        [...document.fonts].some(({ family, status }) => family.includes('KaTeX') && status === 'loaded'),
      ),
    )
    .toBe(true);
  await context.close();
});
