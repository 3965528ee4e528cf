/** Steps that the builds share. */

import { gzipSync } from 'node:zlib';
import type { Plugin } from 'vite';
import { isQuick } from './quick.ts';

/** Drops wasm-bindgen's own reference to the wasm file: the worker is handed its module, and needs no copy. */
export function withoutDefaultWasm(): Plugin {
  return {
    name: 'without-default-wasm',
    enforce: 'pre',
    transform(code, id) {
      if (!id.endsWith('/latticewalk.js')) return null;
      return { code: code.replace(/new URL\('latticewalk_bg\.wasm', import\.meta\.url\)/, 'undefined'), map: null };
    },
  };
}

/** The minifier leaves Lit's templates as they are written, and no template here means anything by its indentation. */
export function withoutIndentation(): Plugin {
  return {
    name: 'without-indentation',
    apply: 'build',
    transform: (code, id) => (id.endsWith('.ts') ? { code: code.replace(/^ +/gm, ''), map: null } : null),
  };
}

/**
 * Fails the build when a page and every file that it names, directly or not, exceed `limit` bytes gzipped. Files whose
 * names match `later` are fetched only on demand, and do not count.
 */
export function firstLoadBudget(page: string, limit: number, later: RegExp): Plugin {
  return {
    name: 'first-load-budget',
    writeBundle(_, bundle) {
      const loaded = new Set([page]);
      let total = 0;
      for (const name of loaded) {
        const file = bundle[name];
        const content = file.type === 'chunk' ? file.code : file.source;
        total += gzipSync(content).length;
        const text = Buffer.from(content).toString('latin1');
        for (const other of Object.keys(bundle)) {
          if (other.endsWith('.html') || later.test(other)) continue;
          if (text.includes(other.slice(other.lastIndexOf('/') + 1))) loaded.add(other);
        }
      }
      const message = `${page} loads ${Math.ceil(total / 1000)} kB gzipped, of ${limit / 1000} kB allowed`;
      if (total > limit && !isQuick) this.error(message);
      this.info(message);
    },
  };
}
