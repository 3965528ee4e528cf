//! `solve`: transport at each temperature, with warnings about the result.

use nalgebra::Matrix3;

use super::Solver;
use super::checked::{Checked, Temperature};
use super::results::{Point, Solution, Tensor};
use super::transport::Pass;
use crate::document::Problem;
use crate::document::settings::{self, brief};
use crate::error::{Error, Result, Warning};
use crate::transport::{Transport, Weights};

/// The temperatures at which the ratios of the rates fit in a double.
#[derive(Default)]
pub(super) struct InReach {
    pub temperatures: Vec<Temperature>,
    pub weights: Vec<Weights>,
    /// About the others.
    pub warning: Option<Warning>,
}

impl Solver {
    /// The Onsager tensors at each of the document's temperatures. Where the jumps make only chains, or the ratios
    /// of the rates do not fit in a double, a point has `dv` alone, and a warning says why. So it has for a defect with no
    /// solute, such as carbon in iron.
    ///
    /// # Errors
    /// With the field at fault, if the document is malformed, leaves sites in closed clusters, or is past a limit.
    pub fn solve(&mut self, problem: &Problem) -> Result<Solution> {
        let checked = self.check_allowing_chains(problem)?;
        let temperatures = Temperature::all_of(problem)?;
        // They are refused here whether or not anything is integrated.
        settings::accuracy(problem)?;
        settings::scheme(problem)?;
        let mut warnings = [checked.warnings.clone(), checked.network_warnings()].concat();

        let mut points: Vec<Option<Point>> = vec![None; temperatures.len()];
        if checked.has_circuit() {
            let in_reach = checked.in_reach(&temperatures)?;
            warnings.extend(in_reach.warning.clone());
            let results = self.best_transport(problem, &checked, &in_reach, [0.0, 1.0])?;
            let results: Vec<(Temperature, Transport)> =
                in_reach.temperatures.into_iter().zip(results).collect();
            warnings.extend(result_warnings(problem, &checked, &results));
            warnings.extend(checked.overflow_warning(&results)?);
            for ((temperature, result), weights) in results.iter().zip(&in_reach.weights) {
                if let Some(index) = temperature.index.filter(|_| result.is_finite()) {
                    points[index] = Some(checked.point(temperature.kelvin, result, weights));
                }
            }
            let unbounded = points.iter().flatten().filter(|point| point.bound.is_none());
            warnings.extend(unbounded.map(|point| point.temperature).reduce(f64::max).map(|warmest| {
                let message = format!(
                    "At {} K and below, `bound` is too large for a number, and is left out.",
                    brief(warmest)
                );
                Warning::new("temperatures", message)
            }));
        }

        // Wherever that gave nothing, there is still Dv.
        let rest: Vec<Temperature> = temperatures
            .into_iter()
            .zip(&points)
            .filter(|(_, point)| point.is_none())
            .map(|(own, _)| own)
            .collect();
        let of_lone_defect = checked.diffusivity(&rest)?;
        warnings.extend(of_lone_defect.warnings);
        let mut rest = of_lone_defect.points.into_iter();
        Ok(Solution {
            points: points.into_iter().filter_map(|point| point.or_else(|| rest.next())).collect(),
            warnings,
        })
    }

    /// With fewer shells where that is faster, and again with more where that may be more accurate.
    /// `progress` is as for a [`Pass`].
    pub(super) fn best_transport(
        &mut self,
        problem: &Problem,
        checked: &Checked,
        in_reach: &InReach,
        progress: [f64; 2],
    ) -> Result<Vec<Transport>> {
        if in_reach.temperatures.is_empty() {
            return Ok(Vec::new());
        }
        let accuracy = settings::accuracy(problem)?;
        let run = |solver: &mut Self, checked: &Checked, weights: &[Weights], progress| {
            solver.transport(
                problem,
                checked,
                Pass { levels: &checked.levels, weights, accuracy, gradient: false, progress },
            )
        };
        let narrower = self.narrower(problem, checked, &in_reach.weights)?;
        let mut results = match &narrower {
            Some(narrower) => run(
                self,
                narrower,
                &narrower.all_weights(&narrower.levels, &in_reach.temperatures)?,
                progress,
            ),
            None => run(self, checked, &in_reach.weights, progress),
        }?;
        if let Some((wider, spoilt)) =
            self.wider(problem, narrower.as_ref().unwrap_or(checked), &results, accuracy)
        {
            let temperatures: Vec<Temperature> =
                spoilt.iter().map(|&point| in_reach.temperatures[point]).collect();
            // If the wider one is past a limit, the first results stand, with their errors.
            let again = wider
                .all_weights(&wider.levels, &temperatures)
                .and_then(|weights| run(self, &wider, &weights, [progress[1]; 2]));
            for (point, result) in spoilt.into_iter().zip(again.unwrap_or_default()) {
                if result.is_finite() && result.error < results[point].error {
                    results[point] = result;
                }
            }
        }
        Ok(results)
    }
}

