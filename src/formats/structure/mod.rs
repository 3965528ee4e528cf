//! A crystal from a structure file in any of the formats.

pub(crate) mod cell;
mod cif;
mod elements;
mod extxyz;
pub(crate) mod groups;
mod poscar;
pub(super) mod pymatgen;

use serde::Serialize;

use super::json;
use crate::formats::text::{decode, plain_punctuation};
use crate::problem::document::Crystal;
use crate::{Error, Result, Warning};

/// A format of structure file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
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

/// What a structure file holds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Structure {
    /// The file's own cell, with every atom.
    pub crystal: Crystal,
    /// What the file turned out to be.
    pub format: StructureFormat,
    /// What was assumed, and where the file contradicts itself.
    pub warnings: Vec<Warning>,
}

/// Reads the first structure of a file. The content decides the format; the name only picks the error to give.
///
/// ```
/// let poscar = "iron\n2.87\n1 0 0\n0 1 0\n0 0 1\nFe\n2\nDirect\n0 0 0\n0.5 0.5 0.5\n";
/// let structure = latticewalk::formats::read_structure(poscar.as_bytes(), "POSCAR")?;
/// assert_eq!(structure.crystal.sites.len(), 2);
/// # Ok::<(), latticewalk::Error>(())
/// ```
///
/// # Errors
/// `invalid`, with the line at fault; `unsupported` for partial occupancy; `too-large` past a limit.
pub fn read_structure(bytes: &[u8], file_name: &str) -> Result<Structure> {
    let text = decode(bytes)?;
    let format = format_of_content(&text).or_else(|| format_of_name(file_name)).ok_or_else(|| {
        Error::invalid(
            "",
            "The file is in no known format. Give a CIF, POSCAR, extended XYZ or pymatgen JSON file.",
        )
    })?;
    read_as(format, &text)
}

pub(super) fn read_as(format: StructureFormat, text: &str) -> Result<Structure> {
    let mut warnings = Vec::new();
    let cell = match format {
        StructureFormat::Cif => cif::read(&plain_punctuation(text), &mut warnings),
        StructureFormat::Poscar => poscar::read(&plain_punctuation(text), &mut warnings),
        StructureFormat::Extxyz => extxyz::read(&plain_punctuation(text), &mut warnings),
        StructureFormat::Pymatgen => pymatgen::read(&json::parse(text)?, &mut warnings),
    }?;
    Ok(Structure { crystal: cell.checked(&mut warnings)?, format, warnings })
}

/// The first line of a POSCAR is free text, and may look like the start of any other format, so it goes first.
pub(super) fn format_of_content(text: &str) -> Option<StructureFormat> {
    let head: String = text.chars().take(20_000).collect();
    if poscar::recognises(&plain_punctuation(&head)) {
        Some(StructureFormat::Poscar)
    } else if json::recognises(text) {
        Some(StructureFormat::Pymatgen)
    } else if cif::recognises(text) {
        Some(StructureFormat::Cif)
    } else {
        extxyz::recognises(text).then_some(StructureFormat::Extxyz)
    }
}

pub(super) fn format_of_name(file_name: &str) -> Option<StructureFormat> {
    let name = file_name.rsplit(['/', '\\']).next().unwrap_or("").to_ascii_lowercase();
    match name.rsplit('.').next().unwrap_or("") {
        "cif" | "mcif" => Some(StructureFormat::Cif),
        "xyz" | "extxyz" => Some(StructureFormat::Extxyz),
        "json" => Some(StructureFormat::Pymatgen),
        _ => ["poscar", "contcar", ".vasp"]
            .iter()
            .any(|word| name.contains(word))
            .then_some(StructureFormat::Poscar),
    }
}
