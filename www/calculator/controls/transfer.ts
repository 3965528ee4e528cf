/** Files and text on their way in and out. */

import { html } from 'lit';
import type { App } from '../state/app.ts';
import { openFiles } from '../state/opening.ts';
import { workspaceOf } from '../state/work.ts';

/** Saves a file named after the problem, as in `si-in-ni-drag.svg`. */
export function download(app: App, ending: string, content: BlobPart) {
  const words = app.problem.title?.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['latticewalk'];
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = words.join('-').slice(0, 60) + ending;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function chooseFiles(app: App, take = (files: File[]) => openFiles(app, files)) {
  const input = document.createElement('input');
  input.type = 'file';
  input.multiple = true;
  input.onchange = () => take([...(input.files ?? [])]);
  input.click();
}

/** As JSON, with each position and each entry on one line. */
function readable(value: unknown, indent = ''): string {
  const flat = JSON.stringify(value);
  if (typeof value !== 'object' || !/[[{]/.test(flat.slice(1))) return flat;
  const inner = `${indent}  `;
  if (Array.isArray(value)) {
    const items = value.map(
      (item) => inner + (item?.problem || item?.points ? readable(item, inner) : JSON.stringify(item)),
    );
    return `[\n${items.join(',\n')}\n${indent}]`;
  }
  const fields = Object.entries(value!).filter(([, item]) => item !== undefined);
  return `{\n${fields.map(([name, item]) => `${inner}${JSON.stringify(name)}: ${readable(item, inner)}`).join(',\n')}\n${indent}}`;
}

export const documentText = ({ problem }: App) => `${readable(problem)}\n`;

/** Saves the document; or where there is more than the one problem, a workspace that holds it. */
export function saveWork(app: App) {
  return app.act(() => {
    const workspace = workspaceOf(app.work);
    const { problem, view } = app;
    if (!workspace) return download(app, '.json', documentText(app));
    download(
      app,
      '-workspace.json',
      `${readable({ workspace: 1, temperature: view.temperature, problem, ...workspace })}\n`,
    );
  });
}

/** Says on itself whether it worked, since the clipboard can be forbidden. */
export function copyButton(label: string, text: string, kind = '') {
  async function copy(event: Event) {
    const status = (event.currentTarget as Element).nextElementSibling!;
    try {
      await navigator.clipboard.writeText(text);
      status.textContent = 'Copied';
    } catch {
      status.textContent = 'Select the text and copy it';
    }
    setTimeout(() => (status.textContent = ''), 3000);
  }
  return html`<button class=${kind} @click=${copy}>${label}</button><span class="hint" role="status"></span>`;
}
