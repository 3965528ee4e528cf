/** One jump of the user's own, put together by clicking the atoms and voids of a cell. */

import { html } from 'lit';
import type { AtomMove, CellPlace, CellPlaces, Picture, State } from '../../solver/types.ts';
import type { Spot } from '../../views/member-drawing.ts';
import { vector } from '../../views/number.ts';
import { type Choice, field, segments, textField } from '../controls/parts.ts';

const STEPS: Choice[] = [
  ['defect', '1. The defect'],
  ['jump', '2. Its jump'],
];

/** Every atom and void, named with its position. */
export function spotsOf({ atoms, voids }: CellPlaces, isChosen: (place: CellPlace, isVoid: boolean) => boolean) {
  const spot =
    (isVoid: boolean) =>
    (place: CellPlace): Spot & { place: CellPlace } => ({
      place,
      point: place.point,
      name: `${place.name}${isVoid ? ' void' : ''} at ${vector(place.position)}`,
      isVoid,
      chosen: isChosen(place, isVoid),
    });
  return [...atoms.map(spot(false)), ...voids.map(spot(true))];
}

export class JumpBuilder {
  private step = 'defect';
  private species = 'X';
  private readonly vacant = new Set<CellPlace>();
  /** With the species of each. */
  private readonly added = new Map<CellPlace, string>();
  /** From each atom that moves to where it ends. */
  private readonly moves = new Map<CellPlace, CellPlace>();
  /** An atom that has been clicked, and has no end yet. */
  private mover?: CellPlace;
  private drawn?: { picture: Picture; overlay: { spots: ReturnType<typeof spotsOf> } };

  constructor(
    private readonly places: CellPlaces,
    private readonly redraw: () => void,
  ) {}

  get isReady() {
    return this.moves.size > 0 && this.vacant.size + this.added.size > 0;
  }

  get prompt() {
    if (this.step === 'defect') return 'Click an atom to take it out, or a void to put one in.';
    if (this.mover) return 'Now click where it ends.';
    return this.moves.size > 0
      ? 'Add the jump, or click another atom that moves with it.'
      : 'Click the atom that moves.';
  }

  jump(): { start: State; moves: AtomMove[] } {
    const vacant = [...this.vacant].map(({ position }) => position);
    const atoms = [...this.added].map(([{ position }, species]) => ({ species, position }));
    return {
      start: { vacant, atoms },
      moves: [...this.moves].map(([from, to]) => ({ from: from.position, to: to.position })),
    };
  }

  clearMoves() {
    this.moves.clear();
    this.mover = undefined;
    this.changed();
  }

  controls() {
    const choose = (step: string) => {
      this.step = step;
      this.mover = undefined;
      this.changed();
    };
    return html`<div class="fields">
      ${segments('Step', STEPS, this.step, choose)}
      ${field(
        'Atom to put in',
        textField('Atom to put in', this.species, (name) => (this.species = name || 'X')),
      )}
    </div>`;
  }

  view() {
    const { picture, overlay } = (this.drawn ??= this.draw());
    const click = ({ detail }: CustomEvent<number>) => this.click(overlay.spots[detail]);
    return html`<lw-member .picture=${picture} .overlay=${overlay} label="One cell" @choose=${click}></lw-member>`;
  }

  private click({ place, isVoid }: { place: CellPlace; isVoid: boolean }) {
    if (this.step === 'defect') {
      if (isVoid && !this.added.delete(place)) this.added.set(place, this.species);
      if (!isVoid && !this.vacant.delete(place)) this.vacant.add(place);
      return this.clearMoves();
    }
    if (this.mover) {
      if (place !== this.mover) this.moves.set(this.mover, place);
      this.mover = undefined;
    } else if (isVoid ? this.added.has(place) : !this.vacant.has(place)) {
      this.moves.delete(place);
      this.mover = place;
    }
    this.changed();
  }

  private changed() {
    this.drawn = undefined;
    this.redraw();
  }

  private draw() {
    const { places, vacant, added, moves } = this;
    const atom = (place: CellPlace, species: string, role: 'host' | 'added') => ({
      species,
      role,
      position: place.point,
      to: moves.get(place)?.point,
    });
    const atoms = [
      ...places.atoms.filter((place) => !vacant.has(place)).map((place) => atom(place, place.name, 'host')),
      ...[...added].map(([place, species]) => atom(place, species, 'added')),
    ];
    return {
      picture: { ...places.picture, atoms, vacant: [...vacant].map(({ point }) => point) },
      overlay: { spots: spotsOf(places, (place) => place === this.mover || added.has(place)) },
    };
  }
}
