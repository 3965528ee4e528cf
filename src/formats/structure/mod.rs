//! A crystal from a structure file in any of the formats. Each reader fills a [`FileCell`], which is then checked.

mod aims;
mod ase;
mod castep;
pub(crate) mod cell;
mod cif;
mod espresso;
pub(super) mod extxyz;
mod formula;
pub(crate) mod groups;
mod lammps;
pub(super) mod poscar;
mod pymatgen;
mod species;

use std::io::Read;

use cell::{FileCell, Lattice};
use serde::Serialize;
use serde_json::Value;

use super::runs::outputs::Kind;
use super::runs::stream::{Meter, Stored, Stream};
use super::text::{decode, plain_punctuation, without_folders};
use super::{foreign, gzip, json};
use crate::document::Crystal;
use crate::runs::Calculation;
use crate::{Error, Result, Warning};

/// For a message.
pub(super) const FORMATS: &str = "a CIF, POSCAR, extended XYZ, Quantum ESPRESSO input, CASTEP cell, FHI-aims geometry, LAMMPS data, JSON of pymatgen or ASE, or an output of VASP or Quantum ESPRESSO";

/// A format of structure file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "StructureFormat"))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum StructureFileFormat {
    /// Crystallographic Information File.
    Cif,
    /// VASP's POSCAR or CONTCAR.
    Poscar,
    /// Extended XYZ.
    Extxyz,
    /// pymatgen's JSON.
    Pymatgen,
    /// ASE's JSON.
    Ase,
    /// The input of Quantum ESPRESSO's pw.x.
    Espresso,
    /// CASTEP's `.cell`.
    Castep,
    /// FHI-aims's `geometry.in`.
    Aims,
    /// LAMMPS's data file.
    Lammps,
    /// VASP's OUTCAR.
    Outcar,
    /// VASP's vasprun.xml.
    Vasprun,
    /// The output of Quantum ESPRESSO's pw.x or ph.x.
    #[serde(rename = "espresso-out")]
    EspressoOutput,
}

use StructureFileFormat as Format;

/// What a structure file holds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "Structure"))]
#[non_exhaustive]
pub struct StructureFile {
    /// The file's own cell, with every atom.
    pub crystal: Crystal,
    /// What the file turned out to be.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "StructureFormat"))]
    pub format: StructureFileFormat,
    /// Of a run's output, or of a frame of extended XYZ that gives one: the total energy in eV. VASP's is that at zero smearing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub energy: Option<f64>,
    /// What was assumed, and where the file contradicts itself.
    pub warnings: Vec<Warning>,
}

impl StructureFile {
    /// Reads the first structure of a file, or the last step of a DFT code's output. The file may be gzipped. The content
    /// decides the format; the name only picks the error to give.
    ///
    /// ```
    /// let poscar = "iron\n2.87\n1 0 0\n0 1 0\n0 0 1\nFe\n2\nDirect\n0 0 0\n0.5 0.5 0.5\n";
    /// let structure = latticewalk::formats::StructureFile::read(poscar.as_bytes(), "POSCAR")?;
    /// assert_eq!(structure.crystal.sites.len(), 2);
    /// # Ok::<(), latticewalk::Error>(())
    /// ```
    ///
    /// # Errors
    /// `invalid`, with the line at fault; `unsupported` for partial occupancy or a format that is known but not read;
    /// `too-large` past a limit.
    pub fn read(bytes: &[u8], file_name: &str) -> Result<Self> {
        if let Some(of_output) = Self::of_output(bytes) {
            return of_output;
        }
        let text = decode(&gzip::unpacked(bytes)?)?;
        let format = format_of(&text, file_name)?
            .ok_or_else(|| Error::invalid("", format!("The file is in no known format. Give {FORMATS}; `ase convert` makes a CIF of most others.")))?;
        Self::read_as(format, &text)
    }

    /// The last step of a DFT code's output, which is streamed and so may be of any length. `None` for any other file.
    pub(crate) fn of_output(source: impl Read) -> Option<Result<Self>> {
        let meter = Meter::default();
        let stream = Stream::new(Stored { source, meter: &meter }, &meter);
        let kind = stream.kind()?;
        let format = match kind {
            Kind::Outcar | Kind::Oszicar => Format::Outcar,
            Kind::Vasprun => Format::Vasprun,
            Kind::Espresso => Format::EspressoOutput,
            Kind::Poscar | Kind::Extxyz => return None,
        };
        Some(stream.read(|text| kind.read(text, &mut Vec::new())).and_then(|mut one| {
            let Calculation { atoms, energy, fault, .. } = one.remove(0);
            let named = atoms.species.iter().map(ToString::to_string).zip(atoms.positions);
            let cell = FileCell::from_fractional(Lattice::new(atoms.lattice)?, named);
            let warnings =
                fault.map(|own| Warning::new("", format!("The run's last step was read. {}", own.words())));
            Ok(Self { energy, ..Self::checked(cell, format, warnings.into_iter().collect())? })
        }))
    }

