/** Builds a script that holds everything it needs, the worker and the wasm module included. */

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, loadConfigFromFile } from 'vite';

export const ROOT = resolve(import.meta.dirname, '..');
export const DIST = resolve(ROOT, 'www/dist');

/** wasm-pack copies these from Cargo.toml. */
export const crate = JSON.parse(readFileSync(resolve(ROOT, 'pkg/package.json'), 'utf8'));

const { config: site } = await loadConfigFromFile({ command: 'build', mode: 'production' }, undefined, ROOT);

/** The code of `entry`, a path from the project's root, as 'iife' or 'es'. */
export async function bundle(entry, format) {
  const { output } = await build({
    configFile: false,
    root: ROOT,
    logLevel: 'warn',
    plugins: site.plugins.filter(({ name }) => ['packed', 'script', 'without-indentation'].includes(name)),
    build: {
      target: site.build.target,
      write: false,
      modulePreload: false,
      chunkSizeWarningLimit: Infinity,
      rolldownOptions: {
        checks: site.build.rolldownOptions.checks,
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
  return `/*! latticewalk ${crate.version}, ${crate.license}. Holds Lit (Google LLC, BSD-3-Clause) and xz-decompress (MIT). */\n${code}`;
}
