//! The first release's changes to a document.

use crate::document::Crystal;
use crate::editing::five_frequency::{self, FiveFrequencies};
use crate::editing::network::{self, NetworkOptions};
use crate::{Problem, Result, Solver};

/// A tracer problem on a crystal, at 1000 K and with no energies.
///
/// # Errors
/// Those of [`Solver::analyze`], and `invalid` for a species that the crystal lacks.
pub fn problem_from_crystal(
    solver: &mut Solver,
    crystal: Crystal,
    options: &NetworkOptions,
) -> Result<Problem> {
    network::problem_from_crystal(&mut solver.current, crystal, options)?.try_into()
}

/// The five frequencies of a document, or `None` if they cannot describe it.
///
/// # Errors
/// Those of [`Solver::analyze`].
pub fn five_frequencies(solver: &mut Solver, problem: &Problem) -> Result<Option<FiveFrequencies>> {
    five_frequency::five_frequencies(&mut solver.current, &problem.into())
}

/// An fcc document with these rates in place of its own, and one shell.
///
/// # Errors
/// `invalid` if the network is not fcc with first-neighbour jumps, or a rate is out of range.
pub fn with_five_frequencies(
    solver: &mut Solver,
    problem: &Problem,
    rates: FiveFrequencies,
) -> Result<Problem> {
    five_frequency::with_five_frequencies(&mut solver.current, &problem.into(), rates)?.try_into()
}
