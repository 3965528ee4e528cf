//! How transport follows each energy.
//!
//! The Onsager matrix is a minimum, so a class's share of it is its derivative by ln c. That covers every pair and
//! every jump near the solute at no cost. Site energies and bare barriers change the Green function or the scaling
//! of the weights, and are taken by central differences.

use nalgebra::Matrix3;

use super::Solver;
use super::checked::{Checked, Temperature};
use super::results::Derivative;
use super::solution::tensor;
use super::transport::Pass;
use crate::document::kinds::Role;
use crate::document::{Problem, settings};
use crate::error::{Error, Result};
use crate::limits;
use crate::transport::{BOLTZMANN, Levels, LoneWalk, Response, Transport, Weights};

/// The step of the differences, in kT at the lowest temperature. They are right to about its square.
const STEP: f64 = 1e-3;
/// The accuracy of the results that are differenced.
const DIFFERENCED_ACCURACY: f64 = 1e-8;
/// A saddle rises by all of a pair's energy, by half of it, or not at all. Less than this is rounding.
const LEAST_RISE: f64 = 0.25;

/// The results at some temperatures, with their derivatives.
struct Differentiated {
    results: Vec<Transport>,
    /// For each temperature and class.
    derivatives: Vec<Vec<Response>>,
}

impl Solver {
    /// For each temperature, the derivatives by the energy or barrier of each of the analysis's classes.
    ///
    /// # Errors
    /// As for [`Solver::solve`].
    pub fn derivatives(&mut self, problem: &Problem) -> Result<Vec<Vec<Derivative>>> {
        let checked = self.check_all_classes(problem)?;
        let temperatures = Temperature::all_of(problem)?;
        let classes = checked.unstrained.catalogue.items.len();
        check_size(temperatures.len(), classes)?;
        let of_solute = match checked.has_circuit() {
            true => self.solute_derivatives(problem, &checked, &temperatures)?,
            false => vec![vec![Response::default(); classes]; temperatures.len()],
        };
        let tensor = |matrix| tensor(&matrix, problem.crystal.lattice.len());
        let plain = |(own, dv): (Response, Matrix3<f64>)| Derivative {
            dv: tensor(dv),
            lss: tensor(own.lss),
            drag: tensor(own.drag),
            correlation: tensor(own.correlation),
        };
        let points = of_solute.into_iter().zip(dv_derivatives(&checked, &temperatures)?);
        Ok(points.map(|(of_solute, of_dv)| of_solute.into_iter().zip(of_dv).map(plain).collect()).collect())
    }

    /// For each temperature and class.
    fn solute_derivatives(
        &mut self,
        problem: &Problem,
        checked: &Checked,
        temperatures: &[Temperature],
    ) -> Result<Vec<Vec<Response>>> {
        let mut own = self.differentiate(problem, checked, temperatures, [0.0, 1.0])?;
        if let Some((wider, spoilt)) = self.wider(problem, checked, &own.results, DIFFERENCED_ACCURACY) {
            let temperatures: Vec<Temperature> = spoilt.iter().map(|&point| temperatures[point]).collect();
            // If the wider one is past a limit, the first results stand.
            if let Ok(again) = self.differentiate(problem, &wider, &temperatures, [1.0, 1.0]) {
                let in_wider = classes_in(&wider, checked)?;
                for ((point, result), derivatives) in
                    spoilt.into_iter().zip(again.results).zip(again.derivatives)
                {
                    if result.error < own.results[point].error {
                        own.derivatives[point] = in_wider.iter().map(|&class| derivatives[class]).collect();
                    }
                }
            }
        }
        Ok(own.derivatives)
    }

