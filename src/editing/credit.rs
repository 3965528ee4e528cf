//! A title and a source speak of the numbers that they came with. Once those change, both say so.

use crate::document::Problem;
use crate::document::supply::Supply;
use crate::document::tensors::matrix;
use crate::solver::Solver;
use crate::solver::results::Class;

/// The page marks its own edits in the same words.
const TITLE_MARK: &str = " (modified)";
const SOURCE_MARK: &str = "Modified from: ";

/// Marks the title and the source of `after`, if it has a source and is not the same problem as `before`.
pub(crate) fn mark_if_modified(solver: &mut Solver, before: &Problem, after: &mut Problem) {
    let is_unmarked = after.source.as_ref().is_some_and(|source| !source.starts_with(SOURCE_MARK));
    if !is_unmarked || have_same_numbers(solver, before, after) {
        return;
    }
    after.source.iter_mut().for_each(|source| source.insert_str(0, SOURCE_MARK));
    after
        .title
        .iter_mut()
        .filter(|title| !title.ends_with(TITLE_MARK))
        .for_each(|title| *title += TITLE_MARK);
}

/// Whichever members name the classes, and however wide a range is left to be interpolated.
fn have_same_numbers(solver: &mut Solver, before: &Problem, after: &Problem) -> bool {
    let shells = |problem: &Problem| problem.solute.as_ref().and_then(|solute| solute.shells);
    let mut classes = |problem: &Problem| {
        let mut widened = problem.clone();
        if let Some(shells) = shells(before).max(shells(after)) {
            widened.solute.get_or_insert_default().shells = Some(shells);
        }
        solver.analyze(&widened).map(|analysis| analysis.classes)
    };
    let (Ok(old), Ok(new)) = (classes(before), classes(after)) else { return false };
    // The product of a jump's two frequencies is the same whichever way its entry runs.
    let numbers = |class: &Class| {
        let both_ways = class.frequency.zip(class.reverse_frequency).map(|(forth, back)| forth * back);
        // These two are the same for every member.
        let dipole = matrix(class.dipole.as_deref().unwrap_or_default());
        [class.level, both_ways.or(class.prefactor).unwrap_or_default(), dipole.trace(), dipole.norm()]
    };
    let agree = |(old, new): (&Class, &Class)| {
        numbers(old).into_iter().zip(numbers(new)).all(|(a, b)| (a - b).abs() <= 1e-9 * a.abs().max(1.0))
    };
    old.len() == new.len() && old.iter().zip(&new).all(agree) && Supply::of(before) == Supply::of(after)
}
