/** A plot with its caption, and its export as a figure for a paper. */

import { html } from 'lit';
import { type Plot, PlotView } from '../../views/plot.ts';
import type { App } from '../state/app.ts';
import { download } from './transfer.ts';

const SIZE = { width: 640, height: 440 };
const MARGIN = 10;
const PNG_SCALE = 3;
const FONT = 'Helvetica, Arial, sans-serif';
const PAINTS = ['fill', 'stroke', 'stroke-width', 'stroke-dasharray'];

function setAttributes(element: Element, attributes: object) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

/** Draws the plot afresh, black on white whatever the theme, with every style written into the SVG. */
async function standalone(plot: Plot, parent: Node): Promise<string> {
  const view = new PlotView();
  view.plot = plot;
  view.style.cssText = `position: fixed; visibility: hidden; color-scheme: light; font: 15px ${FONT};
    width: ${SIZE.width - 2 * MARGIN}px; height: ${SIZE.height - 2 * MARGIN}px`;
  for (const ink of ['text', 'muted', 'edge']) view.style.setProperty(`--lw-${ink}`, 'black');
  parent.appendChild(view).measure();
  await view.updateComplete;
  const drawing = view.renderRoot.querySelector('svg')!;
  drawing.querySelector('.cursor')!.remove();
  for (const shape of drawing.querySelectorAll('path, polyline, polygon, circle, text')) {
    const style = getComputedStyle(shape);
    for (const paint of PAINTS) shape.setAttribute(paint, style.getPropertyValue(paint).replaceAll('px', ''));
  }
  view.remove();
  const paper = document.createElementNS(drawing.namespaceURI, 'rect');
  setAttributes(paper, { ...SIZE, x: -MARGIN, y: -MARGIN, fill: 'white' });
  drawing.prepend(paper);
  drawing.removeAttribute('tabindex');
  const viewBox = [-MARGIN, -MARGIN, SIZE.width, SIZE.height].join(' ');
  setAttributes(drawing, { ...SIZE, viewBox, 'font-family': FONT });
  return new XMLSerializer().serializeToString(drawing).replace(/<!--.*?-->/g, '');
}

async function toPng(drawing: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(drawing)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(SIZE.width * PNG_SCALE, SIZE.height * PNG_SCALE);
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export interface Figure {
  /** For the file. */
  name: string;
  caption: string;
  plot: Plot;
  /** What is saved, if not `plot`. */
  clean?: Plot;
  pick?(x: number): void;
  /** It stands in for a better one, and cannot be saved. */
  provisional?: boolean;
}

export function figure(app: App, { name, caption, plot, clean = plot, pick, provisional }: Figure) {
  const save = ({ target }: Event, format: string) =>
    app.act(async () => {
      const drawing = await standalone(clean, (target as Node).getRootNode());
      download(app, `-${name}.${format.toLowerCase()}`, format === 'SVG' ? drawing : await toPng(drawing));
    }, 'The figure could not be saved.');
  return html`<figure class=${name}>
    <figcaption>
      <h3>${caption}</h3>
      <span class="exports">
        ${['SVG', 'PNG'].map(
          (format) =>
            html`<button class="quiet small" aria-label="Save the ${name} plot as ${format}" ?disabled=${app.answers.stale || provisional} @click=${(event: Event) => save(event, format)}>${format}</button>`,
        )}
      </span>
    </figcaption>
    <lw-plot .plot=${plot} @pick=${(event: CustomEvent<number>) => pick?.(event.detail)}></lw-plot>
  </figure>`;
}
