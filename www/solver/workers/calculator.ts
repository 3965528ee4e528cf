/** The site's worker: all but the readers of files. */

import * as latticewalk from '#modules/calculator/latticewalk.js';
import { serve } from './serve.ts';

serve(latticewalk);
