//! The eigenvectors of X Xᵀ by one-sided Jacobi rotations of the columns of X.
//!
//! nalgebra's eigenvalues are right to a double's precision of the *largest*. Here each keeps its own digits, however
//! unequal the columns' lengths are, as long as their directions are well apart (Demmel and Veselić, SIAM J. Matrix Anal.
//! Appl. 13, 1204, 1992). That is what a slow relaxation beside a fast one needs.

use super::lanes::dot;

/// Convergence is quadratic, and takes fewer than ten.
const MOST_SWEEPS: usize = 60;
/// Two columns are orthogonal once the cosine between them is below this.
const ORTHOGONAL: f64 = 2.0 * f64::EPSILON;

/// Turns the columns among themselves until they are orthogonal, which leaves X Xᵀ as it is. Each is then an eigenvector
/// of that, with its squared length as the eigenvalue.
pub fn orthogonalise(columns: &mut [Vec<f64>]) {
    for _ in 0..MOST_SWEEPS {
        let mut has_turned = false;
        for index in 1..columns.len() {
            let (earlier, rest) = columns.split_at_mut(index);
            earlier.iter_mut().for_each(|other| has_turned |= turn(other, &mut rest[0]));
        }
        if !has_turned {
            return;
        }
    }
}

/// Makes two columns orthogonal by the smaller of the angles that do, and says whether they were not.
fn turn(first: &mut [f64], second: &mut [f64]) -> bool {
    let (first_square, second_square) = (dot(first, first), dot(second, second));
    let overlap = dot(first, second);
    if overlap.abs() <= ORTHOGONAL * first_square.sqrt() * second_square.sqrt() {
        return false;
    }
    let (sine, cosine) = (0.5 * (2.0 * overlap / (second_square - first_square)).atan()).sin_cos();
    for (a, b) in first.iter_mut().zip(second) {
        (*a, *b) = (cosine * *a - sine * *b, sine * *a + cosine * *b);
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    /// X = [[1, 1e-40], [1, 0]] has the determinant −1e-40, so the eigenvalues are 2 and 1e-80 / 2.
    #[test]
    fn a_tiny_eigenvalue_keeps_its_digits() {
        let mut columns = [vec![1.0, 1.0], vec![1e-40, 0.0]];
        orthogonalise(&mut columns);
        assert!((dot(&columns[0], &columns[0]) / 2.0 - 1.0).abs() < 1e-15);
        assert!((dot(&columns[1], &columns[1]) / 0.5e-80 - 1.0).abs() < 1e-15);
    }
}
