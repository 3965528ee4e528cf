/**
 * Share links. The fragment is `#preset=NAME`, or `#v1=DATA`, where DATA is the problem document as JSON,
 * compressed with raw DEFLATE and written in base64url. A fragment never reaches the server.
 * The calculator may add `&T=KELVINS` and `&with=DATA`; see calculator/workspace/keeping.ts.
 */

import type { Problem } from '../solver/types.ts';

/** What a link holds. The text is unchecked: pass it to `parseProblem`. */
export type Link = { preset: string } | { text: string };

/** Browsers take addresses of about 2 MB, and mail and chat far less. */
export const MAX_LINK_LENGTH = 500_000;
/** Bounds what a small link may expand to. */
export const MAX_DOCUMENT_BYTES = 8_000_000;

const TOO_LARGE = 'is too large for a link. Share it as a saved document instead.';

/** Any JSON, as it stands in a link. */
export async function deflated(value: unknown): Promise<string> {
  const json = new Blob([JSON.stringify(value)]);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream('deflate-raw'))).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join('');
  const data = btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  if (data.length > MAX_LINK_LENGTH || json.size > MAX_DOCUMENT_BYTES) throw new Error(`This problem ${TOO_LARGE}`);
  return data;
}

/** The fragment, with its `#`, that opens a problem. */
export const encodeLink = async (problem: Problem) => `#v1=${await deflated(problem)}`;

/** Reads a fragment; undefined if it is no share link. Throws an error for people if it is a broken one. */
export async function decodeLink(fragment: string): Promise<Link | undefined> {
  const [, key, data] = /^#?(preset|v\d+)=([^&]*)/.exec(fragment) ?? [];
  if (!key) return undefined;
  if (key === 'preset') return { preset: data };
  if (key !== 'v1') throw new Error('This link was made by a newer latticewalk. Open it on an up-to-date site.');
  return { text: await inflated(data) };
}

/** The JSON text of some data in a link. Throws an error for people if it is broken. */
export async function inflated(data: string): Promise<string> {
  const tooLarge = new Error(`The problem in this address ${TOO_LARGE}`);
  if (data.length > MAX_LINK_LENGTH) throw tooLarge;
  const text = await inflate(data).catch(() => {
    throw new Error('This link is damaged, perhaps cut short on its way. Ask for it again, or for the saved document.');
  });
  if (text === undefined) throw tooLarge;
  return text;
}

/** Undefined as soon as the text passes the limit. */
async function inflate(data: string): Promise<string | undefined> {
  const packed = Uint8Array.from(atob(data.replaceAll('-', '+').replaceAll('_', '/')), (c) => c.charCodeAt(0));
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate-raw')).getReader();
  const chunks = [];
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    size += chunk.value.length;
    if (size > MAX_DOCUMENT_BYTES) return void reader.cancel();
    chunks.push(chunk.value);
  }
  return new Blob(chunks).text();
}
