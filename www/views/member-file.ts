/** A drawing of atoms as an SVG file that stands alone. It needs no browser. */

import type { Picture } from '../solver/types.ts';
import type { Rotation } from './camera.ts';
import { drawMember, legendOf, type Overlay, type Palette } from './member-drawing.ts';

/** The light theme's colours, on white. */
const PAPER: Palette = {
  hosts: ['#586274', '#008a64', '#b85c90', '#a87400', '#6a3fb5', '#8c3b1b'],
  added: '#0072b2',
  solute: '#d55e00',
  vacant: '#0072b2',
  arrow: '#000000',
  bond: '#9aa3ad',
  cell: '#586274',
  background: '#ffffff',
};
const FONT_SIZE = 13;
const LEGEND_HEIGHT = 26;

const escaped = (text: string) => text.replace(/[<&>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** What `<lw-member>` draws from. */
interface Drawing {
  picture: Picture;
  rotation: Rotation;
  overlay?: Overlay;
  /** The solute's name in the legend. */
  solute: string;
  species?: string[];
}

/** The size is in pixels. */
export function memberFile(
  { picture, rotation, overlay, solute, species }: Drawing,
  [width, height]: [number, number],
) {
  const palette = { ...PAPER, species };
  const paths = drawMember(picture, rotation, [width, height - LEGEND_HEIGHT], palette, overlay).map(
    ({ d, fill, stroke, width, opacity, dashed }) =>
      `<path d="${d}" fill="${fill}" stroke="${stroke}" stroke-width="${width}" opacity="${opacity}"${dashed ? ' stroke-dasharray="4 3"' : ''}/>`,
  );
  const legend = legendOf(picture, solute, palette).map(
    ({ mark, colour, name }) => `<tspan fill="${colour}" dx="${FONT_SIZE}">${mark}</tspan> ${escaped(name)}`,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<rect width="${width}" height="${height}" fill="${PAPER.background}"/>`,
    `<svg width="${width}" height="${height - LEGEND_HEIGHT}">`,
    ...paths,
    '</svg>',
    `<text x="0" y="${height - 0.7 * FONT_SIZE}" font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}">${legend.join('')}</text>`,
    '</svg>\n',
  ].join('\n');
}
