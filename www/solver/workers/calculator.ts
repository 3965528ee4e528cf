/** The site's first worker, with what it takes to show and edit a vacancy's problem. */

import * as latticewalk from '#modules/calculator/latticewalk.js';
import { serve } from './serve.ts';

serve(latticewalk);
