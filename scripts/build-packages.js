/** Adds the widget, the offline file and the npm tarball to www/dist, once the site is built. */

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundle, DIST } from './bundle.js';
import { packNpm } from './pack-npm.js';

const WIDGET_BUDGET = 550_000;

function checkBudget(name, text, limit) {
  const size = gzipSync(text).length;
  const message = `${name} is ${Math.ceil(size / 1000)} kB gzipped, of ${limit / 1000} kB allowed`;
  // An unoptimised module is larger than the one that ships.
  if (size > limit && !process.env.LATTICEWALK_UNOPTIMISED) throw new Error(message);
  console.log(message);
}

/** The calculator's page, with one script in its body in place of the files that it names. */
function offlinePage(code) {
  // Either would make the HTML parser lose the end of the script.
  const script = code.replace(/<(?=\/script|!--)/gi, '\\x3c');
  return readFileSync(join(DIST, 'index.html'), 'utf8')
    .replace(/^ *<(script|link)\b[^>]*"\.\/assets\/.*\n/gm, '')
    .replace('</body>', () => `<script>${script}</script></body>`);
}

const widget = await bundle('www/widget/main.ts', 'iife');
checkBudget('latticewalk-widget.js', widget, WIDGET_BUDGET);
writeFileSync(join(DIST, 'latticewalk-widget.js'), widget);
writeFileSync(join(DIST, 'latticewalk-offline.html'), offlinePage(await bundle('www/offline/main.ts', 'iife')));
console.log(`packed ${packNpm({ widget, worker: await bundle('www/npm/worker.ts', 'es') })}`);
