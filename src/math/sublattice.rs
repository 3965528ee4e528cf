//! Sublattices of Z³, in Hermite normal form.

use super::Cell;

/// The integer combinations of some vectors.
#[derive(Clone, Default, PartialEq)]
pub struct Sublattice {
    /// Row k is zero, or has its first non-zero element, a positive one, at k.
    rows: [Cell; 3],
}

impl Sublattice {
    /// Grows to include a vector.
    pub fn include(&mut self, mut vector: Cell) {
        for axis in 0..3 {
            while vector[axis] != 0 {
                self.rows[axis] -= vector * (self.rows[axis][axis] / vector[axis]);
                std::mem::swap(&mut self.rows[axis], &mut vector);
            }
            self.rows[axis] *= self.rows[axis][axis].signum();
        }
        for (row, axis) in [(0, 1), (0, 2), (1, 2)] {
            let later = self.rows[axis];
            if later[axis] != 0 {
                self.rows[row] -= later * self.rows[row][axis].div_euclid(later[axis]);
            }
        }
    }

    /// Its basis vectors, from none to three.
    pub fn basis(&self) -> impl Iterator<Item = &Cell> {
        self.rows.iter().filter(|row| **row != Cell::zeros())
    }

    /// The basis vector whose first non-zero element is at `axis`, or zero. Its vectors with zeros before that axis
    /// are the combinations of this one and the later ones.
    pub fn row(&self, axis: usize) -> Cell {
        self.rows[axis]
    }

    /// The least sublattice that holds both.
    pub fn sum(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        other.basis().for_each(|vector| sum.include(*vector));
        sum
    }

    /// The number of its dimensions.
    pub fn rank(&self) -> usize {
        self.basis().count()
    }

    /// Whether it holds every vector of the first `dimension` axes.
    pub fn is_whole(&self, dimension: usize) -> bool {
        (0..dimension).all(|axis| self.rows[axis][axis] == 1)
    }

    /// Splits a vector into coordinates in the basis and a remainder, which names its coset.
    pub fn divide(&self, mut vector: Cell) -> (Cell, Cell) {
        let mut coordinates = Cell::zeros();
        let pivots = self.rows.iter().enumerate().filter(|(axis, row)| row[*axis] != 0);
        for (slot, (axis, row)) in pivots.enumerate() {
            coordinates[slot] = vector[axis].div_euclid(row[axis]);
            vector -= row * coordinates[slot];
        }
        (coordinates, vector)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn face_diagonals_span_the_points_of_even_sum() {
        let mut lattice = Sublattice::default();
        [[0, -1, 1], [1, 1, 0], [-1, 0, 1], [1, -1, 0]].into_iter().for_each(|v| lattice.include(v.into()));
        assert!(lattice.rank() == 3 && !lattice.is_whole(3));
        assert_eq!(lattice.divide(Cell::new(5, -2, 7)).1, Cell::zeros());
        assert_eq!(lattice.divide(Cell::new(5, -2, 8)).1, lattice.divide(Cell::new(-1, 0, 0)).1);
    }
}
