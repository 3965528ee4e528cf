//! How far the Green function's error and rounding can move one channel's result.
//!
//! The minimum is stationary in the potentials, so to first order an error δG changes it by
//!
//! ```text
//! δL = −σᵀ δG σ,        σ = Ĝ⁻¹ u
//! ```
//!
//! where σ are the currents that the ports feed into the bare sheet. Each value of G is known to ε √(G_aa G_bb), so with
//! every term taken of one sign, |δL| ≤ ε (Σ_a |σ_a| √G_aa)².
//!
//! That uses the u which was computed. It fails if the error in the outside's admittance is as large as the admittance
//! itself in some mode, as where the solute breaks up a fast cage. The error then shorts that mode, u does not show it, and
//! the bound would be small. So the solved circuit is also *probed* with currents of random sign. The resistance that they
//! meet, times ε, is the ratio of the error to the admittance, summed over all modes.
//!
//! Each element's error is measured against its *yardstick*, √(s_i s_j), where s is the diagonal of a tensor that bounds it.

use nalgebra::{Matrix3, Matrix6, Vector3};

use super::dyson::{Background, Dyson, Solved};
use super::graded::{DEFECT, Graded, SOLUTE, block, each_species};
use crate::math::largest;
use crate::math::least_squares::Columns;

/// The rounding of a sum or a factorisation, over the sizes of its terms.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A margin on the resistance, which six random probes only estimate.
const PROBE_MARGIN: f64 = 5.0;
/// An element between a fast axis and a slow one can be far larger than its yardstick. Past this factor, no double
/// could hold it to that yardstick.
const MOST_EXCESS: f64 = 1e8;
/// Terms that cancel by more than this leave nothing anyway. The cap keeps an infinity from meeting a zero.
const MOST_CANCELLED: f64 = 1.0 / (f64::EPSILON * f64::EPSILON);
/// The part of the room below the accuracy that a finer Green function is asked to fill.
const SHARE_OF_ROOM: f64 = 0.7;
/// The most that ε times the sensitivity may be, for the bound of first order to be nearly all of it.
pub const MOST_NONLINEARITY: f64 = 0.1;

/// Errors in yardsticks.
#[derive(Clone, Copy, Default)]
pub struct ErrorBound {
    /// The factor on the Green function's error ε.
    pub amplification: f64,
    /// What is left with an exact Green function.
    pub rounding: f64,
    /// How far an element exceeds its own yardstick, and so how much any relative error of it is magnified.
    pub excess: f64,
    /// The norm of the scaled Ĝ⁻¹, or the probes' resistance if that is larger. The bound is of first order in ε times this.
    pub sensitivity: f64,
}

/// The yardsticks √(s_i s_j) of a tensor, for some diagonal s. Those off the diagonal grow together, if need be, until no
/// element exceeds its own by more than [`MOST_EXCESS`].
pub fn yardsticks_of(tensor: &Matrix3<f64>, diagonal: Vector3<f64>) -> Matrix3<f64> {
    let roots = diagonal.map(f64::sqrt);
    let plain = roots * roots.transpose();
    let excess = relative(&tensor.abs(), &plain);
    plain.map_with_location(|i, j, own| match own {
        // Along an axis on which the solute cannot move, s is 0, but the defect's flux may still drive it along another.
        0.0 => tensor[(i, j)].abs(),
        _ if i == j => own,
        _ => own * (excess / MOST_EXCESS).max(1.0),
    })
}

/// The units of the two parts of L1vv, in the unit of L1vv itself.
#[derive(Clone, Copy)]
pub struct DefectUnits {
    /// That of the defect's block of the circuit's minimum.
    pub circuit: f64,
    /// That of the bare balance.
    pub bare: f64,
}

/// The yardstick of each Cartesian element, in the unit of its tensor.
pub struct Yardsticks {
    /// From the diagonal of Lss.
    pub lss: Matrix3<f64>,
    /// From the larger of the diagonals of Lss and |Lsv|.
    pub lsv: Matrix3<f64>,
    /// From the largest of the diagonals of Dv, Lss and |L1vv|.
    pub l1vv: Matrix3<f64>,
    defect_units: DefectUnits,
}

