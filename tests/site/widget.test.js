/** `<lattice-walk>` on someone else's page, with its script from another origin. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, expect, test } from 'vitest';
import { CHAINS, CHANNELS, DV_ALONG } from '../browser/channels.js';
import { holdSolves, installGate, releaseSolves } from '../browser/gate.js';
import { accessibilityFindings, launch, openPage, ROOT, serve } from '../browser/harness.js';
import { FCC_F, mechanism, mechanisms, preset, solve } from '../package/module.js';
import { examples, numbers, scratch, write } from './support.js';

const folder = scratch();
const [policy] = examples('docs/embedding.md', 'text');
const browser = await launch();
const site = await serve();
const host = await serve(folder);
const strictHost = await serve(folder, {
  headers: { 'content-security-policy': policy.trim().replace("'self'", new URL(site.url).origin) },
});
afterAll(() => Promise.all([browser, site, host, strictHost].map((thing) => thing.close())));

const FCC_SHOWN = FCC_F.toFixed(5);
const niSi = preset('ni-si');
const inline = (problem, attributes = '') =>
  `<lattice-walk ${attributes}><script type="application/json">${JSON.stringify(problem).replaceAll('<', '\\u003c')}</script></lattice-walk>`;
const dragOf = (problem, temperature) =>
  Number(solve({ ...problem, temperatures: [temperature] }).points[0].drag[0][0].toPrecision(4));

let opened;
afterEach(async () => {
  await opened.context.close();
  expect(opened.errors).toEqual([]);
});

/** The page declares no encoding but its server's, and loads the script before its body is parsed. */
async function show(body, server = host) {
  write(folder, {
    'index.html': `<!doctype html><html lang="en"><title>Host</title><script src="${site.url}latticewalk-widget.js"></script><body>${body}`,
  });
  opened = await openPage(browser);
  const { page } = opened;
  await installGate(page);
  await page.addInitScript(() => {
    window.seen = [];
    for (const type of ['result', 'refusal', 'securitypolicyviolation']) {
      addEventListener(type, (event) =>
        window.seen.push({ type, id: event.target.id, detail: event.detail ?? event.violatedDirective }),
      );
    }
  });
  await page.goto(server.url);
  return { page, widget: page.locator('lattice-walk').first(), seen: () => page.evaluate(() => window.seen) };
}

const valuesOf = (widget) => widget.locator('dl').innerText();

test('a preset shows its correlation factor, from one request', async () => {
  const { widget } = await show('<lattice-walk preset="fcc-tracer"></lattice-walk>');
  expect(await valuesOf(widget)).toContain(FCC_SHOWN);
  expect(opened.requests.filter((url) => /^http/.test(url) && !url.endsWith('favicon.ico'))).toEqual([
    host.url,
    `${site.url}latticewalk-widget.js`,
  ]);
});

test('any defect is solved and drawn', async () => {
  const { page } = await show(
    `<lattice-walk preset="fe-cr-dumbbell" temperature="800" quantity="drag"></lattice-walk>
     <lattice-walk preset="fe-c" view="crystal"></lattice-walk>`,
  );
  await expect.poll(() => numbers(page)).toEqual([dragOf(preset('fe-cr-dumbbell'), 800)]);
  await expect.poll(() => page.locator('lw-member path').count()).toBeGreaterThan(10);
});

test('each mechanism has a value, a plot and a picture', async () => {
  const { page } = await show('<p></p>');
  const b2 = { ...preset('sc-tracer').crystal };
  b2.sites = [...b2.sites, { species: 'B', position: [0.5, 0.5, 0.5] }];
  for (const { kind } of mechanisms()) {
    const crystal = kind === 'six-jump-cycle' ? b2 : preset('fcc-tracer').crystal;
    const problem = mechanism(crystal, { kind, species: 'A' });
    const results = await page.evaluate((problem) => {
      const widgets = ['value', 'plot', 'crystal'].map((view) =>
        Object.assign(document.createElement('lattice-walk'), { problem, view, quantity: 'correlation' }),
      );
      document.body.replaceChildren(...widgets);
      const ended = (widget) =>
        new Promise((end) => ['result', 'refusal'].forEach((type) => widget.addEventListener(type, () => end(type))));
      return Promise.all(widgets.map(ended));
    }, problem);
    expect(results, kind).toEqual(['result', 'result', 'result']);
    const [{ correlation, Dv }] = solve(problem).points;
    expect((await numbers(page))[0] / (correlation ?? Dv)[0][0], kind).toBeCloseTo(1, 3);
    await page.locator('lw-plot polyline').first().waitFor({ state: 'attached' });
    await page.locator('lw-member .moves').first().waitFor();
  }
});

