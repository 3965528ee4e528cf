import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineConfig } from 'vite';
import { packed } from './www/build/packed.ts';
import { withoutDefaultWasm, withoutIndentation } from './www/build/plugins.ts';
import { DIST, moduleAliases } from './www/build/quick.ts';
import { script } from './www/build/script.ts';

const root = resolve(import.meta.dirname, 'www');
const pages = readdirSync(root, { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.html') && !file.startsWith('dist'))
  .map((file) => resolve(root, file));

export default defineConfig({
  root,
  base: './',
  resolve: { alias: moduleAliases },
  plugins: [packed(), script(), withoutIndentation()],
  worker: { plugins: () => [withoutDefaultWasm()] },
  build: {
    outDir: DIST,
    emptyOutDir: true,
    // Chrome and Safari need these for light-dark(), and Firefox for the alternative text of CSS content.
    target: ['chrome123', 'firefox128', 'safari17.5'],
    modulePreload: { polyfill: false },
    // Packing the module is meant to take its few seconds.
    rolldownOptions: { input: pages, checks: { pluginTimings: false } },
  },
});
