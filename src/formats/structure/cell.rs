//! The cell that every structure reader fills, and the checks that they share.

use nalgebra::{Matrix3, Vector3};

use crate::limits::ATOMS;
use crate::problem::document::{Crystal, Position, Site};
use crate::wording::listed;
use crate::{Code, Error, Result, Warning};

/// No bond is this short, in Å.
pub(crate) const TOO_CLOSE: f64 = 0.5;
/// An occupancy within this of 1 is full.
pub(crate) const OCCUPANCY_SLACK: f64 = 1e-3;

/// Lattice vectors, as columns, that span a volume.
#[derive(Clone, Copy)]
pub(crate) struct Lattice {
    pub vectors: Matrix3<f64>,
    inverse: Matrix3<f64>,
}

pub(crate) struct Atom {
    pub species: String,
    /// Fractional.
    pub position: Vector3<f64>,
}

pub(crate) struct Cell {
    pub lattice: Lattice,
    pub atoms: Vec<Atom>,
}

impl Lattice {
    pub fn new(vectors: Matrix3<f64>) -> Result<Self> {
        let box_volume: f64 = vectors.column_iter().map(|vector| vector.norm()).product();
        let spans = box_volume.is_normal() && vectors.determinant().abs() > 1e-9 * box_volume;
        let inverse = vectors.try_inverse().filter(|inverse| spans && inverse.iter().all(|x| x.is_finite()));
        let message = "The lattice vectors span no volume. Check the cell.";
        inverse.map(|inverse| Self { vectors, inverse }).ok_or_else(|| Error::invalid("", message))
    }

    /// From lengths in Å and angles in degrees, with a along x and b in the xy plane.
    pub fn from_parameters([a, b, c]: [f64; 3], angles: [f64; 3]) -> Result<Self> {
        // Rounded so that 90° and 120° give 0 and -1/2 exactly.
        let [cos_a, cos_b, cos_c] = angles.map(|angle| (angle.to_radians().cos() * 1e15).round() / 1e15);
        let sin_c = (1.0 - cos_c * cos_c).sqrt();
        let y = (cos_a - cos_b * cos_c) / sin_c;
        let z = (1.0 - cos_b * cos_b - y * y).sqrt();
        let sound =
            [a, b, c].iter().all(|&x| x > 0.0) && angles.iter().all(|&x| x > 0.0 && x < 180.0) && z > 1e-6;
        if !sound {
            return Err(Error::invalid(
                "",
                "No cell has these lengths and angles. Give them in Å and degrees.",
            ));
        }
        Self::new(Matrix3::new(a, b * cos_c, c * cos_b, 0.0, b * sin_c, c * y, 0.0, 0.0, c * z))
    }

    pub fn volume(&self) -> f64 {
        self.vectors.determinant().abs()
    }

    pub fn fractional(&self, cartesian: Vector3<f64>) -> Vector3<f64> {
        self.inverse * cartesian
    }

    /// In Å, between the images nearest in fractional coordinates: exact for distances well below the cell's size.
    pub fn separation(&self, a: Vector3<f64>, b: Vector3<f64>) -> f64 {
        (self.vectors * nearest_image(a - b)).norm()
    }
}

pub(crate) fn nearest_image(difference: Vector3<f64>) -> Vector3<f64> {
    difference.map(|x| x - x.round_ties_even())
}

/// The image inside the cell, with rounding noise taken off simple fractions.
pub(crate) fn wrapped(position: Vector3<f64>) -> Position {
    let tidy = |x: f64| {
        let candidates =
            [(x * 24.0).round().rem_euclid(24.0) / 24.0, (x * 1e10).round().rem_euclid(1e10) / 1e10];
        let close = |y: &f64| ((x - y) - (x - y).round()).abs() < 1e-14;
        candidates.into_iter().find(close).unwrap_or(x - x.floor()) + 0.0
    };
    position.iter().copied().map(tidy).collect()
}

/// Restores a third, sixth or twelfth that was rounded or cut to between `fewest` and 8 decimals.
pub(crate) fn unrounded(x: f64, fewest: i32) -> f64 {
    let exact = (x * 12.0).round() / 12.0;
    let written_as = |decimals: i32| {
        let scale = 10f64.powi(decimals);
        [(exact * scale).round(), (exact * scale).trunc()]
            .iter()
            .any(|digits| (digits / scale - x).abs() < 1e-13)
    };
    if (fewest..=8).any(written_as) { exact } else { x }
}

/// Refuses a count of atoms before anything is allocated for them.
pub(crate) fn check_atom_count(count: usize) -> Result<()> {
    if count > ATOMS {
        let message = format!("The cell holds more atoms than the limit of {ATOMS}. Give a smaller cell.");
        return Err(Error::too_large("", message));
    }
    Ok(())
}

/// The refusal of sites, each described, that are shared or partly empty.
pub(crate) fn partial_occupancy(sites: &[String]) -> Error {
    let message = format!(
        "Partial occupancy is not supported: {}. Give an ordered crystal with one species on each site; \
         the vacancy and the solute are added by the calculation.",
        listed(sites)
    );
    Error::new(Code::Unsupported, "", message)
}

impl Cell {
    /// The distance between the two closest atoms, and their indices.
    pub fn closest_pair(&self) -> Option<(f64, usize, usize)> {
        let pairs = (0..self.atoms.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let measured = pairs
            .map(|(i, j)| (self.lattice.separation(self.atoms[i].position, self.atoms[j].position), i, j));
        measured.min_by(|a, b| a.0.total_cmp(&b.0))
    }

    pub fn crystal(&self) -> Crystal {
        let site =
            |atom: &Atom| Site { species: atom.species.clone(), position: atom.position.as_slice().into() };
        let row = |k: usize| self.lattice.vectors.column(k).iter().map(|x| x + 0.0).collect();
        Crystal {
            lattice: (0..3).map(row).collect(),
            sites: self.atoms.iter().map(site).collect(),
            tolerance: None,
        }
    }

    /// The crystal, once it is seen to hold atoms at sensible places.
    pub fn checked(&self, warnings: &mut Vec<Warning>) -> Result<Crystal> {
        if self.atoms.is_empty() {
            return Err(Error::invalid("", "The structure has no atoms. Check that the file is complete."));
        }
        if let Some(lost) = self.atoms.iter().position(|atom| !atom.position.iter().all(|x| x.abs() < 1e6)) {
            let message = format!("Atom {} lies over a million cells away. Check its position.", lost + 1);
            return Err(Error::invalid("", message));
        }
        if let Some((distance, i, j)) = self.closest_pair().filter(|pair| pair.0 < TOO_CLOSE) {
            let message = format!(
                "Atoms {} ({}) and {} ({}) are only {distance:.3} Å apart. Check the positions and the units.",
                i + 1,
                self.atoms[i].species,
                j + 1,
                self.atoms[j].species
            );
            warnings.push(Warning::new("crystal.sites", message));
        }
        Ok(self.crystal())
    }
}
