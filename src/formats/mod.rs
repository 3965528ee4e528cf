//! The files that people have: structures, worksheets, tag dictionaries, documents and results.

mod csv;
pub(crate) mod energies;
pub(crate) mod export;
mod json;
pub(crate) mod open;
pub(crate) mod structure;
pub(crate) mod text;

pub use csv::parse_cells;
pub use energies::worksheet_out::worksheet;
pub use export::{ExportFormat, ExportOptions, ExportedTable, export_table};
pub use open::{FileKind, Opened, open_file};
pub use structure::{Structure, StructureFormat, read_structure};

// These were released under this module, and stay here.
pub use crate::editing::five_frequency::{FiveFrequencies, Rate, five_frequencies, with_five_frequencies};
pub use crate::editing::network::{NetworkOptions, problem_from_crystal};
#[cfg(not(target_arch = "wasm32"))]
pub use crate::problem::schema::problem_schema;
