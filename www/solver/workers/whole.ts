/** The worker with all of the package. */

import * as latticewalk from '../../../pkg/latticewalk.js';
import { serve } from './serve.ts';

serve(latticewalk);
