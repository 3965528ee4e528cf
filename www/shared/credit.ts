/** A title and a source speak of the data that they came with. Once that changes, both say so. */

import type { Problem } from '../solver/types.ts';

/** The solver marks a problem in the same words when it takes a worksheet's energies. */
const TITLE_MARK = ' (modified)';
const SOURCE_MARK = 'Modified from: ';

export const withoutMark = (title: string) => (title.endsWith(TITLE_MARK) ? title.slice(0, -TITLE_MARK.length) : title);

/** Only a problem with a source has anyone to misquote. */
export function markedModified(problem: Problem): Problem {
  const { title, source } = problem;
  if (!source) return problem;
  return {
    ...problem,
    title: title && withoutMark(title) + TITLE_MARK,
    source: source.startsWith(SOURCE_MARK) ? source : SOURCE_MARK + source,
  };
}
