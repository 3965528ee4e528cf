//! A *form* is a way for a document to describe its defect. Every form comes to one [`Alloy`], so
//! all that differs between them is how a class is written, named and blamed.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::catalogue::Item;
use super::defect::DefectForm;
use super::geometry::{Extent, Geometry};
use super::kinds::ClassKind;
use super::member::Member;
use super::network::NetworkForm;
use super::problem::Problem;
use crate::crystal::{Location, Place};
use crate::defect::Switches;
use crate::error::{Error, Result};
use crate::limits::Excess;
use crate::pair::{Alloy, Reach};

/// What is kept of a document's defect, without its numbers.
pub trait Form: Send + Sync + RefUnwindSafe + UnwindSafe {
    /// Whether a document on the same crystal has the same states and jumps.
    fn is_that_of(&self, problem: &Problem) -> bool;

    /// The pairs and jumps that are to be worked out.
    fn reach(&self, alloy: &Alloy, extent: Extent) -> std::result::Result<Reach, Excess>;

    /// The list that takes a class's entry.
    fn kind(&self, item: &Item) -> ClassKind;

    /// A member's class in the catalogue, and how it is reached from that class's *first* member. `path` names the entry.
    fn classify(
        &self,
        geometry: &Geometry,
        kind: ClassKind,
        member: &Member,
        path: &dyn Fn() -> String,
    ) -> Result<Place>;

    /// The first member of a class, or if `reversed` the jump that undoes it.
    fn member(&self, geometry: &Geometry, item: &Item, reversed: bool) -> Member;

    /// A label for each class, unique within its kind. `reversed` says which are shown against their first member.
    fn labels(&self, geometry: &Geometry, reversed: &[bool]) -> Vec<String>;

    /// The lone defect's state at a position of the document.
    fn state_at(&self, geometry: &Geometry, position: &[f64], path: &dyn Fn() -> String) -> Result<Location>;

    /// The field that decides which jumps there are.
    fn path_of_jumps(&self) -> &'static str;

    /// What to do about jumps that make only clusters or chains.
    fn how_to_connect(&self, geometry: &Geometry, on: &Switches) -> String;

    /// The refusal for a limit that has been passed.
    fn refusal(&self, excess: Excess, extent: Extent) -> Error;

    /// Itself, if it is a vacancy on a network.
    fn as_network(&self) -> Option<&NetworkForm> {
        None
    }

    /// Itself, if it lists its states and jumps.
    fn as_defect(&self) -> Option<&DefectForm> {
        None
    }
}
