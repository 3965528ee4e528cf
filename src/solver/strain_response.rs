//! `strainResponse`: the derivatives of all four tensors by the strain.

use super::Solver;
use super::checked::{Checked, Temperature};
use super::results::{ResponsePoint, StrainResponse, Tensor4};
use super::solution::InReach;
use super::straining::Straining;
use super::transport::check_work;
use crate::crystal::tensors::{MANDEL_FACTORS, Mandel, Rank4, Rank4Mean, Turnings, voigt_index};
use crate::document::Problem;
use crate::document::settings::{self, brief};
use crate::error::{Code, Error, Result, Warning};
use crate::transport::response::{LoneResponse, Responses, Strainable};
use crate::transport::{LoneWalk, Weights};

/// What is aimed at for any `accuracy` from 1e-8 to this. A derivative has two digits fewer than its tensor for the same work.
const USUAL_ACCURACY: f64 = 1e-6;
/// The same for the finest, near which the differences of the Green function stop.
const FINEST_ACCURACY: f64 = 3e-8;
/// Differences of whole solutions are no better than this, so they are not tried to get below it.
const FINEST_BY_DIFFERENCES: f64 = 3e-7;

/// The responses at a document's temperatures, with their errors element by element.
pub(crate) struct AllResponses {
    pub points: Vec<(f64, Responses)>,
    /// The mean over the symmetry that they have.
    pub mean: Rank4Mean,
    /// How that symmetry acts on a tensor of rank two.
    pub turnings: Turnings,
    pub warnings: Vec<Warning>,
}

impl Solver {
    /// The derivatives of the Onsager tensors by the strain, at each of the document's temperatures and about its own
    /// strain. The error is at most 1e-6 with the default accuracy, or a warning says so.
    ///
    /// ```
    /// let mut problem = latticewalk::presets::problem("fe-c")?;
    /// problem.temperatures = vec![300.0, 600.0];
    /// let points = latticewalk::solver::Solver::new().strain_response(&problem)?.points;
    /// // A stretch along x slows carbon along x when the iron is cold, and speeds it when it is hot.
    /// assert!(points[0].dv[0][0][0][0] < 0.0 && points[1].dv[0][0][0][0] > 0.0);
    /// # Ok::<(), latticewalk::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Solver::solve`].
    pub fn strain_response(&mut self, problem: &Problem) -> Result<StrainResponse> {
        let AllResponses { points, warnings, .. } = self.responses(problem)?;
        let dimension = problem.crystal.lattice.len();
        let plain = |(temperature, responses): (f64, Responses)| {
            let of_solute =
                |index: usize| responses.of_solute.map(|all| slope_rows(&all[index].slope, dimension));
            ResponsePoint {
                temperature,
                dv: slope_rows(&responses.dv.slope, dimension),
                lss: of_solute(0),
                lsv: of_solute(1),
                l1vv: of_solute(2),
                error: responses.error(),
            }
        };
        Ok(StrainResponse { points: points.into_iter().map(plain).collect(), warnings })
    }

    pub(crate) fn responses(&mut self, problem: &Problem) -> Result<AllResponses> {
        let checked = self.check_allowing_chains(problem)?;
        let temperatures = Temperature::all_of(problem)?;
        settings::scheme(problem)?;
        let asked = settings::accuracy(problem)?;
        let accuracy = (100.0 * asked).clamp(FINEST_ACCURACY, USUAL_ACCURACY).max(asked);
        let mut warnings = [checked.warnings.clone(), checked.network_warnings()].concat();
        if !checked.has_dipoles() {
            let message = "No entry has a `dipole`, so this is only the geometric response: a strain stretches the jumps.";
            warnings.push(Warning::new("", message));
        }

        let of = checked.strainable();
        let lone = checked.lone_responses(&of, &temperatures)?;
        let mut points: Vec<Responses> =
            lone.iter().map(|own| Responses { dv: own.dv, of_solute: None }).collect();
        if checked.has_circuit() {
            let in_reach = checked.in_reach(&temperatures)?;
            self.respond_by_solution(problem, &checked, &in_reach, &lone, accuracy, &mut points)?;
            warnings.extend(self.mend_by_differences(problem, &checked, &in_reach, accuracy, &mut points)?);
            warnings.extend(in_reach.warning);
        }
        self.report_progress(1.0);

        let points: Vec<(f64, Responses)> = temperatures.iter().map(|own| own.kelvin).zip(points).collect();
        warnings.extend(result_warnings(&points, accuracy));
        Ok(AllResponses { points, turnings: of.turnings, mean: of.mean, warnings })
    }

