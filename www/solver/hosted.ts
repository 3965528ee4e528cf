/** The workers and their modules as files beside the page. */

import calculatorModule from '#modules/calculator/latticewalk_bg.wasm?packed-url';
import wholeModule from '../../pkg/latticewalk_bg.wasm?packed-url';
import type { Platform } from './client.ts';
import { startWorker } from './policy.ts';
import { unpack } from './unpack.ts';
import calculatorWorker from './workers/calculator.ts?worker&url';
import wholeWorker from './workers/whole.ts?worker&url';

function beside(worker: string, module: string): Platform {
  return {
    createWorker: () => startWorker(worker, { type: 'module' }),

    async loadWasm() {
      const response = await fetch(module);
      if (!response.ok) throw new Error(`the module did not load: HTTP ${response.status}`);
      return unpack(await response.blob());
    },
  };
}

/** Nothing of the whole package is fetched before a call needs it. */
export const hosted: Platform = {
  ...beside(calculatorWorker, calculatorModule),
  whole: beside(wholeWorker, wholeModule),
};
