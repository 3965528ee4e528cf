//! The symmetry tolerance for a structure file, which states none and may hold a roughly relaxed cell.

use crate::problem::document::Crystal;
use crate::problem::results::Analysis;
use crate::{Problem, Solver, Warning};

/// In Å.
const LOOSER_TOLERANCES: [f64; 2] = [0.02, 0.1];

/// A warning if a looser tolerance would leave fewer distinct sites. That tolerance is set only if the cell is too
/// large without it.
pub(crate) fn settle_tolerance(solver: &mut Solver, crystal: &mut Crystal) -> Option<Warning> {
    if crystal.tolerance.is_some() {
        return None;
    }
    let given = crystal.clone();
    let mut looser = LOOSER_TOLERANCES.into_iter().filter_map(|tolerance| {
        let crystal = Crystal { tolerance: Some(tolerance), ..given.clone() };
        Some((tolerance, analysis(&mut Solver::new(), crystal)?))
    });
    let message = match analysis(solver, given.clone()) {
        Some(found) if found.distinct_sites.len() == found.neighbours.len() => return None,
        Some(found) => {
            let count = found.distinct_sites.len();
            let (tolerance, looser) = looser.find(|(_, looser)| looser.distinct_sites.len() < count)?;
            format!(
                "The cell is {} with {count} distinct sites, but within {tolerance} Å of {} with {}. If the \
                 difference is noise, set the tolerance to {tolerance}.",
                found.space_group.symbol,
                looser.space_group.symbol,
                looser.distinct_sites.len()
            )
        }
        None => {
            let (tolerance, looser) = looser.next()?;
            crystal.tolerance = Some(tolerance);
            format!(
                "The cell cannot be solved as it stands, but is within {tolerance} Å of {}. The difference is taken \
                 as noise, and the tolerance is set to {tolerance}.",
                looser.space_group.symbol
            )
        }
    };
    Some(Warning::new("crystal.tolerance", message))
}

/// `None` if the crystal is refused, or every species has too many sites to have its neighbours listed.
fn analysis(solver: &mut Solver, crystal: Crystal) -> Option<Analysis> {
    solver.check_site_count(&crystal, None).ok()?;
    let found = solver.analyze(&Problem::new(crystal)).ok()?;
    found.neighbours.iter().any(|species| !species.shells.is_empty()).then_some(found)
}
