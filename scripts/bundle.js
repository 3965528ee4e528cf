/** Builds a script that holds everything it needs, the worker and the wasm module included. */

import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { build, loadConfigFromFile } from 'vite';

export const ROOT = resolve(import.meta.dirname, '..');

/** What Cargo knows of the crate, and of all that its module depends on. */
export const metadata = JSON.parse(
  execFileSync(
    'cargo',
    ['metadata', '--locked', '--format-version', '1', '--filter-platform', 'wasm32-unknown-unknown'],
    {
      cwd: ROOT,
      maxBuffer: 1e8,
    },
  ),
);
export const crate = metadata.packages.find(({ name }) => name === 'latticewalk');

const { config: site } = await loadConfigFromFile({ command: 'build', mode: 'production' }, undefined, ROOT);

export const DIST = site.build.outDir;
/** Whether this is the build of `make serve`; see www/build/quick.ts. */
export const isQuick = site.resolve.alias.length > 0;

/** The code of `entry`, a path from the project's root, as 'iife' or 'es'. */
export async function bundle(entry, format) {
  const { output } = await build({
    configFile: false,
    root: ROOT,
    logLevel: 'warn',
    resolve: site.resolve,
    plugins: site.plugins.filter(({ name }) => ['packed', 'script', 'without-indentation'].includes(name)),
    build: {
      target: site.build.target,
      write: false,
      modulePreload: false,
      chunkSizeWarningLimit: Infinity,
      rolldownOptions: {
        checks: site.build.rolldownOptions.checks,
        // A classic script has no `import.meta`. Only Vite's preloader asks for it, and here it has nothing to load.
        transform: format === 'iife' ? { define: { 'import.meta': '{}' } } : {},
        input: resolve(ROOT, entry),
        preserveEntrySignatures: 'strict',
        output: { format },
      },
    },
  });
  if (output.length !== 1) throw new Error(`${entry} is not self-contained: ${output.map(({ fileName }) => fileName)}`);
  // In ASCII, so that it reads the same whatever encoding the host page or its server declares.
  const code = output[0].code.replace(
    /[^\0-\x7f]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `/*! latticewalk ${crate.version}, ${crate.license}. It holds the work of others, whose licences are in third-party-licenses.txt. Lit is by Google LLC, BSD-3-Clause. */\n${code}`;
}