test('the problem comes from src or from inside, and its text stays text', async () => {
  const title = '<img src=x onerror="throw 1"> & </script>';
  write(folder, { 'alloy.json': JSON.stringify(niSi) });
  const attributes = 'temperature="700" quantity="drag"';
  const { page } = await show(
    `<lattice-walk src="alloy.json" ${attributes}></lattice-walk>${inline({ ...niSi, title }, attributes)}`,
  );
  await expect.poll(() => numbers(page)).toEqual([dragOf(niSi, 700), dragOf(niSi, 700)]);
  expect(await page.locator('[part=title]').last().innerText()).toBe(title);
});

test('each view draws, with no serious accessibility finding', async () => {
  const views = ['table', 'plot', 'crystal'].map(
    (view) => `<lattice-walk id=${view} preset=ni-si view=${view} sliders=temperature></lattice-walk>`,
  );
  const { page } = await show(
    `<main style="columns: 2">${views.join('')}<lattice-walk id=green preset=sc-tracer view=table quantity=green></lattice-walk></main>`,
  );
  await expect.poll(() => page.locator('#table tr').count()).toBe(niSi.temperatures.length + 1);
  expect((await numbers(page.locator('#table tr').nth(1)))[0]).toBe(dragOf(niSi, niSi.temperatures[0]));
  await page.locator('#plot').getByText('1073 K').waitFor();
  await page
    .locator('#crystal')
    .getByRole('img', { name: /^1nn \(ω2\), with the atoms around it/ })
    .waitFor();
  // Watson's integral for the simple cubic lattice, 1.516386059, over the six jumps of 1 THz.
  await expect.poll(async () => (await numbers(page.locator('#green')))[0]).toBeCloseTo(-1.516386059 / 6, 7);
  expect(await accessibilityFindings(page)).toEqual([]);
});

test('sliders edit the problem, report it, and reset', async () => {
  const { page, widget, seen } = await show(
    '<lattice-walk preset=ni-si quantity=drag sliders="temperature, solute.jumps[1]"></lattice-walk>',
  );
  await page.getByRole('slider', { name: 'Temperature' }).fill('900');
  await page.getByRole('slider', { name: /barrier/ }).fill('1.05');
  const edited = structuredClone(niSi);
  edited.solute.jumps[1].barrier = 1.05;
  await expect.poll(() => numbers(widget)).toEqual([dragOf(edited, 900)]);
  expect(await widget.evaluate(({ problem }) => problem)).toEqual(edited);
  await expect.poll(async () => (await seen()).at(-1).detail.problem).toEqual(edited);
  expect((await seen()).at(-1).detail.point.points[0].temperature).toBe(900);

  await page.getByRole('button', { name: 'Reset' }).click();
  await expect.poll(() => numbers(widget)).toEqual([dragOf(niSi, 900)]);
});

test('a slider can set a class that the document does not list', async () => {
  const { crystal, network } = preset('hcp-tracer');
  const bare = { version: 1, crystal, network };
  const { page, widget } = await show(inline(bare, 'sliders="vacancy.jumps.frequency"'));
  await page.getByRole('slider', { name: /pyramidal/ }).fill('-1');
  // Koiwa and Ishioka's values for a pyramidal jump at a tenth of the basal rate.
  await expect
    .poll(async () => (await numbers(widget)).map((f) => f.toFixed(5)).sort())
    .toEqual(['0.64238', '0.92904']);
});

