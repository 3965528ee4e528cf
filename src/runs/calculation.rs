//! What a DFT code's output says, whichever code wrote it.

use std::sync::Arc;

use nalgebra::{Matrix3, Vector3};

/// The atoms of a periodic cell.
#[derive(Clone)]
pub struct Snapshot {
    /// Vectors as columns, in Å. They span a volume.
    pub lattice: Matrix3<f64>,
    /// Each atom's element.
    pub species: Vec<Arc<str>>,
    /// Fractional.
    pub positions: Vec<Vector3<f64>>,
}

impl Snapshot {
    /// In Å³.
    pub fn volume(&self) -> f64 {
        self.lattice.determinant().abs()
    }

    /// Each species with its number of atoms, in the order of the names.
    pub fn composition(&self) -> Vec<(&str, usize)> {
        let mut counts = std::collections::BTreeMap::new();
        self.species.iter().for_each(|name| *counts.entry(&**name).or_insert(0) += 1);
        counts.into_iter().collect()
    }

    /// From one position to the copy of another that is nearest in fractional coordinates.
    pub fn offset(from: &Vector3<f64>, to: &Vector3<f64>) -> Vector3<f64> {
        (to - from).map(|x| x - x.round_ties_even())
    }

    /// How far the atom that moves most is from its place in another snapshot, in Å. It is infinite unless the two list
    /// the same species in the same order.
    pub fn furthest_from(&self, other: &Self) -> f64 {
        if self.species != other.species {
            return f64::INFINITY;
        }
        let pairs = self.positions.iter().zip(&other.positions);
        crate::math::largest(pairs.map(|(own, other)| (self.lattice * Self::offset(own, other)).norm()))
    }
}

/// Why the energy of a calculation cannot be trusted.
#[derive(Clone, Copy, PartialEq)]
pub enum Fault {
    StoppedEarly,
    ElectronsNotConverged,
    AtomsNotConverged,
    Dynamics,
}

impl Fault {
    /// A sentence about the run, and the mend.
    pub fn words(self) -> &'static str {
        match self {
            Self::StoppedEarly => "It stopped early, or its file is cut short. Finish it, or copy it again.",
            Self::ElectronsNotConverged => {
                "Its electrons did not converge in the last step. Run it again with more steps."
            }
            Self::AtomsNotConverged => "Its relaxation did not converge. Restart it from its last positions.",
            Self::Dynamics => "It is molecular dynamics, and not a relaxation. Relax its atoms.",
        }
    }
}

/// A code whose total energies have a zero of their own.
#[derive(Clone, Copy, PartialEq)]
pub enum Program {
    Vasp,
    Espresso,
}

/// What must be alike for two total energies to be subtracted, as far as the output tells.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Method {
    pub program: Option<Program>,
    /// Of the plane waves, in eV.
    pub cutoff: Option<f64>,
}

/// The normal modes at Γ.
#[derive(Clone, Default)]
pub struct Vibrations {
    /// In THz. An imaginary one is negative.
    pub frequencies: Vec<f64>,
    /// For each atom, whether any mode moves it. It is empty if the output does not say.
    pub is_free: Vec<bool>,
}

/// One calculation, or one frame of a file.
#[derive(Clone)]
pub struct Calculation {
    /// At the last step that has an energy; with `vibrations`, before any atom was displaced.
    pub atoms: Snapshot,
    /// In eV. An input that has not been run has none.
    pub energy: Option<f64>,
    /// In eV/Å³, positive in tension, in the frame of the lattice.
    pub stress: Option<Matrix3<f64>>,
    /// Where the atoms were before they relaxed.
    pub initial: Option<Snapshot>,
    pub fault: Option<Fault>,
    pub method: Method,
    /// Of the cell, in units of e.
    pub charge: f64,
    pub vibrations: Option<Vibrations>,
}

impl Calculation {
    /// With nothing known but its atoms.
    pub fn of(atoms: Snapshot) -> Self {
        Self {
            atoms,
            energy: None,
            stress: None,
            initial: None,
            fault: None,
            method: Method::default(),
            charge: 0.0,
            vibrations: None,
        }
    }
}

/// One output among a user's files.
#[derive(Clone)]
pub struct Output {
    /// What the table calls it: its folder if it is a VASP run under the usual names, and otherwise its file.
    pub name: String,
    /// The path of its file, with `/` between the parts.
    pub file: String,
    /// Its one calculation, or its frames; or why it cannot be read.
    pub frames: Result<Vec<Calculation>, String>,
    /// Whether it lies in a folder whose POSCAR shows other atoms, as when one end's OUTCAR is copied to both ends of a band.
    pub is_copied_in: bool,
    /// What was assumed in reading it.
    pub remarks: Vec<String>,
}

impl Output {
    /// The folder that its file is in.
    pub fn folder(&self) -> &str {
        self.file.rsplit_once('/').map_or("", |(folder, _)| folder)
    }
}
