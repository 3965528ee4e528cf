//! `solve`: transport at each temperature, with warnings about the result.

use nalgebra::Matrix3;

use super::document::Problem;
use super::results::{ClassKind, Point, Solution, Tensor};
use super::settings::{self, brief};
use super::solver::{Checked, Solver};
use crate::error::{Error, Result, Warning};
use crate::limits;
use crate::transport::{Level, Model, Request, Transport, Weights};

/// With fewer sites than this, the Dyson step takes no time that would be worth saving.
const MANY_SITES: usize = 16;

/// One pass over the document's temperatures.
pub(super) struct Pass<'a> {
    /// One for each class.
    pub levels: &'a [Level],
    pub accuracy: f64,
    pub gradient: bool,
    /// The fractions of the whole job at which it starts and ends.
    pub progress: [f64; 2],
}

impl Solver {
    /// The Onsager tensors at each of the document's temperatures. Where the jumps make only chains, or the ratios
    /// of the rates do not fit in a double, a point has `dv` alone, and a warning says why.
    ///
    /// # Errors
    /// With the field at fault, if the document is malformed, leaves sites in closed clusters, or is past a limit.
    pub fn solve(&mut self, problem: &Problem) -> Result<Solution> {
        let checked = self.check_allowing_chains(problem)?;
        let temperatures = settings::temperatures(problem)?;
        // They are refused here whether or not anything is integrated.
        settings::accuracy(problem)?;
        settings::scheme(problem)?;
        let mut warnings = [checked.warnings.clone(), checked.network_warnings()].concat();

        let mut in_reach = vec![checked.nets.dimension() >= 2; temperatures.len()];
        let mut warmest_refusal: Option<(f64, Error)> = None;
        for (index, &temperature) in temperatures.iter().enumerate().filter(|_| checked.nets.dimension() >= 2)
        {
            let path = || format!("temperatures[{index}]");
            let Err(refusal) = checked.weights(&checked.energies.levels, temperature, path) else { continue };
            if checked.looks_like_wrong_units {
                return Err(refusal);
            }
            in_reach[index] = false;
            if warmest_refusal.as_ref().is_none_or(|(warmest, _)| temperature > *warmest) {
                warmest_refusal = Some((temperature, refusal));
            }
        }
        warnings.extend(warmest_refusal.map(|(_, Error { path, message, .. })| {
            Warning::new(path, format!("{message} There and below, only Dv is given."))
        }));

        let indexed = || temperatures.iter().copied().enumerate();
        let mut parts = [(); 2].map(|()| Solution { points: Vec::new(), warnings: Vec::new() });
        if in_reach.contains(&false) {
            parts[0] = checked.diffusivity(indexed().filter(|&(index, _)| !in_reach[index]))?;
        }
        if !in_reach.contains(&false) {
            parts[1] = self.solve_in_reach(problem, &checked)?;
        } else if in_reach.contains(&true) {
            let temperatures = indexed().filter(|&(index, _)| in_reach[index]).map(|own| own.1).collect();
            parts[1] = self.solve_in_reach(&Problem { temperatures, ..problem.clone() }, &checked)?;
        }
        let mut points = parts.map(|part| {
            warnings.extend(part.warnings);
            part.points.into_iter()
        });
        let points = in_reach.iter().filter_map(|&full| points[usize::from(full)].next()).collect();
        Ok(Solution { points, warnings })
    }

    /// All the tensors at every temperature, with the warnings about them.
    fn solve_in_reach(&mut self, problem: &Problem, checked: &Checked) -> Result<Solution> {
        let accuracy = settings::accuracy(problem)?;
        let mut results = self.solve_in_range(problem, checked)?;
        let again = |_: &mut Self, solver: &mut Self, wider: &Problem| {
            let checked = solver.check(wider)?;
            Ok(solver
                .solve_in_range(wider, &checked)?
                .into_iter()
                .map(|result| (if result.is_finite() { result.error } else { f64::INFINITY }, result))
                .collect())
        };
        for (index, better) in self.widened(problem, &results, accuracy, again) {
            results[index] = better;
        }
        let dimension = checked.geometry.crystal.structure.dimension;
        let tensor = |matrix| tensor(matrix, dimension);
        let mut solution = Solution { points: Vec::new(), warnings: result_warnings(problem, &results) };
        let mut overflow = None;
        for (index, (&temperature, result)) in problem.temperatures.iter().zip(&results).enumerate() {
            if !result.is_finite() {
                let refusal = checked.overflow(temperature, index);
                if checked.looks_like_wrong_units {
                    return Err(refusal);
                }
                solution.points.extend(checked.diffusivity([(index, temperature)].into_iter())?.points);
                overflow.get_or_insert(Warning::new(
                    "temperatures",
                    format!("{} Only Dv is given there.", refusal.message),
                ));
                continue;
            }
            solution.points.push(Point {
                temperature,
                dv: tensor(&result.dv),
                lss: tensor(&result.solute.lss),
                lsv: tensor(&result.lsv),
                l1vv: tensor(&result.l1vv),
                correlation: tensor(&result.solute.correlation),
                drag: tensor(&result.solute.drag),
                error: result.error,
            });
        }
        solution.warnings.extend(overflow);
        Ok(solution)
    }

