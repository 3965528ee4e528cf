/** The npm tarball, installed in an empty folder, with the manual's examples as its users. */

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build, createServer } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { DIST, launch, openPage, ROOT, serve } from '../browser/harness.js';
import { examples, run, scratch, write } from '../site/support.js';

const folder = scratch();
const browser = await launch();
afterAll(() => browser.close());

beforeAll(async () => {
  write(folder, { 'package.json': '{"private": true, "type": "module"}' });
  const tarball = readdirSync(DIST).find((name) => name.endsWith('.tgz'));
  await run(folder, 'npm', ['install', '--offline', '--no-audit', '--no-fund', join(DIST, tarball)]);
});

const manual = examples('docs/javascript.md', 'js');
const needsBrowser = (code) => code.includes('latticewalk/worker');
/** An example ends with what it prints, as comments. */
const printed = (code) => /(^\/\/ .*\n)*(?![^])/m.exec(code)[0].replaceAll(/^\/\/ /gm, '');

test.each([...manual, ...examples('README.md', 'js')].filter((code) => !needsBrowser(code)))(
  'example %# runs under Node',
  async (code) => {
    write(folder, { 'example.js': code });
    const output = await run(folder, process.execPath, ['example.js']);
    expect(output).toEqual(printed(code) || expect.stringMatching(/\d/));
  },
);

test('the types resolve, and catch a slip', async () => {
  write(folder, {
    'typed.ts': `import init, { preset, solve } from 'latticewalk';
      import { createWorkerSolver } from 'latticewalk/worker';
      import 'latticewalk/widget';
      await init();
      export const drag: number = solve(preset('ni-si')).points[0].drag[0][0];
      export const error: number = (await createWorkerSolver().call('solve', [preset('ni-si')])).points[0].error;
      document.querySelector('lattice-walk')!.addEventListener('result', ({ detail }) => detail.problem.version);
      // @ts-expect-error: no such field
      solve({ ...preset('ni-si'), temperature: 300 });
      // @ts-expect-error: no such method
      createWorkerSolver().call('dissolve', []);
      // @ts-expect-error: no such view
      document.querySelector('lattice-walk')!.view = 'graph';`,
  });
  const flags = ['--noEmit', '--strict', '--target', 'esnext', '--module', 'nodenext', 'typed.ts'];
  expect(await run(folder, join(ROOT, 'node_modules/.bin/tsc'), flags)).toBe('');
});

const servers = {
  async built(config) {
    await build(config);
    return serve(join(folder, 'dist'));
  },
  async 'in development'(config) {
    const server = await (await createServer({ ...config, server: { host: '127.0.0.1', port: 0 } })).listen();
    return { url: server.resolvedUrls.local[0], close: () => server.close() };
  },
};

test.each(Object.keys(servers))('a Vite app, %s, solves directly, in a worker and in the widget', async (mode) => {
  const [direct, inWorker] = [manual[0], manual.find(needsBrowser)];
  write(folder, {
    'direct.js': direct,
    'in-worker.js': inWorker,
    'main.js': "import 'latticewalk/widget'; import './direct.js'; import './in-worker.js';",
    'index.html':
      '<!doctype html><script type="module" src="./main.js"></script><lattice-walk preset="ni-si" view="plot"></lattice-walk>',
  });
  const server = await servers[mode]({ root: folder, base: './', configFile: false, logLevel: 'error' });
  const { page, errors } = await openPage(browser);
  const lines = [];
  page.on('console', (message) => lines.push(message.text()));
  await page.goto(server.url);
  await page.getByText('1073 K').waitFor();
  await expect
    .poll(() => lines)
    .toEqual(expect.arrayContaining((printed(direct) + printed(inWorker)).trim().split('\n')));
  expect(errors).toEqual([]);
  await page.close();
  await server.close();
});

test('the worker takes proxies, and a misspelt call or a bad argument is no crash', async () => {
  const server = await serve(folder);
  write(folder, { 'empty.html': '<!doctype html>' });
  const { page } = await openPage(browser, `${server.url}empty.html`);
  const outcomes = await page.evaluate(`(async () => {
    const solver = (await import('./node_modules/latticewalk/worker.js')).createWorkerSolver();
    const problem = await solver.call('preset', ['fcc-tracer']);
    const proxy = new Proxy({ ...problem, temperatures: new Proxy(Float64Array.of(900), {}) }, {});
    const calls = [['solve', [proxy]], ['slove', [problem]], ['free', []], ['solve', problem], ['solve', [() => {}]], ['presets']];
    const outcome = (call) => solver.call(...call).then((value) => value.points?.[0].temperature ?? 'done', (error) => error.code + ' ' + error.path);
    return Promise.all(calls.map(outcome));
  })()`);
  expect(outcomes).toEqual([900, 'invalid method', 'invalid method', 'invalid args', 'invalid ', 'done']);
  await Promise.all([page.close(), server.close()]);
});
