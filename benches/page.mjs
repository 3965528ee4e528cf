// Times the built calculator in Chromium: `node benches/page.mjs [DIST ...]`. The builds take turns, so that they meet the same machine.
import { DIST, launch, openPage, serve } from '../tests/browser/harness.js';

const LOADS = 15;
const SLIDES = 40;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs in the page. It notes when the first curve is drawn, and when a worker last answered. */
function watch() {
  const root = () => document.querySelector('lw-calculator')?.shadowRoot;
  const frame = () => new Promise(requestAnimationFrame);
  let answeredAt;
  window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener('message', () => (answeredAt = performance.now()));
    }
  };
  window.firstPlot = (async () => {
    while (!root()?.querySelector('lw-plot')?.shadowRoot?.querySelector('polyline')) await frame();
    return performance.now();
  })();
  /** From the last answer to a move of the barrier's slider, until the page has drawn it. */
  window.slide = async (step) => {
    const slider = root().querySelector('.tuner input');
    slider.value = Number(slider.value) + step;
    const drawn = new Promise((done) => {
      const observer = new MutationObserver(() => {
        if (root().host.hasAttribute('working')) return;
        observer.disconnect();
        setTimeout(() => done(performance.now() - answeredAt));
      });
      observer.observe(root().host, { attributeFilter: ['working'] });
    });
    slider.dispatchEvent(new Event('input'));
    return drawn;
  };
}

const folders = process.argv.length > 2 ? process.argv.slice(2) : [DIST];
const [browser, ...sites] = await Promise.all([launch(), ...folders.map((folder) => serve(folder))]);
const timings = folders.map(() => ({ firstPlot: [], slide: [] }));
for (let load = 0; load < LOADS; load++) {
  for (const [index, site] of sites.entries()) {
    const { page, context } = await openPage(browser);
    await page.addInitScript(watch);
    await page.goto(site.url);
    timings[index].firstPlot.push(await page.evaluate(() => window.firstPlot));
    if (load === LOADS - 1) {
      await page.locator('.exchange tbody th').click();
      await page.waitForTimeout(6000);
      for (let slide = 0; slide < SLIDES; slide++)
        timings[index].slide.push(await page.evaluate(() => window.slide(0.002)));
    }
    await context.close();
  }
}
for (const [index, { firstPlot, slide }] of timings.entries()) {
  console.log(
    `${folders[index]}: first plot ${median(firstPlot).toFixed(0)} ms; from a solve to its drawing ${median(slide).toFixed(1)} ms`,
  );
}
await Promise.all([browser, ...sites].map((thing) => thing.close()));
