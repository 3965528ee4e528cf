//! The [`Solver`]: every calculation on a [`Problem`], and what is kept from one call to the next.
//!
//! What it returns is in [`results`](crate::results).

mod analysis;
mod bound;
mod checked;
mod derivatives;
mod diffusivity;
mod dipole_forms;
mod green_table;
pub(crate) mod kept;
mod pathways;
mod picture;
pub(crate) mod rates;
pub(crate) mod relaxation;
pub(crate) mod results;
mod scene;
mod solution;
mod strain_differences;
pub(crate) mod strain_response;
mod straining;
pub(crate) mod suggestions;
mod transport;
mod volumes;

use self::kept::{HOLDS_STRAIN, Kept};
use self::straining::Straining;
use crate::crystal::Place;
use crate::crystal::tensors::Mandel;
use crate::document::catalogue::Match;
use crate::document::energies::Energies;
use crate::document::loading::Loading;
use crate::document::{ClassKind, Member, Problem, lists, settings, versions};
use crate::error::Result;
use crate::math::ln_sum_exp;
use crate::transport::BOLTZMANN;

/// Solves documents, and keeps what the next one may share.
///
/// The geometry is found once for a crystal, and the Green function once for a set of bare rate ratios. A
/// document that differs only in the solute's energies costs one small linear system for each temperature.
///
/// A solver may be sent to another thread. Each calculation uses all the cores by itself.
///
/// ```
/// use latticewalk::document::{Problem, from_json};
/// use latticewalk::solver::Solver;
///
/// let problem: Problem = from_json(r#"{
///     "version": 1,
///     "crystal": {"lattice": [[2.5, 0], [0, 2.5]], "sites": [{"species": "A", "position": [0, 0]}]},
///     "network": {"species": "A", "cutoff": 3},
///     "temperatures": [1000]
/// }"#)?;
/// let mut solver = Solver::new();
/// let solution = std::thread::spawn(move || solver.solve(&problem)).join().unwrap()?;
/// // A tracer on the square net has f = 1 / (π − 1).
/// assert!((solution.points[0].correlation[0][0] * (std::f64::consts::PI - 1.0) - 1.0).abs() < 1e-8);
/// # Ok::<(), latticewalk::Error>(())
/// ```
#[derive(Default)]
pub struct Solver {
    pub(crate) kept: Kept,
    progress: Option<Box<dyn FnMut(f64) + Send>>,
}

impl Solver {
    /// A solver that has seen nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Has `report` called with the fraction done, as each calculation goes on.
    pub fn on_progress(&mut self, report: impl FnMut(f64) + Send + 'static) {
        self.progress = Some(Box::new(report));
    }

    /// Tells the listener of [`Self::on_progress`], if there is one.
    pub(crate) fn report_progress(&mut self, fraction: f64) {
        self.progress.iter_mut().for_each(|report| report(fraction));
    }

    /// The document without the entries that name no class, as after a change of cutoff or shells.
    pub(crate) fn prune(&mut self, problem: &Problem) -> Result<Problem> {
        let geometry = self.kept.geometry(problem)?;
        let mut pruned = problem.clone();
        lists::remove(&mut pruned, &|entry| geometry.classify(entry).is_err());
        Ok(pruned)
    }

    /// Which of the analysis's classes each member belongs to, or why it names none.
    pub(crate) fn classify(
        &mut self,
        problem: &Problem,
        members: &[(ClassKind, Member)],
    ) -> Result<Vec<Result<Match>>> {
        let geometry = self.kept.geometry(problem)?;
        let energies = Energies::new(&geometry, problem)?;
        let classify = |(kind, member): &(ClassKind, Member)| {
            let Place { class, reversed, .. } =
                geometry.form.classify(&geometry, *kind, member, &String::new)?;
            Ok(Match { class, reversed: reversed != energies.is_reversed(class) })
        };
        Ok(members.iter().map(classify).collect())
    }

    /// ln of the sum of the defect's `prefactor · exp(−energy/kT)` over its states, per site. Its site fraction is that
    /// sum times `exp(entropy − formation/kT)`.
    pub(crate) fn ln_state_weight(&mut self, problem: &Problem, temperature: f64) -> Result<f64> {
        let temperature = settings::temperature(temperature, || "temperature".into())?;
        Ok(ln_sum_exp(self.ln_class_weights(problem, &[temperature])?[0].iter().copied()))
    }

    /// For each temperature, ln of each class of states' part in that sum.
    pub(crate) fn ln_class_weights(
        &mut self,
        problem: &Problem,
        temperatures: &[f64],
    ) -> Result<Vec<Vec<f64>>> {
        let geometry = self.kept.least_geometry(problem)?;
        let energies = Energies::new(&geometry, problem)?;
        let straining = (HOLDS_STRAIN && versions::speaks_of_strain(problem))
            .then(|| Straining::new(problem, &geometry, &energies, Mandel::zeros()))
            .transpose()?;
        let at = |temperature: &f64| {
            let beta = 1.0 / (BOLTZMANN * temperature);
            let of_class = |(class, share): (usize, &f64)| {
                let of_strain = straining
                    .as_ref()
                    .filter(|_| HOLDS_STRAIN)
                    .map_or(0.0, |own| own.ln_mean_factor(class, beta));
                energies.levels[class].ln_at(beta) + share.ln() + of_strain
            };
            geometry.census.state_shares.iter().enumerate().map(of_class).collect()
        };
        Ok(temperatures.iter().map(at).collect())
    }

    /// The strain that a document gives, directly or as a stress, and its elasticity.
    pub(crate) fn loading(&mut self, problem: &Problem) -> Result<Loading> {
        if !HOLDS_STRAIN {
            return Ok(Loading::default());
        }
        Loading::new(problem, &self.kept.least_geometry(problem)?.crystal.structure)
    }
}
