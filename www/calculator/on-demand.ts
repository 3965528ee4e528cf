/** The way into extras.ts, the code that the first load leaves out. */

import { nothing } from 'lit';
import { refusal } from './controls/parts.ts';
import type * as Module from './extras.ts';
import type { App } from './state/app.ts';

export type Extras = typeof Module;

const FAILURE = 'A part of latticewalk did not load. Save your work, check the connection, and reload.';

/** Once they have come. */
export let extras: Extras | undefined;
let drawing: 'asked' | 'failed' | undefined;

/** For use within an action. */
export async function loadExtras(): Promise<Extras> {
  const loaded: Extras = extras ?? (await import('./extras.ts').catch(() => Promise.reject(new Error(FAILURE))));
  return (extras = loaded);
}

/** Fetches that code, if need be, and calls it. A failure becomes a notice. */
export async function withExtras<T>(app: App, use: (extras: Extras) => T): Promise<Awaited<T> | undefined> {
  if (!extras) await app.act(async () => void (await loadExtras()), '');
  return extras && (await use(extras));
}

/** A part of the page that is blank until its code has come. */
export function drawLater(app: App, draw: (extras: Extras) => unknown) {
  if (extras) return draw(extras);
  if (drawing === 'failed') return refusal(FAILURE);
  if (!drawing)
    void app.act(() =>
      loadExtras().then(
        () => {},
        () => void (drawing = 'failed'),
      ),
    );
  drawing = 'asked';
  return nothing;
}
