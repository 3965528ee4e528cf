//! The files that people have: structures, worksheets, tag dictionaries, documents and results.

mod csv;
pub(crate) mod energies;
pub(crate) mod export;
mod foreign;
mod gzip;
mod json;
pub(crate) mod open;
mod python;
pub(crate) mod structure;
pub(crate) mod text;

pub use csv::parse_cells;
pub use energies::worksheet_out::worksheet;
pub use export::ExportedTable;
pub use open::{FileKind, Opened, open_file};
pub use structure::{StructureFile, StructureFileFormat};

// These were released under this module, and stay here.
pub use crate::editing::five_frequency::{FiveFrequencies, Rate, five_frequencies, with_five_frequencies};
pub use crate::editing::network::{NetworkOptions, problem_from_crystal};
#[cfg(not(target_arch = "wasm32"))]
pub use crate::problem::schema::problem_schema;
pub use crate::v1::formats::{
    ExportFormat, ExportOptions, Structure, StructureFormat, export_table, read_structure,
};
