//! A simulation in two periodic cells, and its estimate for the infinite crystal.

use nalgebra::Matrix3;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;
#[cfg(not(target_arch = "wasm32"))]
use rayon::prelude::*;

use super::chain::Chain;
use super::model::Model;
use super::supercell::Supercell;
use super::types::{Estimate, Measured, SimulationOptions, SimulationResult};
use super::walker::{Sampled, Walker};
use crate::document::Problem;
use crate::error::{Error, Result, Warning};
use crate::limits;
use crate::solver::Solver;

/// Enough for about one percent on Lss in a close-packed alloy.
const DEFAULT_STEPS: u64 = 100_000_000;
/// How often the walk must pass its narrowest bottleneck before its scatter says anything of its error.
const PASSAGES: f64 = 200.0;
/// The parts of all steps for the small and the large cell. The large one has longer excursions and more weight.
const SHARES: [f64; 2] = [0.125, 0.875];
/// The least relative error. A tracer's Lsv has no scatter at all, and still is not exact.
const ROUND_OFF: f64 = 1e-8;
/// Å² THz in m²/s.
const UNIT: f64 = 1e-8;

impl Solver {
    /// Estimates transport at one temperature by kinetic Monte Carlo. The same arguments give the same result, on any
    /// number of cores.
    ///
    /// # Errors
    /// A problem that cannot be solved, or cells or steps past their limits.
    pub fn simulate(&mut self, problem: &Problem, options: &SimulationOptions) -> Result<SimulationResult> {
        Simulation::new(self, problem, options)?.run_to(options.steps)
    }
}

/// A simulation that can be taken further, a stretch at a time.
pub(crate) struct Simulation {
    model: Model,
    /// In the small and the large cell; or one of the lone defect.
    runs: Vec<Run>,
    steps: u64,
    steps_needed: f64,
}

/// One periodic cell, with a walker on each part of it that is cut off from the others.
struct Run {
    /// `None` for the lone defect.
    cell: Option<Supercell>,
    /// Its part of all the steps.
    share: f64,
    chain: Chain,
    walkers: Vec<Walker>,
}

impl Simulation {
    /// Lays out the cells. No step is taken yet, whatever `options.steps` says.
    ///
    /// # Errors
    /// A problem that cannot be solved, or one whose cells would be past the limit.
    pub fn new(solver: &mut Solver, problem: &Problem, options: &SimulationOptions) -> Result<Self> {
        let model = Model::new(solver, problem, options.temperature)?;
        let mut seeds = Xoshiro256PlusPlus::seed_from_u64(options.seed.unwrap_or(0));
        let mut run = |cell: Option<Supercell>, share: f64| {
            let chain = cell
                .as_ref()
                .map_or_else(|| Chain::of_lone_defect(&model), |cell| Chain::of_pairs(&model, cell));
            let start = |&home| Walker::new(home, Xoshiro256PlusPlus::from_rng(&mut seeds));
            Run { walkers: chain.mixing.homes.iter().map(start).collect(), cell, share, chain }
        };
        let runs = if model.follows_solute() {
            let small = Supercell::around_solute(&model, options.sites)?;
            let large = small.doubled(&model)?;
            vec![run(Some(small), SHARES[0]), run(Some(large), SHARES[1])]
        } else {
            vec![run(None, 1.0)]
        };
        let needed = runs.iter().map(|run| run.chain.mixing.slowest * run.walkers.len() as f64 / run.share);
        let steps_needed = (PASSAGES * needed.fold(0.0, f64::max)).ceil();
        Ok(Self { model, runs, steps: 0, steps_needed })
    }

    /// Whether [`Self::run_to`] has yet to pass this total.
    pub fn can_reach(&self, steps: Option<u64>) -> bool {
        self.steps <= steps.unwrap_or(DEFAULT_STEPS)
    }

    /// Goes on until `steps` are taken in all, 10⁸ by default. Stops on the way do not change the result.
    ///
    /// # Errors
    /// More steps than the limit.
    pub fn run_to(&mut self, steps: Option<u64>) -> Result<SimulationResult> {
        let steps = steps.unwrap_or(DEFAULT_STEPS);
        let most = limits::SIMULATION_STEPS;
        if steps > most {
            return Err(Error::too_large("steps", format!("Ask for at most {most} steps.")));
        }
        let stiff = self.steps_needed > most as f64;
        if !stiff {
            self.steps = self.steps.max(steps);
            // Each walker has its own random numbers, so it makes no difference which core takes it.
            let mut walks = Vec::new();
            for Run { chain, walkers, share, .. } in &mut self.runs {
                let each = (self.steps as f64 * *share / walkers.len() as f64) as u64;
                let chain = &*chain;
                walks.extend(walkers.iter_mut().map(|walker| (walker, chain, each)));
            }
            #[cfg(not(target_arch = "wasm32"))]
            let walks = walks.into_par_iter();
            #[cfg(target_arch = "wasm32")]
            let walks = walks.into_iter();
            walks.for_each(|(walker, chain, steps)| walker.run_to(chain, steps));
        }
        let estimate = if self.steps as f64 >= self.steps_needed { self.estimate() } else { None };
        Ok(SimulationResult {
            temperature: self.model.temperature,
            steps: self.steps,
            steps_needed: self.steps_needed,
            stiff,
            cells: self
                .runs
                .iter()
                .filter_map(|run| Some(run.cell.as_ref()?.describe(&self.model)))
                .collect(),
            warnings: estimate.is_none().then(|| self.why_no_estimate(stiff)).into_iter().collect(),
            estimate,
        })
    }

