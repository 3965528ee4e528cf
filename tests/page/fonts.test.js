import { expect, test } from 'vitest';
import { useCalculator } from './calculator.js';

const open = useCalculator();

test.runIf(process.platform === 'linux')('the browser sees the tests’ own fonts, and not the machine’s', async () => {
  const { page } = await open();
  const installed = (name) =>
    page.evaluate((name) => new FontFace('probe', `local("${name}")`).load().then(Boolean, () => false), name);
  expect(await installed('DejaVu Sans')).toBe(true);
  for (const name of ['Noto Sans Regular', 'Liberation Sans', 'Inter Regular'])
    expect(await installed(name)).toBe(false);

  const session = await page.context().newCDPSession(page);
  await Promise.all([session.send('DOM.enable'), session.send('DOM.getDocument'), session.send('CSS.enable')]);
  const expression = `document.querySelector('lw-calculator').shadowRoot.querySelector('.tagline')`;
  const { result } = await session.send('Runtime.evaluate', { expression });
  const { nodeId } = await session.send('DOM.requestNode', { objectId: result.objectId });
  const { fonts } = await session.send('CSS.getPlatformFontsForNode', { nodeId });
  expect(fonts.map(({ postScriptName }) => postScriptName)).toEqual(['DejaVuSans']);
});