    fn differentiate(
        &mut self,
        problem: &Problem,
        checked: &Checked,
        temperatures: &[Temperature],
        [start, end]: [f64; 2],
    ) -> Result<Differentiated> {
        let catalogue = &checked.unstrained.catalogue;
        check_size(temperatures.len(), catalogue.items.len())?;
        let accuracy = settings::accuracy(problem)?.min(DIFFERENCED_ACCURACY);
        let narrower =
            self.narrower(problem, checked, &checked.all_weights(&checked.levels, temperatures)?)?;

        let differenced = 0..catalogue.first_of(Role::Pair);
        let fraction =
            |passes: usize| start + (end - start) * passes as f64 / (2 * differenced.len() + 1) as f64;
        let mut done = 0;
        let mut run = |checked: &Checked, levels: &Levels, gradient: bool| {
            done += 1;
            let weights = &checked.all_weights(levels, temperatures)?;
            let progress = [fraction(done - 1), fraction(done)];
            let results =
                self.transport(problem, checked, Pass { levels, weights, accuracy, gradient, progress })?;
            match results.iter().position(|result| !result.is_finite()) {
                Some(point) => Err(checked.overflow(temperatures[point])),
                None => Ok(results),
            }
        };
        let results = run(checked, &checked.levels, true)?;
        let mut derivatives = vec![vec![Response::default(); catalogue.items.len()]; temperatures.len()];

        // These classes have the same numbers at any extent, so the narrower one will do for them.
        let fast = narrower.as_ref().unwrap_or(checked);
        let step = step(temperatures);
        for class in differenced.clone() {
            for signed in [step, -step] {
                let levels = fast.levels_with(class, signed);
                for (point, result) in derivatives.iter_mut().zip(run(fast, &levels, false)?) {
                    point[class].add(0.5 / signed, &result.solute);
                }
            }
        }
        let gradients: Vec<Vec<Response>> =
            results.iter().map(|result| unstrained_gradient(checked, result)).collect();
        for class in differenced.end..catalogue.items.len() {
            let raised = raised_saddles(checked, class);
            for ((point, gradient), temperature) in derivatives.iter_mut().zip(&gradients).zip(temperatures) {
                for &(edge, rise) in &raised {
                    point[class].add(-rise / (BOLTZMANN * temperature.kelvin), &gradient[edge]);
                }
            }
        }
        Ok(Differentiated { results, derivatives })
    }
}

/// In eV.
fn step(temperatures: &[Temperature]) -> f64 {
    STEP * BOLTZMANN * temperatures.iter().map(|own| own.kelvin).fold(f64::INFINITY, f64::min)
}

/// For each temperature and class. Only the lone defect's own classes have any.
fn dv_derivatives(checked: &Checked, temperatures: &[Temperature]) -> Result<Vec<Vec<Matrix3<f64>>>> {
    let Checked { unstrained, geometry, nets, .. } = checked;
    let mut walk = LoneWalk::new(geometry.graph(), nets);
    let mut derivatives = vec![vec![Matrix3::zeros(); unstrained.catalogue.items.len()]; temperatures.len()];
    for class in 0..unstrained.catalogue.first_of(Role::SoluteSite) {
        for signed in [step(temperatures), -step(temperatures)] {
            let levels = checked.levels_with(class, signed);
            for (point, &temperature) in derivatives.iter_mut().zip(temperatures) {
                let weights = Weights::new(&geometry.census, &levels, temperature.kelvin);
                point[class] += walk.diffusivity(&weights).tensor * (0.5 / signed);
                if !point[class].iter().all(|element| element.is_finite()) {
                    return Err(checked.overflow(temperature));
                }
            }
        }
    }
    Ok(derivatives)
}

fn check_size(temperatures: usize, classes: usize) -> Result<()> {
    if temperatures * classes <= limits::DERIVATIVES {
        return Ok(());
    }
    let most = limits::DERIVATIVES / classes;
    let message =
        format!("With {classes} classes, derivatives are given at up to {most} temperatures. Give fewer.");
    Err(Error::too_large("temperatures", message))
}

/// A result's gradient for each class of edges that entries name. A strain splits those, and their parts add up.
fn unstrained_gradient(Checked { unstrained, geometry, .. }: &Checked, result: &Transport) -> Vec<Response> {
    let edges = unstrained.catalogue.of_role(Role::PairJump);
    let mut gradient = vec![Response::default(); edges.len()];
    for (origin, part) in
        geometry.origins()[geometry.catalogue.of_role(Role::PairJump)].iter().zip(&result.gradient)
    {
        gradient[origin.class - edges.start].add(1.0, part);
    }
    gradient
}

/// The edges whose saddles rise with the energy of a pair or the barrier of a jump, and by how much of it.
fn raised_saddles(
    Checked { unstrained: geometry, energies, .. }: &Checked,
    class: usize,
) -> Vec<(usize, f64)> {
    let first_jump = geometry.catalogue.first_of(Role::PairJump);
    if class >= first_jump {
        return vec![(class - first_jump, 1.0)];
    }
    let raised = energies.levels_with(geometry, class, 1.0);
    let rises =
        raised.iter().zip(&energies.levels).skip(first_jump).map(|(new, old)| new.energy - old.energy);
    rises.enumerate().filter(|(_, rise)| *rise > LEAST_RISE).collect()
}

/// For each class of `own`, the same class of `wider`.
fn classes_in(wider: &Checked, own: &Checked) -> Result<Vec<usize>> {
    let (own, wider) = (&own.unstrained, &wider.unstrained);
    let find = |item| wider.form.classify(wider, own.form.kind(item), &own.member(item), &String::new);
    own.catalogue.items.iter().map(|item| Ok(find(item)?.class)).collect()
}
