/** Finished runs, from a drop or a choice to the document and the table. */

import { isAbort } from '../../solver/client.ts';
import type { Fault, Problem, RunFile, RunsRead } from '../../solver/types.ts';
import { type App, describe } from '../state/app.ts';
import { isSame } from '../state/cases.ts';
import { DEFAULT_RANGE, spread } from '../state/temperatures.ts';
import { filesOf, nameOf } from './folders.ts';
import { RunsDialog } from './runs-dialog.ts';

/** With the document as the calculator then held it. */
export let lastRead: (RunsRead & { from: string }) | undefined;

/** An example that nobody has changed is no work of the user's, so the runs' own document goes before it. */
async function read(app: App, files: RunFile[], dialog: RunsDialog) {
  const into = (current: Problem | null) =>
    app.workers.readers.call('openRuns', [files, current], { signal: dialog.signal, onProgress: dialog.advance });
  const { preset, edited } = app.work.origin;
  if (!preset || edited) return into(app.problem);
  return into(null).catch((error: Fault) => (error.path === 'crystal' ? into(app.problem) : Promise.reject(error)));
}

export function openRuns(app: App, given: (File | FileSystemEntry)[]) {
  const from = nameOf(given);
  const dialog = new RunsDialog(app, from).open();
  return app.act(async () => {
    try {
      const result = await read(app, await filesOf(given, dialog.signal), dialog);
      const { problem } = result;
      if (isSame(problem.crystal, app.problem.crystal)) {
        app.commit({ problem });
        app.dispatchEvent(new Event('replace'));
      } else {
        // A document that was made from a structure has one temperature, and a plot needs a range.
        const temperatures = (problem.temperatures?.length ?? 0) > 1 ? problem.temperatures : spread(DEFAULT_RANGE);
        app.openBesidePins({ problem: { ...problem, temperatures }, origin: { name: from } });
      }
      lastRead = { ...result, problem: app.problem, from };
      app.view.hasRuns = true;
      dialog.outcome = result;
    } catch (error) {
      if (isAbort(error)) dialog.close();
      else dialog.outcome = describe(error as Fault);
    }
  });
}

/** Shows the table of the last runs again. */
export function showRuns(app: App) {
  if (lastRead) new RunsDialog(app, lastRead.from).open().outcome = lastRead;
}

export function chooseFolder(app: App) {
  const input = document.createElement('input');
  input.type = 'file';
  input.webkitdirectory = true;
  input.onchange = () => input.files?.length && openRuns(app, [...input.files]);
  input.click();
}
