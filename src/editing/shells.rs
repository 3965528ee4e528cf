//! A network's range, widened to hold some members.

use crate::Result;
use crate::document::catalogue::Match;
use crate::document::{ClassKind, Member, Problem};
use crate::solver::Solver;

/// How many more shells to try after the last that placed another member.
const PATIENCE: u32 = 2;

/// Raises `solute.shells` as far as that places more of the members, and gives the class of each.
///
/// A wider range changes no result by itself, because what it adds is interpolated; so it needs no warning.
pub(crate) fn fit_shells(
    solver: &mut Solver,
    problem: &mut Problem,
    members: &[(ClassKind, Member)],
) -> Result<Vec<Result<Match>>> {
    let unplaced = |matches: &[Result<Match>]| {
        let ranged = members
            .iter()
            .zip(matches)
            .filter(|((kind, _), _)| matches!(kind, ClassKind::Pair | ClassKind::SoluteJump));
        ranged.filter(|(_, found)| found.is_err()).count()
    };
    let shells = |problem: &Problem| problem.solute.as_ref().and_then(|solute| solute.shells).unwrap_or(1);
    let mut best = solver.classify(problem, members)?;
    let mut wider = problem.clone();
    while unplaced(&best) > 0 && shells(&wider) < shells(problem) + PATIENCE {
        wider.solute.get_or_insert_default().shells = Some(shells(&wider) + 1);
        let Ok(matches) = solver.classify(&wider, members) else { break };
        if unplaced(&matches) < unplaced(&best) {
            (best, *problem) = (matches, wider.clone());
        }
    }
    Ok(best)
}
