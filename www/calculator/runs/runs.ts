/** DFT runs in the page. This and all that it imports are fetched at their first use. */

import type { App } from '../state/app.ts';
import { SupercellsDialog } from './supercells-dialog.ts';

export { chooseFolder, openRuns, showRuns } from './reading.ts';

export const showSupercells = (app: App) => new SupercellsDialog(app).open();
