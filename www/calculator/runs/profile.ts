/** A band's energy profile, small enough for a row of a table. */

import { html, svg } from 'lit';
import type { BandImage } from '../../solver/types.ts';

const [WIDTH, HEIGHT] = [150, 56];
/** Room for the dots, and above them for the height of the top one. */
const [MARGIN, HEADROOM] = [5, 17];

/** Straight lines join the images, since nothing is known between them. */
export function profile(images: BandImage[]) {
  const energies = images.map(({ energy }) => energy);
  const [lowest, highest] = [Math.min(...energies), Math.max(...energies)];
  const length = images.at(-1)!.distance || 1;
  const x = (distance: number) => MARGIN + ((WIDTH - 2 * MARGIN) * distance) / length;
  const y = (energy: number) =>
    HEADROOM + ((HEIGHT - HEADROOM - MARGIN) * (highest - energy)) / (highest - lowest || 1);
  const top = images[energies.indexOf(highest)];
  const labelAt = Math.min(Math.max(x(top.distance), 0.2 * WIDTH), 0.8 * WIDTH);
  const spoken = `Energy along the band, in eV: ${energies.map((energy) => energy.toFixed(3)).join(', ')}`;
  return html`<svg class="profile" role="img" aria-label=${spoken} viewBox="0 0 ${WIDTH} ${HEIGHT}" width=${WIDTH} height=${HEIGHT}>
    <title>${spoken}</title>
    <line x1="0" x2=${WIDTH} y1=${y(0)} y2=${y(0)} />
    <polyline points=${images.map(({ distance, energy }) => `${x(distance)},${y(energy)}`).join(' ')} />
    ${images.map(({ distance, energy }) => svg`<circle cx=${x(distance)} cy=${y(energy)} r="2.5" />`)}
    <text x=${labelAt} y=${HEADROOM - 6}>${highest.toFixed(3)} eV</text>
  </svg>`;
}
