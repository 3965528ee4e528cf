//! What is asked for, and what comes back.

use serde::{Deserialize, Serialize};

use crate::Warning;
use crate::document::{Problem, present};

/// Which supercells to write.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SupercellOptions {
    /// About how many sites the supercell has; 150 by default.
    #[serde(default, deserialize_with = "present")]
    pub atoms: Option<usize>,
    /// How many images a band has between its ends; 1 by default.
    #[serde(default, deserialize_with = "present")]
    pub images: Option<usize>,
    /// The solute's element; by default the document's `solute.name`. With neither, only the lone defect's cells are written.
    #[serde(default, deserialize_with = "present")]
    pub solute: Option<String>,
    /// POSCAR by default.
    #[serde(default)]
    pub format: CellFormat,
    /// Leaves out the folders whose numbers the document has already.
    #[serde(default)]
    pub missing: bool,
    /// Writes only the folders of these names, such as the `missing` of runs that have been read.
    #[serde(default, deserialize_with = "present")]
    pub only: Option<Vec<String>>,
}

/// A format that supercells are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CellFormat {
    /// VASP's POSCAR.
    #[default]
    Poscar,
    /// Extended XYZ.
    Extxyz,
    /// The cell and the positions of a Quantum ESPRESSO input.
    Espresso,
}

/// The folder of runs to be made.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Supercells {
    /// `README.md`, `problem.json`, and the cells.
    pub files: Vec<TextFile>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// A file to write.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct TextFile {
    /// Within its folder, with `/` between the parts.
    pub path: String,
    /// What it holds.
    pub text: String,
}

/// A document filled from finished runs.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct RunsRead {
    /// The document, with every number that the runs give.
    pub problem: Problem,
    /// What each run was taken for, or why it was left out.
    pub runs: Vec<Run>,
    /// The folders of `supercells` that neither a run nor the document covers, within the range that the document had.
    pub missing: Vec<String>,
    /// How many of the files are no output of a run, such as scripts and wave functions.
    pub other_files: usize,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// One relaxation, band or vibrational run.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Run {
    /// Its folder or file. In a band of numbered files, `#` stands for the number.
    pub path: String,
    /// What it shows, as in `pair 1nn`. Absent if it was left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub taken_for: Option<String>,
    /// Why it was left out. Absent if it was not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The sites of its supercell, if that is one of the crystal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sites: Option<usize>,
    /// What the document got from it, as in `barrier 0.791 eV`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub gives: Vec<String>,
    /// What was assumed, or is doubtful.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// Of a band: each image that has an energy.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub profile: Vec<BandImage>,
}

/// One point of a band's energy profile.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct BandImage {
    /// Along the band, through the coordinates of all the atoms, in Å.
    pub distance: f64,
    /// Above that of the first image that has one, in eV.
    pub energy: f64,
}
