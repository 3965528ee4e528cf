/** A plain static host and a real Chromium, for tests. */

import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { delimiter, extname, join, normalize, resolve } from 'node:path';
import { chromium } from 'playwright-core';

export const ROOT = resolve(import.meta.dirname, '../..');
export const DIST = join(ROOT, 'www/dist');

/** Takes the place of the machine's fonts, wherever the browser finds them through fontconfig, as on Linux. */
const FONTS = join(import.meta.dirname, 'fonts.conf');

const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** Serves a folder on a free local port under a sub-path. `url` ends in a slash. */
export async function serve(folder = DIST, { prefix = '/some/sub-path/', headers = {}, types = TYPES } = {}) {
  const server = createServer(async (request, response) => {
    try {
      const path = normalize(decodeURIComponent(request.url.split('?')[0]));
      if (!path.startsWith(prefix)) throw new Error('outside the site');
      const file = join(folder, path.slice(prefix.length), path.endsWith('/') ? 'index.html' : '');
      const body = await readFile(file);
      response.writeHead(200, { 'content-type': types[extname(file)] ?? 'application/octet-stream', ...headers });
      response.end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  return {
    url: `http://127.0.0.1:${server.address().port}${prefix}`,
    close: () => new Promise((closed) => server.close(closed).closeAllConnections()),
  };
}

/** The program that a setting names, or the first of some names that is on PATH, or the one at its place on a Mac. */
function findProgram(setting, names, onMac) {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  return process.env[setting] || [...onPath, onMac].find((file) => existsSync(file));
}

/** A browser's environment, with the tests' own fonts. */
export const BROWSER_ENVIRONMENT = { ...process.env, FONTCONFIG_FILE: FONTS };

export const FIREFOX = findProgram(
  'FIREFOX',
  ['firefox-esr', 'firefox'],
  '/Applications/Firefox.app/Contents/MacOS/firefox',
);

export function launch() {
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
  const executablePath = findProgram('CHROMIUM', names, '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome');
  if (!executablePath) throw new Error('No Chromium was found. Install one, or set CHROMIUM to its path.');
  return chromium.launch({ executablePath, env: BROWSER_ENVIRONMENT });
}

/** A page in a fresh profile, with the addresses that it requested and its uncaught errors. */
export async function openPage(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const requests = [];
  const errors = [];
  context.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', (error) => errors.push(error.message));
  if (url) await page.goto(url);
  return { page, context, requests, errors };
}

/** axe-core's serious and critical findings, one line each. */
export async function accessibilityFindings(page) {
  await page.evaluate(await readFile(join(ROOT, 'node_modules/axe-core/axe.min.js'), 'utf8'));
  const { violations } = await page.evaluate(() => window.axe.run());
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
}
