//! How the lone defect's states come to equilibrium after a strain has changed their energies.
//!
//! With p the states' probabilities and Λ the Laplacian of one cell's conductances, the modes φ are the eigenvectors of
//!
//! ```text
//! S = p^(−1/2) Λ p^(−1/2)
//! ```
//!
//! and each decays at its eigenvalue. A strain drives a mode, and the mode strains the crystal, through F = Σ √p φ P. So
//! its *strength* is F ⊗ F, summed over the modes of one rate. See Nowick and Berry, Anelastic Relaxation in Crystalline
//! Solids (1972), chapter 8.
//!
//! A defect that rattles in a cage and seldom leaves it has rates that differ by more than a double's digits. So S is never
//! formed. It is factorised as X Xᵀ by an elimination that only adds, and [Jacobi's rotations](crate::math::jacobi) then
//! give every rate to its own precision (Demmel and Koev, Numer. Math. 98, 99, 2004).

use nalgebra::Matrix6;

use super::weights::Weights;
use crate::crystal::tensors::{Mandel, Turnings};
use crate::defect::Graph;
use crate::math::jacobi::orthogonalise;
use crate::math::lanes::dot;
use crate::math::largest;
use crate::math::order::{real, sorted_by_key};

/// One THz, in 1/s.
const PER_SECOND: f64 = 1e12;
/// In 1/s. A slower mode has lost digits to underflow.
pub const SLOWEST_RATE: f64 = 1e-280;
/// Rates that differ by less than this part are one, as symmetry makes them.
const SAME_RATE: f64 = 1e-11;
/// An F is rounding if it is below this part of the sizes of its terms.
const UNSEEN: f64 = 1e-12;

/// The modes of one rate.
#[derive(Clone)]
pub struct Mode {
    /// In 1/s.
    pub rate: f64,
    /// Σ F ⊗ F in Mandel's form, in eV².
    pub strength: Matrix6<f64>,
}

/// All the modes that a strain can drive.
pub struct Modes {
    /// The slowest first.
    pub modes: Vec<Mode>,
    /// Whether a jump is so slow that a mode may be missing.
    pub underflows: bool,
}

/// `dipoles` are those of the first state of each class. `None` if a rate is too large for a double.
pub fn modes(graph: &Graph, turnings: &Turnings, dipoles: &[Mandel], weights: &Weights) -> Option<Modes> {
    let places = (0..graph.state_count()).map(|state| graph.state_classes.place(state));
    // States that exist only with the solute come last.
    let places: Vec<_> = places.take_while(|place| place.class < dipoles.len()).collect();
    let mut rates = vec![vec![0.0; places.len()]; places.len()];
    let mut underflows = false;
    for (index, jump) in graph.jumps.iter().enumerate().filter(|(_, jump)| jump.span.from != jump.span.to) {
        let ln_conductance = weights.ln_bare[graph.jump_classes.class(index)] + weights.ln_unit;
        if ln_conductance.is_finite() {
            let rate = (ln_conductance - weights.ln_states[places[jump.span.from].class]).exp() * PER_SECOND;
            rates[jump.span.from][jump.span.to] += rate;
            underflows |= rate < SLOWEST_RATE;
        }
    }
    if !rates.iter().flatten().sum::<f64>().is_finite() {
        return None;
    }
    let mut shapes = factorised(rates);
    orthogonalise(&mut shapes);

    let ln_site_count = (weights.site_count as f64).ln();
    let roots: Vec<f64> =
        places.iter().map(|place| ((weights.ln_states[place.class] - ln_site_count) / 2.0).exp()).collect();
    let of_states: Vec<Mandel> =
        places.iter().map(|place| turnings.each[place.operation] * dipoles[place.class]).collect();
    let largest_dipole = largest(of_states.iter().map(|dipole| dipole.amax()));
    let mut modes: Vec<Mode> = Vec::new();
    for shape in sorted_by_key(&shapes, |shape| real(dot(shape, shape))) {
        let rate = dot(&shape, &shape);
        let amounts = || shape.iter().zip(&roots).map(|(element, root)| element / rate.sqrt() * root);
        let pull: Mandel = amounts().zip(&of_states).map(|(amount, dipole)| dipole * amount).sum();
        if pull.amax() <= UNSEEN * largest_dipole * amounts().map(f64::abs).sum::<f64>() {
            continue;
        }
        match modes.last_mut().filter(|last| rate - last.rate <= SAME_RATE * rate) {
            Some(last) => last.strength += pull * pull.transpose(),
            None => modes.push(Mode { rate, strength: pull * pull.transpose() }),
        }
    }
    Some(Modes { modes, underflows })
}

/// The columns of X, from the rate k from each state to each other.
///
/// The state that is left fastest goes first, which keeps the columns well apart. Whatever would have entered it is
/// passed straight on to where it would have gone. The last state of each net has nowhere to go and gives no column, so
/// equilibrium itself is no mode.
fn factorised(mut rates: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let mut columns = Vec::new();
    loop {
        let totals = rates.iter().map(|onward| onward.iter().sum::<f64>()).enumerate();
        let fastest = totals.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|(_, total)| *total >= SLOWEST_RATE);
        let Some((state, total)) = fastest else { return columns };
        let mut column = vec![0.0; rates.len()];
        let onward = std::mem::replace(&mut rates[state], column.clone());
        for (other, of_other) in rates.iter_mut().enumerate().filter(|(other, _)| *other != state) {
            let inward = std::mem::take(&mut of_other[state]);
            column[other] = -(onward[other] / total).sqrt() * inward.sqrt();
            of_other.iter_mut().zip(&onward).for_each(|(rate, own)| *rate += inward * (own / total));
            of_other[other] = 0.0;
        }
        column[state] = total.sqrt();
        columns.push(column);
    }
}
