//! The symmetry tolerance for a structure file, which states none and may hold a roughly relaxed supercell.

use crate::Warning;
use crate::document::Crystal;
use crate::document::ideal::IdealCrystal;
use crate::solver::Solver;

/// With more distinct sites than this, a close-packed host and a solute are near or past the limit on unknowns, and
/// nobody could supply the hundreds of barriers.
const MOST_DISTINCT_SITES: usize = 64;

/// A warning if the cell nearly has a higher symmetry. A noisy supercell is also given the tolerance that shows it.
pub(crate) fn settle_tolerance(solver: &mut Solver, crystal: &mut Crystal) -> Option<Warning> {
    let Ok(as_given) = solver.kept.usable_crystal(crystal) else {
        let loosened = IdealCrystal::loosened(crystal, None)?;
        crystal.tolerance = Some(loosened.tolerance);
        return loosened.warnings.into_iter().next();
    };
    let (near, found) = (as_given.near_symmetry.as_ref()?, &as_given.structure);
    if near.structure.atoms.len() < found.atoms.len() && found.distinct_sites() > MOST_DISTINCT_SITES {
        crystal.tolerance = Some(near.tolerance);
        return Some(near.taken());
    }
    Some(near.offer(found))
}
