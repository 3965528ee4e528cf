/** scripts/setup.sh takes a tool from its makers' archive, and compiles it only where there is none. */

import { chmodSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ROOT, serve } from '../browser/harness.js';
import { run, scratch, write } from '../site/support.js';

const folder = scratch();
const mirror = await serve(join(folder, 'mirror'));
afterAll(() => mirror.close());

const [, version] = /name = "wasm-bindgen"\nversion = "(.*)"/.exec(readFileSync(join(ROOT, 'Cargo.lock'), 'utf8'));
const platform = `${process.arch === 'arm64' ? 'aarch64' : 'x86_64'}-${process.platform === 'darwin' ? 'apple-darwin' : 'unknown-linux-musl'}`;
const name = `wasm-bindgen-${version}-${platform}`;

function writeProgram(path, code) {
  write(folder, { [path]: `#!/bin/sh\n${code}\n` });
  chmodSync(join(folder, path), 0o755);
}

/** Runs the set-up with an empty cache, and a cargo that only says what it was asked. */
async function setUp(cache, program) {
  writeProgram(`${name}/wasm-bindgen`, program);
  const archive = join(folder, `mirror/wasm-bindgen/wasm-bindgen/releases/download/${version}/${name}.tar.gz`);
  mkdirSync(dirname(archive), { recursive: true });
  await run(folder, 'tar', ['-czf', archive, name]);
  writeProgram('stand-ins/cargo', 'echo cargo "$@"');
  return run(ROOT, 'scripts/setup.sh', ['bindgen'], {
    PATH: `${join(folder, 'stand-ins')}:/usr/bin:/bin`,
    LATTICEWALK_CACHE: join(folder, cache),
    LATTICEWALK_DOWNLOADS: mirror.url.slice(0, -1),
    LATTICEWALK_OWN_WASM_TARGET: '1',
  });
}

test('a prebuilt tool is taken', async () => {
  expect(await setUp('first', `echo wasm-bindgen ${version}`)).toBe('');
  expect(await run(folder, join(folder, 'first/bin/wasm-bindgen'), ['--version'])).toBe(`wasm-bindgen ${version}\n`);
});

test('one that does not run here is compiled', async () => {
  expect(await setUp('second', 'exit 1')).toContain(
    `cargo install wasm-bindgen-cli --bin wasm-bindgen --debug --version ${version}`,
  );
});
