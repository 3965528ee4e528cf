/** Plots and pictures as files: black on white whatever the theme, and in the style that the user has given. */

import { memberFile } from '../../views/member-file.ts';
import type { MemberView } from '../../views/member.ts';
import { type Plot, PlotView } from '../../views/plot.ts';
import { type Axis, drawable, extent } from '../../views/scale.ts';
import { rich } from '../../views/text.ts';
import { inUnit, type Measure } from '../../views/units.ts';
import type { App } from '../state/app.ts';
import type { FigureStyle } from '../state/work.ts';
import type { Figure, FIGURE_FORMATS } from './figure.ts';
import { download } from './transfer.ts';

const PIXELS_PER_INCH = 96;
const PIXELS_PER_MM = PIXELS_PER_INCH / 25.4;
const PIXELS_PER_POINT = PIXELS_PER_INCH / 72;
/** For a slide or a web page: 640 × 440 pixels, with type of 15. */
export const DEFAULT_SIZE = { width: 640 / PIXELS_PER_MM, height: 440 / PIXELS_PER_MM, font: 15 / PIXELS_PER_POINT };
/** Journals ask for this many dots per inch in a line drawing. */
const PRINT_DPI = 600;
/** A PNG of the default size has this many dots for each pixel. */
const SCREEN_SCALE = 3;
const MARGIN_EMS = 2 / 3;
const PICTURE_SIZE: [number, number] = [640, 480];
const FONT = 'Helvetica, Arial, sans-serif';
const PAINTS = ['fill', 'stroke', 'stroke-width', 'stroke-dasharray'];

function setAttributes(element: Element, attributes: object) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

/** A plot with the user's limits and labels. An end that is not given fits the data. Throws if the limits leave no room. */
function styled(app: App, figure: Figure, style: FigureStyle): Plot {
  const plot = figure.plot();
  const restyle = (name: 'x' | 'y', measure?: Measure): Axis => {
    const axis = plot[name];
    const typed = style[`${name}Label`];
    const label = typed ? rich(Object.assign([typed], { raw: [typed] })) : axis.label;
    const limits = [style[`${name}From`], style[`${name}To`]];
    if (limits.every((limit) => limit === undefined)) return { ...axis, label };
    const values = plot.series.flatMap(({ points }) => points.map((point) => point[name === 'x' ? 0 : 1]));
    const [from, to] = extent(axis, values, 0.03).map((fitted, end) => {
      const limit = limits[end];
      return limit === undefined ? fitted : measure ? inUnit(limit, app.view.units[measure]) : limit;
    });
    // The scale along the top has no temperature at 1000/T = 0.
    const mustBePositive = axis.log || (name === 'x' && Boolean(plot.top));
    if (!drawable(from, { ...axis, log: mustBePositive })) throw new Error(`This ${name} axis must start above 0.`);
    if (!(to - from > 1e-9 * Math.abs(to))) throw new Error(`The ${name} axis must end above its start.`);
    return { ...axis, label, domain: [from, to] };
  };
  return { ...plot, x: restyle('x', figure.measures?.x), y: restyle('y', figure.measures?.y) };
}

/** Draws the plot afresh, with every style written into the SVG. Its size is in pixels. */
export async function standalone(app: App, figure: Figure) {
  const style = app.work.figures?.[figure.name] ?? {};
  const size = { ...DEFAULT_SIZE, ...style };
  const [width, height] = [size.width, size.height].map((mm) => +(mm * PIXELS_PER_MM).toFixed(2));
  const em = size.font * PIXELS_PER_POINT;
  const margin = MARGIN_EMS * em;
  const view = new PlotView();
  view.plot = styled(app, figure, style);
  view.style.cssText = `position: fixed; visibility: hidden; color-scheme: light; font: ${em}px ${FONT};
    width: ${width - 2 * margin}px; height: ${height - 2 * margin}px`;
  for (const ink of ['text', 'muted', 'edge']) view.style.setProperty(`--lw-${ink}`, 'black');
  document.querySelector('lw-calculator')!.shadowRoot!.appendChild(view).measure();
  await view.updateComplete;
  const drawing = view.renderRoot.querySelector('svg')!;
  drawing.querySelector('.cursor')!.remove();
  for (const shape of drawing.querySelectorAll('path, polyline, polygon, circle, text')) {
    const computed = getComputedStyle(shape);
    for (const paint of PAINTS) shape.setAttribute(paint, computed.getPropertyValue(paint).replaceAll('px', ''));
  }
  view.remove();
  const paper = document.createElementNS(drawing.namespaceURI, 'rect');
  setAttributes(paper, { width, height, x: -margin, y: -margin, fill: 'white' });
  drawing.prepend(paper);
  drawing.removeAttribute('tabindex');
  const isForPrint = style.width !== undefined || style.height !== undefined;
  const outer = isForPrint
    ? { width: `${+size.width.toFixed(2)}mm`, height: `${+size.height.toFixed(2)}mm` }
    : { width, height };
  setAttributes(drawing, { ...outer, viewBox: [-margin, -margin, width, height].join(' '), 'font-family': FONT });
  const text = new XMLSerializer().serializeToString(drawing).replace(/<!--.*?-->/g, '');
  const scale = isForPrint ? PRINT_DPI / PIXELS_PER_INCH : SCREEN_SCALE;
  return { text, dots: [width, height].map((pixels) => Math.round(scale * pixels)) };
}

export const dataUrl = (drawing: string) => `data:image/svg+xml,${encodeURIComponent(drawing)}`;

async function toPng(drawing: string, [width, height]: number[]): Promise<Blob> {
  const image = new Image();
  image.src = dataUrl(drawing);
  await image.decode();
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')!.drawImage(image, 0, 0, width, height);
  return canvas.convertToBlob();
}

export const savePlot = (app: App, figure: Figure, format: (typeof FIGURE_FORMATS)[number]) =>
  app.act(async () => {
    const { text, dots } = await standalone(app, figure);
    download(app, `-${figure.name}.${format.toLowerCase()}`, format === 'SVG' ? text : await toPng(text, dots));
  }, 'The figure could not be saved.');

/** Saves a picture of atoms as it is now turned. */
export function savePicture(app: App, name: string, view: MemberView) {
  const { picture, rotation, overlay, solute, species } = view;
  if (picture) download(app, `-${name}.svg`, memberFile({ picture, rotation, overlay, solute, species }, PICTURE_SIZE));
}