test('the problem property and the attributes can be changed, and the last change wins', async () => {
  const { widget } = await show('<lattice-walk preset="sc-tracer"></lattice-walk>');
  await expect.poll(() => valuesOf(widget)).toContain('0.65310');
  await widget.evaluate(
    (element, problems) => problems.forEach((problem) => (element.problem = problem)),
    [niSi, preset('bcc-tracer')],
  );
  await expect.poll(() => valuesOf(widget)).toContain('0.72719');
  await widget.evaluate((element) => element.setAttribute('preset', 'fcc-tracer'));
  await expect.poll(() => valuesOf(widget)).toContain(FCC_SHOWN);
});

test.each([
  ['', 'no problem to show'],
  ['preset=nickel', 'ni-si'],
  ['src=missing.json', 'HTTP 404'],
  ['src=index.html', 'line 1'],
  ['preset=ni-si view=graph', 'value, table, plot, crystal'],
  ['preset=ni-si temperature=hot', 'kelvins'],
  ['preset=ni-si view=plot quantity="drag correlation"', 'only one'],
  ['preset=ni-si sliders=solute.pairs[9]', 'no solute.pairs[9]'],
  ['preset=ni-si sliders=solute.pairs.barrier', 'has no barrier'],
])('<lattice-walk %s> says what is wrong, and recovers', async (attributes, words) => {
  const { page, widget, seen } = await show(`<lattice-walk ${attributes}></lattice-walk>`);
  expect(await page.getByRole('alert').innerText()).toContain(words);
  await expect.poll(seen).toMatchObject([{ type: 'refusal', detail: { code: 'invalid' } }]);
  await widget.evaluate((element) => {
    for (const name of element.getAttributeNames()) element.removeAttribute(name);
    element.preset = 'fcc-tracer';
  });
  expect(await valuesOf(widget)).toContain(FCC_SHOWN);
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('its link opens the problem in the calculator', async () => {
  const { page } = await show(inline({ ...niSi, title: 'From a widget' }));
  const [calculator] = await Promise.all([opened.context.waitForEvent('page'), page.getByRole('link').click()]);
  await expect.poll(() => calculator.title()).toContain('From a widget');
  expect(calculator.url()).toContain(`${site.url}index.html`);
});

test('it works in a shadow root, after being removed and added, and with its script loaded twice', async () => {
  const { page, widget, seen } = await show(
    `<div id=holder></div><script src="${site.url}latticewalk-widget.js"></script>`,
  );
  await page.evaluate(async () => {
    const root = document.querySelector('#holder').attachShadow({ mode: 'open' });
    const element = Object.assign(document.createElement('lattice-walk'), { preset: 'sc-tracer' });
    await new Promise((solved) => root.appendChild(element).addEventListener('result', solved));
    element.preset = 'bcc-tracer';
    await element.updateComplete;
    element.remove();
    await new Promise(requestAnimationFrame);
    root.append(element);
  });
  await expect.poll(() => valuesOf(widget)).toContain('0.72719');
  await expect.poll(async () => (await seen()).map(({ id }) => id)).toEqual(['holder', 'holder']);
});

test("it follows the host's font, and its colours when they change", async () => {
  const { page, widget } = await show(
    '<div style="font: 20px serif"><lattice-walk preset="fcc-tracer"></lattice-walk></div>',
  );
  const style = () =>
    widget
      .locator('dl')
      .evaluate((list) =>
        (({ fontFamily, fontSize, colorScheme }) => [fontFamily, fontSize, colorScheme])(getComputedStyle(list)),
      );
  await expect.poll(style).toEqual(['serif', '20px', 'light']);
  await page.addStyleTag({ content: 'body { background: #111; color: oklch(0.9 0 0) }' });
  await expect.poll(style).toEqual(['serif', '20px', 'dark']);
  expect(await accessibilityFindings(page)).toEqual([]);
});

test('twenty share one worker, and those out of sight are ready to print', async () => {
  const widgets = Array.from(
    { length: 20 },
    (_, k) =>
      `<lattice-walk preset=ni-si quantity=drag temperature=${600 + 10 * k} style="height: 400px"></lattice-walk>`,
  );
  const { page, seen } = await show(`<p style="height: 3000px"></p>${widgets.join('')}`);
  await expect.poll(async () => (await seen()).length).toBe(20);
  expect(await page.evaluate(() => scrollY)).toBe(0);
  await page.emulateMedia({ media: 'print' });
  expect(await numbers(page)).toEqual(widgets.map((_, k) => dragOf(niSi, 600 + 10 * k)));
  expect(await page.getByText('Calculating…').count()).toBe(0);
  expect(page.workers()).toHaveLength(1);
});

test('a download that hangs does not hold up the next problem', async () => {
  const { page, widget } = await show('<p></p>');
  await page.route('**/slow.json', () => {});
  await Promise.all([
    page.waitForRequest('**/slow.json'),
    page.evaluate(() =>
      document.body.append(Object.assign(document.createElement('lattice-walk'), { src: 'slow.json' })),
    ),
  ]);
  await widget.evaluate((element) => (element.preset = 'fcc-tracer'));
  expect(await valuesOf(widget)).toContain(FCC_SHOWN);
});

test('a change made out of sight, while it is busy, shows when it is back', async () => {
  const { page, widget } = await show('<p></p>');
  await page.evaluate(async () => {
    const frames = () =>
      new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(drawn))));
    const element = document.body.appendChild(
      Object.assign(document.createElement('lattice-walk'), { preset: 'ni-si' }),
    );
    await frames();
    element.style.marginTop = '5000px';
    await frames();
    element.temperature = 700;
    while (!element.shadowRoot.querySelector('dl')) await frames();
    element.style.marginTop = '';
  });
  await expect.poll(async () => (await numbers(widget))[0]).toBe(dragOf(niSi, 700));
});

