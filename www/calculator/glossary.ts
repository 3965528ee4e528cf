/** What each symbol on the page means, in a sentence or two. */

import { html, nothing } from 'lit';
import { isJump, roleOf } from '../shared/kinds.ts';
import { memberText } from '../views/member-text.ts';
import { htmlLabel, type Label, rich } from '../views/text.ts';
import type { App } from './state/app.ts';
import type { Row } from './state/rows.ts';

/** By the `id` of a term. */
export const GLOSSARY: Record<string, Label> = {
  D: rich`How fast a dilute solute spreads: along each direction, its mean square displacement is 2*Dt*.`,
  perDefect: rich`The diffusivity over the site fraction of defects. Give a formation energy or a concentration to get *D* itself.`,
  self: 'How fast a marked atom of the host spreads, as an experiment with isotopes measures it.',
  Dv: 'How fast the defect itself spreads, far from any solute. For an interstitial atom it is that atom’s diffusivity.',
  cv: 'The number of defects for each site, from the formation energy and entropy, or as you fixed it.',
  f: 'An atom that has just jumped is likely to jump straight back. This is the part of its diffusivity that survives that.',
  drag: 'The flux of solute for each unit of that of the defects it meets. Above 0, they carry it along to a sink; a tracer moves against them.',
  crossover: 'The temperature at which the drag changes sign. It is sought within the range of the problem.',
  Q: rich`The activation energy: the slope of a straight line through ln *D* against 1/*kT*, over the problem’s temperatures.`,
  D0: rich`The prefactor: where the straight line through ln *D* against 1/*kT* meets 1/*T* = 0.`,
  deviation:
    'The largest relative gap between the fitted line and the calculated curve. A large one means that the curve bends.',
  bands:
    'If each energy is independently uncertain by this much, a band shows one standard deviation of the curve, to first order.',
  accuracy: 'The relative error that the solver aims for. No number is shown to more digits than its error supports.',
  wyckoff:
    'Each species with its Wyckoff position: the count of alike atoms in the conventional cell, and the letter of the International Tables.',

  barrier: 'The energy of the saddle above that of the state in which the jump starts.',
  reverse:
    'The same saddle, above the state in which the jump ends. Type either barrier: the other follows from the energies of the two ends.',
  attempt: rich`The rate of the jump is this frequency times exp(−barrier/*kT*).`,
  binding:
    'The energy of the solute and the defect together, less that of the two far apart. It is negative if they attract.',
  energy: 'The energy of this site or state, on one scale with the others in its table.',
  prefactor: rich`A factor on the state’s Boltzmann weight: exp(*S*/*k*) for a vibrational entropy *S*.`,
  formation: 'The energy that it costs to make one defect. It sets their number at equilibrium.',
  entropy: rich`The vibrational entropy *S* of making one defect. It multiplies their number by exp(*S*/*k*).`,
  range: 'The last shell of neighbours in which the vacancy feels the solute. Those one jump away are always in range.',
  listing: 'How far from the solute the tables list states. No result depends on it until you type an energy there.',

  vacancySite: 'Each row is one class of sites that symmetry makes alike. × counts them in the primitive cell.',
  vacancyJump:
    'Each row is one class of jumps that symmetry makes alike, far from any solute. × counts them from one site.',
  soluteSite: 'Each row is one class of sites that the solute can be on. × counts them in the primitive cell.',
  pair: 'Each row is one class of places for the vacancy around the solute. × counts them.',
  soluteJump: 'The vacancy changes places with a host atom, and so moves around, toward or away from the solute.',
  exchange: 'The vacancy changes places with the solute. Only these jumps move the solute.',
  defectState: 'Each row is one class of the defect’s shapes or places. × counts them in the primitive cell.',
  defectJump:
    'Each row is one class of jumps that symmetry makes alike, far from any solute. × counts them from one state.',
  soluteState: 'Each row is one class of arrangements of the defect and the solute.',

  opening:
    'The height of a path’s highest saddle above the defect’s lowest state. When cold, it is the activation energy of that direction.',
  stiffness: 'The host’s stiffnesses in Voigt’s notation. They turn a pressure or a stress into a strain.',
  dipole: rich`A strain *ε* lowers the energy of a state or a saddle by *P*:*ε*. In DFT, *P* follows from the stress that the defect adds to its cell.`,
  elastodiffusion: rich`The change of the diffusivity with strain, *d*_{ijkl} = ∂*D*_{ij}/∂*ε*_{kl}. Only the components that symmetry leaves independent are listed.`,
  activationVolume: rich`−*kT* ∂ln *D*/∂*p*, at a fixed number of defects. If it is positive, pressure slows the diffusion.`,
  volume: 'For a state, how far it swells the crystal. For a jump, how far its saddle does beyond its start.',
  friction: rich`The damping *Q*^{−1} of a vibration. It peaks at the temperature at which the defect turns about once in a radian of the vibration.`,

  green:
    'The time that a lone defect spends in one state after it has started in another. The solute’s effect is built on it.',
  Lss: 'The solute’s diffusivity over the site fraction of defects.',
  Lsv: 'The coupling of the solute’s motion to the defect’s, per solute and per defect.',
  L1vv: 'The change of the defect’s own transport, per site fraction of solute.',
  L_ss: 'The flux of solute that a gradient of its own chemical potential drives.',
  L_sv: 'The flux of solute that a gradient of the defect’s chemical potential drives, and the other way round.',
  L_vv: 'The flux of defects that a gradient of their own chemical potential drives.',
};

