/** The worker with all of the package, the readers of files included. */

import * as latticewalk from '../../../pkg/latticewalk.js';
import { serve } from './serve.ts';

serve(latticewalk);
