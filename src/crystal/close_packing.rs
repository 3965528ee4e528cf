//! Sites that are stacked as in hcp, whatever c/a is.

use nalgebra::{Matrix3, Vector3};

use super::neighbours::Sites;
use super::structure::Structure;

/// P6₃mc, for either sublattice of wurtzite, and P6₃/mmc.
const SPACE_GROUPS: [u32; 2] = [186, 194];
/// Outside these c/a the sites are rows or layers, and nobody would call a neighbour of each kind a first one.
const AXIAL_RATIOS: std::ops::Range<f64> = 1.0..2.5;

/// The stacking of some sites.
#[derive(Clone, Copy)]
pub struct ClosePacking {
    /// Along c, of unit length.
    pub axis: Vector3<f64>,
    /// Between neighbouring planes, in Å.
    pub height: f64,
    /// Stretches c to its ideal √(8/3) a.
    pub to_ideal: Matrix3<f64>,
}

impl ClosePacking {
    /// `None` unless the sites are two triangular planes, each over the hollows of the other.
    pub fn of(structure: &Structure, sites: &Sites) -> Option<Self> {
        let axis = structure.principal_axis().filter(|_| SPACE_GROUPS.contains(&structure.number))?;
        let [first, second] = sites.positions[..] else { return None };
        let c = crate::math::largest(sites.lattice.column_iter().map(|side| side.dot(&axis).abs()));
        let a = (structure.volume() / c / 0.75_f64.sqrt()).sqrt();
        let between = sites.lattice * (second - first);
        // Between sites that lie over one another, this is a whole number.
        let across = (between - axis * axis.dot(&between)).norm_squared() / (a * a);
        let stretch = (8.0_f64 / 3.0).sqrt() * a / c;
        let to_ideal = Matrix3::identity() + axis * axis.transpose() * (stretch - 1.0);
        ((across - across.round()).abs() > 0.1 && AXIAL_RATIOS.contains(&(c / a))).then_some(Self {
            axis,
            height: c / 2.0,
            to_ideal,
        })
    }

    /// How many planes a vector crosses.
    pub fn planes(&self, vector: &Vector3<f64>) -> usize {
        (self.axis.dot(vector).abs() / self.height).round() as usize
    }

    /// The part of a vector that lies in the basal plane.
    pub fn basal(&self, vector: &Vector3<f64>) -> Vector3<f64> {
        vector - self.axis * self.axis.dot(vector)
    }
}
