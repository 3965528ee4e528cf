import { XzReadableStream } from 'xz-decompress';
import { checkWebAssembly } from './policy.ts';

/** Compiles the module from the xz form in which the build ships it. */
export async function unpack(packed: Blob) {
  await checkWebAssembly();
  return WebAssembly.compile(await new Response(new XzReadableStream(packed.stream())).arrayBuffer());
}
