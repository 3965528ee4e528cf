//! The response from differences of whole solutions, for rates that are too unequal for a Green function in doubles.
//!
//! Each [probe](symmetric_probes) takes four solutions of a crystal with less symmetry, to four more digits than are
//! wanted. That is slow, but it has all of `solve`'s reach. Only the energies are strained, since the geometric part is exact.

use nalgebra::Matrix3;

use super::Solver;
use super::checked::{Checked, Temperature};
use super::solution::InReach;
use crate::crystal::strain::symmetric_probes;
use crate::crystal::tensors::{Mandel, Rank4, rank4};
use crate::document::Problem;
use crate::error::Result;
use crate::math::differences::Stencil;
use crate::math::largest;
use crate::transport::Transport;
use crate::transport::response::{EnergeticPart, Responding};

const STENCIL: Stencil = Stencil::FOUR_POINTS;
/// With no ln c changed by more than h, the stencil is off by this times h⁴, in yardsticks per unit of ln c. It would be 4
/// if no Taylor coefficient of L were larger than L; conductances are exponentials, and L1vv is a difference.
const TRUNCATION: f64 = 10.0;
/// The part of the accuracy that goes to that, and the part that goes to the solutions' errors. They are small since a
/// response may be well below what its largest exponent would allow.
const TRUNCATION_SHARE: f64 = 0.0025;
const SOLUTION_SHARE: f64 = 0.01;

/// One temperature, as the solutions come in.
#[derive(Clone, Default)]
struct Sums {
    /// The tensors with no further strain.
    centre: Transport,
    slopes: [Rank4; 3],
    /// The sum of the squares of each probe's error, in yardsticks.
    squared_error: f64,
}

impl Solver {
    /// Lss, Lsv and L1vv at each temperature; `None` where they do not fit in a double.
    pub(super) fn respond_by_differences(
        &mut self,
        problem: &Problem,
        checked: &Checked,
        temperatures: &[Temperature],
        accuracy: f64,
    ) -> Result<Vec<Option<[Responding; 3]>>> {
        if temperatures.is_empty() {
            return Ok(Vec::new());
        }
        let of = checked.strainable();
        let weights = checked.all_weights(&checked.levels, temperatures)?;
        let exponents: Vec<f64> = weights.iter().map(|own| of.largest_exponent(own)).collect();
        let largest_exponent = largest(exponents.iter().copied());
        let mut all = vec![Sums::default(); temperatures.len()];
        // A response that is so small is geometric to every digit that is asked for.
        if largest_exponent <= SOLUTION_SHARE * accuracy {
            let problem =
                Problem { accuracy: Some(SOLUTION_SHARE * accuracy), integration: None, ..problem.clone() };
            let results = self.solved(&problem, checked, temperatures, [0.5, 1.0])?;
            for ((sums, centre), exponent) in all.iter_mut().zip(results).zip(&exponents) {
                *sums = Sums { centre, squared_error: (TRUNCATION * exponent).powi(2), ..Sums::default() };
            }
        } else {
            let step = (TRUNCATION_SHARE * accuracy / TRUNCATION).powf(0.25);
            let fine = Problem {
                accuracy: Some(SOLUTION_SHARE * accuracy * step),
                integration: None,
                ..problem.clone()
            };
            let probes = symmetric_probes(&of.graph.symmetry, &of.turnings, of.graph.centres.dimension);
            let solution_count = (probes.len() * STENCIL.points.len()) as f64;
            for (number, probe) in probes.iter().enumerate() {
                let strain = step / (largest_exponent * probe.norm());
                let mut errors: Vec<f64> = exponents
                    .iter()
                    .map(|own| own * probe.norm())
                    .map(|own| TRUNCATION * own * (own * strain).powi(4))
                    .collect();
                for (count, point) in STENCIL.points.iter().enumerate() {
                    let done = (number * STENCIL.points.len() + count) as f64;
                    let progress = [done, done + 1.0].map(|done| 0.5 + 0.5 * done / solution_count);
                    let nudged = self.nudged(&fine, checked, probe * (point.steps * strain))?;
                    let results = self.solved(&fine, &nudged, temperatures, progress)?;
                    for ((sums, error), result) in all.iter_mut().zip(&mut errors).zip(&results) {
                        sums.add(
                            result,
                            &(probe * (point.slope / strain)),
                            point.value / probes.len() as f64,
                        );
                        *error += result.error * point.slope.abs() / strain;
                    }
                }
                all.iter_mut().zip(errors).for_each(|(sums, error)| sums.squared_error += error * error);
            }
            all.iter_mut().for_each(|sums| sums.centre.error += TRUNCATION * step.powi(4));
        }
        let completed = |Sums { centre, slopes, squared_error }: Sums| {
            let energetic =
                EnergeticPart { slopes: slopes.map(|slope| of.mean.of(&slope)), error: squared_error.sqrt() };
            Some(of.completed(&centre, &energetic)).filter(|all| all.iter().all(Responding::is_finite))
        };
        Ok(all.into_iter().map(completed).collect())
    }

    fn solved(
        &mut self,
        problem: &Problem,
        checked: &Checked,
        temperatures: &[Temperature],
        progress: [f64; 2],
    ) -> Result<Vec<Transport>> {
        let weights = checked.all_weights(&checked.levels, temperatures)?;
        let in_reach = InReach { temperatures: temperatures.to_vec(), weights, warning: None };
        self.best_transport(problem, checked, &in_reach, progress)
    }
}

impl Sums {
    /// Adds one solution: times `to_slope` to the derivatives, and times `to_centre` to the tensors.
    fn add(&mut self, result: &Transport, to_slope: &Mandel, to_centre: f64) {
        let of_solute: [&Matrix3<f64>; 3] = [&result.solute.lss, &result.lsv, &result.l1vv];
        for (slope, tensor) in self.slopes.iter_mut().zip(of_solute) {
            *slope += rank4(|component| tensor * to_slope[component]);
        }
        let centre = &mut self.centre;
        centre.dv += result.dv * to_centre;
        centre.solute.lss += result.solute.lss * to_centre;
        centre.lsv += result.lsv * to_centre;
        centre.l1vv += result.l1vv * to_centre;
        centre.error += result.error * to_centre.abs();
        centre.underflows |= result.underflows;
    }
}
