//! Tests of everything around the solver: files, presets, derived results and the program.

mod cif;
mod cif_symmetry;
mod documents;
mod dv_alone;
mod manual;
mod other_structures;
mod poscar;
mod presets;
mod program;
#[cfg(target_os = "linux")]
mod progress;
mod properties;
mod report;
mod sensitivity;
mod support;
mod tags;
mod worksheet;
