//! The vacuum of a slab, a monolayer or a wire, which a periodic code keeps between copies of it.
//!
//! With Miller indices h, an atom at the fractional position x lies at the height h·x, counted in lattice planes.
//! Vacuum is a wide gap among these heights, taken modulo 1. In a reduced cell its indices are 0 or ±1.

use nalgebra::Vector3;

use super::structure::Structure;
use crate::math::order::{real, sorted_by_key};

/// In Å, between atoms' centres. The van der Waals gap of a layered crystal is under 4 Å.
const NARROWEST: f64 = 6.0;
/// The same in units of the shortest distance between atoms, so that a model crystal with a large cell has none.
const NARROWEST_IN_BONDS: f64 = 2.0;

/// A family of empty layers, one in each lattice plane.
struct Gap {
    indices: Vector3<f64>,
    /// The height of its middle.
    middle: f64,
    /// In Å.
    width: f64,
}

/// All the vacuum of a cell, which is none in a bulk crystal.
pub struct Vacuum {
    gaps: Vec<Gap>,
    /// In how many directions the atoms go on without end: 2 for a slab and 1 for a wire.
    pub endless_directions: usize,
}

impl Vacuum {
    /// `shortest` is the least distance between two atoms, in Å.
    pub fn of(structure: &Structure, shortest: f64) -> Self {
        let narrowest = NARROWEST.max(NARROWEST_IN_BONDS * shortest);
        // Of the 27 triples, those after (0, 0, 0) are one of each span ±h.
        let triples = (14..27).map(|k| Vector3::new(k / 9, k / 3 % 3, k % 3).map(|i| f64::from(i - 1)));
        let gaps: Vec<Gap> = triples
            .filter(|indices| structure.dimension == 3 || indices.z == 0.0)
            .filter_map(|indices| widest_gap(structure, indices, narrowest))
            .collect();
        let closed_directions = match gaps.as_slice() {
            [] => 0,
            [_] => 1,
            [first, second, others @ ..] => {
                let axis = first.indices.cross(&second.indices);
                if others.iter().all(|gap| gap.indices.dot(&axis) == 0.0) { 2 } else { 3 }
            }
        };
        match structure.dimension - closed_directions {
            // Vacuum on every side is a sparse crystal, since nothing could diffuse in a lone cluster.
            0 => Self { gaps: Vec::new(), endless_directions: structure.dimension },
            endless_directions => Self { gaps, endless_directions },
        }
    }

    /// In Å, if there is any.
    pub fn width(&self) -> Option<f64> {
        self.gaps.iter().map(|gap| gap.width).reduce(f64::max)
    }

    /// Whether vacuum lies between two fractional positions.
    pub fn separates(&self, from: &Vector3<f64>, to: &Vector3<f64>) -> bool {
        let copy = |gap: &Gap, position: &Vector3<f64>| (gap.indices.dot(position) - gap.middle).floor();
        self.gaps.iter().any(|gap| copy(gap, from) != copy(gap, to))
    }
}

/// `None` if it is less than `narrowest` wide, in Å.
fn widest_gap(structure: &Structure, indices: Vector3<f64>, narrowest: f64) -> Option<Gap> {
    let spacing = 1.0 / structure.lattice.try_inverse()?.tr_mul(&indices).norm();
    if spacing < narrowest {
        return None;
    }
    let heights: Vec<f64> =
        structure.atoms.iter().map(|atom| indices.dot(&atom.position).rem_euclid(1.0)).collect();
    let mut heights = sorted_by_key(&heights, |&height| real(height));
    heights.push(heights.first()? + 1.0);
    let gaps = heights.windows(2).map(|span| Gap {
        indices,
        middle: (span[0] + span[1]) / 2.0,
        width: (span[1] - span[0]) * spacing,
    });
    gaps.max_by(|a, b| a.width.total_cmp(&b.width)).filter(|gap| gap.width >= narrowest)
}
