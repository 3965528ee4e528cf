/** The choices for a zip of supercells. */

import { html, nothing } from 'lit';
import { state } from 'lit/decorators.js';
import { roleOf } from '../../shared/kinds.ts';
import type { CellFormat, SupercellOptions, Warning } from '../../solver/types.ts';
import { define } from '../../views/define.ts';
import { cautions, type Choice, field, options, refusal } from '../controls/parts.ts';
import { download } from '../controls/transfer.ts';
import type { App } from '../state/app.ts';
import { Modal } from '../dialogs/modal.ts';
import { lastRead } from './reading.ts';

const FORMATS: Choice[] = [
  ['poscar', 'VASP POSCAR'],
  ['extxyz', 'Extended XYZ'],
  ['espresso', 'Quantum ESPRESSO'],
];

/** The choices stay for a second batch, which must have the same supercell. */
const chosen = { atoms: '150', images: '1', format: 'poscar' };

@define('lw-supercells')
export class SupercellsDialog extends Modal {
  @state() private working = false;
  @state() private complaint?: string;
  @state() private saved?: { count: number; warnings: Warning[] };

  constructor(app: App) {
    super(app, 'Supercells for DFT');
  }

  protected content() {
    const { problem, answers } = this.app;
    const canHaveSolute = answers.classes?.list.some((one) => roleOf(one) === 'soluteSite');
    const element = /^[A-Z][a-z]?$/.exec(problem.solute?.name ?? '')?.[0] ?? '';
    const count = (name: 'atoms' | 'images') =>
      html`<input type="text" inputmode="numeric" name=${name} required pattern="\\s*[0-9]+\\s*" title="A whole number" value=${chosen[name]} />`;
    return html`<p class="hint">
        A zip with a cell to relax for each state, and a band for each jump. Its README says which matter most. Run them, and
        drop the finished folder on this page.
      </p>
      <form @submit=${this.save}>
        <div class="fields">
          ${canHaveSolute ? field('Solute element', html`<input type="text" name="solute" placeholder="none" spellcheck="false" value=${element} />`) : nothing}
          ${field('Atoms, about', count('atoms'))} ${field('Images in a band', count('images'))}
          ${field('Format', html`<select name="format">${options(FORMATS, chosen.format)}</select>`, 'medium')}
        </div>
        <label class="choice">
          <input type="checkbox" name="missing" ?checked=${Boolean(this.stillMissing())} />Only the runs whose numbers are still missing
        </label>
        <div class="row"><button class="primary" ?disabled=${this.working}>${this.working ? 'Writing…' : 'Download the zip'}</button></div>
      </form>
      ${refusal(this.complaint)}
      <div role="status">
        ${this.saved ? html`<p>Saved ${this.saved.count} ${this.saved.count === 1 ? 'run' : 'runs'}.</p>${cautions(this.saved.warnings)}` : nothing}
      </div>`;
  }

  /** The folders that the last runs lacked, while the document is as they left it. */
  private stillMissing() {
    return lastRead?.problem === this.app.problem ? lastRead.missing : undefined;
  }

  private async save(event: SubmitEvent) {
    event.preventDefault();
    const form = new FormData(event.target as HTMLFormElement);
    for (const name of ['atoms', 'images', 'format'] as const) chosen[name] = String(form.get(name));
    const only = form.has('missing') ? this.stillMissing() : undefined;
    const wanted: SupercellOptions = {
      atoms: Number(chosen.atoms),
      images: Number(chosen.images),
      format: chosen.format as CellFormat,
      solute: String(form.get('solute') ?? '').trim() || undefined,
      missing: form.has('missing') && !only,
      only,
    };
    const { app } = this;
    const { signal } = this.closing;
    this.working = true;
    this.saved = undefined;
    const fault = await app.attempt(async () => {
      const { files, warnings } = await app.workers.readers.call('supercells', [app.problem, wanted], { signal });
      const zip = await app.workers.readers.call('zipFiles', [files], { signal });
      download(app, '-supercells.zip', zip as BlobPart);
      this.saved = { count: new Set(files.flatMap(({ path }) => /^.*?\//.exec(path) ?? [])).size, warnings };
    });
    this.working = false;
    this.complaint = fault?.message;
  }
}
