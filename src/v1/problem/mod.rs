//! The first release's document, solver and results, which know a vacancy and no other defect.
//!
//! They stay as they are. New code should use [`document`](crate::document), [`solver`](crate::solver) and
//! [`results`](crate::results), which hold everything.

pub mod document;
mod green;
pub mod results;
mod solver;
mod walk;

pub use solver::{Solver, analyze, green_function, solve};
pub use walk::{PairState, Walk, WalkJump};

pub use crate::document::catalogue::Match;
pub use crate::document::from_json;
pub use crate::transport::BOLTZMANN;
