//! A second try with one more shell, where rounding has spoilt a result and longer floats would take too long.
//!
//! A solute jump s times slower than the fast bare one that it replaces magnifies rounding by s, if it ends on
//! the boundary. One more shell, with nothing listed in it, is the same problem with that jump inside.

use super::document::Problem;
use super::solver::Solver;
use crate::error::Result;
use crate::transport::Transport;

/// Past this size of system, a wider one would take too long.
const MOST_UNKNOWNS: usize = 500;

impl Solver {
    /// Runs `job` at the temperatures where rounding took `results` past `accuracy`. It gets this solver, the wider
    /// one and its document, and gives an error and a value for each temperature. Returns the values that are
    /// better, with their temperatures' indices.
    pub(super) fn widened<T>(
        &mut self,
        problem: &Problem,
        results: &[Transport],
        accuracy: f64,
        job: impl FnOnce(&mut Solver, &mut Solver, &Problem) -> Result<Vec<(f64, T)>>,
    ) -> Vec<(usize, T)> {
        let spoilt: Vec<usize> = (0..results.len())
            .filter(|&k| results[k].error > accuracy && results[k].rounding_matters)
            .collect();
        let small =
            self.model.iter().flat_map(|(_, model)| model.unknowns()).all(|count| count <= MOST_UNKNOWNS);
        if spoilt.is_empty() || !small {
            return Vec::new();
        }
        let temperatures = spoilt.iter().map(|&k| problem.temperatures[k]).collect();
        let mut wider = Problem { temperatures, ..problem.clone() };
        *wider.solute.get_or_insert_default().shells.get_or_insert(1) += 1;
        let mut solver = self.wider.take().unwrap_or_default();
        // If the wider one is past a limit, the first results stand, with their errors.
        let again = job(self, &mut solver, &wider).unwrap_or_default();
        self.wider = Some(solver);
        let better = spoilt.into_iter().zip(again).filter(|(k, (error, _))| *error < results[*k].error);
        better.map(|(k, (_, value))| (k, value)).collect()
    }
}
