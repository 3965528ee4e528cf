//! Cholesky factorisation that skips each row's leading zeros, and reports a lost pivot instead of failing.
//!
//! nalgebra's is dense and gives up on a matrix that rounding has made indefinite; here the caller
//! still needs a finite answer to return with its warning.

use std::ops::{Mul, SubAssign};

use super::entry;
use super::lanes::dot;

/// A pivot below this fraction of its diagonal element is all rounding.
const LOST_PIVOT: f64 = 4.0 * f64::EPSILON;

/// A symmetric matrix, stored as the rows of its lower triangle.
#[derive(Clone)]
pub struct Symmetric {
    size: usize,
    packed: Vec<f64>,
}

fn row_start(row: usize) -> usize {
    entry(row, 0)
}

impl Symmetric {
    /// The zero matrix.
    pub fn zeros(size: usize) -> Self {
        Self { size, packed: vec![0.0; row_start(size)] }
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        self.size
    }

    /// A row, up to and including the diagonal.
    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.packed[row_start(row)..=row_start(row) + row]
    }

    /// The same, to change.
    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.packed[row_start(row)..=row_start(row) + row]
    }

    /// A diagonal element.
    pub fn diagonal(&self, row: usize) -> f64 {
        self.packed[row_start(row) + row]
    }

    /// Adds to element (row, column), and so to its mirror image.
    #[inline]
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        self.packed[entry(row.max(column), row.min(column))] += value;
    }

    /// Adds factor · v vᵀ for a sparse vector without repeated indices.
    #[inline]
    pub fn add_square(&mut self, factor: f64, vector: &[(usize, f64)]) {
        for (count, &(row, left)) in vector.iter().enumerate() {
            vector[..=count].iter().for_each(|&(column, right)| self.add(row, column, factor * left * right));
        }
    }

    /// Multiplies row and column k by `factors[k]`.
    pub fn rescale(&mut self, factors: &[f64]) {
        for (row, &own) in factors.iter().enumerate() {
            self.row_mut(row)
                .iter_mut()
                .zip(factors)
                .for_each(|(element, other)| *element = *element * own * other);
        }
    }

    /// Becomes `other` minus itself.
    pub fn subtract_from(&mut self, other: &Self) {
        self.packed.iter_mut().zip(&other.packed).for_each(|(own, other)| *own = other - *own);
    }

    /// The product with a vector whose elements may themselves be vectors.
    pub fn times<T>(&self, vector: &[T]) -> Vec<T>
    where
        T: Copy + Mul<f64, Output = T> + std::ops::AddAssign,
    {
        let mut product: Vec<T> = Vec::with_capacity(self.size);
        for (row, &own) in vector.iter().enumerate() {
            let mut sum = own * self.diagonal(row);
            for ((earlier, &other), &element) in product.iter_mut().zip(vector).zip(self.row(row)) {
                sum += other * element;
                *earlier += own * element;
            }
            product.push(sum);
        }
        product
    }

    /// Eliminates the first `count` unknowns in place. Returns each row's first non-zero column, and the
    /// largest ratio of a diagonal element to its pivot. The factor's diagonal is stored inverted.
    fn eliminate(&mut self, count: usize) -> (Vec<usize>, f64) {
        let (mut firsts, mut growth) = (Vec::with_capacity(self.size), 1.0_f64);
        for index in 0..self.size {
            let (earlier, rest) = self.packed.split_at_mut(row_start(index));
            let row = &mut rest[..=index];
            let first = row.iter().position(|&element| element != 0.0).unwrap_or(index);
            firsts.push(first);
            for column in first..index {
                let (other, end) = (&earlier[row_start(column)..], column.min(count));
                let start = first.max(firsts[column]).min(end);
                let value = row[column] - dot(&row[start..end], &other[start..end]);
                row[column] = if column < count { value * other[column] } else { value };
            }
            let done = &row[first.min(count)..index.min(count)];
            let (diagonal, pivot) = (row[index], row[index] - dot(done, done));
            row[index] = pivot;
            if index < count {
                let sound = pivot > LOST_PIVOT * diagonal.abs();
                growth = growth.max(if sound { diagonal / pivot } else { f64::INFINITY });
                // An unknown whose pivot is lost is held at zero, so that its noise cannot grow from row to row.
                row[index] = if sound { pivot.sqrt().recip() } else { 0.0 };
            }
        }
        (firsts, growth)
    }

    /// The Schur complement that is left on the unknowns after the first `count`.
    pub fn schur_complement(mut self, count: usize) -> Self {
        self.eliminate(count);
        let packed = (count..self.size).flat_map(|row| &self.row(row)[count..]).copied().collect();
        Self { size: self.size - count, packed }
    }

    /// Factorises a matrix that should be positive definite.
    pub fn factorise(mut self) -> Cholesky {
        let (firsts, growth) = self.eliminate(self.size);
        Cholesky { factor: self, firsts, growth }
    }
}