test('a long calculation lets a short one pass', async () => {
  // Unequal bare barriers need a new Green function at each of these cold temperatures.
  const { problem } = JSON.parse(readFileSync(join(ROOT, 'tests/cases/alloy/triclinic.json'), 'utf8'));
  const long = { ...problem, accuracy: 1e-12, temperatures: Array.from({ length: 5000 }, (_, k) => 100 + k / 10) };
  const { page, seen } = await show(inline(long, 'id=long view=plot'));
  await page.waitForTimeout(2000);
  await page.evaluate(() =>
    document.body.prepend(Object.assign(document.createElement('lattice-walk'), { id: 'short', preset: 'fcc-tracer' })),
  );
  await expect.poll(seen).toMatchObject([{ type: 'result', id: 'short' }]);
});

test('on chains it shows and plots Dv, with the warning', async () => {
  const { widget } = await show(inline(CHAINS, 'view=plot temperature=500'));
  await expect.poll(() => numbers(widget)).toEqual([Number(DV_ALONG.toPrecision(4))]);
  expect(await widget.getByRole('img').getAttribute('aria-label')).toContain('Dv (m²/s) against 1000/T');
  expect(await widget.locator('.notice').innerText()).toContain('only into chains');
});

test('a table has Dv beside the quantities that it leaves unknown', async () => {
  const { widget } = await show(inline({ ...CHANNELS, temperatures: [5, 1500] }, 'view=table'));
  const cold = widget.locator('tr').nth(1);
  expect(await cold.innerText()).toMatch(/^5\s+unknown\s+unknown/);
  expect((await numbers(cold)).at(-1)).toBe(Number(DV_ALONG.toPrecision(4)));
});

test('a refusal goes when the attribute is mended, however long the solve', async () => {
  const { page, widget } = await show('<lattice-walk preset=ni-si temperature=-1></lattice-walk>');
  await widget.getByRole('alert').waitFor();
  await holdSolves(page);
  await widget.evaluate((element) => (element.temperature = 700));
  await widget.getByText('Calculating…').waitFor();
  expect(await widget.getByRole('alert').count()).toBe(0);
  await releaseSolves(page);
  await expect.poll(async () => (await numbers(widget))[0]).toBe(dragOf(niSi, 700));
  expect(await widget.getByRole('status').count()).toBe(0);
});

test('the documented content-security policy is enough', async () => {
  const { page, seen } = await show(
    '<lattice-walk preset=ni-si view=plot sliders=solute.pairs></lattice-walk>',
    strictHost,
  );
  await page.getByRole('img').press('ArrowRight');
  await page.locator('.reading').waitFor();
  expect((await seen()).filter(({ type, detail }) => type !== 'result' && detail !== 'img-src')).toEqual([]);
});
