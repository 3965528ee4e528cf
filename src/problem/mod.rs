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
mod inherit;
mod labels;
mod layers;
pub(crate) mod lengths;
mod near_symmetry;
mod parse;
pub mod results;
mod scene;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) mod schema;
mod settings;
mod slips;
mod solution;
mod solver;
mod suggestions;
mod walk;
mod widening;

pub(crate) use cell::IdealCrystal;
pub use entries::Match;
pub(crate) use layers::LAYERED;
pub use parse::from_json;
pub(crate) use parse::present;
pub use solver::{Solver, analyze, green_function, solve};
pub use suggestions::Suggestion;
pub use walk::{PairState, Walk, WalkJump};

pub use crate::transport::BOLTZMANN;
