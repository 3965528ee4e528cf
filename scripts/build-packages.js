/** Adds the widget, the licences, the offline file and the npm tarball to www/dist, once the site is built. */

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle, DIST, isQuick } from './bundle.js';
import { licenceTexts } from './licences.js';
import { packNpm } from './pack-npm.js';

/** The calculator's page, with one script in its body in place of the files that it names, and the licences. */
function offlinePage(code, licences) {
  // Either would make the HTML parser lose the end of the script.
  const script = code.replace(/<(?=\/script|!--)/gi, '\\x3c');
  const text = `<template id="licences">${licences.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</template>`;
  return readFileSync(join(DIST, 'index.html'), 'utf8')
    .replace(/^ *<(script|link)\b[^>]*"\.\/assets\/.*\n/gm, '')
    .replace('</body>', () => `${text}<script>${script}</script></body>`);
}

// A server that renders a page imports the widget too, and has no elements to define.
const widget = `if (typeof customElements !== 'undefined') {\n${await bundle('www/widget/main.ts', 'iife')}}\n`;
const licences = licenceTexts();
writeFileSync(join(DIST, 'latticewalk-widget.js'), widget);
writeFileSync(join(DIST, 'third-party-licenses.txt'), licences);
writeFileSync(
  join(DIST, 'latticewalk-offline.html'),
  offlinePage(await bundle('www/offline/main.ts', 'iife'), licences),
);
if (!isQuick) console.log(`packed ${packNpm({ widget, licences, worker: await bundle('www/npm/worker.ts', 'es') })}`);
