/** Steps that the builds share. */

import type { Plugin } from 'vite';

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
