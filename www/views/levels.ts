/** `<lw-levels .classes .selected>`: the energies of the pair states and of the saddles between them. Sends `choose`. */

import { css, html, nothing, svg } from 'lit';
import { property } from 'lit/decorators.js';
import { isJump, type Role, roleOf } from '../shared/kinds.ts';
import type { Class } from '../solver/types.ts';
import { define, emit } from './define.ts';
import { fixed } from './number.ts';
import { drawingStyles } from './plot.ts';
import { extent, scale, ticks } from './scale.ts';
import { SizedElement } from './sized.ts';
import { svgLabel } from './text.ts';

interface State {
  /** Index in `classes`; absent for the vacancy far away. */
  pick?: number;
  label: string;
  level: number;
}

interface Saddle {
  pick: number;
  /** Columns of its two ends. */
  from: number;
  to: number;
}

/** Past these counts only the nearest states, the lowest saddles and what is chosen are drawn. */
const MAX_STATES = 10;
const MAX_SADDLES = 16;

const isPair = (one?: Class) => one !== undefined && roleOf(one) === 'pair';

/** The pairs by distance, then a column for the vacancy far away, where bare jumps start and end. With no solute, the defect's own states. */
function diagram(classes: Class[], selected?: number) {
  const chosen = classes[selected ?? -1];
  const hasSolute = classes.some((one) => roleOf(one) === 'soluteSite');
  const states: State[] = [...classes.keys()]
    .filter((index) => roleOf(classes[index]) === (hasSolute ? 'pair' : 'loneState') && classes[index].prefactor !== 0)
    .sort((a, b) => (classes[a].distance ?? 0) - (classes[b].distance ?? 0))
    .filter((index, rank) => rank < MAX_STATES || [selected, chosen?.start, chosen?.end].includes(index))
    .map((pick) => ({ pick, label: classes[pick].label, level: classes[pick].level }));
  const lowest = (role: Role) => Math.min(...classes.filter((one) => roleOf(one) === role).map(({ level }) => level));
  const soluteLevel = hasSolute ? lowest('soluteSite') : 0;
  if (hasSolute) states.push({ label: 'far', level: soluteLevel + lowest('loneState') });

  const column = (end?: number) =>
    !hasSolute || isPair(classes[end ?? -1]) ? states.findIndex(({ pick }) => pick === end) : states.length - 1;
  const all: Saddle[] = [...classes.keys()]
    .filter((pick) => isJump(classes[pick]))
    .filter((pick) => classes[pick].frequency !== 0 && classes[pick].origin !== 'missing')
    .map((pick) => ({ pick, from: column(classes[pick].start), to: column(classes[pick].end) }))
    .filter(({ from, to }) => from >= 0 && to >= 0);
  const height = ({ pick }: Saddle) => classes[pick].level + (roleOf(classes[pick]) === 'loneJump' ? soluteLevel : 0);
  const joined = new Set<string>();
  const saddles = all
    .sort((a, b) => height(a) - height(b))
    .filter(({ pick, from, to }) => {
      if (all.length <= MAX_SADDLES || pick === selected) return true;
      if (isPair(chosen)) return [from, to].includes(column(selected));
      const way = [classes[pick].kind, Math.min(from, to), Math.max(from, to)].join();
      return !joined.has(way) && joined.add(way).size <= MAX_SADDLES;
    });
  return { states, saddles, height, hidden: all.length - saddles.length, hasSolute };
}

@define('lw-levels')
export class LevelsView extends SizedElement {
  @property({ attribute: false }) classes: Class[] = [];
  @property({ attribute: false }) selected?: number;

  static override styles = [
    drawingStyles,
    css`
      g[class] {
        color: var(--lw-muted);
        cursor: pointer;
      }
      path.line {
        fill: none;
        stroke: currentColor;
        stroke-width: 1.1;
      }
      .interpolated path.line {
        stroke-dasharray: 3 3;
      }
      svg:has(.lit) g[class]:not(.lit, .state, :hover) {
        opacity: 0.45;
      }
      g.exchange {
        color: var(--lw-solute);
      }
      g.state {
        color: var(--lw-text);
      }
      g.lit,
      g[class]:hover {
        color: var(--lw-vacancy);
      }
      .state path.line,
      .lit path.line {
        stroke-width: 2.5;
      }
      .value {
        fill: var(--lw-accent);
        font-weight: 600;
        paint-order: stroke;
        stroke: var(--lw-sunken);
        stroke-width: 3;
      }
    `,
  ];

