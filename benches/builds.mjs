// The two builds that are compared. A build is a folder with the package in pkg/ and the program in target/release/.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The first release. */
export const BASELINE_COMMIT = 'c83aa43';
export const CURRENT = fileURLToPath(new URL('..', import.meta.url));
export const CACHE =
  process.env.LATTICEWALK_CACHE ?? join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'latticewalk');

export const moduleOf = (build) => join(build, 'pkg/latticewalk_bg.wasm');
export const programOf = (build) => join(build, 'target/release/latticewalk');

/** The baseline's folder: the one given, or else one in the cache. Nothing, with a message, if there can be none. */
export function findBaseline(given) {
  if (given === 'none') return undefined;
  if (given) {
    const missing = [moduleOf(given), programOf(given)].find((file) => !existsSync(file));
    if (missing) throw new Error(`The baseline has no ${missing}. Run \`make build\` in ${given}.`);
    return resolve(given);
  }
  const folder = join(CACHE, `baseline-${BASELINE_COMMIT}`);
  if (existsSync(join(folder, 'ready'))) return folder;
  const sources = sourcesOfBaseline();
  if (sources) return build(sources, folder);
  console.error(
    `Commit ${BASELINE_COMMIT} is not in this copy's history, so the baseline's columns stay empty. ` +
      'Run `git fetch --unshallow`, or set LATTICEWALK_BASELINE to a built checkout of it.',
  );
  return undefined;
}

/** As a tar archive. */
function sourcesOfBaseline() {
  try {
    return execFileSync('git', ['archive', BASELINE_COMMIT], { cwd: CURRENT, maxBuffer: 2 ** 28, stdio: 'pipe' });
  } catch {
    return undefined;
  }
}

/** With the tools that `make` has installed for the current build. Their output goes to standard error. */
function build(sources, folder) {
  console.error(`Building ${BASELINE_COMMIT} in ${folder}, once. It takes some minutes.`);
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-x', '-C', folder], { input: sources });
  const PATH = [join(CACHE, 'bin'), join(CURRENT, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, CARGO_TARGET_DIR: join(folder, 'target') };
  const run = (program, words) =>
    execFileSync(program, words.split(' '), { cwd: folder, env, stdio: ['ignore', 2, 2] });
  run('wasm-pack', 'build --release --target web --mode no-install -- --locked');
  run('cargo', 'build --release --locked');
  writeFileSync(join(folder, 'ready'), '');
  return folder;
}
