/** The way into the code for DFT runs, which the first load leaves out. */

import type { App } from '../state/app.ts';
import type * as Runs from './runs.ts';

/** Fetches that code, if need be, and calls it. */
export async function withRuns(app: App, use: (runs: typeof Runs) => unknown) {
  const runs = await import('./runs.ts').catch(() => {
    const text = 'The part of latticewalk for DFT runs did not load. Save your work, check the connection, and reload.';
    app.show({ notice: { kind: 'error', text } });
  });
  if (runs) use(runs);
}

const isZip = ({ name }: File) => /\.zip$/i.test(name);
const isOutput = ({ name }: File) => /outcar|oszicar|vasprun|\.(extxyz|xyz|pwo|out)(\.gz)?$/i.test(name);

/** Whether some files are finished runs. One output alone is opened for its structure. */
export const areRuns = (files: File[]) => files.some(isZip) || files.filter(isOutput).length > 1;
