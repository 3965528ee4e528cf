/** The files of a dropped folder. None is read here: the worker opens those that it needs. */

import type { RunFile } from '../../solver/types.ts';

/** A folder whose links lead back into it ends at this depth, or at the solver's limit on files. */
const DEEPEST = 40;
const MOST_FILES = 200_000;

/** A folder gives its entries a batch at a time. */
async function entriesOf(folder: FileSystemDirectoryEntry) {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}

async function collect(entry: FileSystemEntry, path: string[], files: RunFile[], signal: AbortSignal) {
  signal.throwIfAborted();
  if (entry.isFile) {
    // One that cannot be opened, such as a broken link, counts as empty, and is reported if it should be an output.
    const bytes = await new Promise<Blob>((resolve) =>
      (entry as FileSystemFileEntry).file(resolve, () => resolve(new Blob())),
    );
    files.push({ path: path.join('/'), bytes });
  } else if (path.length < DEEPEST && files.length <= MOST_FILES) {
    const inside = await entriesOf(entry as FileSystemDirectoryEntry);
    const visible = inside.filter(({ name, isFile }) => isFile || !name.startsWith('.'));
    await Promise.all(visible.map((own) => collect(own, [...path, own.name], files, signal)));
  }
}

/** What was dropped or chosen. The files of a lone folder are known by their paths within it. */
export async function filesOf(given: (File | FileSystemEntry)[], signal: AbortSignal) {
  const files: RunFile[] = [];
  for (const one of given) {
    if (one instanceof File) files.push({ path: one.webkitRelativePath.replace(/^.*?\//, '') || one.name, bytes: one });
    else await collect(one, given.length === 1 && one.isDirectory ? [] : [one.name], files, signal);
  }
  return files;
}

/** What to call it. */
export function nameOf(given: (File | FileSystemEntry)[]) {
  const folder = given[0] instanceof File ? given[0].webkitRelativePath.split('/')[0] : '';
  return folder || (given.length === 1 ? given[0].name : `${given.length} files`);
}
