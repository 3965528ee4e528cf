/** The pictures of docs/defects.md are the page's own drawings. `npx vitest run pictures --update` writes them again. */

import { expect, test } from 'vitest';
import { clearestView } from '../../www/views/member-drawing.ts';
import { memberFile } from '../../www/views/member-file.ts';
import { mechanism, preset, Solver } from './module.js';

const SIZE = [360, 270];

const B2 = {
  lattice: [
    [2.89, 0, 0],
    [0, 2.89, 0],
    [0, 0, 2.89],
  ],
  sites: [
    { species: 'Ni', position: [0, 0, 0] },
    { species: 'Al', position: [0.5, 0.5, 0.5] },
  ],
};
const crystalOf = (id) => preset(id).crystal;

/** A crystal, the mechanism's options, and the label of the jump to draw. */
const SHOWN = {
  interstitial: [crystalOf('bcc-tracer'), { species: 'C', at: ['octahedral'] }, /^octahedral → octahedral/],
  dumbbell: [crystalOf('bcc-tracer'), {}, /^⟨110⟩ dumbbell, translation-rotation/],
  interstitialcy: [crystalOf('fcc-tracer'), {}, /^octahedral, collinear/],
  'kick-out': [crystalOf('diamond-tracer'), {}, /^tetrahedral solute → 1nn/],
  divacancy: [crystalOf('fcc-tracer'), {}, /divacancy/],
  midpoint: [crystalOf('mg'), { axis: [1, 0, 0] }, /^vacancy → basal split/],
  oversized: [crystalOf('fcc-tracer'), {}, /^solute in a 1nn split vacancy → solute in/],
  'six-jump-cycle': [B2, { species: 'Ni' }, /3 antisites/],
};

test.each(Object.keys(SHOWN))('the picture of %s is current', async (kind) => {
  const [crystal, options, label] = SHOWN[kind];
  const solver = new Solver();
  const problem = mechanism(crystal, { kind, ...options });
  const index = solver.analyze(problem).classes.findIndex((one) => one.member.moves && label.test(one.label));
  const picture = solver.picture(problem, index);
  const file = memberFile({ picture, rotation: clearestView(picture), solute: 'solute' }, SIZE);
  await expect(file).toMatchFileSnapshot(`../../docs/mechanisms/${kind}.svg`);
});
