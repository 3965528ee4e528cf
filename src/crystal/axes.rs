//! The axes that people name directions by.

use nalgebra::{Matrix3, Vector3};

use super::structure::Structure;

/// Tetragonal, trigonal and hexagonal space groups.
const UNIAXIAL: std::ops::RangeInclusive<u32> = 75..=194;
/// The first cubic space group.
const FIRST_CUBIC: u32 = 195;

impl Structure {
    /// Whether its space group is cubic.
    pub fn is_cubic(&self) -> bool {
        self.number >= FIRST_CUBIC
    }

    /// The c axis of a uniaxial three-dimensional crystal, as a unit vector.
    pub fn principal_axis(&self) -> Option<Vector3<f64>> {
        self.turning_axes().next().filter(|_| self.dimension == 3 && UNIAXIAL.contains(&self.number))
    }

    /// The edges of the cube as unit columns, if the crystal is cubic. The first lies nearest to x.
    pub fn cube_axes(&self) -> Option<Matrix3<f64>> {
        if !self.is_cubic() {
            return None;
        }
        // The threefold rotations, and they alone, have no trace. Their axes are the diagonals, and the sum of two
        // diagonals at an obtuse angle lies along an edge.
        let rotations = self.cartesian_rotations();
        let threefold =
            rotations.iter().filter(|rotation| rotation.determinant() > 0.0 && rotation.trace().abs() < 0.1);
        let diagonals: Vec<Vector3<f64>> = threefold.filter_map(twist).collect();
        let sums = diagonals.iter().flat_map(|a| diagonals.iter().map(move |b| (a.dot(b), a + b)));
        let edges: Vec<Vector3<f64>> =
            sums.filter(|(cosine, _)| (-0.5..0.0).contains(cosine)).map(|(_, sum)| sum.normalize()).collect();
        let first = edges.iter().max_by(|a, b| a.x.total_cmp(&b.x))?;
        let second =
            edges.iter().filter(|edge| edge.dot(first).abs() < 0.5).max_by(|a, b| a.y.total_cmp(&b.y))?;
        Some(Matrix3::from_columns(&[*first, *second, first.cross(second)]))
    }

    /// The columns that the indices of a direction multiply: the cube's edges, or else the document's lattice vectors.
    pub fn index_axes(&self) -> Matrix3<f64> {
        self.cube_axes().unwrap_or(self.lattice * self.from_document)
    }

    /// The edges of the cell that people draw, as columns in Å: the cube, or else the document's cell unless that is a supercell.
    pub fn drawn_cell(&self) -> Matrix3<f64> {
        /// No conventional cell holds more primitive ones.
        const MOST_CENTRINGS: f64 = 4.0;
        let primitive_cells = match self.symbol.chars().next() {
            Some('F') => 4.0,
            Some('I') => 2.0,
            _ => 1.0,
        };
        let is_supercell = self.from_document.determinant().abs() > MOST_CENTRINGS + 0.5;
        match self.cube_axes() {
            Some(axes) => axes * (primitive_cells * self.volume()).cbrt(),
            None if is_supercell => self.lattice,
            None => self.lattice * self.from_document,
        }
    }

    /// The axes of the rotations of order 3, 4 or 6.
    fn turning_axes(&self) -> impl Iterator<Item = Vector3<f64>> {
        self.cartesian_rotations().into_iter().filter_map(|rotation| twist(&rotation))
    }
}

/// The axis of a rotation, from its antisymmetric part. A half turn or a mirror has none.
fn twist(rotation: &Matrix3<f64>) -> Option<Vector3<f64>> {
    let part = rotation - rotation.transpose();
    Vector3::new(part.m32, part.m13, part.m21).try_normalize(0.1)
}
