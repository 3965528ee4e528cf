/** A tetragonal crystal with channels along z, whose Dv is known in closed form. The barriers are invented. */

const BOLTZMANN = 8.617333262e-5;
const [A, C] = [3.3, 3];
const [ALONG, ACROSS] = [0, 0.35];

/** Its bare rates are 2.6e4 apart at the lowest temperature. */
export const CHANNELS = {
  version: 1,
  title: 'Channels',
  crystal: {
    lattice: [
      [A, 0, 0],
      [0, A, 0],
      [0, 0, C],
    ],
    sites: [{ species: 'A', position: [0, 0, 0] }],
  },
  network: { species: 'A', cutoff: 3.4 },
  vacancy: {
    jumps: [
      { from: [0, 0, 0], to: [0, 0, 1], barrier: ALONG },
      { from: [0, 0, 0], to: [1, 0, 0], barrier: ACROSS },
    ],
  },
  temperatures: Array.from({ length: 25 }, (_, k) => 400 + 50 * k),
  accuracy: 1e-4,
};

/** With a solute that is like the host in all but its name. */
export const ALLOY_CHANNELS = { ...CHANNELS, solute: { name: 'B' } };

/** The host with no way from one channel to the next. */
export const CHAINS = {
  ...CHANNELS,
  network: { species: 'A', cutoff: 3.1 },
  vacancy: { jumps: CHANNELS.vacancy.jumps.slice(0, 1) },
};

/** In m²/s. With one site in the cell, Dv is the square of the jump times its rate, here 1 THz · exp(−E/kT). */
const walk = (length, barrier, temperature) => 1e-8 * length ** 2 * Math.exp(-barrier / (BOLTZMANN * temperature));
export const DV_ALONG = walk(C, ALONG, 1);
export const dvAcross = (temperature) => walk(A, ACROSS, temperature);
