//! Another element in place of a document's solute.

use crate::Warning;
use crate::crystal::elements::element_of_name;
use crate::document::Problem;
use crate::document::lists::{self, Entry};

/// Names the solute. If it was another element and had numbers, its entries go, with a warning. Without numbers they only
/// name what the mechanism has, such as the states of an oversized solute, and suit any element.
pub(crate) fn rename_solute(problem: &mut Problem, element: &str) -> Option<Warning> {
    let name = &mut problem.solute.get_or_insert_default().name;
    let old = name.as_deref().and_then(element_of_name);
    if old != Some(element) {
        *name = Some(element.to_owned());
    }
    let old = old.filter(|old| *old != element)?;
    let has_numbers = |entry: &Entry| entry.kind.role().is_of_solute() && entry.numbers.holds_work();
    let has_any = lists::all(problem).any(|entry| has_numbers(&entry));
    lists::remove(problem, &|entry| has_any && entry.kind.role().is_of_solute());
    has_any.then(|| {
        Warning::new(
            "solute",
            format!("{element} takes the place of the document's solute, {old}, whose entries were dropped."),
        )
    })
}
