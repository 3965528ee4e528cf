/** The choice of a mechanism: one of the usual ones with its options, or one that is built by hand. */

import { html, nothing, unsafeCSS } from 'lit';
import { state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { isJump, mainJump } from '../../shared/kinds.ts';
import type { CellPlaces, Class, MechanismInfo, MechanismOptions, Picture, Problem } from '../../solver/types.ts';
import { define } from '../../views/define.ts';
import { numberField, positive } from '../controls/number-field.ts';
import { parseNumber } from '../controls/parse-number.ts';
import { type Choice, field, refusal, select, textField } from '../controls/parts.ts';
import { Modal } from '../dialogs/modal.ts';
import type { App } from '../state/app.ts';
import { speciesOf } from '../state/naming.ts';
import { addCase } from '../workspace/comparing.ts';
import { JumpBuilder, spotsOf } from './builder.ts';
import css from './dialog.css?inline';
import { type MechanismChoice, mechanismTile } from './tiles.ts';

const MEANINGS: Record<MechanismChoice, string> = {
  vacancy: 'A neighbour jumps into a vacant site.',
  interstitial: 'An added atom jumps from void to void.',
  dumbbell: 'Two atoms share a site. The pair turns, moves on, or does both.',
  interstitialcy: 'A host atom in a void takes a site, and pushes that site’s atom into another void.',
  'kick-out': 'An interstitialcy, with a solute that also jumps from void to void.',
  divacancy: 'Two vacancies move, and stay together.',
  midpoint: 'The atom that jumps into a vacancy pauses half way.',
  oversized: 'A large solute drops half way into a neighbouring vacancy.',
  'six-jump-cycle': 'A vacancy goes twice round a ring of unlike atoms, and leaves the order as it was.',
  own: 'Build a defect and its jumps by clicking. Symmetry supplies the rest of each class, and the reverse jumps.',
};

/** A mechanism as it would be used, with one of its jumps. */
interface Draft {
  problem: Problem;
  classes: Class[];
  picture: Picture;
}

@define('lw-mechanisms')
export class MechanismDialog extends Modal {
  static override styles = [Modal.styles, unsafeCSS(css)];

  @state() private kind: MechanismChoice;
  @state() private options: Omit<MechanismOptions, 'kind'> = {};
  @state() private draft?: Draft;
  @state() private complaint?: string;

  private usual: MechanismInfo[] = [];
  private places?: CellPlaces;
  private builder?: JumpBuilder;

  /** `isForComparing` makes it the first choice to keep the present mechanism too. */
  constructor(
    app: App,
    kind: MechanismChoice = 'interstitial',
    private readonly isForComparing = false,
  ) {
    super(app, 'What moves');
    this.kind = kind;
    void this.redraft(async () => {
      this.usual = await app.call('mechanisms', []);
      this.places = await app.call('places', [app.problem.crystal]);
      return undefined;
    }).then(() => this.places && this.choose(kind));
  }

  private get hostSpecies() {
    return this.app.problem.network?.species ?? speciesOf(this.app.problem)[0];
  }

  private choose(kind: MechanismChoice) {
    this.kind = kind;
    this.options = {};
    this.draft = this.complaint = undefined;
    if (kind !== 'own') this.setOptions({ species: kind === 'interstitial' ? undefined : this.hostSpecies });
    else if (this.places) this.builder = new JumpBuilder(this.places, () => this.requestUpdate());
  }

  private setOptions(changes: Partial<MechanismOptions>) {
    const { app, kind } = this;
    const options = (this.options = { ...this.options, ...changes });
    if (kind !== 'own')
      void this.redraft(() => app.call('mechanism', [app.problem.crystal, { ...options, kind }]) as Promise<Problem>);
  }

  /** Shows a new document, with its last jump if it is built by hand. A refusal leaves that one as it was, and drops any other. */
  private async redraft(write: () => Promise<Problem | undefined>) {
    const { app, kind } = this;
    const fault = await app.attempt(async () => {
      const problem = await write();
      if (!problem) return;
      const { classes } = await app.call('analyze', [problem]);
      const shown =
        kind === 'own' ? classes.findLastIndex((one) => one.kind === 'defectJump') : mainJump(classes, false);
      const picture = await app.call('picture', [problem, shown]);
      if (kind === this.kind) this.draft = { problem, classes, picture };
    });
    if (kind !== this.kind) return fault;
    if (fault && kind !== 'own') this.draft = undefined;
    this.complaint = fault?.message;
    return fault;
  }

  protected content() {
    const { kind, draft, places } = this;
    const kinds = Object.keys(MEANINGS) as MechanismChoice[];
    const button = (text: string, compares: boolean) =>
      html`<button class=${compares === this.isForComparing ? 'primary' : ''} ?disabled=${!draft || this.app.actingSince !== undefined} @click=${() => this.use(compares)}>${text}</button>`;
    return html`<div class="tiles">${kinds.map((one) => mechanismTile(one, one === kind, () => this.choose(one)))}</div>
      <p>${MEANINGS[kind]}</p>
      ${kind === 'own' ? this.builderForm() : this.optionFields()} ${refusal(this.complaint)}
      <div class="views">
        <figure>
          <figcaption class="hint">${kind === 'own' ? this.builder?.prompt : this.takes('at') ? 'Click the voids that the added atom uses.' : 'Click an atom of the species that moves.'}</figcaption>
          ${places && (kind === 'own' ? this.builder?.view() : this.cellView(places))}
        </figure>
        <figure>
          <figcaption class="hint" role="status">${draft ? this.tally(draft) : this.app.actingSince === undefined ? nothing : 'Finding its states and jumps…'}</figcaption>
          ${draft ? html`<lw-member .species=${speciesOf(this.app.problem)} .picture=${draft.picture} label="One of its jumps"></lw-member>` : nothing}
        </figure>
      </div>
      <div class="row foot">${button('Use this mechanism', false)} ${button('Add it for comparison', true)}</div>`;
  }

  private tally({ classes }: Draft) {
    const lone = classes.filter(({ kind }) => kind.startsWith('defect') || kind.startsWith('vacancy'));
    const jumps = lone.filter(isJump).length;
    const states = lone.filter((one) => !isJump(one)).map(({ label }) => label);
    return `${jumps} distinct ${jumps === 1 ? 'jump' : 'jumps'}, between: ${states.join('; ')}.`;
  }

  private takes(option: string) {
    return this.usual.find(({ kind }) => kind === this.kind)?.options.includes(option);
  }

  private toggleVoid(name: string) {
    const { at = [] } = this.options;
    this.setOptions({ at: at.includes(name) ? at.filter((other) => other !== name) : [...at, name] });
  }

  private cellView(places: CellPlaces) {
    const { at = [], species } = this.options;
    const isHostMoving = this.kind !== 'interstitial';
    const spots = spotsOf(places, ({ name }, isVoid) => (isVoid ? at.includes(name) : false)).filter(({ isVoid }) =>
      isVoid ? this.takes('at') : isHostMoving,
    );
    const choose = ({ detail }: CustomEvent<number>) => {
      const { place, isVoid } = spots[detail];
      if (isVoid) this.toggleVoid(place.name);
      else if (place.name !== species) this.setOptions({ species: place.name });
    };
    return html`<lw-member .species=${speciesOf(this.app.problem)} .picture=${places.picture} .overlay=${guard([this.options], () => ({ spots }))} label="One cell" @choose=${choose}></lw-member>`;
  }

  private optionFields() {
    const { app, options } = this;
    const hosts = speciesOf(app.problem).map((name): Choice => [name, name]);
    const species =
      this.kind === 'interstitial'
        ? field(
            'Added atom',
            textField(
              'Added atom',
              options.species ?? '',
              (name) => this.setOptions({ species: name || undefined }),
              'such as C',
            ),
          )
        : field(
            'Species',
            select('Species', hosts, options.species ?? '', (name) => this.setOptions({ species: name })),
          );
    const setAxis = (text: string) => {
      const axis = text.match(/^\W?(-?\d){2,4}\W?$/)
        ? text.match(/-?\d/g)!
        : text.split(/[\s,[\]<>⟨⟩]+/).filter(Boolean);
      this.setOptions({ axis: text ? axis.map(parseNumber) : undefined });
    };
    const cutoff = numberField(app, {
      label: 'Longest jump',
      value: options.cutoff,
      placeholder: 'auto',
      optional: true,
      check: positive,
      commit: (value) => this.setOptions({ cutoff: value }),
    });
    const voids = [...new Set(this.places?.voids.map(({ name }) => name))].map(
      (name) =>
        html`<label class="choice"><input type="checkbox" .checked=${options.at?.includes(name) ?? false} @change=${() => this.toggleVoid(name)} />${name}</label>`,
    );
    return html`<div class="fields">
        ${species}
        ${this.takes('axis') ? field('Axis', textField('Axis', options.axis?.join(' ') ?? '', setAxis, 'such as 1 1 0')) : nothing}
        ${this.takes('cutoff') ? field('Longest jump (Å)', cutoff) : nothing}
      </div>
      ${this.takes('at') ? html`<div class="row" role="group" aria-label="Voids">${voids}<span class="hint">With none ticked, the roomiest are used.</span></div>` : nothing}`;
  }

  private builderForm() {
    const { app, builder } = this;
    if (!builder) return nothing;
    const add = async (base: Problem) => {
      const { start, moves } = builder.jump();
      if (!(await this.redraft(() => app.call('withJump', [base, start, moves])))) builder.clearMoves();
    };
    const fresh = { version: 2, crystal: app.problem.crystal };
    return html`${builder.controls()}
      <div class="row">
        <button ?disabled=${!builder.isReady} @click=${() => add(this.draft?.problem ?? fresh)}>Add this jump</button>
        ${this.draft ? nothing : html`<button ?disabled=${!builder.isReady} @click=${() => add(app.problem)}>Add it to the present mechanism</button>`}
      </div>`;
  }

  /** What belongs to the host carries over, and with elastic constants their source. */
  private async use(compares: boolean) {
    const { app } = this;
    const fault = await app.attempt(async () => {
      const { title, source, temperatures, accuracy, strain, stress, pressure, elasticConstants } = app.problem;
      const ofHost = { title, temperatures, accuracy, strain, stress, pressure, elasticConstants };
      const problem = { source: elasticConstants && source, ...this.draft!.problem, ...ofHost };
      if (compares) return addCase(app, problem);
      app.commitAlone({ problem });
      app.show({ selected: undefined, fixedConcentration: undefined });
      app.dispatchEvent(new Event('replace'));
      app.view.notice = {
        kind: 'info',
        text: 'The mechanism has replaced the last one. Type its barriers.',
        undo: true,
      };
    });
    if (fault) this.complaint = fault.message;
    else this.close();
  }
}
