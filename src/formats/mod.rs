//! The files that people have: structures, worksheets, tag dictionaries, DFT runs, documents and results.

mod csv;
pub(crate) mod energies;
pub(crate) mod export;
mod foreign;
mod gzip;
pub(crate) mod json;
mod measured;
pub(crate) mod open;
mod python;
pub(crate) mod runs;
pub(crate) mod structure;
mod supercells;
pub(crate) mod text;

pub use crate::editing::reverse::ReverseRate;
pub use csv::parse_cells;
pub use export::ExportedTable;
pub use measured::{AssumedUnits, MeasuredPoint, Measurements, read_measurements};
pub use open::FileKind;
pub use structure::{StructureFile, StructureFileFormat};
pub use supercells::zip_files;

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