    /// With the document's own number of shells.
    fn solve_in_range(&mut self, problem: &Problem, checked: &Checked) -> Result<Vec<Transport>> {
        let accuracy = settings::accuracy(problem)?;
        let pass = Pass { levels: &checked.energies.levels, accuracy, gradient: false, progress: [0.0, 1.0] };
        self.transport(problem, checked, pass)
    }

    /// A result may hold numbers that do not fit in a double.
    pub(super) fn transport(
        &mut self,
        problem: &Problem,
        checked: &Checked,
        pass: Pass,
    ) -> Result<Vec<Transport>> {
        let (temperatures, scheme) = (settings::temperatures(problem)?, settings::scheme(problem)?);
        let path = |index: usize| move || format!("temperatures[{index}]");
        let weights = temperatures
            .iter()
            .enumerate()
            .map(|(index, &value)| checked.weights(pass.levels, value, path(index)));
        let mut weights = weights.collect::<Result<Vec<_>>>()?;

        let geometry = &checked.geometry;
        let without_shells = !pass.gradient && can_do_without_shells(checked, &weights);
        let (space, kept) = match without_shells {
            true => (geometry.space_without_shells()?, &mut self.model_without_shells),
            false => (&geometry.space, &mut self.model),
        };
        if without_shells {
            weights.iter_mut().for_each(|own| own.ln_jumps.clear());
        }
        let key = (checked.on.clone(), checked.energies.bridges(geometry));
        let model = match kept.take().filter(|(known, _)| *known == key) {
            Some((_, model)) => model,
            None => Model::new(&geometry.network, space, &checked.nets, &key.0, key.1)
                .map_err(|refusal| geometry.crystal.blame_symmetry(refusal))?,
        };
        let model = &mut kept.insert((key, model)).1;
        let most = limits::SWEEP_WORK / model.unknowns().map(|count| (count as f64).powi(3)).sum::<f64>();
        if temperatures.len() as f64 > most {
            let message = format!(
                "A system of this size takes at most {} temperatures at once. Give fewer, or use fewer shells.",
                most.floor()
            );
            return Err(Error::too_large("temperatures", message));
        }

        let Pass { accuracy, gradient, progress: [start, end], .. } = pass;
        let (network, levels) = (&geometry.network, geometry.split(pass.levels));
        let request = Request { network, space, levels, weights: &weights, accuracy, scheme, gradient };
        let mut reported = start;
        let results = model.solve(request, &mut |fraction| {
            reported = reported.max(start + (end - start) * fraction);
            self.progress.iter_mut().for_each(|report| report(reported));
        });
        Ok(results)
    }
}

/// Whether to solve with the solute's first neighbours as the boundary. That is the same problem if the solute changes
/// only its exchanges, as a tracer does, and in a large cell it has a quarter of the unknowns. But a fast bare jump that
/// an exchange replaces then ends on the boundary, where it would magnify rounding.
fn can_do_without_shells(checked: &Checked, weights: &[Weights]) -> bool {
    let Checked { geometry, energies, .. } = checked;
    let mut beside_solute = [ClassKind::Pair, ClassKind::SoluteJump]
        .into_iter()
        .flat_map(|kind| geometry.catalogue.of_kind(kind));
    geometry.network.site_count() >= MANY_SITES
        && beside_solute.all(|class| energies.listed[class].is_empty())
        && weights.iter().all(Weights::bare_rates_are_alike)
}

/// The rows of a tensor in the crystal's dimensions.
pub(super) fn tensor(matrix: &Matrix3<f64>, dimension: usize) -> Tensor {
    (0..dimension).map(|row| (0..dimension).map(|column| matrix[(row, column)] + 0.0).collect()).collect()
}

fn result_warnings(problem: &Problem, results: &[Transport]) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let points =
        || results.iter().zip(problem.temperatures.iter().copied()).filter(|(result, _)| result.is_finite());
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
    if results.iter().any(|result| result.immobile) {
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
