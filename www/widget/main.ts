/** latticewalk-widget.js: defines `<lattice-walk>`. */

import './lit-policy.ts';
import packed from '#modules/widget/latticewalk_bg.wasm?packed';
import { inlined } from '../solver/inline.ts';
import script from '../solver/workers/widget.ts?script';
import { defineWidget } from './element.ts';

// The calculator lies beside the script on its own site. Bundled into another script, there is no telling where.
const address = (document.currentScript as HTMLScriptElement | null)?.src ?? '';
const beside = /^(https?|file):.*\/latticewalk-widget\.js([?#]|$)/.test(address);
defineWidget(inlined(script, packed), beside ? new URL('index.html', address).href : undefined);
