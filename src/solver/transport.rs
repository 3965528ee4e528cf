//! One pass of a circuit over some temperatures, and the choice of how many shells that circuit has.
//!
//! The number of shells changes no result, since what a shell adds is interpolated. It changes only the cost and the rounding.

use super::Solver;
use super::checked::Checked;
use crate::document::kinds::Role;
use crate::document::{Problem, settings};
use crate::error::{Error, Result};
use crate::limits;
use crate::transport::{CircuitSolver, Levels, Sweep, Transport, Weights};

/// With fewer states than this, the Dyson step takes no time that would be worth saving.
const MANY_STATES: usize = 16;
/// Past this many unknowns, a wider circuit would take too long.
const MOST_UNKNOWNS_TO_WIDEN: usize = 500;

/// One pass over some temperatures.
pub(super) struct Pass<'a> {
    pub levels: &'a Levels,
    /// At each temperature.
    pub weights: &'a [Weights],
    pub accuracy: f64,
    pub gradient: bool,
    /// The fractions of the whole job at which it starts and ends.
    pub progress: [f64; 2],
}

impl Solver {
    /// A result may hold numbers that do not fit in a double.
    pub(super) fn transport(
        &mut self,
        problem: &Problem,
        checked: &Checked,
        pass: Pass,
    ) -> Result<Vec<Transport>> {
        let Pass { levels, weights, accuracy, gradient, progress: [start, end] } = pass;
        let scheme = settings::scheme(problem)?;
        let solver = self.kept.circuit_solver(&checked.geometry, &checked.on, &levels.edges)?;
        check_work(solver, weights.len())?;
        let mut reported = start;
        Ok(solver.solve(Sweep { levels, weights, accuracy, scheme, gradient }, &mut |fraction| {
            reported = reported.max(start + (end - start) * fraction);
            self.progress.iter_mut().for_each(|report| report(reported));
        }))
    }

    /// The document with the solute's first neighbours as the ports, if that is worth having.
    ///
    /// It is the same problem if the solute changes only the jumps that move it, as a tracer does, and in a large cell it
    /// has a quarter of the unknowns. But a fast bare jump that is cut out then ends on a port, where it would magnify
    /// rounding, so the bare rates must be alike.
    pub(super) fn narrower(
        &mut self,
        problem: &Problem,
        checked: &Checked,
        weights: &[Weights],
    ) -> Result<Option<Checked>> {
        let Checked { unstrained: geometry, energies, .. } = checked;
        let needs_shell = |class: usize| {
            let item = &geometry.catalogue.items[class];
            let is_of_lone_defect = item.jump.is_some_and(|jump| geometry.alloy.is_lone_jump(jump));
            !(energies.listed[class].is_empty() || item.moves_solute && is_of_lone_defect)
        };
        let is_worth_it = geometry.graph().state_count() >= MANY_STATES
            && !(geometry.catalogue.first_of(Role::Pair)..geometry.catalogue.items.len()).any(needs_shell)
            && weights.iter().all(Weights::bare_rates_are_alike);
        is_worth_it.then(|| self.with_shells(problem, checked, 0)).transpose()
    }

    /// The document with one more shell, and the indices of the `results` that it may improve, if there are any.
    ///
    /// An edge that is s times slower than the fast bare jump which it replaces magnifies rounding by s, if it ends on a
    /// port. One more shell moves it inside. This is for where longer floats would take too long.
    pub(super) fn wider(
        &mut self,
        problem: &Problem,
        checked: &Checked,
        results: &[Transport],
        accuracy: f64,
    ) -> Option<(Checked, Vec<usize>)> {
        let is_spoilt = |&point: &usize| results[point].error > accuracy && results[point].rounding_matters;
        let spoilt: Vec<usize> = (0..results.len()).filter(is_spoilt).collect();
        if spoilt.is_empty() {
            return None;
        }
        let solver = self.kept.circuit_solver(&checked.geometry, &checked.on, &checked.levels.edges).ok()?;
        if solver.unknowns().any(|count| count > MOST_UNKNOWNS_TO_WIDEN) {
            return None;
        }
        Some((self.with_shells(problem, checked, checked.geometry.extent.shells + 1).ok()?, spoilt))
    }
}

/// Refuses more temperatures than a system of its size may take.
pub(super) fn check_work(solver: &CircuitSolver, temperatures: usize) -> Result<()> {
    let most = limits::SWEEP_WORK / solver.unknowns().map(|count| (count as f64).powi(3)).sum::<f64>();
    if temperatures as f64 <= most {
        return Ok(());
    }
    let message = format!(
        "A system of this size takes at most {} temperatures at once. Give fewer, or use fewer shells.",
        most.floor()
    );
    Err(Error::too_large("temperatures", message))
}