    /// The same, with `report` told the fraction done on the way.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn run_reporting(
        &mut self,
        steps: Option<u64>,
        report: &mut dyn FnMut(f64),
    ) -> Result<SimulationResult> {
        /// The steps between two reports: about a tenth of a second.
        const STRIDE: usize = 1 << 24;
        let total = steps.unwrap_or(DEFAULT_STEPS);
        if total <= limits::SIMULATION_STEPS {
            for stop in (0..total).step_by(STRIDE) {
                self.run_to(Some(stop))?;
                report(stop as f64 / total as f64);
            }
        }
        let result = self.run_to(steps);
        report(1.0);
        result
    }

    fn why_no_estimate(&self, stiff: bool) -> Warning {
        let needed = self.steps_needed;
        if stiff {
            let message = format!(
                "The rates are too stiff to simulate at {} K: the walk would need about {needed:.0e} steps to get \
                 past its slowest jumps often enough. Try a higher temperature. The solver is not affected.",
                self.model.temperature
            );
            return Warning::new("temperature", message);
        }
        let message = format!(
            "There is no estimate yet: the walk needs about {needed:.1e} steps to get past its slowest jumps \
             often enough. Take more steps, or try a higher temperature."
        );
        Warning::new("steps", message)
    }

    fn estimate(&self) -> Option<Estimate> {
        let unit = UNIT * self.model.ln_scale.exp();
        let transport = |run: &Run| run.transport(self.model.alloy().site_count);
        if let [alone] = &self.runs[..] {
            let [Sampled { mean, variance }, _] = transport(alone)?;
            let error = variance.map(f64::sqrt).add_scalar(ROUND_OFF * mean.amax());
            let [lss, lsv, correlation] = [Measured::EMPTY; 3];
            return Some(Estimate {
                dv: Some(self.measured(unit * mean, unit * error)),
                lss,
                lsv,
                correlation,
            });
        }
        let [small, large] = [transport(&self.runs[0])?, transport(&self.runs[1])?];
        // From the states walked on and not the cell's volume, since a layered network fills one plane.
        let [few, many] = [0, 1].map(|k| self.runs[k].chain.mixing.states as f64);
        let weight = if many > few { few / (many - few) } else { 0.0 };
        let [lss, lsv] = [0, 1].map(|k| {
            let correction = weight * (large[k].mean - small[k].mean);
            let variance = (1.0 + weight).powi(2) * large[k].variance
                + weight.powi(2) * small[k].variance
                + correction.component_mul(&correction);
            let mean = large[k].mean + correction;
            (mean, variance.map(f64::sqrt).add_scalar(ROUND_OFF * mean.amax()))
        });
        let inverse = self.model.solute.inverse_diffusivity();
        Some(Estimate {
            dv: None,
            lss: self.measured(unit * lss.0, unit * lss.1),
            lsv: self.measured(unit * lsv.0, unit * lsv.1),
            correlation: self.measured(lss.0 * inverse, lss.1 * inverse.abs()),
        })
    }

    fn measured(&self, value: Matrix3<f64>, error: Matrix3<f64>) -> Measured {
        let axes = 0..self.model.dimension();
        let rows =
            |m: Matrix3<f64>| axes.clone().map(|i| axes.clone().map(|j| m[(i, j)]).collect()).collect();
        Measured { value: rows(value), error: rows(error) }
    }
}

impl Run {
    /// Lss and Lsv of this cell, in the model's scaled units; none until every walker has been home twice.
    fn transport(&self, sites_per_cell: usize) -> Option<[Sampled; 2]> {
        let per_site = 0.5 / sites_per_cell as f64;
        let mut totals =
            self.chain.local.map(|sum| Sampled { mean: per_site * sum, variance: Matrix3::zeros() });
        for walker in &self.walkers {
            let weight = per_site * walker.home().conductance;
            for (total, product) in totals.iter_mut().zip(walker.products()?) {
                total.mean -= weight * product.mean;
                total.variance += weight * weight * product.variance;
            }
        }
        Some(totals)
    }
}