    /// Either format of JSON stands for both.
    pub(super) fn read_as(format: Format, text: &str) -> Result<Self> {
        let plain = || plain_punctuation(text);
        let mut warnings = Vec::new();
        let cell = match format {
            Format::Cif => cif::read(&plain(), &mut warnings),
            Format::Poscar => poscar::read(&plain(), &mut warnings),
            Format::Extxyz => {
                let (cell, comment) = extxyz::read(&plain(), &mut warnings)?;
                return Ok(Self { energy: comment.energy(), ..Self::checked(cell, format, warnings)? });
            }
            Format::Espresso => espresso::read(&plain(), &mut warnings),
            Format::Castep => castep::read(&plain()),
            Format::Aims => aims::read(&plain(), &mut warnings),
            Format::Lammps => lammps::read(&plain(), &mut warnings),
            Format::Pymatgen | Format::Ase => return Self::of_json(&json::parse(text)?),
            Format::Outcar | Format::Vasprun | Format::EspressoOutput => {
                Err(Error::invalid("", "The output is cut short. Copy it again."))
            }
        }?;
        Self::checked(cell, format, warnings)
    }

    pub(super) fn of_json(json: &Value) -> Result<Self> {
        let mut warnings = Vec::new();
        let (cell, format) = match ase::recognises(json) {
            true => (ase::read(json, &mut warnings)?, Format::Ase),
            false => (pymatgen::read(json, &mut warnings)?, Format::Pymatgen),
        };
        Self::checked(cell, format, warnings)
    }

    fn checked(cell: FileCell, format: Format, mut warnings: Vec<Warning>) -> Result<Self> {
        Ok(Self { crystal: cell.checked(&mut warnings)?, format, energy: None, warnings })
    }
}

/// Whether the JSON holds a structure of pymatgen or ASE.
pub(super) fn is_in_json(json: &Value) -> bool {
    ase::recognises(json) || pymatgen::recognises(json)
}

/// The format that the content shows, or else the one that the name suggests.
///
/// # Errors
/// `unsupported` for a format that is known but not read.
pub(super) fn format_of(text: &str, file_name: &str) -> Result<Option<Format>> {
    /// No format needs more characters than this to show itself, but for a CIF that starts with a long comment.
    const HEAD: usize = 200_000;
    let head = plain_punctuation(&text.chars().take(HEAD).collect::<String>());
    // The first line of a POSCAR is free text, and may look like the start of any other format, so it goes first.
    if poscar::recognises(&head) {
        return Ok(Some(Format::Poscar));
    }
    if json::recognises(&head) {
        return foreign::refuse_notebook(&head).map(|()| Some(Format::Pymatgen));
    }
    if cif::recognises(text) {
        return Ok(Some(Format::Cif));
    }
    if lammps::recognises(&head) {
        return Ok(Some(Format::Lammps));
    }
    if extxyz::recognises(&head) {
        return Ok(Some(Format::Extxyz));
    }
    // A program's output may echo its input, which is not the structure that it ended with.
    foreign::refuse_text(&head)?;
    let inputs = [
        (espresso::recognises as fn(&str) -> bool, Format::Espresso),
        (castep::recognises, Format::Castep),
        (aims::recognises, Format::Aims),
    ];
    if let Some((_, format)) = inputs.into_iter().find(|(recognises, _)| recognises(&head)) {
        return Ok(Some(format));
    }
    let name = without_folders(file_name).to_ascii_lowercase();
    let name = name.trim_end_matches(".gz");
    foreign::refuse_name(name)?;
    Ok(format_of_name(name))
}

/// `name` is in lower case, without its folders.
fn format_of_name(name: &str) -> Option<Format> {
    match name.rsplit('.').next().unwrap_or("") {
        "cif" | "mcif" => Some(Format::Cif),
        "xyz" | "extxyz" => Some(Format::Extxyz),
        "json" => Some(Format::Pymatgen),
        "pwi" => Some(Format::Espresso),
        "cell" => Some(Format::Castep),
        "lmp" => Some(Format::Lammps),
        _ if name.starts_with("geometry.in") => Some(Format::Aims),
        _ => ["poscar", "contcar", ".vasp"].iter().any(|word| name.contains(word)).then_some(Format::Poscar),
    }
}
