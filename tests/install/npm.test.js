/** The npm tarball, installed in an empty folder, with the manual's examples as its users. */

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build, createServer } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { DIST, launch, openPage, ROOT, serve } from '../browser/harness.js';
import { examples, run, scratch, write } from '../site/support.js';

const folder = scratch();
const installed = join(folder, 'node_modules/latticewalk');
const tarball = join(
  DIST,
  readdirSync(DIST).find((name) => name.endsWith('.tgz')),
);
const tool = (name) => join(ROOT, 'node_modules/.bin', name);
const browser = await launch();
afterAll(() => browser.close());

beforeAll(async () => {
  write(folder, { 'package.json': '{"private": true, "type": "module"}' });
  await run(folder, 'npm', ['install', '--offline', '--no-audit', '--no-fund', tarball]);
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

test('publint and arethetypeswrong find nothing', async () => {
  expect(await run(folder, tool('publint'), ['run', tarball, '--strict'])).toContain('All good');
  // The package is of modules alone, and the wasm file is an asset with no types.
  const flags = [
    '--profile',
    'esm-only',
    '--exclude-entrypoints',
    'latticewalk_bg.wasm',
    '--no-definitely-typed',
    '--format',
    'json',
  ];
  const { analysis } = JSON.parse(await run(folder, tool('attw'), [tarball, ...flags]));
  expect(Object.keys(analysis.entrypoints)).toEqual(expect.arrayContaining(['.', './worker', './widget']));
});

test('the links of its README and its manual lead to its own files', () => {
  const pages = readdirSync(installed, { recursive: true }).filter((name) => name.endsWith('.md'));
  const targets = pages.flatMap((page) =>
    [...readFileSync(join(installed, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) =>
      join(dirname(page), target),
    ),
  );
  expect(targets).toContain('docs/embedding.md');
  expect(targets.filter((target) => !existsSync(join(installed, target)))).toEqual([]);
});

test('it has the licences of what it holds, as the site has', () => {
  const text = readFileSync(join(installed, 'third-party-licenses.txt'), 'utf8');
  expect(text).toBe(readFileSync(join(DIST, 'third-party-licenses.txt'), 'utf8'));
  for (const name of ['moyo', 'nalgebra', 'serde_json', 'zip', 'wasm-bindgen', 'lit-html', 'xz-decompress', 'katex'])
    expect(text).toMatch(new RegExp(`^${name} \\d`, 'm'));
  expect(text).toMatch(
    /Permission is hereby granted.*Redistribution and use|Redistribution and use.*Permission is hereby granted/s,
  );
  expect(text).not.toMatch(/^(clap|vite|serde_derive) \d/m);
});

test('a server can import the widget and the worker', async () => {
  write(folder, {
    'server.js': "import 'latticewalk/widget'; console.log(Object.keys(await import('latticewalk/worker')).join());",
  });
  expect(await run(folder, process.execPath, ['server.js'])).toBe('SolverError,createWorkerSolver\n');
});

test.each(['nodenext', 'preserve'])(
  'the types resolve for ES2022 with --module %s, and catch a slip',
  async (module) => {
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
    const flags = ['--noEmit', '--strict', '--target', 'es2022', '--module', module, 'typed.ts'];
    expect(await run(folder, tool('tsc'), flags)).toBe('');
  },
);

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
