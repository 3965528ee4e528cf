//! The first release's Monte Carlo.

use serde::Serialize;

use crate::simulation::{Measured, SimulatedCell, SimulationOptions, Trajectory, run, types};
use crate::solver::Solver;
use crate::{Problem, Result, Warning};

/// How far a simulation has come.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SimulationResult {
    /// In K.
    pub temperature: f64,
    /// Vacancy jumps made.
    pub steps: u64,
    /// With fewer, an error bar could not be trusted, and there is no estimate.
    pub steps_needed: f64,
    /// Whether `stepsNeeded` is past the limit on steps. Then none is taken.
    pub stiff: bool,
    /// The two periodic cells, the smaller first.
    pub cells: Vec<SimulatedCell>,
    /// For the infinite crystal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimate: Option<Estimate>,
    /// Why there is no estimate, if there is none.
    pub warnings: Vec<Warning>,
}

/// Simulated transport, with the meanings that it has in a solved point.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Estimate {
    /// In m²/s.
    #[serde(rename = "Lss")]
    pub lss: Measured,
    /// In m²/s.
    #[serde(rename = "Lsv")]
    pub lsv: Measured,
    /// Lss times the inverse of its value for uncorrelated solute jumps.
    pub correlation: Measured,
}

/// Simulates a problem at one temperature. The same arguments give the same result, on any number of cores.
///
/// # Errors
/// As [`Simulation::new`] and [`Simulation::run_to`].
pub fn simulate(problem: &Problem, options: &SimulationOptions) -> Result<SimulationResult> {
    Simulation::new(problem, options)?.run_to(options.steps)
}

/// Records a walk that starts with the vacancy beside the solute, in the middle of a periodic cell.
///
/// # Errors
/// A problem that cannot be solved, a solute that cannot move, or a cell or a walk past its limit.
pub fn trajectory(problem: &Problem, options: &SimulationOptions) -> Result<Trajectory> {
    Solver::new().trajectory(&problem.into(), options)
}

/// A simulation that can be taken further, a stretch at a time.
pub struct Simulation(run::Simulation);

impl Simulation {
    /// Lays out the cells. No step is taken yet, whatever `options.steps` says.
    ///
    /// # Errors
    /// A problem that cannot be solved, or one whose cells would be past the limit.
    pub fn new(problem: &Problem, options: &SimulationOptions) -> Result<Self> {
        run::Simulation::new(&mut Solver::new(), &problem.into(), options).map(Self)
    }

    /// Whether [`Self::run_to`] has yet to pass this total.
    pub fn can_reach(&self, steps: Option<u64>) -> bool {
        self.0.can_reach(steps)
    }

    /// Goes on until `steps` are taken in all, 10⁸ by default. Stops on the way do not change the result.
    ///
    /// # Errors
    /// More steps than the limit.
    pub fn run_to(&mut self, steps: Option<u64>) -> Result<SimulationResult> {
        let types::SimulationResult { temperature, steps, steps_needed, stiff, cells, estimate, warnings } =
            self.0.run_to(steps)?;
        let estimate =
            estimate.map(|own| Estimate { lss: own.lss, lsv: own.lsv, correlation: own.correlation });
        Ok(SimulationResult { temperature, steps, steps_needed, stiff, cells, estimate, warnings })
    }
}
