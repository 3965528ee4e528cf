//! Diffusion by point defects in any crystal: lattice Green functions and Onsager transport matrices.
//!
//! A [`Problem`](document::Problem) holds a crystal and its jump energies, a [`Solver`](solver::Solver) solves it, and
//! [`results`] has what comes back. Here is silicon in nickel, which vacancies drag along at 700 K:
//!
//! ```
//! use latticewalk::solver::Solver;
//!
//! let mut problem = latticewalk::presets::problem("ni-si")?;
//! problem.temperatures = vec![700.0];
//! let point = Solver::new().solve(&problem)?.points.remove(0);
//! println!("Lss = {:e} m²/s, to {:.0e}", point.lss[0][0], point.error);
//! assert!(point.drag[0][0] > 0.0);
//! # Ok::<(), latticewalk::Error>(())
//! ```
//!
//! Read a document of your own with [`document::from_json`], or any file with
//! [`Solver::open_file`](solver::Solver::open_file). A refusal is an [`Error`] that names the field and the mend.
//!
//! The method is that of D. R. Trinkle, Phil. Mag. 97, 2514 (2017). Comments call it "the paper", and number its equations
//! as arXiv:1608.01252 does.
//!
//! [`Problem`] and [`Solver`] at the crate's root, the module [`problem`], and the functions that take them are those of
//! the first release. They keep working, and know a vacancy alone.

// A smaller WebAssembly module leaves out some bindings, and so the use of what only they call.
#![cfg_attr(
    all(target_arch = "wasm32", not(all(feature = "js-calculator", feature = "js-readers"))),
    allow(dead_code)
)]

#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod cli;
mod crystal;
mod defect;
pub mod document;
mod editing;
pub mod error;
pub mod formats;
mod green;
pub mod limits;
mod math;
pub mod mechanisms;
mod pair;
pub mod presets;
pub mod report;
pub mod results;
pub mod runs;
pub mod simulation;
pub mod solver;
mod transport;
mod v1;
#[cfg(target_arch = "wasm32")]
mod wasm;
mod wording;

pub use error::{Code, Error, Result, Warning};
pub use v1::problem;
pub use v1::problem::document::Problem;
pub use v1::problem::{Solver, analyze, green_function, solve};

/// Runs the examples of the manual's page on this crate.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;