  override render() {
    const { box, classes, selected } = this;
    if (!box || classes.length === 0) return nothing;
    const { states, saddles, height, hidden, hasSolute } = diagram(classes, selected);
    const noun = classes[0].kind === 'vacancySite' ? 'Vacancy' : 'Defect';
    const em = box.fontSize;
    const [left, right, top, bottom] = [4.2 * em, box.width - 2, 1.2 * em, box.height - 3 * em];
    const domain = extent(
      { label: '', include: [0, 0.1] },
      [...states.map(({ level }) => level), ...saddles.map(height)],
      0.05,
    );
    const y = scale(domain, [bottom, top]).toPixel;
    const pitch = (right - left) / (states.length + 0.5);
    const x = (column: number) => left + (column + 0.75) * pitch;
    const half = 0.16 * pitch;

    const shape = (kind: string, pick: number | undefined, path: string, [px, level]: number[]) => {
      const lit = pick !== undefined && pick === selected;
      return svg`<g class="${kind} ${lit ? 'lit' : ''}" @click=${() => emit(this, 'choose', pick)}>
        <title>${classes[pick ?? -1]?.label ?? `${noun} far from the solute`}: ${fixed(level, 3)} eV</title>
        <path d=${path} fill="none" stroke="transparent" stroke-width="9" /><path class="line" d=${path} />
        ${lit ? svg`<text class="value" x=${Math.min(px, right - 1.5 * em)} y=${y(level) - 0.5 * em} text-anchor="middle">${fixed(level, 3)}</text>` : nothing}
      </g>`;
    };

    // A jump within one class of states leaves its column and comes back: exchanges on the left, others on the right.
    const arc = (saddle: Saddle) => {
      const [first, last] = [Math.min(saddle.from, saddle.to), Math.max(saddle.from, saddle.to)];
      const { kind, origin } = classes[saddle.pick];
      const side = kind === 'exchange' ? -1 : 1;
      const x0 = x(first) + (first < last ? half : side * half);
      const x1 = first < last ? x(last) - half : x0 + side * 0.45 * pitch;
      const [y0, y1, peak, middle] = [y(states[first].level), y(states[last].level), y(height(saddle)), (x0 + x1) / 2];
      const bend = (x1 - x0) / 4;
      const path = `M${x0} ${y0}C${x0 + bend} ${y0} ${middle - bend} ${peak} ${middle} ${peak}S${x1 - bend} ${y1} ${x1} ${y1}`;
      return shape(`${kind} ${origin}`, saddle.pick, path, [middle, height(saddle)]);
    };

    const name = ({ label }: State, column: number) => {
      const short = /\d+nn/.exec(label)?.[0] ?? (label.includes('mixed') ? 'mixed' : label.split(/[, ]/)[0]);
      const skip = Math.ceil((2.4 * em) / pitch);
      return (states.length - 1 - column) % skip === 0 ? short : '';
    };
    const summary = states.map(({ label, level }) => `${label} ${fixed(level, 3)} eV`).join(', ');
    return html`<svg width=${box.width} height=${box.height} role="img" aria-label="Energy diagram. States: ${summary}. The tables hold the barriers.">
      ${ticks(domain, (bottom - top) / (2 * em)).map(
        ({ value, label }) => svg`<path class="grid" d="M${left} ${y(value)}H${right}"/>
          <text class="tick" x=${left - 0.4 * em} y=${y(value) + 0.35 * em} text-anchor="end">${svgLabel(label, em)}</text>`,
      )}
      <text class="tick" transform="translate(${em} ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">Energy (eV)</text>
      <text class="tick" x=${(left + right) / 2} y=${box.height - 0.4 * em} text-anchor="middle">${hidden ? `${saddles.length} of ${saddles.length + hidden} saddles` : hasSolute ? `${noun} from the solute` : 'States of the defect'}</text>
      ${saddles.map(arc)}
      ${states.map(
        (
          state,
          column,
        ) => svg`${shape('state', state.pick, `M${x(column) - half} ${y(state.level)}h${2 * half}`, [x(column), state.level])}
          <text class="tick" x=${x(column)} y=${bottom + 1.1 * em} text-anchor="middle">${name(state, column)}</text>`,
      )}
    </svg>`;
  }
}
