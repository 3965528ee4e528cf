/** The widget's worker: it solves, and no more. */

import * as latticewalk from '#modules/widget/latticewalk.js';
import { serve } from './serve.ts';

serve(latticewalk);
