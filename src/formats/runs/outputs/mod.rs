//! The outputs of DFT codes. They may be very long, so each reader takes a stream and keeps only a few steps of it.

mod espresso;
mod frames;
mod lines;
pub(super) mod oszicar;
mod outcar;
mod vasp;
mod vasprun;

use std::io::BufRead;
use std::sync::Arc;

use nalgebra::{Matrix3, Vector3};

use crate::crystal::elements::element_of_name;
use crate::formats::structure::cell::{FileCell, Lattice, check_atom_count};
use crate::formats::structure::{extxyz, poscar};
use crate::runs::{Calculation, Snapshot};
use crate::{Code, Error, Result};

/// In eV/Å³, by CODATA 2018.
const KILOBAR: f64 = 1.0 / 1602.176634;

/// What a file among some runs holds. Of several in one folder that tell of the same run, the first here is read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Outcar,
    Vasprun,
    /// Energies without atoms.
    Oszicar,
    /// Atoms without an energy. A CONTCAR is one too.
    Poscar,
    /// Of pw.x, of one image of neb.x, or of ph.x.
    Espresso,
    Extxyz,
}

impl Kind {
    /// From the start of a file's text, whatever its name is.
    pub fn of(head: &str) -> Option<Self> {
        let has_line = |start: &str| head.lines().any(|line| line.trim_start().starts_with(start));
        let mut filled = head.lines().filter(|line| !line.trim().is_empty());
        let has_cell = filled.nth(1).is_some_and(|comment| comment.to_ascii_lowercase().contains("lattice"));
        // The first line of a POSCAR is free text, and may look like the start of any other format.
        Some(if poscar::recognises(head) {
            Self::Poscar
        } else if extxyz::recognises(head) && has_cell {
            Self::Extxyz
        } else if head.trim_start().starts_with('<') && head.contains("<modeling>") {
            Self::Vasprun
        } else if oszicar::recognises(head) {
            Self::Oszicar
        } else if has_line("vasp.") && (has_line("POTCAR:") || has_line("INCAR:")) {
            Self::Outcar
        } else if ["Program PWSCF", "Program PHONON", "bravais-lattice index"].into_iter().any(has_line) {
            Self::Espresso
        } else {
            return None;
        })
    }

    /// The calculation of an output that has both atoms and energies, or its frames. `remarks` gains what was assumed.
    pub fn read(self, source: &mut dyn BufRead, remarks: &mut Vec<String>) -> Result<Vec<Calculation>> {
        match self {
            Self::Outcar => Ok(vec![outcar::read(source)?]),
            Self::Vasprun => Ok(vec![vasprun::read(source)?]),
            Self::Espresso => Ok(vec![espresso::read(source)?]),
            Self::Extxyz => frames::read(source, remarks),
            Self::Oszicar | Self::Poscar => {
                let message = "An OSZICAR has energies and no atoms. Give its folder, with the CONTCAR or POSCAR in it.";
                Err(Error::new(Code::Unsupported, "", message))
            }
        }
    }
}

/// The atoms of a cell, once they are seen to be at places that can be worked with.
pub(super) fn snapshot(
    lattice: Matrix3<f64>,
    names: &[String],
    positions: Vec<Vector3<f64>>,
) -> Result<Snapshot> {
    check_atom_count(positions.len())?;
    Lattice::new(lattice)?;
    let is_sound = !positions.is_empty()
        && names.len() == positions.len()
        && lattice.amax() < 1e5
        && positions.iter().flatten().all(|coordinate| coordinate.abs() < 1e6);
    if !is_sound {
        return Err(Error::invalid(
            "",
            "Its species, cell and positions do not fit together. Check that the file is whole.",
        ));
    }
    let mut species: Vec<Arc<str>> = Vec::with_capacity(names.len());
    for (index, name) in names.iter().enumerate() {
        let repeated = species.last().filter(|_| *name == names[index - 1]).cloned();
        species.push(repeated.unwrap_or_else(|| element_of_name(name).unwrap_or(name).into()));
    }
    Ok(Snapshot { lattice, species, positions })
}

/// The same from Cartesian positions in Å.
fn cartesian_snapshot(lattice: Matrix3<f64>, names: &[String], points: &[Vector3<f64>]) -> Result<Snapshot> {
    let cell = Lattice::new(lattice)?;
    snapshot(lattice, names, points.iter().map(|point| cell.fractional(*point)).collect())
}

/// The same from what a reader of structures gives.
pub(super) fn snapshot_of(cell: FileCell) -> Result<Snapshot> {
    let (names, positions): (Vec<_>, _) =
        cell.atoms.into_iter().map(|atom| (atom.species, atom.position)).unzip();
    snapshot(cell.lattice.vectors, &names, positions)
}

fn no_finished_step() -> Error {
    Error::invalid("", "It stopped early, before its first energy. Finish it, or copy it again.")
}
