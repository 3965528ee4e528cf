//! The first release's Monte Carlo.

use crate::simulation::{SimulationOptions, SimulationResult, Trajectory, run};
use crate::solver::Solver;
use crate::{Problem, Result};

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
        self.0.run_to(steps)
    }
}
