/**
 * A workspace in a link and in a file.
 *
 * A link is `#v1=DATA&T=KELVINS&with=DATA`, where the second data are the `Workspace`. A file is
 * `{workspace: 1, temperature, problem}` with its fields. A reader that knows neither still finds the problem in both.
 */

import { deflated, encodeLink } from '../../shared/link.ts';
import type { App } from '../state/app.ts';
import { CASE_COLOURS } from '../state/cases.ts';
import { attempt } from '../state/storage.ts';
import { withTemperatures } from '../state/temperatures.ts';
import { type Case, type FigureStyle, type MeasuredSet, type Workspace, workspaceOf } from '../state/work.ts';

export const MAX_MEASURED_SETS = 8;
/** In mm, and for the font in points. */
export const SIZE_LIMITS = { width: [40, 300], height: [30, 300], font: [4, 24] };

export async function linkTo({ work, view }: App) {
  const workspace = workspaceOf(work);
  return `${await encodeLink(work.problem)}&T=${view.temperature}${workspace ? `&with=${await deflated(workspace)}` : ''}`;
}

/** The unchecked content of a workspace file; undefined for any other text. */
export function parseWorkspaceFile(text: string): { problem: unknown; temperature: unknown } | undefined {
  const saved = text.includes('"workspace"') ? attempt(() => JSON.parse(text)) : undefined;
  if (saved?.workspace === undefined) return undefined;
  if (saved.workspace !== 1) throw new Error('It was saved by a newer latticewalk. Open it on an up-to-date site.');
  return saved;
}

type Fields = Record<string, unknown>;

function check(path: string, isSound: unknown, wanted: string) {
  if (!isSound) throw Object.assign(new Error(`Give ${wanted}.`), { path });
}

function fieldsAt(path: string, value: unknown) {
  check(path, typeof value === 'object' && value && !Array.isArray(value), 'an object in braces');
  return value as Fields;
}

/** Undefined if the list is empty or left out. */
function listAt<T>(path: string, value: unknown, most: number, read: (item: Fields, path: string) => T) {
  if (value === undefined) return undefined;
  check(path, Array.isArray(value) && value.length <= most, `a list of at most ${most}`);
  const items = (value as unknown[]).map((item, index) =>
    read(fieldsAt(`${path}[${index}]`, item), `${path}[${index}]`),
  );
  return items.length > 0 ? items : undefined;
}

const isPositive = (value: unknown) => Number.isFinite(value) && (value as number) > 0;

function namedAt(path: string, { name, pinned }: Fields): Omit<Case, 'problem'> {
  check(`${path}name`, name === undefined || typeof name === 'string', 'text');
  return { name: name as string | undefined, pinned: pinned === true || undefined };
}

function measuredSet({ name, points }: Fields, path: string): MeasuredSet {
  check(`${path}.name`, typeof name === 'string', 'text');
  const read = listAt(`${path}.points`, points, 10_000, ({ temperature, diffusivity, bar }, at) => {
    check(at, isPositive(temperature) && isPositive(diffusivity), 'a temperature and a diffusivity above 0');
    check(
      `${at}.bar`,
      bar === undefined || (Array.isArray(bar) && bar.length === 2 && bar.every(Number.isFinite)),
      'two numbers',
    );
    return { temperature, diffusivity, bar };
  });
  return { name, points: read ?? [] } as MeasuredSet;
}

function figureStyle(path: string, value: unknown): FigureStyle {
  for (const [name, field] of Object.entries(fieldsAt(path, value))) {
    const [least, most] = Object.hasOwn(SIZE_LIMITS, name) ? SIZE_LIMITS[name as keyof typeof SIZE_LIMITS] : [];
    if (name.endsWith('Label')) check(`${path}.${name}`, typeof field === 'string', 'text');
    else if (least && most)
      check(
        `${path}.${name}`,
        typeof field === 'number' && field >= least && field <= most,
        `a number from ${least} to ${most}`,
      );
    else check(`${path}.${name}`, Number.isFinite(field), 'a number');
  }
  return value as FigureStyle;
}

/** The workspace among some fields from a file, a link or storage. Throws, with the field at fault, unless all of it is sound. */
export async function checkedWorkspace(app: App, unchecked: unknown): Promise<Workspace> {
  const fields = fieldsAt('with', unchecked);
  const readCase = async (own: Fields, path: string): Promise<Case> => {
    const problem = await app.call('checkProblem', [own.problem]).catch((fault) => {
      throw Object.assign(fault, { path: [path, 'problem', fault.path].filter(Boolean).join('.') });
    });
    return { ...namedAt(`${path}.`, own), problem: withTemperatures(problem) };
  };
  const listed = listAt('others', fields.others, CASE_COLOURS.length - 1, (own, path) => ({ own, path }));
  const others = listed && (await Promise.all(listed.map(({ own, path }) => readCase(own, path))));
  const place = (fields.place ?? 0) as number;
  check(
    'place',
    Number.isInteger(place) && place >= 0 && place <= (others?.length ?? 0),
    'the count of the cases before the problem',
  );
  const styles = fields.figures === undefined ? undefined : Object.entries(fieldsAt('figures', fields.figures));
  return {
    ...namedAt('', fields),
    others,
    place: others && place,
    measured: listAt('measured', fields.measured, MAX_MEASURED_SETS, measuredSet),
    figures: styles && Object.fromEntries(styles.map(([name, style]) => [name, figureStyle(`figures.${name}`, style)])),
  };
}
