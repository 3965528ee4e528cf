//! The cell that every structure reader fills, and the checks that they share.

use nalgebra::{Matrix3, Vector3};

use super::species::settle_species;
use crate::document::{Crystal, Position, Site};
use crate::formats::text::number;
use crate::limits::ATOMS;
use crate::wording::listed;
use crate::{Code, Error, Result, Warning};

/// No bond is this short, in Å.
pub(crate) const TOO_CLOSE: f64 = 0.5;
/// An occupancy within this of 1 is full.
pub(crate) const OCCUPANCY_SLACK: f64 = 1e-3;

/// The least vacuum between the copies of a slab or a wire, in Å.
const VACUUM: f64 = 20.0;

/// Lattice vectors, as columns, that span a volume.
#[derive(Clone, Copy)]
pub(crate) struct Lattice {
    pub vectors: Matrix3<f64>,
    inverse: Matrix3<f64>,
}

pub(crate) struct Atom {
    /// As the file has it, until the cell is checked.
    pub species: String,
    /// Fractional.
    pub position: Vector3<f64>,
}

pub(crate) struct FileCell {
    pub lattice: Lattice,
    pub atoms: Vec<Atom>,
}

/// The first three words of a line as a vector, if they are numbers.
pub(crate) fn leading_vector(words: &[&str]) -> Option<Vector3<f64>> {
    let [x, y, z] = words.first_chunk()?.map(number);
    Some(Vector3::new(x?, y?, z?))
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

/// A unit vector at right angles to the other two columns, of which one may be zero, and near `wanted` if it can be.
fn normal_to_others(vectors: &Matrix3<f64>, axis: usize, wanted: Vector3<f64>) -> Vector3<f64> {
    let [next, last] = [1, 2].map(|step| Vector3::from(vectors.column((axis + step) % 3)));
    let normal = next.cross(&last).try_normalize(0.0).unwrap_or_else(|| {
        let along = (next + last).normalize();
        let across = |vector: Vector3<f64>| (vector - along * along.dot(&vector)).try_normalize(1e-6);
        across(wanted).or_else(|| across(Vector3::ith(along.iamin(), 1.0))).unwrap_or_default()
    });
    if normal.dot(&wanted) < 0.0 { -normal } else { normal }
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

impl FileCell {
    pub fn from_fractional(
        lattice: Lattice,
        atoms: impl IntoIterator<Item = (String, Vector3<f64>)>,
    ) -> Self {
        Self {
            lattice,
            atoms: atoms.into_iter().map(|(species, position)| Atom { species, position }).collect(),
        }
    }

    /// From atoms at Cartesian positions in Å, in a cell that need not be periodic along every vector.
    ///
    /// A vector that is zero counts as not periodic. Each such vector is set at right angles to the rest, and made
    /// long enough to leave vacuum between the copies, which the solver then knows for a slab or a wire.
    pub fn from_cartesian(
        mut vectors: Matrix3<f64>,
        periodic: [bool; 3],
        atoms: Vec<(String, Vector3<f64>)>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let is_zero = [0, 1, 2].map(|axis| vectors.column(axis).norm() == 0.0);
        let mut open: Vec<usize> = (0..3).filter(|&axis| is_zero[axis] || !periodic[axis]).collect();
        if open.len() == 3 {
            // That is ASE's default, which is often left as it is.
            let message = "The file's pbc marks no direction as periodic; the cell is repeated all the same.";
            warnings.push(Warning::new("crystal.lattice", message));
            open.retain(|&axis| is_zero[axis]);
        }
        let given = vectors;
        open.iter().for_each(|&axis| vectors.column_mut(axis).fill(0.0));
        for &axis in open.iter().filter(|_| open.len() < 3) {
            let normal = normal_to_others(&vectors, axis, given.column(axis).into());
            let heights = atoms.iter().map(|(_, position)| normal.dot(position));
            let thickness = heights.clone().fold(f64::MIN, f64::max) - heights.fold(f64::MAX, f64::min);
            let length = normal.dot(&given.column(axis)).max((thickness + VACUUM).ceil());
            vectors.set_column(axis, &(normal * length));
            let message = format!(
                "The file is not periodic along lattice vector {}, so its atoms are set in vacuum, in a cell \
                 {length:.1} Å long.",
                axis + 1
            );
            warnings.push(Warning::new("crystal.lattice", message));
        }
        let lattice = Lattice::new(vectors)?;
        let atom = |(species, position)| Atom { species, position: lattice.fractional(position) };
        Ok(Self { lattice, atoms: atoms.into_iter().map(atom).collect() })
    }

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
    pub fn checked(mut self, warnings: &mut Vec<Warning>) -> Result<Crystal> {
        check_atom_count(self.atoms.len())?;
        settle_species(&mut self.atoms, warnings)?;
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
