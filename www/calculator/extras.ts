/** All of the calculator that its first view does not need. on-demand.ts fetches it. */

import { unsafeCSS } from 'lit';
import './inputs/typed-cell.ts';
import css from './styles/extras.css?inline';

export const styles = unsafeCSS(css);

export { savePicture, savePlot } from './controls/figure-files.ts';
export { FigureDialog } from './dialogs/figure.ts';
export { MeasuredDialog } from './dialogs/measured.ts';
export { ShareDialog } from './dialogs/share.ts';
export { TextDialog } from './dialogs/text.ts';
export { explain } from './glossary.ts';
export { fiveFrequencyForm } from './inputs/five-frequency.ts';
export { pasteCells } from './inputs/pasting.ts';
export { strainForm } from './inputs/strain-form.ts';
export { MechanismDialog } from './mechanisms/dialog.ts';
export { frictionTab } from './results/friction-tab.ts';
export { greenTab } from './results/green-tab.ts';
export { onsagerTab } from './results/onsager-tab.ts';
export { pathsTab } from './results/paths-tab.ts';
export { sensitivityTab } from './results/sensitivity-tab.ts';
export { simulationTab } from './results/simulation-tab.ts';
export { strainTab } from './results/strain-tab.ts';
export { tableTab } from './results/table-tab.ts';
export { chooseFolder, openRuns, showRuns } from './runs/reading.ts';
export { SupercellsDialog } from './runs/supercells-dialog.ts';
export { openBytes, openFiles } from './state/files.ts';
export { setOtherBarrier, setOtherFrequency } from './state/turning.ts';
export { addSolute, caseStrip, pin } from './workspace/comparing.ts';
export { checkedWorkspace } from './workspace/keeping.ts';
