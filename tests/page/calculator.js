/** Drives the built calculator as a user would. */

import { readFile } from 'node:fs/promises';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launch, openPage, serve } from '../browser/harness.js';

/** Dv, Lss, Lsv and L1vv in m²/s, from an independent solver (graded cubature in Python); see tests/cases/alloy. */
export const SI_IN_NI_1050 = { Dv: 3.952358787e-12, Lss: 2.800647514e-11, Lsv: 7.251439157e-13, L1vv: 2.622438843e-11 };
export const SN_IN_AL_700 = { Lss: 1.914186595e-9, Lsv: 8.706006406e-10 };

export const BOLTZMANN = 8.617333262e-5;
/** The `al-sn` preset's vacancy concentration and diffusivity at 700 K. */
export const AL_VACANCIES_700 = 12 * Math.exp(-0.6847 / (BOLTZMANN * 700));
export const SN_DIFFUSIVITY_700 = AL_VACANCIES_700 * SN_IN_AL_700.Lss;

/** A number as the page shows it, to `digits` significant digits. */
export const shown = (value, digits = 4) => Number(value.toPrecision(digits));

class Calculator {
  constructor(opened, site) {
    Object.assign(this, opened, { site });
  }

  /** Waits until no work is under way. */
  async settle() {
    await this.page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))));
    await this.page.locator('lw-calculator:not([working])').waitFor();
  }

  field(label) {
    return this.page.getByRole('textbox', { name: label, exact: typeof label === 'string' });
  }

  async type(label, text) {
    await this.field(label).fill(String(text));
    await this.field(label).blur();
    await this.settle();
  }

  async choose(label, option) {
    await this.page.getByRole('combobox', { name: label, exact: true }).selectOption(option);
    await this.settle();
  }

  async press(name, role = 'button') {
    await this.page.getByRole(role, { name, exact: typeof name === 'string' }).click();
    await this.settle();
  }

  /** The numbers shown within a part of the page. */
  numbers(selector) {
    return this.page.locator(`${selector} data`).evaluateAll((all) => all.map(({ value }) => Number(value)));
  }

  /** `diffusivity`, `correlation`, `drag` or `vacancy`, in each principal direction. */
  headline(quantity = 'diffusivity') {
    return this.numbers(`.headline .${quantity} .value`);
  }

  text(selector) {
    return this.page.locator(selector).first().innerText();
  }

  /** For each plot by name, the count of points in each of its lines. */
  async figures() {
    const entries = await this.page.locator('.plots figure').evaluateAll((all) =>
      all.map((figure) => {
        const lines = figure.querySelector('lw-plot').shadowRoot.querySelectorAll('g[clip-path] polyline');
        return [figure.className, [...lines].map(({ points }) => points.length)];
      }),
    );
    return Object.fromEntries(entries);
  }

  async drop(name, content) {
    await this.startDrop(name, content);
    await this.settle();
  }

  /** `content` is text, or a list of bytes. */
  async startDrop(name, content) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Array.isArray(content) ? Uint8Array.from(content) : content], name));
        return transfer;
      },
      [name, content],
    );
    await this.page.dispatchEvent('body', 'drop', { dataTransfer });
  }

  async paste(target, text) {
    await target.evaluate((element, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', text);
      element.dispatchEvent(
        new ClipboardEvent('paste', { clipboardData, bubbles: true, composed: true, cancelable: true }),
      );
    }, text);
    await this.settle();
  }

  /** Presses a button, and returns the file that it saves. */
  async save(button) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.press(button)]);
    const bytes = await readFile(await download.path());
    return { name: download.suggestedFilename(), bytes, text: bytes.toString() };
  }

  /** The fragment of the share link. */
  async link() {
    await this.press('Share');
    const { hash } = new URL(await this.field(/This link holds/).inputValue());
    await this.press('Close');
    return hash;
  }

  /** The rows of the table of fits, as their cells' texts with plain spaces. */
  async fits() {
    const rows = await this.page.locator('.fits tbody tr').allInnerTexts();
    return rows.map((row) => row.split('\t').map((cell) => cell.replace(/\s+/g, ' ').trim()));
  }

  async document() {
    return JSON.parse((await this.save('Save')).text);
  }
}

/** Returns a function that opens the calculator. No test may throw in the page, or request another site. */
export function useCalculator(hostOptions) {
  let browser, site;
  const opened = [];
  beforeAll(async () => ([browser, site] = await Promise.all([launch(), serve(undefined, hostOptions)])));
  afterAll(() => Promise.all([browser?.close(), site?.close()]));
  afterEach(async () => {
    for (const { context, errors, requests } of opened.splice(0)) {
      await context.close();
      expect(errors).toEqual([]);
      expect(requests.filter((url) => !url.startsWith(site.url) && !/^(blob|data):/.test(url))).toEqual([]);
    }
  });
  return async (fragment = '', { before, ...options } = {}) => {
    const calculator = new Calculator(await openPage(browser, undefined, options), site);
    opened.push(calculator);
    await before?.(calculator.page);
    await calculator.page.goto(`${site.url}index.html${fragment}`);
    await calculator.settle();
    return calculator;
  };
}
