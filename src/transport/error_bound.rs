//! How far the Green function's error and rounding can move one channel's result.
//!
//! The minimum is stationary, so an error δG changes it by −σᵀ δG σ, with σ = Ĝ⁻¹ u the sources on the boundary.
//! That is bounded with every term of one sign.
//!
//! This is a first-order result, and it uses the u that was computed. It fails if the error in the outside's stiffness
//! is as large as the stiffness itself in some mode, as where the solute breaks up a fast cage. The error then holds that
//! mode rigid, u does not show it, and the bound would be small. So the solved network is also probed with random sources.
//! Its compliance, times the error of G, is the ratio of the two stiffnesses summed over all modes.

use nalgebra::{Matrix3, Matrix6, Vector3};

use super::dyson::{Background, Dyson, Solved};
use super::graded::{SOLUTE, VACANCY, block, each_species};
use crate::math::largest;
use crate::math::least_squares::Columns;

/// The rounding of a sum or a factorisation, over the sizes of its terms.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A margin on the compliance, which six random probes only estimate.
const PROBE_MARGIN: f64 = 5.0;

/// Relative errors, as the contract measures them.
#[derive(Clone, Copy, Default)]
pub struct ErrorBound {
    /// The factor on the Green function's error.
    pub amplification: f64,
    /// What is left with an exact Green function.
    pub rounding: f64,
    /// How far an element exceeds its own yardstick, and so how much any relative error of it is magnified.
    pub excess: f64,
    /// The norm of the scaled Ĝ⁻¹, or the probes' compliance if that is larger. The bound is first order in this times the Green function's error.
    pub sensitivity: f64,
}

/// An element between a fast axis and a slow one can be far larger than its yardstick. Past this factor, no double
/// could hold it to that yardstick.
const MOST_EXCESS: f64 = 1e8;

/// What the error of each element of a tensor is measured against: √(s_i s_j), for some diagonal s. Those off the
/// diagonal grow together, if need be, until no element exceeds its own by more than [`MOST_EXCESS`].
pub fn yardsticks_of(tensor: &Matrix3<f64>, diagonal: Vector3<f64>) -> Matrix3<f64> {
    let roots = diagonal.map(f64::sqrt);
    let plain = roots * roots.transpose();
    let excess = largest(
        tensor.iter().zip(&plain).filter(|(_, own)| **own > 0.0).map(|(value, own)| value.abs() / own),
    );
    plain.map_with_location(|i, j, own| match own {
        // Along an axis on which the solute cannot move, s is 0, but the vacancy's flux may still drive it along another.
        0.0 => tensor[(i, j)].abs(),
        _ if i == j => own,
        _ => own * (excess / MOST_EXCESS).max(1.0),
    })
}

/// What each Cartesian element's error is measured against, in the units of the solved blocks.
pub struct Yardsticks {
    /// For Lss.
    pub solute: Matrix3<f64>,
    /// For Lsv.
    pub coupling: Matrix3<f64>,
    /// For L1vv, in a unit of its own.
    pub vacancy: Matrix3<f64>,
    /// The pair network's vacancy block, and the harmonic shares, in that unit.
    pub vacancy_units: [f64; 2],
}

impl Yardsticks {
    /// `others` is the larger of the diagonals of Dv and Lss, in the unit of `l1vv`.
    pub fn new([lss, lsv, l1vv]: [&Matrix3<f64>; 3], others: Vector3<f64>, vacancy_units: [f64; 2]) -> Self {
        Self {
            solute: yardsticks_of(lss, lss.diagonal().abs()),
            coupling: yardsticks_of(lsv, lss.diagonal().sup(&lsv.diagonal().abs())),
            vacancy: yardsticks_of(l1vv, others.sup(&l1vv.diagonal().abs())),
            vacancy_units,
        }
    }
}

