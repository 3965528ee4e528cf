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
pub use export::ExportedTable;
pub use open::FileKind;
pub use structure::{StructureFile, StructureFileFormat};

// These were released under this module, and stay here.
#[cfg(not(target_arch = "wasm32"))]
pub use crate::document::schema::problem_schema;
pub use crate::editing::five_frequency::{FiveFrequencies, Rate};
pub use crate::editing::network::NetworkOptions;
pub use crate::v1::editing::{five_frequencies, problem_from_crystal, with_five_frequencies};
pub use crate::v1::formats::{
    ExportFormat, ExportOptions, Opened, Structure, StructureFormat, export_table, open_file, read_structure,
    worksheet,
};
