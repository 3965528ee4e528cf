import { expect, test } from 'vitest';
import { accessibilityFindings } from '../browser/harness.js';
import { useCalculator } from './calculator.js';

const open = useCalculator();

test.each([
  [1440, 'light'],
  [390, 'dark'],
])('at %i pixels in the %s theme, every tab fits and axe-core finds nothing serious', async (width, colorScheme) => {
  const calculator = await open('#preset=hcp-alloy', { viewport: { width, height: 850 }, colorScheme });
  const { page } = calculator;
  await page.locator('.pair tbody th').first().click();
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    await calculator.settle();
    expect(await accessibilityFindings(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
  await calculator.press('Plots', 'tab');
  await calculator.type(/^Vacancy jumps, .*basal.*frequency/, -1);
  expect(await accessibilityFindings(page)).toEqual([]);
  await calculator.press('Share');
  expect(await accessibilityFindings(page)).toEqual([]);
});

test('the tabs, the plots and the numbers answer to the keyboard', async () => {
  const calculator = await open('#preset=al-sn');
  const { page } = calculator;
  await page.locator('figure.drag svg').press('ArrowRight');
  // At 500 K, Lsv/Lss = 1.30961e-10/1.54619e-10 in tests/cases/alloy.
  await expect.poll(() => calculator.numbers('figure.drag .reading')).toEqual([500, 0.847]);
  await page.keyboard.press('Enter');
  await calculator.settle();
  expect(await calculator.headline('drag')).toEqual([0.847]);

  await calculator.field('Formation energy').press('ArrowUp');
  expect((await calculator.document()).vacancy.formation.energy).toBe(0.6947);
  await page.getByRole('tab', { name: 'Plots' }).press('ArrowRight');
  expect(await calculator.text('[role="tab"][aria-selected="true"]')).toBe('Table');
});

test('the chosen theme outlives a reload', async () => {
  const calculator = await open('', { colorScheme: 'light' });
  await calculator.press('Switch between light and dark');
  await calculator.page.reload();
  await calculator.settle();
  expect(await calculator.page.locator('header').evaluate((bar) => getComputedStyle(bar).backgroundColor)).toBe(
    'rgb(26, 30, 36)',
  );
});

test('the results are one Tab stop from the top', async () => {
  const { page } = await open('#preset=hcp-alloy');
  for (const key of ['Tab', 'Enter', 'Tab']) await page.keyboard.press(key);
  expect(
    await page.getByRole('slider', { name: 'Slide the temperature' }).evaluate((slider) => slider.matches(':focus')),
  ).toBe(true);
});