    /// From the unstrained solution alone, wherever doubles hold the outside.
    fn respond_by_solution(
        &mut self,
        problem: &Problem,
        checked: &Checked,
        in_reach: &InReach,
        lone: &[LoneResponse],
        accuracy: f64,
        points: &mut [Responses],
    ) -> Result<()> {
        // With no dipole, one ordinary solution gives it all.
        if !checked.has_dipoles() || in_reach.temperatures.is_empty() {
            return Ok(());
        }
        let narrower = self.narrower(problem, checked, &in_reach.weights)?;
        let checked = narrower.as_ref().unwrap_or(checked);
        let weights = checked.all_weights(&checked.levels, &in_reach.temperatures)?;
        let indices = || in_reach.temperatures.iter().map(Temperature::place);
        let inputs: Vec<_> = weights.iter().zip(indices().map(|index| &lone[index])).collect();

        let solver = self.kept.circuit_solver(&checked.geometry, &checked.on, &checked.levels.edges)?;
        check_work(solver, inputs.len())?;
        let mut reported: f64 = 0.0;
        let found =
            solver.respond(&checked.strainable(), &checked.levels, &inputs, accuracy, &mut |fraction| {
                reported = reported.max(fraction / 2.0);
                self.progress.iter_mut().for_each(|report| report(reported));
            });
        indices().zip(found).for_each(|(index, found)| points[index] = found.unwrap_or(points[index]));
        Ok(())
    }

    /// Takes differences of whole solutions where that has given nothing, or too little.
    fn mend_by_differences(
        &mut self,
        problem: &Problem,
        checked: &Checked,
        in_reach: &InReach,
        accuracy: f64,
        points: &mut [Responses],
    ) -> Result<Option<Warning>> {
        let accuracy = accuracy.max(FINEST_BY_DIFFERENCES);
        let is_open = |point: &Responses| point.of_solute.is_none() || point.error() > accuracy;
        let open: Vec<Temperature> =
            in_reach.temperatures.iter().copied().filter(|own| is_open(&points[own.place()])).collect();
        let found = match self.respond_by_differences(problem, checked, &open, accuracy) {
            Err(Error { code: Code::TooLarge, path, message, .. }) => {
                let lead = "The rates are so unequal that strained crystals must be solved, and they are past a limit.";
                return Ok(Some(Warning::new(path, format!("{lead} {message}"))));
            }
            found => found?,
        };
        for (temperature, of_solute) in open.iter().zip(found).filter(|(_, found)| found.is_some()) {
            let point = &mut points[temperature.place()];
            let new = Responses { of_solute, ..*point };
            if point.of_solute.is_none() || new.error() < point.error() {
                *point = new;
            }
        }
        let lost = open.iter().find(|own| points[own.place()].of_solute.is_none());
        Ok(lost.map(|&own| {
            Warning::new(
                "temperatures",
                format!("{} Only the response of Dv is given there.", checked.overflow(own).message),
            )
        }))
    }
}

impl Checked {
    /// Whether any entry has a dipole.
    pub fn has_dipoles(&self) -> bool {
        self.straining.as_deref().is_some_and(Straining::has_dipoles)
    }

    /// The graph as it is solved, with its dipoles.
    pub fn strainable(&self) -> Strainable<'_> {
        let geometry = &self.geometry;
        let (dipoles, strain) = match &self.straining {
            Some(straining) => (straining.dipoles_of(geometry), straining.loading.strain),
            None => (
                geometry.by_role(&vec![Mandel::zeros(); self.class_levels.len()], Mandel::zeros()),
                Mandel::zeros(),
            ),
        };
        Strainable::new(geometry.graph(), &geometry.census, dipoles, &strain)
    }

    fn lone_responses(&self, of: &Strainable, temperatures: &[Temperature]) -> Result<Vec<LoneResponse>> {
        let mut walk = LoneWalk::new(self.geometry.graph(), &self.nets);
        let at = |&temperature: &Temperature| {
            let weights = Weights::new(&self.geometry.census, &self.levels, temperature.kelvin);
            Some(of.lone_response(&mut walk, &weights))
                .filter(|own| own.dv.is_finite())
                .ok_or_else(|| self.overflow(temperature))
        };
        temperatures.iter().map(at).collect()
    }
}

fn result_warnings(points: &[(f64, Responses)], accuracy: f64) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let errors = points.iter().map(|(temperature, responses)| (responses.error(), brief(*temperature)));
    if let Some((error, temperature)) =
        errors.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|worst| worst.0 > accuracy)
    {
        let found = match error {
            0.5.. => {
                format!("At {temperature} K no digit of the response can be trusted, but for those of Dv.")
            }
            _ => format!(
                "At {temperature} K the error of the response may be {error:.1e}, above the {accuracy:.0e} aimed at."
            ),
        };
        warnings.push(Warning::new("accuracy", found));
    }
    let too_cold = points.iter().filter(|(_, responses)| responses.underflows()).map(|point| point.0);
    warnings.extend(too_cold.reduce(f64::max).map(|warmest| {
        let message = format!(
            "At {} K and below, tensors fall under 1e-300 m²/s and lose their digits or show as 0.",
            brief(warmest)
        );
        Warning::new("temperatures", message)
    }));
    warnings
}

fn slope_rows(slope: &Rank4, dimension: usize) -> Tensor4 {
    tensor4(dimension, |[i, j, k, l]| {
        slope[(i + 3 * j, voigt_index(k, l))] / MANDEL_FACTORS[voigt_index(k, l)]
    })
}

/// The tensor that has an `element` for each four indices.
pub(super) fn tensor4(dimension: usize, element: impl Fn([usize; 4]) -> f64) -> Tensor4 {
    let axes = || 0..dimension;
    let matrix = |i, j| axes().map(|k| axes().map(|l| element([i, j, k, l]) + 0.0).collect()).collect();
    axes().map(|i| axes().map(|j| matrix(i, j)).collect()).collect()
}
