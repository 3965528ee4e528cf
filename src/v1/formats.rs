//! The first release's files: structures, documents, worksheets and exports.

use serde::{Deserialize, Serialize};

use crate::document::{Crystal, present};
use crate::formats::export::{self, Layout, Request};
use crate::formats::{ExportedTable, FileKind, StructureFile, StructureFileFormat, open};
use crate::{Code, Error, Problem, Result, Solver, Warning};

/// One of the formats that [`read_structure`] reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum StructureFormat {
    /// Crystallographic Information File.
    Cif,
    /// VASP's POSCAR or CONTCAR.
    Poscar,
    /// Extended XYZ.
    Extxyz,
    /// pymatgen's JSON.
    Pymatgen,
}

/// What [`read_structure`] gives.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Structure {
    /// The file's own cell, with every atom.
    pub crystal: Crystal,
    /// What the file turned out to be.
    pub format: StructureFormat,
    /// What was assumed, and where the file contradicts itself.
    pub warnings: Vec<Warning>,
}

/// As [`StructureFile::read`], for the four formats of [`StructureFormat`] alone.
///
/// # Errors
/// Those of [`StructureFile::read`], and `unsupported` for any other format.
pub fn read_structure(bytes: &[u8], file_name: &str) -> Result<Structure> {
    let StructureFile { crystal, format, warnings, .. } = StructureFile::read(bytes, file_name)?;
    let format = match format {
        StructureFileFormat::Cif => StructureFormat::Cif,
        StructureFileFormat::Poscar => StructureFormat::Poscar,
        StructureFileFormat::Extxyz => StructureFormat::Extxyz,
        StructureFileFormat::Pymatgen => StructureFormat::Pymatgen,
        other => {
            let message =
                format!("read_structure has no name for the format {other:?}. Call StructureFile::read.");
            return Err(Error::new(Code::Unsupported, "", message));
        }
    };
    Ok(Structure { crystal, format, warnings })
}

/// A format that a table can be exported in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
pub enum ExportFormat {
    /// For a spreadsheet.
    #[default]
    Csv,
    /// For a program.
    Json,
}

/// What to export.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ExportOptions {
    /// The results by default.
    #[serde(default)]
    pub table: ExportedTable,
    /// CSV by default.
    #[serde(default)]
    pub format: ExportFormat,
    /// Of the Green function or the ranking, in K; the document's first by default.
    #[serde(default, deserialize_with = "present")]
    pub temperature: Option<f64>,
    /// The Green function's longest distance, in Å.
    #[serde(default, deserialize_with = "present")]
    pub range: Option<f64>,
    /// The standard deviation of every energy in eV, for bands on the results.
    #[serde(default, deserialize_with = "present")]
    pub uncertainty: Option<f64>,
}

/// Computes a table and writes it as a file, which [`open_file`] opens as its problem.
///
/// # Errors
/// Those of the calculation.
pub fn export_table(solver: &mut Solver, problem: &Problem, options: ExportOptions) -> Result<String> {
    let ExportOptions { table, format, temperature, range, uncertainty } = options;
    let format = match format {
        ExportFormat::Csv => Layout::Csv,
        ExportFormat::Json => Layout::Json,
    };
    export::table(
        &mut solver.current,
        &problem.into(),
        Request { table, format, temperature, range, uncertainty },
    )
}

/// The problem that a file leads to.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Opened {
    /// What the file held.
    pub kind: FileKind,
    /// The document; or a tracer on the structure; or the current problem with the energies.
    pub problem: Problem,
    /// What was assumed in reading it.
    pub warnings: Vec<Warning>,
}

/// Opens a document, a structure, a worksheet or a tag dictionary, gzipped or not. Energies are put into a copy of
/// `current`.
///
/// # Errors
/// Those of [`solver::Solver::open_file`](crate::solver::Solver::open_file), and `unsupported` for a document that
/// version 1 cannot hold.
pub fn open_file(
    solver: &mut Solver,
    bytes: &[u8],
    file_name: &str,
    current: Option<&Problem>,
) -> Result<Opened> {
    // In version 1 a row that is half filled gets its other number at once, and inherits none.
    let version = current.map(|current| current.version);
    let current =
        current.map(|current| crate::document::Problem { version: current.version.min(1), ..current.into() });
    let open::Opened { kind, mut problem, warnings } =
        solver.current.open_file(bytes, file_name, current.as_ref())?;
    problem.version = version.filter(|_| kind == FileKind::Energies).unwrap_or(problem.version);
    Ok(Opened { kind, problem: problem.try_into()?, warnings })
}

/// A CSV file to fill in a spreadsheet and read back with [`open_file`].
///
/// # Errors
/// Those of [`Solver::analyze`], and `invalid` for a document without a network.
pub fn worksheet(solver: &mut Solver, problem: &Problem) -> Result<String> {
    solver.current.worksheet(&problem.into())
}