impl ErrorBound {
    /// The bound for one channel.
    pub fn new(dyson: &Dyson, background: &Background, solved: &Solved, yardsticks: &Yardsticks) -> Self {
        let (pair, minimum) = (&solved.pair, &solved.pair.minimum);
        let onto_axes = dyson.channel.onto_axes();
        let [of_solute, of_vacancy] =
            [pair.frame, pair.vacancy_frame].map(|frame| onto_axes * frame.transpose());
        let turn = each_species(&of_solute, &of_vacancy);
        let (mut green, mut rounding, mut sensitivity, mut start) =
            (Matrix6::zeros(), Matrix6::zeros(), 0.0_f64, 0);
        for (boundary, exterior) in dyson.boundaries.iter().zip(&background.exteriors) {
            let rows = &minimum.residuals[start..start + boundary.fields.len()];
            let potentials: Vec<Columns> = rows.iter().map(|residual| turn * residual).collect();
            let sources = exterior.inverse.times(&potentials);
            let total: Columns =
                sources.iter().zip(&exterior.gains).map(|(source, gain)| source.abs() * *gain).sum();
            green += total * total.transpose() / boundary.sheet_count as f64;
            for (row, (potential, cancelled)) in
                potentials.iter().map(Columns::abs).zip(&exterior.cancelled).enumerate()
            {
                rounding += potential * potential.transpose() * cancelled.min(f64::EPSILON.powi(-2));
                sensitivity = sensitivity.max(exterior.inverse.diagonal(row) * exterior.gains[row].powi(2));
            }
            start += rows.len();
        }
        let mut running = pair.source_size;
        for (row, (residual, magnitude)) in minimum.residuals.iter().zip(&minimum.magnitudes).enumerate() {
            running += magnitude
                * (residual.abs() + pair.pull_sizes.get(row).copied().unwrap_or_default()).transpose();
        }
        let inside = turn.abs() * (running + running.transpose()) * turn.abs().transpose();

        let [pair_unit, bare_unit] = yardsticks.vacancy_units;
        let measure = |bound: &Matrix6<f64>, bare: Matrix3<f64>| {
            largest([
                relative(&block(bound, SOLUTE, SOLUTE), &yardsticks.solute),
                relative(&pair.coupling(bound), &yardsticks.coupling),
                relative(&(block(bound, VACANCY, VACANCY) * pair_unit + bare), &yardsticks.vacancy),
            ])
        };
        let bare = onto_axes.abs() * solved.bare_magnitude.abs() * onto_axes.abs().transpose() * bare_unit;
        let second_order = (ROUNDING * minimum.growth * dyson.unknowns as f64).powi(2);
        let lost = background
            .exteriors
            .iter()
            .flat_map(|exterior| &exterior.cancelled)
            .any(|size| size.is_infinite());
        Self {
            amplification: measure(&green, Matrix3::zeros()),
            rounding: if lost {
                f64::INFINITY
            } else {
                ROUNDING * measure(&(rounding + green + inside), bare) + second_order
            },
            excess: 1.0,
            sensitivity: sensitivity.max(PROBE_MARGIN * minimum.compliance.abs()),
        }
    }

    /// The worse of two in each respect.
    pub fn max(self, other: Self) -> Self {
        Self {
            amplification: self.amplification.max(other.amplification),
            rounding: self.rounding.max(other.rounding),
            excess: self.excess.max(other.excess),
            sensitivity: self.sensitivity.max(other.sensitivity),
        }
    }

    /// The whole error, given that of the Green function. The factor 1 / (1 − x) sums the higher orders.
    pub fn total(&self, green_error: f64) -> f64 {
        let nonlinear = green_error * self.sensitivity;
        if nonlinear < 1.0 {
            (self.amplification * green_error + self.rounding) / (1.0 - nonlinear)
        } else {
            f64::INFINITY
        }
    }

    /// A tolerance for the Green function that should bring the whole error within `accuracy`.
    pub fn tolerance_for(&self, accuracy: f64) -> f64 {
        let room = (accuracy - self.rounding).max(self.rounding / 4.0);
        (0.7 * room / self.amplification).min(0.1 / self.sensitivity)
    }
}

/// The largest element of a bound over its yardstick. An element with none is 0 for want of a path, and has no error.
pub fn relative(bound: &Matrix3<f64>, yardsticks: &Matrix3<f64>) -> f64 {
    largest(
        bound.iter().zip(yardsticks).filter(|(_, own)| **own > 0.0).map(|(size, yardstick)| size / yardstick),
    )
}
