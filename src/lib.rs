//! Vacancy-mediated diffusion in any crystal: lattice Green functions and Onsager matrices.

// A smaller WebAssembly module leaves out some bindings, and so the use of what only they call.
#![cfg_attr(
    all(target_arch = "wasm32", not(all(feature = "js-calculator", feature = "js-readers"))),
    allow(dead_code)
)]

#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod cli;
mod crystal;
mod editing;
pub mod error;
pub mod formats;
mod green;
pub mod limits;
mod math;
mod pair;
pub mod presets;
pub mod problem;
pub mod report;
pub mod simulation;
mod transport;
mod v1;
#[cfg(target_arch = "wasm32")]
mod wasm;
mod wording;

pub use error::{Code, Error, Result, Warning};
pub use problem::document::Problem;
pub use problem::{Solver, analyze, green_function, solve};
