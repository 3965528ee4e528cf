/** A worker and its module as text inside the script, so that it runs from any origin and from `file://`. */

import type { Platform } from './client.ts';
import { startWorker, whyNoWorker } from './policy.ts';
import { unpack } from './unpack.ts';

/** From the worker's code, and its packed module in base64. */
export function inlined(script: string, packed: string): Platform {
  let url: string | undefined;
  return {
    createWorker: () => startWorker((url ??= URL.createObjectURL(new Blob([script], { type: 'text/javascript' })))),

    whyNoWorker,

    loadWasm() {
      const text = atob(packed);
      const bytes = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
      return unpack(new Blob([bytes]));
    },
  };
}
