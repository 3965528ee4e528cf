//! Tests of everything around the solver: files, presets, derived results and the program.

mod cells;
mod cif;
mod cif_symmetry;
mod documents;
mod dv_alone;
mod inherit;
mod inputs;
mod manual;
mod measured;
mod other_structures;
mod packed;
mod poscar;
mod presets;
mod program;
#[cfg(target_os = "linux")]
mod progress;
mod properties;
mod report;
mod sensitivity;
mod simulation_codes;
mod species;
mod support;
mod tags;
mod worksheet;