impl Yardsticks {
    /// `dv_or_lss` is the larger of the diagonals of Dv and Lss, in the unit of `l1vv`.
    pub fn new(
        [lss, lsv, l1vv]: [&Matrix3<f64>; 3],
        dv_or_lss: Vector3<f64>,
        defect_units: DefectUnits,
    ) -> Self {
        Self {
            lss: yardsticks_of(lss, lss.diagonal().abs()),
            lsv: yardsticks_of(lsv, lss.diagonal().sup(&lsv.diagonal().abs())),
            l1vv: yardsticks_of(l1vv, dv_or_lss.sup(&l1vv.diagonal().abs())),
            defect_units,
        }
    }

    /// The largest element of a bound on a minimum, in yardsticks. `on_bare_balance` is added to that on L1vv.
    fn measure(&self, circuit: &Graded, bound: &Matrix6<f64>, on_bare_balance: Matrix3<f64>) -> f64 {
        let on_l1vv = block(bound, DEFECT, DEFECT) * self.defect_units.circuit
            + on_bare_balance * self.defect_units.bare;
        largest([
            relative(&block(bound, SOLUTE, SOLUTE), &self.lss),
            relative(&circuit.coupling(bound), &self.lsv),
            relative(&on_l1vv, &self.l1vv),
        ])
    }
}

/// What the outside adds to the error of the minimum, on Cartesian axes.
#[derive(Default)]
struct OutsideErrors {
    /// (Σ_a |σ_a| √G_aa)², which ε multiplies.
    of_green_function: Matrix6<f64>,
    /// Σ_a u_a² times the size of the terms that cancel in Ĝ⁻¹ − Ŝ there, which a double's precision multiplies.
    of_cancellation: Matrix6<f64>,
    /// The largest diagonal element of Ĝ⁻¹, in the unit of ε.
    sensitivity: f64,
    /// Whether some Ĝ was not positive definite, so that nothing can be said.
    is_lost: bool,
}

impl OutsideErrors {
    /// `onto_axes` turns a row of the minimum from its graded frames to Cartesian axes.
    fn new(dyson: &Dyson, background: &Background, circuit: &Graded, onto_axes: &Matrix6<f64>) -> Self {
        let mut errors = Self::default();
        let mut residuals = circuit.minimum.residuals.iter();
        for (ports, outside) in dyson.ports.iter().zip(&background.outsides) {
            let potentials: Vec<Columns> =
                residuals.by_ref().take(ports.rows.len()).map(|own| onto_axes * own).collect();
            let currents = outside.inverse.times(&potentials);
            let total: Columns =
                currents.iter().zip(&outside.gains).map(|(current, gain)| current.abs() * *gain).sum();
            // The sum runs over all the sheets of the class, but δG joins no two of them.
            errors.of_green_function += total * total.transpose() / ports.sheet_count as f64;
            for (row, potential) in potentials.iter().map(Columns::abs).enumerate() {
                errors.of_cancellation +=
                    potential * potential.transpose() * outside.cancelled[row].min(MOST_CANCELLED);
                errors.sensitivity =
                    errors.sensitivity.max(outside.inverse.diagonal(row) * outside.gains[row].powi(2));
                errors.is_lost |= outside.cancelled[row].is_infinite();
            }
        }
        errors
    }
}

/// What rounding the residuals can do to Σ r² − 2 p·r, in the graded frames. A residual r is a sum of terms whose sizes
/// add up to m, so it is off by m in its last place, and moves the minimum by 2 m (|r| + |p|).
fn inside_rounding(circuit: &Graded) -> Matrix6<f64> {
    let minimum = &circuit.minimum;
    let mut half = circuit.source_size;
    for (row, (residual, magnitude)) in minimum.residuals.iter().zip(&minimum.magnitudes).enumerate() {
        half += magnitude
            * (residual.abs() + circuit.current_sizes.get(row).copied().unwrap_or_default()).transpose();
    }
    half + half.transpose()
}

