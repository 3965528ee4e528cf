/** Under a strict content-security policy the widget works, or names the directive that stops it. */

import { afterAll, expect, test } from 'vitest';
import { launch, openPage, serve } from '../browser/harness.js';
import { FCC_F } from '../package/module.js';
import { scratch, write } from './support.js';

const folder = scratch();
const [browser, site] = await Promise.all([launch(), serve()]);
afterAll(() => Promise.all([browser.close(), site.close()]));

const SCRIPTS = `default-src 'none'; script-src ${new URL(site.url).origin}`;
const ENOUGH = `${SCRIPTS} 'wasm-unsafe-eval'; worker-src blob:`;
const TRUSTED = `${ENOUGH}; require-trusted-types-for 'script'`;

test.each([
  [TRUSTED, 'preset="fcc-tracer"', FCC_F.toFixed(5)],
  [`${TRUSTED}; trusted-types lit-html latticewalk`, 'preset="fcc-tracer"', FCC_F.toFixed(5)],
  [`${TRUSTED}; trusted-types lit-html`, 'preset="fcc-tracer"', 'Add "latticewalk" to its trusted-types'],
  [`${TRUSTED}; trusted-types other`, 'preset="fcc-tracer"', 'Add "lit-html latticewalk" to its trusted-types'],
  [`${SCRIPTS}; worker-src blob:`, 'preset="fcc-tracer"', "Add 'wasm-unsafe-eval' to its script-src"],
  [`${SCRIPTS} 'wasm-unsafe-eval'`, 'preset="fcc-tracer"', 'Add "worker-src blob:"'],
  [ENOUGH, 'src="problem.json"', 'Add "connect-src'],
])('%s', async (policy, attributes, text) => {
  const script = `<script src="${site.url}latticewalk-widget.js"></script>`;
  write(folder, { 'index.html': `<!doctype html>${script}<lattice-walk ${attributes}></lattice-walk>` });
  const host = await serve(folder, { headers: { 'content-security-policy': policy } });
  const { page, context } = await openPage(browser, host.url);
  await expect
    .poll(() => page.locator('lattice-walk').evaluate(({ shadowRoot }) => shadowRoot?.textContent))
    .toContain(text);
  await Promise.all([context.close(), host.close()]);
});