impl Checked {
    /// Energies in the wrong unit are refused, since Dv alone would be no more right than the rest.
    pub fn in_reach(&self, temperatures: &[Temperature]) -> Result<InReach> {
        let mut in_reach = InReach::default();
        let mut warmest_refused = 0.0;
        for &temperature in temperatures {
            match self.weights(&self.levels, temperature) {
                Ok(weights) => {
                    in_reach.temperatures.push(temperature);
                    in_reach.weights.push(weights);
                }
                Err(refusal) if self.looks_like_wrong_units => return Err(refusal),
                Err(Error { path, message, .. }) if temperature.kelvin > warmest_refused => {
                    warmest_refused = temperature.kelvin;
                    in_reach.warning =
                        Some(Warning::new(path, format!("{message} There and below, only Dv is given.")));
                }
                Err(_) => {}
            }
        }
        Ok(in_reach)
    }

    fn overflow_warning(&self, results: &[(Temperature, Transport)]) -> Result<Option<Warning>> {
        let Some((temperature, _)) = results.iter().find(|(_, result)| !result.is_finite()) else {
            return Ok(None);
        };
        let refusal = self.overflow(*temperature);
        if self.looks_like_wrong_units {
            return Err(refusal);
        }
        Ok(Some(Warning::new("temperatures", format!("{} Only Dv is given there.", refusal.message))))
    }

    /// With `defect`, a solute that never moves is a trap, and no fault. On a network it has its exchanges off.
    fn is_trap(&self, result: &Transport) -> bool {
        !result.travels && self.geometry.form.as_defect().is_some()
    }

    fn point(&self, temperature: f64, result: &Transport, weights: &Weights) -> Point {
        let tensor = |matrix| tensor(matrix, self.geometry.crystal.structure.dimension);
        let ratio = |matrix| if self.is_trap(result) { Tensor::new() } else { tensor(matrix) };
        Point {
            temperature,
            dv: tensor(&result.dv),
            lss: tensor(&result.solute.lss),
            lsv: tensor(&result.lsv),
            l1vv: tensor(&result.l1vv),
            correlation: ratio(&result.solute.correlation),
            drag: ratio(&result.solute.drag),
            bound: self.bound(weights),
            error: result.error,
        }
    }
}

/// The rows of a tensor in the crystal's dimensions.
pub(super) fn tensor(matrix: &Matrix3<f64>, dimension: usize) -> Tensor {
    (0..dimension).map(|row| (0..dimension).map(|column| matrix[(row, column)] + 0.0).collect()).collect()
}

fn result_warnings(
    problem: &Problem,
    checked: &Checked,
    results: &[(Temperature, Transport)],
) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let points = || {
        results
            .iter()
            .map(|(temperature, result)| (result, temperature.kelvin))
            .filter(|(result, _)| result.is_finite())
    };
    let worst = points().max_by(|a, b| a.0.error.total_cmp(&b.0.error));
    if let Some((result, temperature)) = worst {
        warnings.extend(shortfall(problem, result.error, temperature));
    }
    if let Some(warmest) = points().filter(|point| point.0.underflows).map(|point| point.1).reduce(f64::max) {
        let message = format!(
            "At {} K and below, tensors fall under 1e-300 m²/s and lose their digits or show as 0. Drag and \
             correlation are still right.",
            brief(warmest)
        );
        warnings.push(Warning::new("temperatures", message));
    }
    if results.iter().any(|(_, result)| result.is_stuck_somewhere && !checked.is_trap(result)) {
        let message = "Along some direction the solute cannot move, as the jumps that it needs are off. Drag and \
                       correlation have no meaning there, and are given as 0.";
        warnings.push(Warning::new("solute", message));
    }
    warnings
}

/// The warning for an error above the document's accuracy.
pub(super) fn shortfall(problem: &Problem, error: f64, temperature: f64) -> Option<Warning> {
    let (accuracy, temperature) =
        (problem.accuracy.or(settings::accuracy(problem).ok())?, brief(temperature));
    let cause = match &problem.integration {
        Some(integration) if integration.mesh.is_some() => "Refine integration.mesh, or remove it.",
        _ if error < 1e-11 => "Doubles hold little more.",
        _ => "The rates are too unequal for more; Dv keeps its digits.",
    };
    let found = match error {
        0.5.. => format!("At {temperature} K no digit can be trusted, but for those of Dv."),
        _ => format!("At {temperature} K the error may be {error:.1e}, above the {accuracy:e} asked for."),
    };
    (error > accuracy).then(|| Warning::new("accuracy", format!("{found} {cause}")))
}
