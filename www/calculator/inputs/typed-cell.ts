/** The cell as two blocks of text. It is applied whole, since a half-edited cell has another symmetry. */

import { html, LitElement, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import type { Crystal } from '../../solver/types.ts';
import { define } from '../../views/define.ts';
import { parseNumber } from '../controls/parse-number.ts';
import { field, refusal, valueOf } from '../controls/parts.ts';
import { type App, describe } from '../state/app.ts';
import { isSame } from '../state/cases.ts';
import { setCell } from '../state/geometry.ts';

const lines = (text: string) =>
  text
    .split('\n')
    .map((line) => line.trim().split(/,?\s+/))
    .filter(([first]) => first);

function numbers(words: string[], count: number, place: string) {
  const values = words.map(parseNumber);
  if (values.length === count && !values.some(Number.isNaN)) return values;
  throw new Error(`${place} needs ${count} numbers with spaces between them, but has "${words.join(' ')}".`);
}

function parseCell(vectors: string, atoms: string): Crystal {
  const rows = lines(vectors);
  const size = rows.length;
  if (size !== 2 && size !== 3) throw new Error('Give three lattice vectors, one on a line, or two for a plane.');
  return {
    lattice: rows.map((words, i) => numbers(words, size, `Vector ${i + 1}`)),
    sites: lines(atoms).map((words, i) => {
      // A species is the first word, and any more that come before the numbers.
      const split = Math.max(
        1,
        words.findIndex((word, at) => at > 0 && /^[-−+.\d]/.test(word)),
      );
      const species = words.slice(0, split).join(' ');
      return { species, position: numbers(words.slice(split), size, `Site ${i + 1}, after its species,`) };
    }),
  };
}

const asText = ({ lattice, sites }: Crystal) => [
  lattice.map((row) => row.join('  ')).join('\n'),
  sites.map(({ species, position }) => [species, ...position].join('  ')).join('\n'),
];

@define('lw-typed-cell')
export class TypedCell extends LitElement {
  @property({ attribute: false }) app!: App;
  @property({ attribute: false }) crystal!: Crystal;
  @state() private vectors = '';
  @state() private atoms = '';
  @state() private complaint?: string;

  override createRenderRoot() {
    return this;
  }

  override willUpdate(changed: PropertyValues<this>) {
    if (!changed.has('crystal') || isSame(changed.get('crystal'), this.crystal)) return;
    [this.vectors, this.atoms] = asText(this.crystal);
    this.complaint = undefined;
  }

  override render() {
    const area = (name: 'vectors' | 'atoms') =>
      html`<textarea rows=${name === 'vectors' ? 3 : 4} wrap="off" spellcheck="false" .value=${this[name]} @input=${(event: Event) => this.typed(name, event)}></textarea>`;
    const edited = asText(this.crystal).join() !== [this.vectors, this.atoms].join();
    return html`${field('Lattice vectors in Å, one on a line', area('vectors'))}
      ${field('Sites: species and fractional position, as in “Mg 1/3 2/3 0.25”', area('atoms'))}
      ${refusal(this.complaint)}
      <div class="row"><button class="primary" ?disabled=${!edited} @click=${this.apply}>Use this cell</button></div>`;
  }

  private typed(name: 'vectors' | 'atoms', event: Event) {
    this[name] = valueOf(event);
    this.complaint = undefined;
  }

  private async apply() {
    const fault = await this.app.attempt(async () =>
      setCell(this.app, { ...this.crystal, ...parseCell(this.vectors, this.atoms) }),
    );
    this.complaint = fault && describe(fault);
    if (!fault) [this.vectors, this.atoms] = asText(this.app.problem.crystal);
  }
}
