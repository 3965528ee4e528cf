//! How the solute's transport follows each energy.
//!
//! The Onsager matrix is a minimum, so a class's share of it is its derivative by ln c. That covers every pair,
//! solute jump and exchange at no cost. Site energies and bare barriers change the Green function or the scaling
//! of the weights, and are taken by central differences.

use super::document::Problem;
use super::results::{ClassKind, Derivative};
use super::settings;
use super::solution::{Pass, tensor};
use super::solver::Solver;
use crate::error::{Error, Result};
use crate::limits;
use crate::transport::{BOLTZMANN, Response, Transport};

/// The step of the differences, in kT at the lowest temperature. They are right to about its square.
const STEP: f64 = 1e-3;
/// The accuracy of the results that are differenced.
const DIFFERENCED_ACCURACY: f64 = 1e-8;

impl Solver {
    /// For each temperature, the derivatives by the energy or barrier of each of the analysis's classes.
    ///
    /// # Errors
    /// As for [`Solver::solve`].
    pub fn derivatives(&mut self, problem: &Problem) -> Result<Vec<Vec<Derivative>>> {
        let (base, mut all) = self.derivatives_in_range(problem)?;
        let again = |narrow: &mut Self, solver: &mut Self, wider: &Problem| {
            let classes = narrow.analyze(problem)?.classes;
            let members: Vec<_> = classes.into_iter().map(|class| (class.kind, class.member)).collect();
            let matches = solver.classify(wider, &members)?.into_iter().collect::<Result<Vec<_>>>()?;
            let (base, all) = solver.derivatives_in_range(wider)?;
            let own = |point: Vec<Response>| matches.iter().map(|found| point[found.class]).collect();
            Ok(base.iter().map(|result| result.error).zip(all.into_iter().map(own)).collect())
        };
        for (index, better) in self.widened(problem, &base, DIFFERENCED_ACCURACY, again) {
            all[index] = better;
        }
        let tensor = |matrix| tensor(&matrix, problem.crystal.lattice.len());
        let plain = |own: Response| Derivative {
            lss: tensor(own.lss),
            drag: tensor(own.drag),
            correlation: tensor(own.correlation),
        };
        Ok(all.into_iter().map(|point| point.into_iter().map(plain).collect()).collect())
    }

    /// The results and their derivatives, with the document's own number of shells.
    fn derivatives_in_range(&mut self, problem: &Problem) -> Result<(Vec<Transport>, Vec<Vec<Response>>)> {
        let (checked, temperatures) = (self.check(problem)?, settings::temperatures(problem)?);
        let (geometry, energies) = (&checked.geometry, &checked.energies);
        let (catalogue, accuracy) =
            (&geometry.catalogue, settings::accuracy(problem)?.min(DIFFERENCED_ACCURACY));
        let [first_pair, first_jump] =
            [ClassKind::Pair, ClassKind::SoluteJump].map(|kind| catalogue.of_kind(kind).start);
        if temperatures.len() * catalogue.items.len() > limits::DERIVATIVES {
            let message = format!(
                "With {} classes, derivatives are given at up to {} temperatures. Give fewer.",
                catalogue.items.len(),
                limits::DERIVATIVES / catalogue.items.len()
            );
            return Err(Error::too_large("temperatures", message));
        }
        let passes = (2 * first_pair + 1) as f64;
        let mut done = 0.0;
        let mut run = |levels: &[_], gradient: bool| {
            done += 1.0;
            let pass = Pass { levels, accuracy, gradient, progress: [(done - 1.0) / passes, done / passes] };
            let results = self.transport(problem, &checked, pass)?;
            match results.iter().position(|result| !result.is_finite()) {
                Some(index) => Err(checked.overflow(temperatures[index], index)),
                None => Ok(results),
            }
        };
        let base = run(&energies.levels, true)?;
        let step = STEP * BOLTZMANN * temperatures.iter().copied().fold(f64::INFINITY, f64::min);

        let mut all = vec![vec![Response::default(); catalogue.items.len()]; temperatures.len()];
        for class in 0..first_pair {
            for signed in [step, -step] {
                let results = run(&energies.levels_with(geometry, class, signed), false)?;
                all.iter_mut()
                    .zip(results)
                    .for_each(|(point, result)| point[class].add(0.5 / signed, &result.solute));
            }
        }
        for class in first_pair..catalogue.items.len() {
            // The saddles that rise with this energy, and by how much.
            let mut raised = vec![(class.saturating_sub(first_jump), 1.0)];
            if class < first_jump {
                let levels = energies.levels_with(geometry, class, 1.0);
                let rises = levels
                    .iter()
                    .zip(&energies.levels)
                    .skip(first_jump)
                    .map(|(new, old)| new.energy - old.energy);
                raised = rises.enumerate().filter(|(_, rise)| *rise > 0.25).collect();
            }
            for ((point, result), temperature) in all.iter_mut().zip(&base).zip(temperatures) {
                raised.iter().for_each(|&(edge, rise)| {
                    point[class].add(-rise / (BOLTZMANN * temperature), &result.gradient[edge])
                });
            }
        }
        Ok((base, all))
    }
}