impl ErrorBound {
    /// The bound for one channel.
    pub fn new(dyson: &Dyson, background: &Background, solved: &Solved, yardsticks: &Yardsticks) -> Self {
        let circuit = &solved.circuit;
        let sides_onto_axes = dyson.channel.onto_axes();
        let onto_axes = each_species(
            &(sides_onto_axes * circuit.frames.solute.transpose()),
            &(sides_onto_axes * circuit.frames.defect.transpose()),
        );
        let outside = OutsideErrors::new(dyson, background, circuit, &onto_axes);
        let inside = onto_axes.abs() * inside_rounding(circuit) * onto_axes.abs().transpose();
        let bare = sides_onto_axes.abs() * solved.bare_magnitude.abs() * sides_onto_axes.abs().transpose();

        // Rounding Ĝ is one more error of G. And the potentials themselves are off by the factorisation's rounding, which
        // a stationary minimum feels only as its square.
        let first_order = yardsticks.measure(
            circuit,
            &(outside.of_cancellation + outside.of_green_function + inside),
            bare,
        );
        let second_order = (ROUNDING * circuit.minimum.growth * dyson.unknowns as f64).powi(2);
        Self {
            amplification: yardsticks.measure(circuit, &outside.of_green_function, Matrix3::zeros()),
            rounding: if outside.is_lost { f64::INFINITY } else { ROUNDING * first_order + second_order },
            excess: 1.0,
            sensitivity: outside.sensitivity.max(PROBE_MARGIN * circuit.minimum.resistance.abs()),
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

    /// The whole error, given ε. The factor 1 / (1 − x) sums the higher orders.
    pub fn total(&self, green_error: f64) -> f64 {
        let nonlinear = green_error * self.sensitivity;
        if nonlinear < 1.0 {
            (self.amplification * green_error + self.rounding) / (1.0 - nonlinear)
        } else {
            f64::INFINITY
        }
    }

    /// An ε that should bring the whole error within `accuracy`; or near to the rounding, if that is larger.
    pub fn tolerance_for(&self, accuracy: f64) -> f64 {
        let room = (accuracy - self.rounding).max(self.rounding / 4.0);
        (SHARE_OF_ROOM * room / self.amplification).min(MOST_NONLINEARITY / self.sensitivity)
    }
}

/// The largest element of a bound over its yardstick. An element with none is 0 for want of a path, and has no error.
pub fn relative(bound: &Matrix3<f64>, yardsticks: &Matrix3<f64>) -> f64 {
    largest(
        bound.iter().zip(yardsticks).filter(|(_, own)| **own > 0.0).map(|(size, yardstick)| size / yardstick),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A finer Green function than is needed would cost time, and a coarser one another round.
    #[test]
    fn the_tolerance_for_an_accuracy_meets_it_with_little_to_spare() {
        for (amplification, rounding) in [(0.2, 0.0), (40.0, 6e-9), (3e5, 1e-12)] {
            let bound = ErrorBound { amplification, rounding, excess: 1.0, sensitivity: 10.0 };
            assert!((0.5e-8..=1e-8).contains(&bound.total(bound.tolerance_for(1e-8))), "{amplification}");
        }
    }

    /// The orders sum as 1 + x + x² + …, with x = ε · sensitivity.
    #[test]
    fn an_error_that_could_short_a_mode_has_no_bound() {
        let bound = ErrorBound { amplification: 1.0, rounding: 0.0, excess: 1.0, sensitivity: 1024.0 };
        assert_eq!([bound.total(1.0 / 2048.0), bound.total(1.0 / 1024.0)], [1.0 / 1024.0, f64::INFINITY]);
        assert!(bound.total(bound.tolerance_for(0.1)) < 1e-3);
    }

    /// The three rules of docs/accuracy.md: √(s_i s_j), a cap on the excess, and an axis with s = 0.
    #[test]
    fn yardsticks_follow_the_diagonal_unless_an_element_is_far_above_it() {
        let of = |element: f64| {
            let tensor = Matrix3::new(4.0, element, -5.0, 0.0, 16.0, 0.0, 0.0, 0.0, 0.0);
            yardsticks_of(&tensor, tensor.diagonal())
        };
        assert_eq!(of(1.0), Matrix3::new(4.0, 8.0, 5.0, 8.0, 16.0, 0.0, 0.0, 0.0, 0.0));
        assert_eq!(of(32.0 * MOST_EXCESS), Matrix3::new(4.0, 32.0, 5.0, 32.0, 16.0, 0.0, 0.0, 0.0, 0.0));
    }
}
