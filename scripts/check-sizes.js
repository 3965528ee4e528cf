/** Prints the gzipped size of each download of the built site beside its budget. */

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DIST, isQuick } from './bundle.js';

const read = (path) => readFileSync(join(DIST, path));

/** A page and every asset that it names, directly or not, but for those that are fetched only on demand. */
function firstLoad(page) {
  const assets = readdirSync(join(DIST, 'assets')).filter((name) => !/^(whole|extras)-/.test(name));
  const loaded = new Set([page]);
  for (const path of loaded) {
    const content = read(path);
    for (const name of assets) if (content.includes(name)) loaded.add(`assets/${name}`);
  }
  return [...loaded];
}

/** Only CI fails past a budget. A module's size changes with the Rust compiler, and a user of another must still get a site. */
function check(what, paths, budget) {
  const size = paths.reduce((sum, path) => sum + gzipSync(read(path)).length, 0);
  const message = `${what} is ${Math.ceil(size / 1000)} kB gzipped, of ${budget / 1000} kB allowed`;
  if (size > budget && process.env.CI) throw new Error(message);
  console.log(message);
}

if (!isQuick) {
  check("the calculator's first load", firstLoad('index.html'), 600_000);
  check('the widget', ['latticewalk-widget.js'], 550_000);
}