/// L, with L Lᵀ the matrix.
pub struct Cholesky {
    factor: Symmetric,
    firsts: Vec<usize>,
    /// The largest ratio of a diagonal element to its pivot; infinite if a pivot was lost.
    pub growth: f64,
}

impl Cholesky {
    /// Replaces a right-hand side by the solution.
    pub fn solve<T: Copy + Mul<f64, Output = T> + SubAssign>(&self, vector: &mut [T]) {
        for (index, &first) in self.firsts.iter().enumerate() {
            let (row, mut value) = (self.factor.row(index), vector[index]);
            vector[first..index]
                .iter()
                .zip(&row[first..])
                .for_each(|(&known, &element)| value -= known * element);
            vector[index] = value * row[index];
        }
        for (index, &first) in self.firsts.iter().enumerate().rev() {
            let row = self.factor.row(index);
            let value = vector[index] * row[index];
            vector[index] = value;
            vector[first..index]
                .iter_mut()
                .zip(&row[first..])
                .for_each(|(open, &element)| *open -= value * element);
        }
    }

    /// The inverse matrix, L⁻ᵀ L⁻¹.
    pub fn inverse(&self) -> Symmetric {
        let size = self.factor.size;
        let mut columns = vec![0.0; size * size];
        for (index, column) in columns.chunks_exact_mut(size.max(1)).enumerate() {
            column[index] = self.factor.diagonal(index);
            for below in index + 1..size {
                let row = self.factor.row(below);
                column[below] = -dot(&row[index..below], &column[index..below]) * row[below];
            }
        }
        let tail = |column: usize, from: usize| &columns[column * size + from..(column + 1) * size];
        let mut inverse = Symmetric::zeros(size);
        for row in 0..size {
            for (column, element) in inverse.row_mut(row).iter_mut().enumerate() {
                *element = dot(tail(row, row), tail(column, row));
            }
        }
        inverse
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Unit springs in a row between two walls. Its inverse is (i + 1)(n − j)/(n + 1) for i ≤ j.
    fn chain(size: usize) -> Symmetric {
        let mut matrix = Symmetric::zeros(size);
        (1..size).for_each(|k| matrix.add_square(1.0, &[(k - 1, 1.0), (k, -1.0)]));
        matrix.add(0, 0, 1.0);
        matrix.add(size - 1, size - 1, 1.0);
        matrix
    }

    #[test]
    fn inverts_and_solves_a_chain_of_springs() {
        let cholesky = chain(9).factorise();
        let mut column = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0];
        cholesky.solve(&mut column);
        for (i, element) in cholesky.inverse().row(6).iter().enumerate() {
            let exact = (i + 1) as f64 * 0.3;
            assert!((element - exact).abs() < 1e-14 && (column[i] - exact).abs() < 1e-14);
        }
    }

    #[test]
    fn springs_in_series_add_their_compliances() {
        assert!((chain(5).schur_complement(3).diagonal(0) - 1.25).abs() < 1e-15);
    }

    #[test]
    fn a_singular_matrix_is_reported() {
        let mut matrix = Symmetric::zeros(2);
        matrix.add_square(1.0, &[(0, 1.0), (1, -1.0)]);
        assert!(matrix.factorise().growth.is_infinite());
    }
}
