//! The problem document, its validation, and the calculations offered on it.

mod analysis;
mod catalogue;
mod cell;
mod derivatives;
mod diffusivity;
pub mod document;
mod energies;
mod entries;
mod geometry;
mod green_table;
mod labels;
mod parse;
pub mod results;
mod scene;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) mod schema;
mod settings;
mod slips;
mod solution;
mod solver;
mod walk;
mod widening;

pub use entries::Match;
pub use parse::from_json;
pub(crate) use parse::present;
pub use solver::{Solver, analyze, green_function, solve};
pub use walk::{PairState, Walk, WalkJump};

pub use crate::transport::BOLTZMANN;