const FIVE_FREQUENCIES = [
  'the vacancy’s jump in the pure host',
  'its swing from one first neighbour of the solute to another',
  'its exchange with the solute',
  'its jump away from the solute',
  'its jump toward the solute',
];

/** A sentence for each part that a label may have. */
const LABEL_PARTS: [RegExp, (match: RegExpExecArray) => string][] = [
  [/ω(\d)\)/, ([, n]) => `ω${n} is ${FIVE_FREQUENCIES[Number(n)]}.`],
  [
    /ω(\d+),(\d+)|ω(\d)(\d)/,
    ([name, a, b, c, d]) => `${name} takes the vacancy from the solute’s neighbour shell ${a ?? c} to shell ${b ?? d}.`,
  ],
  [/(\d+)nn/, ([name, n]) => `${name} is neighbour shell ${n}, counted outward.`],
  [
    /\d+[bp]\b/,
    () =>
      'In hcp, a number counts the neighbour shells of the ideal packing; b is in the same basal plane, and p in another.',
  ],
  [
    /capped|open/,
    () => '“Capped” passes a triangle of the basal plane that has an atom over it, and “open” one that has none.',
  ],
  [/basal|pyramidal|axial/, () => 'Basal lies across the main axis, axial along it, and pyramidal in between.'],
  [/past (\S+)/, ([, species]) => `The nearest atom to its middle is ${species}.`],
  [/(\d+)-fold/, ([name, n]) => `A ${name} site has ${n} nearest neighbours.`],
  [/nn \d+°/, () => 'The angle is that between the defect’s axis and the line to the solute.'],
  [
    /\([a-z]\)/,
    () =>
      'A letter tells apart classes at one distance that have different atoms around them: choose each, and view it along a, b or c.',
  ],
];

function explainRow({ one, label }: Row) {
  const sentences = LABEL_PARTS.flatMap(([pattern, sentence]) => {
    const match = pattern.exec(label);
    return match ? sentence(match) : [];
  });
  if (one.kind === 'soluteJump' && one.member.from)
    sentences.push('The label follows the vacancy, and the arrow the atom that moves into it.');
  const where = isJump(one) ? 'from one start' : roleOf(one) === 'pair' ? 'around one solute' : 'in the primitive cell';
  return html`${sentences.join(' ')} There ${one.multiplicity === 1 ? 'is 1' : `are ${one.multiplicity} alike`} ${where}.
    <p class="hint member">In your cell: ${memberText(one.member)}</p>`;
}

function meaningOf({ answers }: App, id: string) {
  if (id === 'row') return answers.shownRow && explainRow(answers.shownRow);
  return id === 'confinement' ? answers.confinement : htmlLabel(GLOSSARY[id]);
}

/** In pixels. */
const [WIDTH, GAP] = [320, 8];

/** The meaning of the term that was clicked, under it, or over it in the lower half of the window. */
export function explain(app: App) {
  const { id, button } = app.view.term!;
  if (!button.isConnected) return nothing;
  const { left, top, bottom } = button.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  const upright = top < clientHeight / 2 ? `top: ${bottom + GAP}px` : `bottom: ${clientHeight - top + GAP}px`;
  const place = `width: ${WIDTH}px; left: ${Math.max(GAP, Math.min(left, clientWidth - WIDTH - GAP))}px; ${upright}`;
  return html`<div class="meaning" .style=${place}>${meaningOf(app, id)}</div>`;
}
