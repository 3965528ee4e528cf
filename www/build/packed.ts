/**
 * The module travels as xz, which is over a quarter smaller than gzip and asks nothing of the host.
 * `file?packed` imports it as base64, and `file?packed-url` as the address of a file in the build.
 */

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initModule, LZMA_CHECK_CRC32, xzAsync } from 'node-liblzma/wasm';
import createEncoder from 'node-liblzma/wasm/liblzma.js';
import type { Plugin } from 'vite';
import { isQuick } from './quick.ts';

const cache = new Map<string, Promise<Uint8Array>>();

async function pack(file: string) {
  // The encoder's own wasm build, which runs on any machine.
  const wasmBinary = readFileSync(createRequire(import.meta.url).resolve('node-liblzma/wasm/liblzma.wasm'));
  await initModule(() => createEncoder({ wasmBinary }));
  return xzAsync(readFileSync(file), { check: LZMA_CHECK_CRC32, preset: isQuick ? 0 : 6 });
}

export function packed(): Plugin {
  return {
    name: 'packed',
    enforce: 'pre',
    async load(id) {
      const [file, query] = id.split('?');
      if (!/\bpacked\b/.test(query ?? '')) return null;
      const building = this.environment.mode === 'build';
      if (!building || !cache.has(file)) cache.set(file, pack(file));
      const source = await cache.get(file)!;
      const base64 = Buffer.from(source).toString('base64');
      let value = `"${base64}"`;
      if (query.includes('packed-url')) {
        // Every host serves .bin, and leaves it as it is.
        const name = file.endsWith('/pkg/latticewalk_bg.wasm') ? 'whole.bin' : 'latticewalk.bin';
        const emit = () => this.emitFile({ type: 'asset', name, source });
        value = building ? `import.meta.ROLLUP_FILE_URL_${emit()}` : `"data:;base64,${base64}"`;
      }
      return { code: `export default ${value};`, moduleType: 'js' };
    },
  };
}
