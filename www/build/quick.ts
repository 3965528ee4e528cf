/** `make serve` names the folder of one quickly built module in LATTICEWALK_QUICK. It then stands in for every other. */

import { resolve } from 'node:path';

const ROOT = resolve(import.meta.dirname, '../..');
const folder = process.env.LATTICEWALK_QUICK && resolve(ROOT, process.env.LATTICEWALK_QUICK);

/** Such a module is larger than the ones that ship, so no budget holds for it. */
export const isQuick = Boolean(folder);

/** Where the site is written. A quick one must never be taken for the one that ships. */
export const DIST = folder ? resolve(folder, '../dist') : resolve(ROOT, 'www/dist');

/** For Vite's `resolve.alias`. */
export const moduleAliases = folder
  ? [{ find: /^(#modules\/\w+|(\.\.\/)+pkg)(?=\/latticewalk)/, replacement: folder }]
  : [];
