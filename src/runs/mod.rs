//! From a document to DFT runs and back, with no number typed.
//!
//! [`Solver::supercells`] writes a cell for each class of state and a band for each class of jump.
//! [`Solver::read_runs`] takes finished runs, whoever wrote them, and fills a document with their energies.
//!
//! ```
//! use latticewalk::runs::SupercellOptions;
//! use latticewalk::solver::Solver;
//!
//! let nickel = latticewalk::presets::problem("ni-si")?;
//! let mut options = SupercellOptions::default();
//! options.atoms = Some(108);
//! let written = Solver::new().supercells(&nickel, &options)?;
//! assert!(written.files.iter().any(|file| file.path == "perfect/POSCAR"));
//! # Ok::<(), latticewalk::Error>(())
//! ```
//!
//! [`Solver::supercells`]: crate::solver::Solver::supercells
//! [`Solver::read_runs`]: crate::solver::Solver::read_runs

mod calculation;
mod figure;
pub(crate) mod planning;
mod reading;
mod supercell;
mod types;

pub(crate) use self::calculation::{Calculation, Fault, Method, Output, Program, Snapshot, Vibrations};
#[cfg(not(target_arch = "wasm32"))]
pub(crate) use self::reading::bare_crystal;
pub(crate) use self::reading::read;
pub use self::types::{BandImage, CellFormat, Run, RunsRead, SupercellOptions, Supercells, TextFile};
