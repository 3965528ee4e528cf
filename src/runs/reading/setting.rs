//! Which total energies may be subtracted.

use nalgebra::Matrix3;

use super::fitting::Fit;
use super::host::Host;
use crate::math::sublattice::Sublattice;
use crate::runs::supercell::{integer_rotations, turns_into};
use crate::runs::{Calculation, Method};

/// Two cells are one if no strain between them is larger. That is about the rounding of a cell that is printed to six decimals.
const SAME_CELL: f64 = 2e-5;
/// A defect that is left to relax its cell strains it less, and changes its volume by fewer atoms' worth.
const RELAXED_STRAIN: f64 = 0.03;
const RELAXED_VOLUME: f64 = 2.5;
/// In eV/Å³: 0.5 GPa. A cell that has relaxed has less stress.
const RELAXED_STRESS: f64 = 0.5 / 160.2;
/// In eV. OUTCAR prints the cutoff to one decimal.
const SAME_CUTOFF: f64 = 0.11;

/// How the cells of two calculations stand to each other. The best comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    Same,
    /// The same supercell, with each relaxed to zero stress.
    Relaxed,
}

/// The supercell and the method of one calculation, in the document's frame.
#[derive(Clone)]
pub struct Setting {
    pub sites: usize,
    /// In Å³.
    pub volume: f64,
    /// In eV/Å³, positive in tension.
    pub stress: Option<Matrix3<f64>>,
    /// Its stretch from the document's lattice, as each rotation of the crystal turns that.
    images: Vec<Matrix3<f64>>,
    periods: Sublattice,
    method: Method,
}

impl Setting {
    pub fn new(host: &Host, fit: &Fit, calculation: &Calculation) -> Self {
        let (rotation, stretch) = fit.rotation_and_stretch(&calculation.atoms);
        Self {
            sites: fit.supercell.cell_count() * host.structure().atoms.len(),
            volume: calculation.atoms.volume(),
            stress: calculation.stress.map(|stress| rotation.tr_mul(&stress) * rotation),
            images: host
                .structure()
                .cartesian_rotations()
                .iter()
                .map(|own| own * stretch * own.transpose())
                .collect(),
            periods: fit.supercell.periods.clone(),
            method: calculation.method,
        }
    }

    /// The least strain between the two, over the rotations that take its lattice into the other's; `None` if none does.
    fn strain_to(&self, other: &Self, rotations: &[Matrix3<i32>]) -> Option<f64> {
        let alike = rotations
            .iter()
            .zip(self.images.iter())
            .filter(|(own, _)| self.sites == other.sites && turns_into(own, &self.periods, &other.periods));
        alike.map(|(_, stretch)| (stretch - other.images[0]).amax()).reduce(f64::min)
    }
}

/// Compares the settings of one crystal's runs.
pub struct Comparison {
    rotations: Vec<Matrix3<i32>>,
}

impl Comparison {
    pub fn new(structure: &crate::crystal::Structure) -> Self {
        Self { rotations: integer_rotations(structure) }
    }

    /// Whether the two are the same supercell, however it is strained.
    pub fn is_same_supercell(&self, a: &Setting, b: &Setting) -> bool {
        a.strain_to(b, &self.rotations).is_some()
    }

    /// `None` if their energies cannot be subtracted.
    pub fn relation(&self, a: &Setting, b: &Setting) -> Option<Relation> {
        let differ = a.method.program.zip(b.method.program).is_some_and(|(a, b)| a != b)
            || a.method.cutoff.zip(b.method.cutoff).is_some_and(|(a, b)| (a - b).abs() > SAME_CUTOFF);
        let strain = a.strain_to(b, &self.rotations).filter(|_| !differ)?;
        let may_have_relaxed = strain <= RELAXED_STRAIN
            && (a.volume / b.volume - 1.0).abs() * a.sites as f64 <= RELAXED_VOLUME
            && [a, b]
                .iter()
                .all(|own| own.stress.is_none_or(|stress| stress.trace().abs() / 3.0 <= RELAXED_STRESS));
        if strain <= SAME_CELL { Some(Relation::Same) } else { may_have_relaxed.then_some(Relation::Relaxed) }
    }
}
