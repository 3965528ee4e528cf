//! Gaussian elimination on the Laplacian of a small graph whose edges carry phases.
//!
//! It keeps each row's sum, Σ c (1 − exp(iθ)), in place of its diagonal element. The last pivot, which vanishes as q²,
//! is then a sum of terms of its own size and keeps its relative accuracy, and so does a pivot that is small because
//! only slow jumps hold a cluster of sites.

use std::ops::Range;

use crate::math::complex::Complex;
use crate::math::entry;
use crate::math::real::Arithmetic;

/// A Hermitian matrix Λ, or its factors.
pub struct Laplacian<T> {
    /// −Λ below the diagonal, packed. Elimination divides a row by its pivot, and puts 1 / pivot on the diagonal.
    pub couplings: Vec<Complex<T>>,
    /// The sum of each row of Λ.
    pub row_sums: Vec<Complex<T>>,
}

impl<T: Arithmetic> Laplacian<T> {
    /// With no edges.
    pub fn zeros(size: usize) -> Self {
        Self { couplings: vec![Complex::default(); entry(size, 0)], row_sums: vec![Complex::default(); size] }
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.row_sums.len()
    }

    /// Removes the edges.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.couplings.fill(Complex::default());
        self.row_sums.fill(Complex::default());
    }

    /// Adds edges from `row` to `column`, which is not above it. `coupling` is their Σ c exp(iθ), and `chord` their
    /// Σ c (exp(iθ) − 1).
    #[inline(always)]
    pub fn add_link(&mut self, row: usize, column: usize, coupling: Complex<T>, chord: Complex<T>) {
        self.couplings[entry(row, column)] += coupling;
        self.row_sums[row] -= chord;
        self.row_sums[column] -= chord.conj();
    }

    /// Eliminates some nodes, from the last to the first, once all those after them are gone. What is left on the
    /// earlier nodes is their Schur complement. A `weight` multiplies the inverse that will be made.
    #[inline(always)]
    pub fn eliminate(&mut self, nodes: Range<usize>, weight: Option<T>) {
        for node in nodes.rev() {
            let (earlier, rest) = self.couplings.split_at_mut(entry(node, 0));
            let (row, diagonal) = rest.split_at_mut(node);
            let own_sum = self.row_sums[node];
            let inverse = row.iter().fold(own_sum.re, |pivot, coupling| pivot + coupling.re).reciprocal();
            diagonal[0].re = weight.map_or(inverse, |weight| weight * inverse);
            for other in (0..node).rev() {
                let ratio = row[other] * inverse;
                self.row_sums[other] += own_sum.times_conj(ratio);
                for (target, coupling) in earlier[entry(other, 0)..][..other].iter_mut().zip(&*row) {
                    *target += coupling.times_conj(ratio);
                }
                row[other] = ratio;
            }
        }
    }

    /// Once every node is eliminated, writes G = Λ⁻¹ as a packed triangle:
    /// G_kj = Σ_l ratio_kl G_lj, and G_kk = 1/pivot + Σ_l ratio_kl G_lk.
    #[inline(always)]
    pub fn invert(&self, inverse: &mut [Complex<T>]) {
        for node in 0..self.size() {
            let ratios = &self.couplings[entry(node, 0)..][..=node];
            let (earlier, rest) = inverse.split_at_mut(entry(node, 0));
            let (row, diagonal) = rest.split_at_mut(node);
            for other in 0..node {
                let (known, ratio) = (&earlier[entry(other, 0)..][..=other], ratios[other]);
                let mut own = ratio * known[other].re;
                for ((target, &value), earlier_ratio) in row[..other].iter_mut().zip(known).zip(ratios) {
                    *target += ratio * value;
                    own += earlier_ratio.times_conj(value);
                }
                row[other] = own;
            }
            let terms =
                row.iter().zip(ratios).map(|(value, ratio)| value.re * ratio.re + value.im * ratio.im);
            diagonal[0] =
                Complex { re: terms.fold(ratios[node].re, |sum, term| sum + term), im: T::default() };
        }
    }
}
