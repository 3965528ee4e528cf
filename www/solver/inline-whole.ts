/** All of the package, inside the script. */

import packed from '../../pkg/latticewalk_bg.wasm?packed';
import { inlined } from './inline.ts';
import script from './workers/whole.ts?script';

export const inlineWhole = inlined(script, packed);
