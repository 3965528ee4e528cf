//! A periodic cell made of whole primitive cells.

use nalgebra::Matrix3;

use super::figure::Point;
use crate::crystal::Structure;
use crate::math::Cell;
use crate::math::reduction::reduce;
use crate::math::sublattice::Sublattice;

#[derive(Clone)]
pub struct Supercell {
    /// Reduced vectors as columns, in Å, in the document's frame.
    pub lattice: Matrix3<f64>,
    /// The same lattice, in primitive cells.
    pub periods: Sublattice,
    inverse: Matrix3<f64>,
}

/// The lattice that some vectors span.
pub fn spanned(vectors: impl IntoIterator<Item = Cell>) -> Sublattice {
    let mut lattice = Sublattice::default();
    vectors.into_iter().for_each(|vector| lattice.include(vector));
    lattice
}

/// Whether a rotation takes one lattice of full rank into another.
pub fn turns_into(rotation: &Matrix3<i32>, from: &Sublattice, to: &Sublattice) -> bool {
    from.basis().all(|vector| to.divide(rotation * vector).1 == Cell::zeros())
}

/// The crystal's point group, as it acts on cells.
pub fn integer_rotations(structure: &Structure) -> Vec<Matrix3<i32>> {
    structure.operations.iter().map(|operation| operation.rotation.map(|x| x.round() as i32)).collect()
}

/// Every lattice vector up to a length in Å, in cells and in Å, the shortest first. `None` if they are too many to list.
pub fn vectors_within(structure: &Structure, radius: f64) -> Option<Vec<(Cell, Point)>> {
    const MOST_VISITS: f64 = 4e6;
    let inverse = structure.lattice.try_inverse()?;
    if inverse.row_iter().map(|row| 2.0 * radius * row.norm() + 1.0).product::<f64>() > MOST_VISITS {
        return None;
    }
    let origin =
        crate::crystal::Sites { dimension: 3, lattice: structure.lattice, positions: vec![Point::zeros()] };
    let mut vectors = Vec::new();
    origin.around(&Point::zeros(), radius, |_, cell, length| {
        vectors.extend((length > 0.0).then(|| (cell, structure.lattice * cell.cast::<f64>())));
    });
    Some(crate::math::order::sorted_by_key(&vectors, |(_, vector)| (vector.norm() * 1e6).round() as i128))
}

impl Supercell {
    /// The one with three independent vectors, each given in primitive cells.
    pub fn new(structure: &Structure, vectors: [Cell; 3]) -> Self {
        let given = structure.lattice * Matrix3::from_columns(&vectors).cast::<f64>();
        let lattice = upright(&(given * reduce(&given.tr_mul(&given), 3)));
        Self { lattice, periods: spanned(vectors), inverse: lattice.try_inverse().unwrap_or_default() }
    }

    /// How many primitive cells it holds.
    pub fn cell_count(&self) -> usize {
        (0..3).map(|axis| self.periods.row(axis)[axis] as usize).product()
    }

    /// One copy of each.
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        let [along_x, along_y, along_z] = [0, 1, 2].map(|axis| self.periods.row(axis)[axis]);
        (0..along_x)
            .flat_map(move |x| (0..along_y).flat_map(move |y| (0..along_z).map(move |z| Cell::new(x, y, z))))
    }

    /// The place in [`Self::cells`] of the copy of any cell.
    pub fn index(&self, cell: Cell) -> usize {
        let own = self.periods.divide(cell).1;
        ((own.x * self.periods.row(1).y + own.y) * self.periods.row(2).z + own.z) as usize
    }

    /// From a defect to its nearest image, in Å.
    pub fn image_distance(&self) -> f64 {
        self.lattice.column_iter().map(|vector| vector.norm()).fold(f64::INFINITY, f64::min)
    }

    pub fn fractional(&self, point: &Point) -> Point {
        self.inverse * point
    }

    /// The copies of a vector among which the shortest is.
    pub fn near_copies(&self, vector: Point) -> impl Iterator<Item = Point> {
        let rounded = vector - self.lattice * self.fractional(&vector).map(f64::round_ties_even);
        let steps = |index: i32| {
            Cell::new(index % 3, index / 3 % 3, index / 9).map(|digit| [0.0, 1.0, -1.0][digit as usize])
        };
        (0..27).map(move |index| rounded + self.lattice * steps(index))
    }

    /// The shortest copy of a vector.
    pub fn shortest(&self, vector: &Point) -> Point {
        let mut copies = self.near_copies(*vector);
        let rounded = copies.next().unwrap_or_default();
        if 2.0 * rounded.norm() < self.image_distance() {
            return rounded;
        }
        copies.fold(rounded, |best, copy| if copy.norm() < best.norm() - 1e-9 { copy } else { best })
    }

    /// Whether two points are copies of each other.
    pub fn is_same(&self, a: &Point, b: &Point) -> bool {
        self.fractional(&(a - b)).iter().all(|x| (x - x.round_ties_even()).abs() < 1e-5)
    }
}

/// The same vectors in the order and with the signs that are right-handed and nearest to x, y and z.
fn upright(lattice: &Matrix3<f64>) -> Matrix3<f64> {
    const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 2, 1], [1, 0, 2], [2, 1, 0]];
    let arranged = |order: [usize; 3], signs: usize| {
        Matrix3::from_fn(|row, column| {
            lattice[(row, order[column])] * if signs >> column & 1 == 0 { 1.0 } else { -1.0 }
        })
    };
    let all = ORDERS.into_iter().flat_map(|order| (0..8).map(move |signs| arranged(order, signs)));
    let right_handed = all.filter(|own| own.determinant() > 0.0);
    right_handed
        .reduce(|best, own| if own.trace() > best.trace() + 1e-9 { own } else { best })
        .unwrap_or(*lattice)
}
